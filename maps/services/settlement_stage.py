"""The stage of an edition that works out the probability of settlement."""

import hashlib
import math
from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext_lazy

from boreholes.logs.model import Log
from boreholes.models import LAT_LON, LogVersion
from evaluation.engine import ENGINE_VERSION
from evaluation.hazard import HAZARD_VERSION
from evaluation.hazard.bedrock import mesh_of
from evaluation.hazard.curves import Curve
from evaluation.services import earthquake_sources
from jobs.models import Job
from jobs.plans import Stage, Work, in_batches
from maps.city.layer_kinds import Kind
from maps.models import Edition, RankedPoint, SettlementPoint
from maps.services import city_layers

_A_PART = 400
_ANSWERS = ("basis", "chance", "return_period_yr", "can_reach", "at_period_cm")


def _avs30(edition: Edition, places: Sequence[tuple[float, float]]) -> list[float | None]:
    return city_layers.avs30_in(edition.features(Kind.LANDFORMS), places)


def curve_of(edition: Edition, log: Log) -> Curve | None:
    """As the edition found it."""
    assert edition.sources is not None
    assert edition.hazard is not None
    calculator = earthquake_sources.calculator(edition.sources.digest, edition.hazard.question)
    return calculator.curves([log], edition.book, _avs30(edition, [(log.lat, log.lon)]))[0]


def _plan(job: Job) -> Iterator[Work]:
    if job.edition.hazard is None:
        return iter(())
    rows = list(job.edition.main_layer.points.filter(water_assumed=False).values_list("pk", *LAT_LON))
    lat, lon = np.reshape([row[1:] for row in rows], (-1, 2)).T
    return in_batches([rows[at][0] for at in np.argsort(mesh_of(lat, lon), kind="stable")], _A_PART)


def _work_out(job: Job, point_ids: list[int]) -> None:
    edition: Edition = job.edition
    assert edition.sources is not None
    assert edition.hazard is not None
    points = list(RankedPoint.objects.filter(pk__in=point_ids))
    avs30 = _avs30(edition, [(point.position.y, point.position.x) for point in points])
    shared = ENGINE_VERSION, HAZARD_VERSION, edition.book.digest(), edition.sources.digest, edition.hazard.question
    inputs = [
        hashlib.sha256(repr((shared, point.version_id, given)).encode()).hexdigest()[:32]
        for point, given in zip(points, avs30, strict=True)
    ]
    earlier = SettlementPoint.objects.filter(inputs__in=inputs).distinct("inputs").values_list("inputs", *_ANSWERS)
    answers = {digest: values for digest, *values in earlier}

    new = [at for at, digest in enumerate(inputs) if digest not in answers]
    versions = LogVersion.objects.in_bulk([points[at].version_id for at in new])
    calculator = earthquake_sources.calculator(edition.sources.digest, edition.hazard.question)
    curves = calculator.curves(
        [versions[points[at].version_id].log for at in new], edition.book, [avs30[at] for at in new]
    )
    for at, curve in zip(new, curves, strict=True):
        if curve:
            period = curve.return_period_yr if math.isfinite(curve.return_period_yr) else None
            answers[inputs[at]] = [curve.basis, curve.chance, period, curve.can_reach, curve.at_period_cm]
    SettlementPoint.objects.bulk_create(
        SettlementPoint(
            edition=edition, inputs=digest, position=point.position, **dict(zip(_ANSWERS, answers[digest], strict=True))
        )
        for point, digest in zip(points, inputs, strict=True)
        if digest in answers and (edition.with_pl10 or answers[digest][0] == 20)
    )


STAGE = Stage("hazard", gettext_lazy("Working out the probability of settlement"), weight=3, run=_work_out, plan=_plan)
