"""PostgreSQL advisory locks. They end with their connection, so a killed process holds none."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection


class Lock(IntEnum):
    PART = 1
    BOREHOLES = 2
    ORIGINALS = 3
    START_UP = 4
    SOURCES = 5


def hold_until_commit(lock: Lock, shared: bool = False) -> None:
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, 0)", [int(lock)])


@contextmanager
def held(lock: Lock, key: int = 0, wait: bool = False) -> Iterator[bool]:
    """Across transactions. Yields False where another process has the lock."""
    arguments = [int(lock), key % 2**31]
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {'pg_advisory_lock' if wait else 'pg_try_advisory_lock'}(%s, %s)", arguments)
        taken = wait or cursor.fetchone()[0]
    try:
        yield taken
    finally:
        if taken:
            with suppress(Error), connection.cursor() as cursor:  # a lost connection has let go already
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", arguments)


def any_held(lock: Lock) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database ON pg_database.oid = database "
            "WHERE datname = current_database() AND locktype = 'advisory' AND classid = %s",
            [int(lock)],
        )
        return cursor.fetchone() is not None
