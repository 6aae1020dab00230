"""Writing many rows at once with plain SQL. Django's `bulk_create` spends longer on a row than PostgreSQL does."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model, QuerySet

# LZ4 compresses large values much faster than the default does, but not every build of PostgreSQL has it.
_USE_LZ4_IF_AVAILABLE = (
    "SELECT set_config(name, 'lz4', true) FROM pg_settings "
    "WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
)


def insert(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert rows into the model's table, in order. Each holds the values of `fields`, with a geometry as hex EWKB."""
    table = _quoted_table(model)
    column_list = ", ".join(_quoted_columns(model, fields))
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {table} ({column_list}) FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


def insert_from(model: type[Model], fields: Sequence[str], rows: QuerySet[Any, Any]) -> None:
    """Insert the result of a query into the model's table, without the rows ever leaving the database.

    `rows` is a `values_list` whose columns are in the order of `fields`.
    """
    table = _quoted_table(model)
    column_list = ", ".join(_quoted_columns(model, fields))
    select, parameters = rows.order_by().query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {table} ({column_list}) {select}", parameters)


def upsert(
    model: type[Model], fields: Sequence[str], unique: int, rows: Iterable[Sequence[Any]], keep: bool = False
) -> None:
    """Insert rows into the model's table, and update those that exist already. This needs a transaction.

    Each row holds the values of `fields`, with JSON given as text. The first `unique` fields identify a row. With
    `keep`, a row that exists already is left as it is.
    """
    table = _quoted_table(model)
    columns = _quoted_columns(model, fields)
    column_list = ", ".join(columns)
    key = ", ".join(columns[:unique])
    if keep:
        conflict_action = "NOTHING"
    else:
        assignments = ", ".join(f"{column} = excluded.{column}" for column in columns[unique:])
        conflict_action = f"UPDATE SET {assignments}"

    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(_USE_LZ4_IF_AVAILABLE)
        # COPY is the fastest way in, but cannot handle conflicts, so the rows pass through a temporary table.
        cursor.execute(f"CREATE TEMPORARY TABLE incoming AS SELECT {column_list} FROM {table} WITH NO DATA")
        with cursor.copy("COPY incoming FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        # Every worker inserts in the order of the key, so that two of them cannot deadlock on each other's rows.
        cursor.execute(
            f"INSERT INTO {table} ({column_list}) SELECT * FROM incoming ORDER BY {key} "
            f"ON CONFLICT ({key}) DO {conflict_action}; DROP TABLE incoming"
        )


def analyse() -> None:
    """Update PostgreSQL's statistics. After a restore, it would otherwise plan queries as if for empty tables."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def _quoted_table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _quoted_columns(model: type[Model], fields: Sequence[str]) -> list[str]:
    column_names = {field.name: str(field.column) for field in model._meta.concrete_fields}
    return [connection.ops.quote_name(column_names[name]) for name in fields]
