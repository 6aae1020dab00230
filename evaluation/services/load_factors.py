"""Adopting a site response analysis: its computed loads become factors on the load L of the borehole's strata.

docs/response.md gives the rule, which is our own.
"""

import re

from django.contrib.auth.models import User
from django.db import transaction
from msgspec.structs import replace

from boreholes.logs.model import Adjustment, Log, Stratum
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.problems import InputError
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.models import ResponseRun
from evaluation.services import corrections
from evaluation.site_response.from_log import ground_from_log
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Outcome, Study
from evaluation.site_response.safety_factor import load_factor

# The surface peaks of a run that can be adopted. The limits are our own. Weaker shaking leaves the column stiff, and
# gives milder factors than the standard 200 gal would.
_MIN_SURFACE_GAL = 170
_MAX_SURFACE_GAL = 400
_DEPTH_TOLERANCE_M = 0.01

# The reason of an adjustment has parts with " / " between them. The part that cites a run comes last and ends in the
# run's number, as in "dated by C14 / a study (#7)".
_REASON_SEPARATOR = " / "
_RUN_CITATION = re.compile(r"(?: / )?[^/]*\(#\d+\)$")


def find_borehole(run: ResponseRun) -> Borehole | None:
    """Return the borehole from which the run's model was made, if both still exist."""
    return run.model.borehole if run.model else None


def compute_factors(run: ResponseRun, borehole: Borehole) -> dict[int, float]:
    """Return the factor on L of each stratum in which the run has an FL, by the stratum's index in the log.

    Raise InputError if the run cannot be adopted into this borehole.
    """
    study = run.study
    log = borehole.log
    if run.is_demo and not borehole.is_demo:
        raise InputError("デモの地震動による結果です。", "Its motion is the demo's.")
    _check_outcomes(study)
    _check_ground_matches_log(study.ground, log)

    factors = {}
    for index, (top_m, stratum) in enumerate(zip(log.tops_m(), log.strata, strict=False)):
        if factor := load_factor(study, top_m, stratum.bottom_m):
            factors[index] = factor
    if not factors:
        raise InputError("FL を求めた層がありません。", "No layer has an FL.")
    return factors


def list_factors(run: ResponseRun, borehole: Borehole) -> list[tuple[Stratum, float]]:
    """Return the strata that adopting the run would change, each with its factor. Raise InputError if it cannot be."""
    factors = compute_factors(run, borehole)
    return [(borehole.log.strata[index], factor) for index, factor in factors.items()]


def _check_outcomes(study: Study) -> None:
    if not any(_is_adoptable(outcome) for outcome in study.outcomes):
        raise InputError(
            f"警告のない全応力解析で、地表の最大加速度が {_MIN_SURFACE_GAL}～{_MAX_SURFACE_GAL} gal の結果が必要です。",
            "It takes a total stress run with no warning, "
            f"and a surface peak of {_MIN_SURFACE_GAL} to {_MAX_SURFACE_GAL} gal.",
        )


def _is_adoptable(outcome: Outcome) -> bool:
    if outcome.analysis is not Analysis.TOTAL or any(outcome.cautions()):
        return False
    surface_gal = float(outcome.peak_gal[0])
    return _MIN_SURFACE_GAL <= surface_gal <= _MAX_SURFACE_GAL


def _check_ground_matches_log(ground: Ground, log: Log) -> None:
    """Raise InputError unless the analysed ground has the log's water table, and is as deep as the log is judged."""
    log_ground, _notes = ground_from_log(log, current_book())
    water_differs = abs(log_ground.water_m - ground.water_m) > _DEPTH_TOLERANCE_M
    too_shallow = ground.depth_m < min(log_ground.depth_m, JUDGED_DEPTH_M) - _DEPTH_TOLERANCE_M
    if water_differs or too_shallow:
        raise InputError(
            "モデルの地下水位か深さが、柱状図と合いません。", "The model's water table or depth is not the log's."
        )


@transaction.atomic
def adopt(run: ResponseRun, borehole: Borehole, reason: str, user: User) -> None:
    """Set the run's factors on the borehole's strata, in place of those of any earlier run, and judge it again.

    Raise InputError if no reason is given, or if the run cannot be adopted into this borehole.
    """
    reason = reason.strip()
    if not reason:
        raise InputError("根拠を書いてください。", "Give the reason.")
    factors = compute_factors(run, borehole)
    # A slash separates the parts of a reason, so one that the user typed becomes a full-width slash.
    citation = f"{reason.replace('/', '／')} (#{run.pk})"

    strata = []
    for index, stratum in enumerate(borehole.log.strata):
        strata.append(_replace_factor(stratum, factors.get(index), citation))
    corrections.correct(borehole, replace(borehole.log, strata=tuple(strata)), user)
    ResponseRun.objects.filter(pk=run.pk).update(adopted=True)


def _replace_factor(stratum: Stratum, factor: float | None, citation: str) -> Stratum:
    """Return the stratum with this factor on L, or with none. Its other adjustments and their reasons stay."""
    before = stratum.adjustment or Adjustment(reason="")
    other_reasons = before.reason
    if before.load_factor:
        other_reasons = _RUN_CITATION.sub("", before.reason)

    reasons = []
    if other_reasons:
        reasons.append(other_reasons)
    if factor:
        reasons.append(citation)
    after = replace(before, load_factor=factor, reason=_REASON_SEPARATOR.join(reasons))

    if after == Adjustment(reason=after.reason):  # nothing is adjusted
        return replace(stratum, adjustment=None)
    return replace(stratum, adjustment=after)
