"""The Celery tasks that the scheduler sends for this app. `CELERY_BEAT_SCHEDULE` says how often."""

from celery import shared_task

from evaluation.services import calc_sheets


@shared_task(name="evaluation.purge_calc_sheets")
def purge_calc_sheets() -> None:
    """Delete the bundles of calculation sheets that have been kept long enough."""
    calc_sheets.purge_old_bundles()
