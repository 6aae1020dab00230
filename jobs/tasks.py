from celery import shared_task

from . import runner


@shared_task(name="jobs.run_part")
def run_part(part_id: int) -> None:
    runner.run_part(part_id)


@shared_task(name="jobs.sweep")
def sweep() -> None:
    runner.sweep()
