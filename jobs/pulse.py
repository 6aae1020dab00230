"""Whether anything is doing the work."""

from datetime import timedelta

from django.conf import settings
from django.db.models.functions import Now

from jobs import locks
from jobs.locks import Lock
from jobs.models import Pulse

_MISSED_SWEEPS = 4


def beat() -> None:
    if not Pulse.objects.update(at=Now()):
        Pulse.objects.bulk_create([Pulse(pk=1, at=Now())], ignore_conflicts=True)


def is_alive() -> bool:
    """A worker has lately been reached through Redis, or is in the middle of a long part."""
    lately = Now() - timedelta(seconds=_MISSED_SWEEPS * settings.SWEEP_S)
    return Pulse.objects.filter(at__gt=lately).exists() or locks.any_held(Lock.PART)
