"""The Celery tasks, and the set-up of a worker when it starts."""

import gc
import os
from contextlib import suppress
from typing import Any

from celery import shared_task, signals
from django.db import Error, connection

from jobs import pulse, runner


@shared_task(name="jobs.run_part")
def run_part(part_id: int) -> None:
    """Run one part of a job."""
    pulse.beat()
    runner.run_part(part_id)


@shared_task(name="jobs.sweep")
def sweep() -> None:
    """Send stale parts again. The scheduler calls this regularly, so it is also the heartbeat of an idle worker."""
    pulse.beat()
    runner.sweep()


@signals.worker_ready.connect
def _record_first_heartbeat(**kwargs: Any) -> None:
    with suppress(Error):  # the tables may not be there yet
        pulse.beat()
    connection.close()


@signals.worker_process_init.connect
def _set_up_process(**kwargs: Any) -> None:
    # The web processes, which serve residents, get the CPU first.
    os.nice(10)
    # A part makes millions of tuples and no cycles. By default the garbage collector would scan them again and again.
    gc.freeze()
    gc.set_threshold(100_000)
