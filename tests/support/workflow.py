"""Uploads and editions, with their jobs run to the end in the test's own process."""

import io

from boreholes.models import Upload
from boreholes.services import uploads
from evaluation.engine.scenario import Scenario
from jobs import runner
from maps.city import gis_files
from maps.city.features import guess_options, read_features
from maps.city.layer_kinds import LayerKind
from maps.services import city_layers, editions


def start_upload(files, **options):
    incoming = [uploads.IncomingFile(path, len(content), io.BytesIO(content)) for path, content in files.items()]
    return uploads.create_upload(incoming, None, **options)


def upload(files, **options):
    started = start_upload(files, **options)
    runner.run_to_end(started.job)
    assert started.job.state == "done", started.job.error
    return uploads.with_counts(Upload.objects.all()).get(pk=started.pk)


def counts(done):
    return done.created, done.improved, done.repeated, done.refused


def generate(scenario=None, **options):
    edition = editions.generate(scenario or Scenario(), None, **options)
    runner.run_to_end(edition.job)
    assert edition.job.state == "done", edition.job.error
    edition.refresh_from_db()
    return edition


def publish(scenario=None, **options):
    edition = generate(scenario, **options)
    if edition.awaits_pl10_review:
        editions.record_pl10_review(edition, None, "alike", "an expert", "fit for use")
    editions.publish(edition, None)
    edition.refresh_from_db()
    return edition


def city_layer(kind, content, name="layer.geojson"):
    """With the columns that the form would guess."""
    kind = LayerKind(kind)
    layer = city_layers.receive(kind, name, io.BytesIO(content), None)
    if layer.state == "waiting":
        (table,) = gis_files.read_tables(name, content)
        choice = guess_options(table, kind)
        if table.crs is None:
            choice.epsg = 6668
        city_layers.put_in_use(layer, read_features(table, kind, choice), None)
    return layer
