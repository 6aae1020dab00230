"""Locks between processes. They are advisory locks of PostgreSQL, which a killed process loses with its connection."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection

_KEY_LIMIT = 2**31  # an advisory lock is named by two signed 32-bit integers: here the Lock and a key


class Lock(IntEnum):
    """What a lock protects."""

    PART = 1  # one part of a job while it runs; the key is the part's id
    BOREHOLES = 2  # boreholes and the soil book: exclusive to change them, shared to judge by them
    ORIGINALS = 3  # original files, so that none is deleted as unused while an upload stores it again
    START_UP = 4  # the preparation of the database when a process starts
    SOURCES = 5  # the choice of earthquake sources


def hold_until_commit(lock: Lock, shared: bool = False) -> None:
    """Wait for the lock, and hold it until the current transaction ends. Many can hold a `shared` lock at once."""
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, 0)", [int(lock)])


@contextmanager
def hold(lock: Lock, key: int = 0, wait: bool = False) -> Iterator[bool]:
    """Hold a lock for a `with` block, which may span several transactions, and yield whether it was acquired.

    If another process has the lock, this yields False at once, unless `wait` is set.
    """
    lock_id = [int(lock), key % _KEY_LIMIT]
    with connection.cursor() as cursor:
        if wait:
            cursor.execute("SELECT pg_advisory_lock(%s, %s)", lock_id)
            acquired = True
        else:
            cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", lock_id)
            (acquired,) = cursor.fetchone()
    try:
        yield acquired
    finally:
        if acquired:
            # If the connection has been lost, the lock has gone with it.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", lock_id)


def any_held(lock: Lock) -> bool:
    """Return whether any process holds a lock of this kind in this database, whatever its key."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database ON pg_database.oid = database "
            "WHERE datname = current_database() AND locktype = 'advisory' AND classid = %s",
            [int(lock)],
        )
        return cursor.fetchone() is not None
