import os
from datetime import timedelta

import psycopg
import pytest
import redis
from django.contrib.auth.models import Group
from django.db import connection
from django.utils import timezone

from jobs import plans, runner
from jobs.locks import Lock
from jobs.models import Job, Part
from jobs.plans import Stage, in_batches
from jobs.progress import get_progress


@pytest.fixture
def broken():
    """The numbers on which the job fails. A test adds to this set."""
    return set()


@pytest.fixture
def job(db, monkeypatch, broken):
    """A started job that makes a group for each of five numbers, in three parts, and then one more group."""

    def make(job, numbers):
        for number in numbers:
            Group.objects.create(name=f"made {number}")
            if number in broken:
                raise ValueError(f"{number} is broken")

    stages = [
        Stage("make", "Making", weight=3, run=make, plan=lambda job: in_batches(range(5), 2)),
        Stage("nothing", "Nothing", weight=0, run=make, plan=lambda job: []),
        Stage("last", "Last", weight=1, run=lambda job, payload: make(job, ["last"])),
    ]
    monkeypatch.setitem(plans.STAGES, "test", stages)
    started = Job.objects.create(kind="test")
    runner.start(started)
    return started


def made():
    """Return the numbers for which the job has made a group."""
    names = Group.objects.filter(name__startswith="made").values_list("name", flat=True)
    return sorted(name.removeprefix("made ") for name in names)


def test_progress_is_counted_from_parts_and_a_second_delivery_does_nothing(job):
    first = job.parts.earliest("pk")
    assert (job.state, get_progress(job)) == ("queued", (0, "Making", 0, 5))
    runner.run_part(first.pk)
    runner.run_part(first.pk)
    job.refresh_from_db()
    assert (job.state, get_progress(job), made()) == ("running", (30, "Making", 2, 5), ["0", "1"])
    runner.run_to_end(job)
    runner.run_part(first.pk)
    assert (job.state, get_progress(job).percent, made()) == ("done", 100, ["0", "1", "2", "3", "4", "last"])


def test_a_failed_part_leaves_nothing_behind_and_can_be_tried_again(job, broken):
    broken.add(3)
    runner.run_to_end(job)
    assert (job.state, job.error, made()) == ("failed", "ValueError: 3 is broken", ["0", "1", "4"])
    broken.clear()
    runner.retry(job)
    runner.run_to_end(job)
    assert (job.state, job.error, len(made())) == ("done", "", 6)


def test_a_part_that_another_worker_holds_is_left_alone(job):
    part = job.parts.earliest("pk")
    details = connection.connection.info.get_parameters()
    with psycopg.connect(**details) as other_worker:
        other_worker.execute("SELECT pg_advisory_lock(%s, %s)", [int(Lock.PART), part.pk])
        runner.run_part(part.pk)
    assert made() == []


def test_a_part_that_keeps_killing_its_worker_fails_visibly(job):
    job.parts.update(attempts=runner.MAX_ATTEMPTS)
    runner.run_to_end(job)
    assert (job.state, made()) == ("failed", [])
    assert "cut off" in job.error


def test_the_sweeper_sends_only_stale_parts_to_redis(job, django_capture_on_commit_callbacks):
    broker = redis.Redis(unix_socket_path=os.environ["REDIS_URL"].removeprefix("redis+socket://"))
    broker.flushall()
    Part.objects.filter(pk=job.parts.earliest("pk").pk).update(sent_at=timezone.now() - timedelta(minutes=1))
    with django_capture_on_commit_callbacks(execute=True):
        assert (runner.sweep(), runner.sweep()) == (1, 0)
    assert broker.llen("celery") == 1
