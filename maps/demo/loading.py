"""Loads the demo town through the real importers and publishes it, and removes it for good."""

import io

import numpy as np
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext
from msgspec.structs import replace

from boreholes.models import Borehole, Change, LogVersion, Upload
from boreholes.services import deduplicate, uploads
from evaluation.engine.scenario import Scenario
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.models import GroundModel, Recording, SourceSet
from evaluation.services import earthquake_sources, motion_records
from jobs import runner
from jobs.models import Job
from maps.city import gis_files
from maps.city.features import guess_options, read_features
from maps.demo.delivery import build_delivery_zip
from maps.demo.earthquake_sources import build_source_table
from maps.demo.layers import build_layer_files
from maps.demo.motion_records import GROUND, PORE_SENSOR_DEPTH_M, STATION, build_record_files
from maps.demo.terrain import invent_heights
from maps.models import CityLayer, Edition, ElevationLayer, HazardMaps, Site
from maps.services import city_layers, editions, elevation_layers, print_files


def load() -> bool:
    """Load and publish the demo town where that is still to be done, and return whether the demo is there.

    It is never added to a city's own data, and never loaded again once it has been removed. Each step looks for its
    own earlier result, so a load that was cut off is taken up where it stopped.
    """
    upload = Upload.objects.filter(is_demo=True).first()
    if upload is None:
        if Site.load().demo_removed or Upload.objects.exists():
            return False
        upload = _upload_borings()
    if Site.load().edition_id is None and Borehole.objects.demo_in_use():
        _run_job(upload.job)
        _load_earthquake_sources()
        _load_city_layers()
        _load_elevation()
        _load_vertical_array()
        _publish_edition()
    return True


def _upload_borings() -> Upload:
    content = build_delivery_zip()
    incoming = uploads.IncomingFile("demo-town.zip", len(content), io.BytesIO(content))
    return uploads.create_upload([incoming], None, is_demo=True)


def _load_earthquake_sources() -> None:
    if not SourceSet.objects.filter(is_demo=True).exists():
        earthquake_sources.import_files([build_source_table()], UpperMagnitudes(), None, is_demo=True)


def _load_city_layers() -> None:
    for kind, (file_name, content) in build_layer_files().items():
        if kind in city_layers.in_use(is_demo=True):
            continue
        (table,) = gis_files.read_tables(file_name, content)
        layer = CityLayer(kind=kind, is_demo=True, file_name=file_name, content=content)
        city_layers.put_in_use(layer, read_features(table, kind, guess_options(table, kind)), None)


def _load_elevation() -> None:
    if elevation_layers.in_use(is_demo=True) is None:
        layer = ElevationLayer(origin=ElevationLayer.Origin.DEMO, is_demo=True)
        elevation_layers.put_in_use(layer, invent_heights(), None)


@transaction.atomic
def _load_vertical_array() -> None:
    """Store the array's ground model and its recordings, unless the model is already there."""
    defaults = {"name": STATION, "ground_json": GROUND.to_json()}
    _, created = GroundModel.objects.get_or_create(is_demo=True, borehole=None, defaults=defaults)
    if not created:
        return
    # A record's file does not give the effective stress at its pore pressure sensor, so that is filled in here.
    effective_stresses = GROUND.effective_stress(np.array([PORE_SENSOR_DEPTH_M]))
    sensor_stress = effective_stresses.round(1).item()
    for earthquake_name, content in build_record_files().items():
        recording, _ = motion_records.import_files(
            [("array.csv", content)], earthquake_name, STATION, None, is_demo=True
        )
        assert recording is not None
        channels = []
        for channel in recording.channels:
            if channel.is_pore:
                channels.append(replace(channel, effective_stress=sensor_stress))
            else:
                channels.append(channel)
        motion_records.save(recording, channels)


def _publish_edition() -> None:
    edition = Edition.objects.filter(is_demo=True).first()
    if edition is None:
        question = replace(earthquake_sources.standard_question(), return_period_yr=500)
        edition = editions.generate(Scenario(), None, hazard=HazardMaps(question, mesh_m=250, public=True))
    _run_job(edition.job)
    edition.refresh_from_db()
    if edition.awaits_pl10_review:
        editions.record_pl10_review(
            edition,
            None,
            finding="デモの町です。",
            expert="なし",
            opinion="架空のデータのため、意見は聴いていません。",
        )
    editions.publish(edition, None)


def _run_job(job: Job) -> None:
    """Run a job to its end in this process, taking it up again if an earlier attempt failed."""
    runner.retry(job)
    runner.run_to_end(job)
    if job.state != Job.State.DONE:
        raise RuntimeError(f"The demo town could not be loaded: {job.error}")


@transaction.atomic
def remove() -> None:
    """Delete everything that belongs to the demo, and record that it is not to be loaded again.

    Raise EditionError while one of its jobs is still running.
    """
    site = Site.load(for_update=True)
    is_demo_job = Q(upload__is_demo=True) | Q(edition__is_demo=True) | Q(response_run__is_demo=True)
    jobs = list(Job.objects.filter(is_demo_job))
    if not all(job.finished for job in jobs):
        raise editions.EditionError(gettext("Work on the demo town is still running. Try again in a moment."))

    if site.edition and site.edition.is_demo:
        site.edition = None
    site.demo_removed = True
    site.save()

    print_files.delete_jobs(Edition.objects.filter(is_demo=True))
    for model in (Edition, CityLayer, ElevationLayer, SourceSet, Recording, GroundModel):
        model.objects.filter(is_demo=True).delete()
    _remove_borings()
    Job.objects.filter(pk__in=[job.pk for job in jobs]).delete()


def _remove_borings() -> None:
    """Delete the demo's uploads, with their boreholes, their changes, and the logs that nothing else uses."""
    Change.objects.filter(borehole__is_demo=True).delete()
    for upload in Upload.objects.filter(is_demo=True):
        digests = list(upload.records.values_list("version", flat=True))
        deduplicate.remove_records(upload)
        upload.delete()
        deduplicate.drop_unused_versions(LogVersion.objects.filter(pk__in=digests))
