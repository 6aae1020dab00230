import sys
from datetime import timedelta

from celery.signals import import_modules
from django.utils import timezone

from config import scheduler
from config.celery import app
from evaluation.models import SheetFile
from jobs.models import Job
from tests.support.command import ekijoka

# What a worker does as it starts, before it takes any message.
LIST_A_WORKERS_TASKS = """
from config.celery import app

app.loader.import_default_modules()
print(*app.tasks)
"""


def purge_entry():
    return scheduler.app.conf.beat_schedule["purge_calc_sheets"]


def make_job(kind, age):
    finished_at = None if age is None else timezone.now() - age
    return Job.objects.create(kind=kind, finished_at=finished_at)


def make_bundle(age):
    job = make_job("sheets", age)
    SheetFile.objects.create(job=job, first=1, last=1, content=b"%PDF")
    return job


def test_a_worker_knows_the_scheduled_purge():
    # In a process of its own, where no test can have registered the task by importing it.
    worker = ekijoka(LIST_A_WORKERS_TASKS, program=[sys.executable, "-c"], DJANGO_SETTINGS_MODULE="config.settings")
    assert purge_entry()["task"] in worker.stdout.split(), worker.stderr


def test_the_purge_comes_soon_after_a_restart():
    assert purge_entry()["schedule"] <= timedelta(minutes=10)


def test_the_scheduled_purge_deletes_only_bundles_older_than_a_week(db):
    make_bundle(age=timedelta(days=7, hours=1))
    recent = make_bundle(age=timedelta(days=6, hours=23))
    unfinished = make_bundle(age=None)
    other_kind = make_job("study", age=timedelta(days=30))

    import_modules.send(sender=app)  # finds the tasks, without the set-up that a worker gives its process
    app.tasks[purge_entry()["task"]]()

    assert set(Job.objects.all()) == {recent, unfinished, other_kind}
    assert {file.job for file in SheetFile.objects.all()} == {recent, unfinished}
