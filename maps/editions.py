"""Generating and publishing editions."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from boreholes.models import Borehole
from evaluation import judging
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.scenario import Scenario
from evaluation.models import INDEX_FIELDS, Result
from jobs import runner
from jobs.models import Job
from jobs.plans import Stage, Work

from .frame import first_view
from .models import Edition, Layer, Publication, RankedPoint, Site

JOB_KIND = "edition"


class EditionError(Exception):
    """Carries a message for the admin."""


@transaction.atomic
def generate(scenario: Scenario, user: User | None, note: str = "") -> Edition:
    """Hands the work to the workers. Invented and real boreholes never share an edition."""
    if not Borehole.objects.exists():
        raise EditionError(gettext("There are no boreholes yet. Upload survey data first."))
    edition = Edition.objects.create(
        job=Job.objects.create(kind=JOB_KIND, created_by=user),
        note=note,
        is_demo=not Borehole.objects.filter(is_demo=False).exists(),
    )
    Layer.objects.create(edition=edition, scenario_json=scenario.to_json())
    runner.start(edition.job)
    return edition


@transaction.atomic
def publish(edition: Edition, user: User | None) -> None:
    """Moves one pointer, so residents see the old map or the new, never a mix."""
    site = Site.load(for_update=True)
    if not Edition.objects.filter(pk=edition.pk, job__state=Job.State.DONE).exists():
        raise EditionError(gettext("This edition is not finished, and cannot be published."))
    if not edition.main_layer.ranked:
        raise EditionError(gettext("No borehole of this edition has a rank, so there is nothing to publish."))
    if site.edition_id != edition.pk:
        Edition.objects.filter(pk=edition.pk, first_published_at=None).update(first_published_at=timezone.now())
        Publication.objects.create(edition=edition, by=user)
        site.edition = edition
        site.save()


def published_layer() -> Layer | None:
    shown = Layer.objects.filter(edition__in=Site.objects.values("edition"))
    return shown.select_related("edition__job").defer("edition__soil_book").first()


def _boreholes(edition: Edition) -> QuerySet[Borehole]:
    return Borehole.objects.filter(is_demo=edition.is_demo, excluded_reason="")


def _scenarios(edition: Edition) -> list[Scenario]:
    return [layer.scenario for layer in edition.layers.all()]


def _plan_judging(job: Job) -> Iterator[Work]:
    return judging.plan(_boreholes(job.edition), _scenarios(job.edition))


def _judge(job: Job, borehole_ids: list[int]) -> None:
    judging.judge(Borehole.objects.filter(pk__in=borehole_ids), _scenarios(job.edition))


def _assemble(job: Job, payload: Any) -> None:
    edition = job.edition
    # Catches up with whatever changed since the judging stage, and holds the boreholes still.
    book = judging.judge(_boreholes(edition), _scenarios(edition))
    for layer in edition.layers.all():
        _copy_results(layer)
    edition.soil_book, edition.engine_version = book.to_json(), ENGINE_VERSION
    edition.save()


def _copy_results(layer: Layer) -> None:
    results = Result.objects.filter(scenario_key=layer.scenario.key, borehole__in=_boreholes(layer.edition))
    copied = ["borehole_id", "version_id", *INDEX_FIELDS]
    points = [
        RankedPoint(layer=layer, position=position, is_public=public, **dict(zip(copied, values, strict=True)))
        for position, public, *values in results.exclude(rank=None).values_list(
            "borehole__position", "borehole__is_public", *copied
        )
    ]
    RankedPoint.objects.bulk_create(points, batch_size=2000)
    for (basis, rank), count in Counter((point.basis, point.rank) for point in points).items():
        layer.counts.setdefault(str(basis), {})[rank] = count
    layer.unranked = results.filter(rank=None).count()
    layer.bounds = first_view([(point.position.y, point.position.x) for point in points if point.is_public])
    layer.save()


JUDGE = Stage("judge", gettext_lazy("Judging the boreholes"), weight=1, run=_judge, plan=_plan_judging)
ASSEMBLE = Stage("assemble", gettext_lazy("Drawing up the map"), weight=1, run=_assemble)
