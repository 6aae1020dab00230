"""The whole database as one zip: each table in COPY's text format, and the migrations that shaped them.

Unlike a dump of pg_dump, it needs no other program and opens in any PostgreSQL. Every later release must read it.
"""

import io
import os
import tempfile
import zipfile
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import IO

import msgspec
from django.apps import apps
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from psycopg import sql

from config.ops.errors import StartError
from ekijoka.archives import ZIP_ERRORS
from jobs import bulk, locks
from jobs.locks import Lock

_MANIFEST_NAME = "ekijoka-backup.json"
_TABLES_NOT_KEPT = {"django_session", "jobs_pulse"}
_BLOCK_BYTES = 1024 * 1024

ShowProgress = Callable[[str], None]  # called with the name of each table in turn


class Manifest(msgspec.Struct):
    """The backup's table of contents. It is stored, so its field names never change."""

    release: str
    migrations: list[tuple[str, str]]  # the app and name of each applied migration
    tables: dict[str, list[str]]  # the columns of each table
    counters: dict[str, int]  # the last id given out in each table: a deleted row's id must not come round again


def write_backup(path: Path, show_progress: ShowProgress) -> None:
    """Write a backup that only its owner can read. A failure leaves an earlier file at `path` as it was."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        unfinished = Path(folder, path.name)
        unfinished.touch(mode=0o600)
        with unfinished.open("wb") as stream:
            _write_archive(stream, show_progress)
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(path)


@transaction.atomic
def _write_archive(stream: IO[bytes], show_progress: ShowProgress) -> None:
    """Write the database as it is at one moment, while the service goes on."""
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if not migrations:
        raise StartError("This database holds nothing to back up. Check --data, or DATABASE_URL.")

    manifest = Manifest(release=version("ekijoka"), migrations=migrations, tables={}, counters={})
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for table in _our_tables():
            if table in _TABLES_NOT_KEPT:
                continue
            show_progress(table)
            columns = _column_names(table)
            manifest.tables[table] = columns
            _copy_to_archive(table, columns, archive)
            last_id = _last_id(table) if "id" in columns else None
            if last_id:
                manifest.counters[table] = last_id
        archive.writestr(_MANIFEST_NAME, msgspec.json.encode(manifest))


def _our_tables() -> list[str]:
    """Return the tables of our apps as the database has them, which may be as an earlier release left them."""
    prefixes = tuple(f"{app.label}_" for app in apps.get_app_configs())
    tables = connection.introspection.table_names()
    return [table for table in tables if table.startswith(prefixes) or table == "django_content_type"]


def _column_names(table: str) -> list[str]:
    with connection.cursor() as cursor:
        return [column.name for column in connection.introspection.get_table_description(cursor, table)]


def _last_id(table: str) -> int | None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", [table])
        last_id: int | None = cursor.fetchone()[0]
    return last_id


def _copy_statement(table: str, columns: list[str], direction: str) -> sql.Composed:
    column_list = sql.SQL(", ").join(sql.Identifier(column) for column in columns)
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), column_list, sql.SQL(direction))


def _copy_to_archive(table: str, columns: list[str], archive: zipfile.ZipFile) -> None:
    with (
        connection.cursor() as cursor,
        archive.open(table, "w", force_zip64=True) as member,
        cursor.copy(_copy_statement(table, columns, "TO STDOUT")) as rows,
    ):
        buffered = io.BufferedWriter(member, _BLOCK_BYTES)
        buffered.writelines(rows)
        buffered.flush()


def restore_backup(path: Path, show_progress: ShowProgress) -> None:
    """Read a backup into an empty database, whole or not at all, then migrate it to this release."""
    with path.open("rb") as stream:
        try:
            with zipfile.ZipFile(stream) as archive, locks.hold(Lock.START_UP, wait=True), transaction.atomic():
                _restore_archive(archive, show_progress)
        except (*ZIP_ERRORS, KeyError, msgspec.DecodeError, DataError, IntegrityError) as error:
            raise StartError(f"This is not a whole backup of Ekijoka, and nothing was restored: {error}") from error
    call_command("migrate", interactive=False, verbosity=0)
    bulk.analyse()


def _restore_archive(archive: zipfile.ZipFile, show_progress: ShowProgress) -> None:
    """Leave the database as the backup's release had it."""
    damaged_member = archive.testzip()
    if damaged_member:
        raise zipfile.BadZipFile(f"{damaged_member} is damaged")
    manifest = msgspec.json.decode(archive.read(_MANIFEST_NAME), type=Manifest)
    if _our_tables():
        raise StartError(
            "The database is not empty, and is left as it is. Restore into a new --data, or a new database."
        )
    show_progress("migrations")
    _create_tables(manifest)

    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # a migration leaves those that it adds immediate
        for table, columns in manifest.tables.items():
            show_progress(table)
            _copy_from_archive(table, columns, archive)
        for table, last_id in manifest.counters.items():
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last_id])


def _create_tables(manifest: Manifest) -> None:
    """Apply just the migrations that the backup's database had."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    applied = set(manifest.migrations)
    if not applied.issubset(graph.nodes):
        raise StartError(f"The backup is from a later release ({manifest.release}). Install that one, or a newer.")

    # Django is given only the last ones: it would take an earlier one as an order to migrate backwards.
    last_applied = []
    for migration in applied:
        successors = {child.key for child in graph.node_map[migration].children}
        if successors.isdisjoint(applied):
            last_applied.append(migration)
    connection.prepare_database()  # creates the PostGIS extension
    executor.migrate(last_applied)


def _copy_from_archive(table: str, columns: list[str], archive: zipfile.ZipFile) -> None:
    with (
        connection.cursor() as cursor,
        archive.open(table) as member,
        cursor.copy(_copy_statement(table, columns, "FROM STDIN")) as copy,
    ):
        while block := member.read(_BLOCK_BYTES):
            copy.write(block)
