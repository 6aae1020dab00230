"""Uploads and editions, with their jobs run to the end in the test's own process."""

import io

from boreholes import uploads
from boreholes.models import Upload
from evaluation.engine.scenario import Scenario
from jobs import runner
from maps import editions


def start_upload(files, **options):
    incoming = [uploads.Incoming(path, len(content), io.BytesIO(content)) for path, content in files.items()]
    return uploads.create_upload(incoming, None, **options)


def upload(files, **options):
    started = start_upload(files, **options)
    runner.run_to_end(started.job)
    assert started.job.state == "done", started.job.error
    return uploads.with_counts(Upload.objects.all()).get(pk=started.pk)


def counts(done):
    return done.created, done.improved, done.repeated, done.refused


def generate(scenario=None):
    edition = editions.generate(scenario or Scenario(), None)
    runner.run_to_end(edition.job)
    assert edition.job.state == "done", edition.job.error
    edition.refresh_from_db()
    return edition


def publish(scenario=None):
    edition = generate(scenario)
    editions.publish(edition, None)
    return edition
