"""The workers' heartbeat, by which pages tell whether any worker is running."""

from datetime import timedelta

from django.conf import settings
from django.db.models.functions import Now

from jobs import locks
from jobs.locks import Lock
from jobs.models import Pulse

_MAX_MISSED_SWEEPS = 4  # every sweep is a heartbeat, so even an idle worker has one


def beat() -> None:
    """Record that a worker has just been reached."""
    updated = Pulse.objects.update(at=Now())
    if not updated:
        # Another worker may create the row at the same moment.
        Pulse.objects.bulk_create([Pulse(pk=1, at=Now())], ignore_conflicts=True)


def is_alive() -> bool:
    """Return whether a worker has lately been reached through Redis, or is in the middle of a long part."""
    cutoff = Now() - timedelta(seconds=_MAX_MISSED_SWEEPS * settings.SWEEP_S)
    return Pulse.objects.filter(at__gt=cutoff).exists() or locks.any_held(Lock.PART)
