import gc
import os
from contextlib import suppress
from typing import Any

from celery import shared_task, signals
from django.db import Error, connection

from jobs import pulse, runner


@shared_task(name="jobs.run_part")
def run_part(part_id: int) -> None:
    pulse.beat()
    runner.run_part(part_id)


@shared_task(name="jobs.sweep")
def sweep() -> None:
    pulse.beat()
    runner.sweep()


@signals.worker_ready.connect
def _first_beat(**details: Any) -> None:
    with suppress(Error):  # the tables may not be there yet
        pulse.beat()
    connection.close()


@signals.worker_process_init.connect
def _set_up_process(**details: Any) -> None:
    os.nice(10)  # residents come first
    gc.freeze()
    gc.set_threshold(100_000)  # a part makes millions of tuples and no cycles; the default would scan them often
