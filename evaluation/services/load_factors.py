"""Taking the result of a site response analysis into its borehole."""

import re

from django.contrib.auth.models import User
from django.db import transaction
from msgspec.structs import replace

from boreholes.logs.model import Adjustment, Stratum
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.problems import Refusal
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.models import ResponseRun
from evaluation.services import corrections
from evaluation.site_response.from_log import ground_of
from evaluation.site_response.results import Analysis
from evaluation.site_response.safety_factor import load_factor

# Ours. Weaker shaking leaves the column stiff, and gives milder factors than the standard 200 gal would.
_SURFACE_GAL = (170, 400)
_EARLIER_GROUNDS = re.compile(r"(?: / )?[^/]*\(#\d+\)$")


def borehole_of(run: ResponseRun) -> Borehole | None:
    return run.model.borehole if run.model else None


def load_factors(run: ResponseRun, borehole: Borehole) -> dict[int, float]:
    """By the position of each stratum that has an FL in it. Raises Refusal where the run is no ground for them."""
    study, log = run.study, borehole.log
    outcome = next((each for each in study.outcomes if each.analysis is Analysis.TOTAL), None)
    if run.is_demo and not borehole.is_demo:
        raise Refusal("デモの地震動による結果です。", "Its motion is the demo's.")
    if outcome is None or any(outcome.cautions()) or not _SURFACE_GAL[0] <= outcome.peak_gal[0] <= _SURFACE_GAL[1]:
        raise Refusal(
            "警告のない全応力解析で、地表の最大加速度が {}～{} gal の結果が必要です。".format(*_SURFACE_GAL),
            "It takes a total stress run with no warning, and a surface peak of {} to {} gal.".format(*_SURFACE_GAL),
        )
    own, _ = ground_of(log, current_book())
    if abs(own.water_m - study.ground.water_m) > 0.01 or study.ground.depth_m < min(own.depth_m, JUDGED_DEPTH_M) - 0.01:
        raise Refusal(
            "モデルの地下水位か深さが、柱状図と合いません。", "The model's water table or depth is not the log's."
        )
    spans = zip(log.tops_m(), (each.bottom_m for each in log.strata), strict=False)
    if not (factors := {at: factor for at, span in enumerate(spans) if (factor := load_factor(study, *span))}):
        raise Refusal("FL を求めた層がありません。", "No layer has an FL.")
    return factors


def _with_factor(stratum: Stratum, factor: float | None, grounds: str) -> Stratum:
    before = stratum.adjustment or Adjustment("")
    others = _EARLIER_GROUNDS.sub("", before.reason) if before.load_factor else before.reason
    after = replace(before, load_factor=factor, reason=" / ".join(filter(None, [others, grounds if factor else ""])))
    return replace(stratum, adjustment=None if after == Adjustment(after.reason) else after)


@transaction.atomic
def adopt(run: ResponseRun, borehole: Borehole, reason: str, user: User) -> None:
    """In place of the factors of any earlier run. Raises Refusal."""
    if not reason.strip():
        raise Refusal("根拠を書いてください。", "Give the reason.")
    factors, grounds = load_factors(run, borehole), f"{reason.strip().replace('/', '／')} (#{run.pk})"
    strata = tuple(_with_factor(each, factors.get(at), grounds) for at, each in enumerate(borehole.log.strata))
    corrections.correct(borehole, replace(borehole.log, strata=strata), user)
    ResponseRun.objects.filter(pk=run.pk).update(adopted=True)
