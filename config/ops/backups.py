"""The whole database as one zip: each table in COPY's text format, and the migrations that shaped them.

Unlike pg_dump's, it needs no program beside us, and opens in any PostgreSQL. Every later release must read it.
"""

import io
import zipfile
from collections.abc import Callable
from importlib.metadata import version
from typing import IO, Any

import msgspec
from django.apps import apps
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from psycopg import sql

from config.ops.errors import StartError
from ekijoka.archives import ZIP_DAMAGE
from jobs import locks
from jobs.locks import Lock

_MANIFEST = "ekijoka-backup.json"
_NOT_KEPT = {"django_session", "jobs_pulse"}
_BLOCK_BYTES = 1 << 20


class Manifest(msgspec.Struct):
    release: str
    migrations: list[tuple[str, str]]
    tables: dict[str, list[str]]  # each with its columns
    counters: dict[str, int]  # the last id given out, by table: that of a deleted row must not come round again


def _copy(table: str, columns: list[str], direction: str) -> sql.Composed:
    listed = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), listed, sql.SQL(direction))


def _our_tables() -> list[str]:
    """As they are now, which may be as an earlier release left them. Others that share the database are not ours."""
    prefixes = tuple(f"{config.label}_" for config in apps.get_app_configs())
    found = connection.introspection.table_names()
    return [name for name in found if name.startswith(prefixes) or name == "django_content_type"]


@transaction.atomic
def write(stream: IO[bytes], tell: Callable[[str], Any]) -> None:
    """Of one moment, while the service goes on."""
    with connection.cursor() as cursor, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        manifest = Manifest(version("ekijoka"), sorted(MigrationRecorder(connection).applied_migrations()), {}, {})
        if not manifest.migrations:
            raise StartError("This database holds nothing to back up. Check --data, or DATABASE_URL.")
        for table in (name for name in _our_tables() if name not in _NOT_KEPT):
            tell(table)
            columns = manifest.tables[table] = [
                each.name for each in connection.introspection.get_table_description(cursor, table)
            ]
            with (
                archive.open(table, "w", force_zip64=True) as member,
                cursor.copy(_copy(table, columns, "TO STDOUT")) as copy,
            ):
                buffered = io.BufferedWriter(member, _BLOCK_BYTES)
                buffered.writelines(copy)
                buffered.flush()
            if "id" in columns:
                cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", [table])
                if last := cursor.fetchone()[0]:
                    manifest.counters[table] = last
        archive.writestr(_MANIFEST, msgspec.json.encode(manifest))


def read(stream: IO[bytes], tell: Callable[[str], Any]) -> None:
    """Into an empty database, whole or not at all. It is left as the backup's release had it."""
    try:
        with zipfile.ZipFile(stream) as archive, locks.held(Lock.START_UP, wait=True), transaction.atomic():
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} is damaged")
            _restore(archive, msgspec.json.decode(archive.read(_MANIFEST), type=Manifest), tell)
    except (*ZIP_DAMAGE, KeyError, msgspec.DecodeError, DataError, IntegrityError) as error:
        raise StartError(f"This is not a whole backup of Ekijoka, and nothing was restored: {error}") from error


def _restore(archive: zipfile.ZipFile, manifest: Manifest, tell: Callable[[str], Any]) -> None:
    if _our_tables():
        raise StartError(
            "The database is not empty, and is left as it is. Restore into a new --data, or a new database."
        )
    executor = MigrationExecutor(connection)
    if not set(manifest.migrations) <= executor.loader.graph.nodes.keys():
        raise StartError(f"The backup is from a later release ({manifest.release}). Install that one, or a newer.")
    tell("migrations")
    connection.prepare_database()  # creates the PostGIS extension
    wanted = set(manifest.migrations)
    executor.migrate(
        [key for key in wanted if wanted.isdisjoint(each.key for each in executor.loader.graph.node_map[key].children)]
    )
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # a migration leaves those that it adds immediate
        for table, columns in manifest.tables.items():
            tell(table)
            with archive.open(table) as member, cursor.copy(_copy(table, columns, "FROM STDIN")) as copy:
                while block := member.read(_BLOCK_BYTES):
                    copy.write(block)
        for table, last in manifest.counters.items():
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last])
