"""Writing many rows at once. Django's `bulk_create` spends longer on each than PostgreSQL does."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model, QuerySet


def _names(model: type[Model], fields: Sequence[str]) -> tuple[str, list[str]]:
    quote = connection.ops.quote_name
    columns = {field.name: field.column for field in model._meta.concrete_fields}
    return quote(model._meta.db_table), [quote(str(columns[name])) for name in fields]


def insert_from(model: type[Model], fields: Sequence[str], rows: QuerySet[Any, Any]) -> None:
    """`rows` is a `values_list` in the order of the fields. They never leave the database."""
    (table, columns), (select, parameters) = _names(model, fields), rows.order_by().query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {table} ({', '.join(columns)}) {select}", parameters)


def upsert(
    model: type[Model], fields: Sequence[str], unique: int, rows: Iterable[Sequence[Any]], keep: bool = False
) -> None:
    """The first `unique` fields identify a row; with `keep`, one that is there stays as it is.

    JSON is given as text. Needs a transaction.
    """
    table, columns = _names(model, fields)
    listed, key = ", ".join(columns), ", ".join(columns[:unique])
    updates = ", ".join(f"{column} = excluded.{column}" for column in columns[unique:])
    with connection.cursor() as cursor, connection.wrap_database_errors:
        # Where this PostgreSQL has LZ4, which is much quicker than its default.
        cursor.execute(
            "SELECT set_config(name, 'lz4', true) FROM pg_settings "
            "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
        )
        cursor.execute(f"CREATE TEMPORARY TABLE incoming AS SELECT {listed} FROM {table} WITH NO DATA")
        with cursor.copy("COPY incoming FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        # In one order everywhere, so that two workers cannot wait for each other's rows.
        cursor.execute(
            f"INSERT INTO {table} ({listed}) SELECT * FROM incoming ORDER BY {key} "
            f"ON CONFLICT ({key}) DO {'NOTHING' if keep else f'UPDATE SET {updates}'}; DROP TABLE incoming"
        )


def analyse() -> None:
    """After a restore, so that queries are not planned for empty tables."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
