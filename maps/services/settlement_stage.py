"""The stage of an edition's job that works out each borehole's probability of settlement."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy

from boreholes.logs.model import Log
from boreholes.models import LAT_LON, LogVersion
from evaluation.engine import ENGINE_VERSION
from evaluation.hazard import HAZARD_VERSION
from evaluation.hazard.bedrock import mesh_numbers
from evaluation.hazard.curves import Curve, CurveCalculator
from evaluation.services import earthquake_sources
from jobs.models import Job
from jobs.plans import PartPlan, Stage, in_batches
from maps.city.layer_kinds import LayerKind
from maps.models import Edition, RankedPoint, SettlementPoint
from maps.services import city_layers

_POINTS_PER_PART = 400
_DIGEST_LENGTH = 32  # of SettlementPoint.inputs


class _Input(NamedTuple):
    """One borehole to work out."""

    point: RankedPoint
    avs30: float | None  # m/s, from the landform mesh; None to take it from the log
    digest: str  # of all that its result depends on


class _Result(NamedTuple):
    """The fields of a SettlementPoint that come from the curve."""

    basis: int
    chance: float
    return_period_yr: float | None
    can_reach: bool
    at_period_cm: float


def calculate_curve(edition: Edition, log: Log) -> Curve | None:
    """Return a log's hazard curve under the edition's own sources, soils and AVS30, or None if it is not assessed."""
    avs30 = _look_up_avs30(edition, [(log.lat, log.lon)])
    (curve,) = _get_calculator(edition).curves([log], edition.book, avs30)
    return curve


def _get_calculator(edition: Edition) -> CurveCalculator:
    assert edition.sources is not None
    assert edition.hazard is not None
    return earthquake_sources.get_calculator(edition.sources.digest, edition.hazard.question)


def _look_up_avs30(edition: Edition, positions: Sequence[tuple[float, float]]) -> list[float | None]:
    return city_layers.look_up_avs30(edition.features(LayerKind.LANDFORMS), positions)


def _plan(job: Job) -> Iterator[PartPlan]:
    """Return batches of the ids of the points whose water level was measured; none without settlement maps."""
    if job.edition.hazard is None:
        return iter(())
    rows = list(job.edition.main_layer.points.filter(water_assumed=False).values_list("pk", *LAT_LON))
    ids = [pk for pk, _lat, _lon in rows]
    lat, lon = np.reshape([position for _pk, *position in rows], (-1, 2)).T
    # The shaking of the bedrock is worked out for one 10 km mesh at a time, so a batch should span few of them.
    by_mesh = np.argsort(mesh_numbers(lat, lon), kind="stable")
    return in_batches([ids[index] for index in by_mesh], _POINTS_PER_PART)


def _run(job: Job, point_ids: list[int]) -> None:
    """Store the results of one batch. A result that an earlier edition has for the same inputs is reused."""
    edition: Edition = job.edition
    inputs = _gather_inputs(edition, point_ids)
    results = _load_earlier_results(inputs)
    missing = [borehole for borehole in inputs if borehole.digest not in results]
    results |= _calculate_results(edition, missing)

    rows = []
    for borehole in inputs:
        result = results.get(borehole.digest)
        if result is None:
            continue
        if result.basis == 20 or edition.with_pl10:
            position = borehole.point.position
            rows.append(SettlementPoint(edition=edition, inputs=borehole.digest, position=position, **result._asdict()))
    SettlementPoint.objects.bulk_create(rows)


def _gather_inputs(edition: Edition, point_ids: list[int]) -> list[_Input]:
    assert edition.sources is not None
    assert edition.hazard is not None
    points = list(RankedPoint.objects.filter(pk__in=point_ids))
    avs30_values = _look_up_avs30(edition, [(point.position.y, point.position.x) for point in points])

    # The digests are stored. If this tuple's repr changes, even by a class's name, no earlier result is reused.
    shared = (ENGINE_VERSION, HAZARD_VERSION, edition.book.digest(), edition.sources.digest, edition.hazard.question)
    inputs = []
    for point, avs30 in zip(points, avs30_values, strict=True):
        description = repr((shared, point.version_id, avs30))
        digest = hashlib.sha256(description.encode()).hexdigest()[:_DIGEST_LENGTH]
        inputs.append(_Input(point, avs30, digest))
    return inputs


def _load_earlier_results(inputs: list[_Input]) -> dict[str, _Result]:
    """Return the results that any edition has stored for these inputs, by digest."""
    digests = [borehole.digest for borehole in inputs]
    earlier = SettlementPoint.objects.filter(inputs__in=digests).distinct("inputs")
    return {digest: _Result(*values) for digest, *values in earlier.values_list("inputs", *_Result._fields)}


def _calculate_results(edition: Edition, inputs: list[_Input]) -> dict[str, _Result]:
    """Return the results by digest. A borehole that is not assessed has none."""
    versions = LogVersion.objects.in_bulk([borehole.point.version_id for borehole in inputs])
    logs = [versions[borehole.point.version_id].log for borehole in inputs]
    curves = _get_calculator(edition).curves(logs, edition.book, [borehole.avs30 for borehole in inputs])

    results = {}
    for borehole, curve in zip(inputs, curves, strict=True):
        if curve is None:
            continue
        results[borehole.digest] = _Result(
            basis=curve.basis,
            chance=curve.chance,
            return_period_yr=curve.return_period_yr if math.isfinite(curve.return_period_yr) else None,
            can_reach=curve.can_reach,
            at_period_cm=curve.at_period_cm,
        )
    return results


STAGE = Stage("hazard", gettext_lazy("Working out the probability of settlement"), weight=3, run=_run, plan=_plan)
