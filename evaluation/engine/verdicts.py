"""The engine's entry point: logs go in, and a verdict comes out for each.

A verdict holds only what may be reported of a borehole, and None for the rest.
"""

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from boreholes.logs.defects import find_defects
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from evaluation.engine.critical import CriticalStatus, critical_accelerations
from evaluation.engine.judgement import NO_BASIS, Judgement, design_water, judge
from evaluation.engine.note_rules import notes_by_borehole
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.ragged import values_or_none
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.slice_rows import SliceRow, slice_rows_by_borehole

logger = logging.getLogger(__name__)


class Verdict(NamedTuple):
    """The result of one borehole under one scenario."""

    water_m: float  # as surveyed, or assumed
    water_assumed: bool
    basis: int | None = None  # 20 or 10; None where there is no rank
    h1_m: float | None = None
    pl20: float | None = None  # only with basis 20
    pl10: float | None = None
    dcy_cm: float | None = None  # only with basis 20, under AIJ
    rank: Rank | None = None
    notes: tuple[Note, ...] = ()
    least_fl: float | None = None  # of the judged slices that begin within 5 m
    liquefied_m: float = 0.0  # the total thickness of the slices that liquefy
    liquefied_below_10_m: float = 0.0  # the part of that thickness that lies below 10 m
    critical_gal: float | None = None  # the least PGA that gives rank C
    critical_is: CriticalStatus = CriticalStatus.UNKNOWN  # how that figure is to be read
    kh: float | None = None  # the surface PGA over g at this borehole
    design_water_m: float | None = None
    slices: tuple[SliceRow, ...] = ()  # empty unless they were asked for


def judge_logs(
    logs: Sequence[Log],
    scenario: Scenario,
    book: SoilBook = STANDARD_BOOK,
    with_slices: bool = False,
    surcharge: float = 0.0,
    mesh: PgaMesh | None = None,
) -> list[Verdict]:
    """Judge logs, and return a verdict for each, in order. A log that cannot be judged fails alone, with a note.

    `surcharge`, in kN/m², is added to the stresses at every depth. `mesh` is the one that the scenario names, if it
    names one.
    """

    def judge_batch(batch: list[Log]) -> list[Verdict]:
        judgement = judge(pack_profiles(batch, book, mesh), scenario, surcharge)
        _check_arithmetic(judgement)
        return _read_verdicts(judgement, with_slices)

    is_sound = [_is_free_of_defects(log) for log in logs]
    sound_logs = [log for log, sound in zip(logs, is_sound, strict=True) if sound]
    sound_verdicts = iter(_isolate_failures(judge_batch, sound_logs, book))

    all_verdicts = []
    for log, sound in zip(logs, is_sound, strict=True):
        if sound:
            all_verdicts.append(next(sound_verdicts))
        else:
            all_verdicts.append(_unjudged_verdict(log, book, Note.DEFECTIVE))
    return all_verdicts


def reported_ranks(judgement: Judgement) -> list[Rank | None]:
    """Return each borehole's rank, or None where it has no basis for one."""
    positions = judgement.rank.tolist()
    bases = judgement.basis.tolist()
    return [None if basis == NO_BASIS else RANKS[position] for position, basis in zip(positions, bases, strict=True)]


def _is_free_of_defects(log: Log) -> bool:
    first_defect = next(find_defects(log), None)
    return first_defect is None


def _isolate_failures(
    judge_batch: Callable[[list[Log]], list[Verdict]], logs: list[Log], book: SoilBook
) -> list[Verdict]:
    """Judge the logs together. If that fails, judge each half on its own, until only the logs at fault fail."""
    try:
        return judge_batch(logs)
    except Exception:
        if len(logs) <= 1:
            logger.exception("A log could not be judged")
            return [_unjudged_verdict(log, book, Note.FAILED) for log in logs]
    middle = len(logs) // 2
    first_half = _isolate_failures(judge_batch, logs[:middle], book)
    second_half = _isolate_failures(judge_batch, logs[middle:], book)
    return first_half + second_half


def _check_arithmetic(judgement: Judgement) -> None:
    """Raise ArithmeticError for an impossible FL or stress. NaN compares as "does not liquefy", so it must not pass."""
    fl_is_finite = np.isfinite(judgement.results.fl).all()
    stress_is_positive = (judgement.slices.sigma_v_eff > 0).all()
    if not (fl_is_finite and stress_is_positive):
        raise ArithmeticError("FL is not finite, or the effective stress is not positive")


def _unjudged_verdict(log: Log, book: SoilBook, reason: Note) -> Verdict:
    if log.water_m is None:
        return Verdict(water_m=book.assumed_water_m, water_assumed=True, notes=(reason,))
    return Verdict(water_m=log.water_m, water_assumed=False, notes=(reason,))


def _read_verdicts(judgement: Judgement, with_slices: bool) -> list[Verdict]:
    """Turn a judgement's arrays into verdicts, leaving out every figure that its borehole's survey cannot support."""
    profiles = judgement.profiles
    coefficients = judgement.seismic_coefficients
    has_basis = judgement.basis != NO_BASIS
    has_basis_20 = judgement.basis == 20

    h1_m = values_or_none(judgement.h1_m, judgement.survey_depth.tested & coefficients.known)
    pl20 = values_or_none(judgement.pl20, has_basis_20)
    pl10 = values_or_none(judgement.pl10, has_basis)
    dcy_cm = values_or_none(judgement.dcy_cm, has_basis_20 & judgement.scenario.method.is_aij)
    least_fl = values_or_none(judgement.least_fl, np.isfinite(judgement.least_fl))
    kh = values_or_none(coefficients.kh, coefficients.known)
    ranks = reported_ranks(judgement)
    notes = notes_by_borehole(judgement)
    critical_gal, critical_is = critical_accelerations(judgement)
    design_water_m = design_water(profiles, judgement.scenario)
    slice_rows = slice_rows_by_borehole(judgement) if with_slices else None

    batch_verdicts = []
    for hole, basis in enumerate(judgement.basis.tolist()):
        verdict = Verdict(
            water_m=float(profiles.water_m[hole]),
            water_assumed=bool(profiles.water_assumed[hole]),
            basis=None if basis == NO_BASIS else basis,
            h1_m=h1_m[hole],
            pl20=pl20[hole],
            pl10=pl10[hole],
            dcy_cm=dcy_cm[hole],
            rank=ranks[hole],
            notes=notes[hole],
            least_fl=least_fl[hole],
            liquefied_m=float(judgement.liquefied_m[hole]),
            liquefied_below_10_m=float(judgement.liquefied_below_10_m[hole]),
            critical_gal=critical_gal[hole],
            critical_is=critical_is[hole],
            kh=kh[hole],
            design_water_m=float(design_water_m[hole]),
            slices=slice_rows[hole] if slice_rows else (),
        )
        batch_verdicts.append(verdict)
    return batch_verdicts
