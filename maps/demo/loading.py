"""Loading the demo through the real importer, and removing it for good."""

import io

import numpy as np
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext
from msgspec.structs import replace

from boreholes.models import Borehole, Change, LogVersion, Upload
from boreholes.services import deduplicate, uploads
from evaluation.engine.scenario import Scenario
from evaluation.hazard.jshis import Limits
from evaluation.models import GroundModel, Recording, SourceSet
from evaluation.services import earthquake_sources, motion_records
from jobs import runner
from jobs.models import Job
from maps.city import gis_files
from maps.city.features import Choice, features_of
from maps.demo import layers
from maps.demo import motion_records as shaking
from maps.demo.delivery import delivery_zip
from maps.demo.earthquake_sources import source_table
from maps.models import CityLayer, Edition, HazardMaps, Site
from maps.services import city_layers, editions


def load() -> bool:
    """Whether the demo is there. It is never added to a city's own data, nor once removed.

    Each step looks for its own earlier result, so a start that was cut off is taken up again.
    """
    upload = Upload.objects.filter(is_demo=True).first()
    if upload is None:
        if Site.load().demo_removed or Upload.objects.exists():
            return False
        content = delivery_zip()
        incoming = uploads.Incoming("demo-town.zip", len(content), io.BytesIO(content))
        upload = uploads.create_upload([incoming], None, is_demo=True)
    if Site.load().edition_id is None and Borehole.objects.demo_in_use():
        _finish(upload.job)
        _load_layers()
        _load_array()
        edition = Edition.objects.filter(is_demo=True).first() or editions.generate(
            Scenario(),
            None,
            hazard=HazardMaps(replace(earthquake_sources.standard_question(), return_period_yr=500), 250, public=True),
        )
        _finish(edition.job)
        edition.refresh_from_db()
        if edition.awaits_pl10_review:
            editions.record_pl10_review(
                edition, None, "デモの町です。", "なし", "架空のデータのため、意見は聴いていません。"
            )
        editions.publish(edition, None)
    return True


def _load_layers() -> None:
    if not SourceSet.objects.filter(is_demo=True).exists():
        earthquake_sources.receive([source_table()], Limits(), None, is_demo=True)
    for kind, (name, content) in layers.files().items():
        if kind not in city_layers.in_use(is_demo=True):
            (table,) = gis_files.tables(name, content)
            found = features_of(table, kind, Choice({role: role.guess(table.columns) for role in kind.roles}))
            city_layers.adopt(CityLayer(kind=kind, is_demo=True, file_name=name, content=content), found, None)


@transaction.atomic
def _load_array() -> None:
    ground = {"name": shaking.STATION, "ground_json": shaking.GROUND.to_json()}
    if GroundModel.objects.get_or_create(is_demo=True, borehole=None, defaults=ground)[1]:
        stress = shaking.GROUND.stresses(np.array([shaking.PORE_DEPTH_M]))[1].round(1).item()
        for name, content in shaking.records().items():
            recording, _ = motion_records.receive([("array.csv", content)], name, shaking.STATION, None, is_demo=True)
            assert recording is not None
            channels = [replace(each, effective_stress=stress) if each.is_pore else each for each in recording.channels]
            motion_records.save(recording, channels)


def _finish(job: Job) -> None:
    runner.retry(job)
    runner.run_to_end(job)
    if job.state != Job.State.DONE:
        raise RuntimeError(f"The demo town could not be loaded: {job.error}")


@transaction.atomic
def remove() -> None:
    site = Site.load(for_update=True)
    jobs = list(Job.objects.filter(Q(upload__is_demo=True) | Q(edition__is_demo=True) | Q(response_run__is_demo=True)))
    if not all(job.finished for job in jobs):
        raise editions.EditionError(gettext("Work on the demo town is still running. Try again in a moment."))
    if site.edition and site.edition.is_demo:
        site.edition = None
    site.demo_removed = True
    site.save()
    Edition.objects.filter(is_demo=True).delete()
    for model in (CityLayer, SourceSet, Recording, GroundModel):
        model.objects.filter(is_demo=True).delete()
    Change.objects.filter(borehole__is_demo=True).delete()
    for upload in Upload.objects.filter(is_demo=True):
        digests = list(upload.records.values_list("version", flat=True))
        deduplicate.remove_records(upload)
        upload.delete()
        deduplicate.drop_unused_versions(LogVersion.objects.filter(pk__in=digests))
    Job.objects.filter(pk__in=[job.pk for job in jobs]).delete()
