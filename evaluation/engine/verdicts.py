"""A judgement read borehole by borehole: only what may be reported, and None for the rest."""

import logging
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from boreholes.logs import checks
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.arrays import Flags, Floats
from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.critical import Critical, critical_accelerations
from evaluation.engine.judgement import NO_BASIS, Judgement, design_water, judge
from evaluation.engine.notes import Note
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.spans import Source, is_hard

logger = logging.getLogger(__name__)


class Skip(StrEnum):
    """Why a slice has no FL."""

    HARD = "hard"
    OLD = "old"
    SCREENED = "screened"
    DRY = "dry"
    NO_N = "no_n"
    NO_PGA = "no_pga"

    @property
    def text(self) -> Text:
        return _SKIP_TEXTS[self]


_SKIP_TEXTS = {
    Skip.HARD: Text("岩・舗装", "rock or pavement"),
    Skip.OLD: Text("更新世以前の地層", "older than the Holocene"),
    Skip.SCREENED: Text("判定対象外の土質", "not a soil that the code judges"),
    Skip.DRY: Text("地下水位より上", "above the water table"),
    Skip.NO_N: Text("N値なし", "no N"),
    Skip.NO_PGA: Text("加速度の値なし", "no acceleration"),
}


class SliceRow(NamedTuple):
    stratum: int  # its position in the log
    top_m: float
    bottom_m: float
    depth_m: float
    n: float | None
    borrowed: bool
    values: dict[str, float | None]  # by SOIL_VALUE_NAMES
    sources: dict[str, Source]
    target: bool
    skip: Skip | None
    sigma_v: float
    sigma_v_eff: float
    sigma_test_eff: float
    n1: float | None
    na: float | None
    rl: float | None
    cw: float | None
    resistance: float | None
    load: float | None
    fl: float | None
    strain_pct: float
    pl20: float
    pl10: float
    n_used: float | None
    test_depth_m: float
    weight_above: float  # values["unit_weight"] is one of these two, by the design water table
    weight_below: float
    rl_measured: bool
    ch: float
    soft: bool  # no crust, by the soft clay rule
    terms: dict[str, float]  # between N1 and Na

    @property
    def liquefies(self) -> bool:
        return self.fl is not None and self.fl <= 1


class Verdict(NamedTuple):
    water_m: float  # as surveyed, or assumed
    water_assumed: bool
    basis: int | None = None
    h1_m: float | None = None
    pl20: float | None = None
    pl10: float | None = None
    dcy_cm: float | None = None
    rank: Rank | None = None
    notes: tuple[Note, ...] = ()
    least_fl: float | None = None  # within 5 m
    liquefied_m: float = 0.0
    liquefied_below_10_m: float = 0.0
    critical_gal: float | None = None
    critical_is: Critical = Critical.UNKNOWN
    kh: float | None = None  # at this borehole: the surface PGA over g
    design_water_m: float | None = None
    slices: tuple[SliceRow, ...] = ()


def verdicts(
    logs: Sequence[Log],
    scenario: Scenario,
    book: SoilBook = STANDARD_BOOK,
    with_slices: bool = False,
    surcharge: float = 0.0,
    mesh: PgaMesh | None = None,
) -> list[Verdict]:
    """A verdict for each log, in order. A log that cannot be judged fails alone, with a note.

    `mesh` is the one that the scenario names, if it names one.
    """

    def judged(batch: list[Log]) -> list[Verdict]:
        try:
            judgement = judge(pack(batch, book, mesh), scenario, surcharge)
            # NaN compares as "does not liquefy", so it must never pass.
            if not np.isfinite(judgement.results.fl).all() or not (judgement.slices.sigma_v_eff > 0).all():
                raise ArithmeticError("FL is not finite, or the effective stress is not positive")
            return list(_read(judgement, with_slices))
        except Exception:
            if len(batch) <= 1:
                logger.exception("A log could not be judged")
                return [_unjudged(log, book, Note.FAILED) for log in batch]
        return judged(batch[: len(batch) // 2]) + judged(batch[len(batch) // 2 :])

    sound = [next(checks.defects(log), None) is None for log in logs]
    found = iter(judged([log for log, ok in zip(logs, sound, strict=True) if ok]))
    return [next(found) if ok else _unjudged(log, book, Note.DEFECTIVE) for log, ok in zip(logs, sound, strict=True)]


def _unjudged(log: Log, book: SoilBook, why: Note) -> Verdict:
    assumed = log.water_m is None
    return Verdict(book.assumed_water_m if log.water_m is None else log.water_m, assumed, notes=(why,))


def _read(judgement: Judgement, with_slices: bool) -> Iterator[Verdict]:
    profiles, shaking = judgement.profiles, judgement.shaking
    noted = {note: flags.tolist() for note, flags in _notes(judgement).items()}
    rows = _slice_rows(judgement) if with_slices else [[] for _ in range(len(profiles))]
    critical_gal, critical_is = critical_accelerations(judgement)
    water, has_h1 = design_water(profiles, judgement.scenario), judgement.coverage.tested & shaking.known
    for hole, basis in enumerate(judgement.basis.tolist()):
        deep = basis == 20
        yield Verdict(
            water_m=float(profiles.water_m[hole]),
            water_assumed=bool(profiles.water_assumed[hole]),
            basis=basis or None,
            h1_m=float(judgement.h1_m[hole]) if has_h1[hole] else None,
            pl20=float(judgement.pl20[hole]) if deep else None,
            pl10=float(judgement.pl10[hole]) if basis else None,
            dcy_cm=float(judgement.dcy_cm[hole]) if deep and judgement.scenario.method.is_aij else None,
            rank=RANKS[judgement.rank[hole]] if basis else None,
            notes=tuple(note for note, flags in noted.items() if flags[hole]),
            least_fl=float(judgement.least_fl[hole]) if np.isfinite(judgement.least_fl[hole]) else None,
            liquefied_m=float(judgement.liquefied_m[hole]),
            liquefied_below_10_m=float(judgement.liquefied_below_10_m[hole]),
            critical_gal=critical_gal[hole],
            critical_is=critical_is[hole],
            kh=float(shaking.kh[hole]) if shaking.known[hole] else None,
            design_water_m=float(water[hole]),
            slices=tuple(rows[hole]),
        )


def _notes(judgement: Judgement) -> dict[Note, Flags]:
    slices, results, coverage = judgement.slices, judgement.results, judgement.coverage
    short = coverage.tested & coverage.short
    strata, shaking = judgement.profiles.strata, judgement.shaking
    ends_crust = (slices.top_m == judgement.h1_m[slices.hole]) & results.soft_fill & ~results.liquefies

    def anywhere(flags: Flags) -> Flags:
        return ragged.any_of(slices.hole, flags, len(judgement.profiles))

    return {
        Note.NO_TEST: ~coverage.tested,
        Note.NO_PGA: ~shaking.known,
        Note.TOO_SHORT: short & shaking.known & (judgement.basis == NO_BASIS),
        Note.GAP: coverage.tested & judgement.gap,
        Note.LOWER_BOUND: short & (judgement.basis != NO_BASIS),
        Note.H1_OPEN: coverage.tested & shaking.known & (judgement.h1_m == coverage.bottom_m) & (judgement.basis != 20),
        Note.LACKS_N: coverage.tested & judgement.lacks_n,
        Note.WATER_ASSUMED: judgement.profiles.water_assumed,
        Note.SOUNDING: judgement.profiles.sounding,
        Note.SOFT_FILL: anywhere(ends_crust & slices.fill),
        Note.SOFT_CLAY: anywhere(ends_crust & ~slices.fill),
        Note.BORROWED_N: anywhere(results.judged & judgement.spans.borrowed[slices.span]),
        Note.SOIL_ASSUMED: anywhere(results.judged & strata.assumed[slices.stratum]),
        Note.CLASS_UNSURE: coverage.tested & shaking.class_unsure,
        Note.VOLCANIC: anywhere(strata.volcanic[slices.stratum]),
        Note.AGED: anywhere(results.judged & (results.ch > 1)),
        Note.COMPUTED_LOAD: anywhere(results.judged & (strata.adjustments.load_factor[slices.stratum] != 1)),
        Note.CORRECTED: anywhere(results.judged & strata.adjustments.corrected[slices.stratum]),
        Note.SUSPECT_SPECIMEN: anywhere(results.judged & strata.adjustments.suspect[slices.stratum]),
    }


def _slice_rows(judgement: Judgement) -> list[list[SliceRow]]:
    slices, spans, results = judgement.slices, judgement.spans, judgement.results
    strata, strength = judgement.profiles.strata, results.strength
    first_stratum = np.flatnonzero(ragged.is_first(strata.hole))
    reasons = [
        is_hard(strata.group[slices.stratum]),
        ~slices.young,
        ~results.target,
        ~slices.wet,
        ~slices.has_n,
        ~results.judged,
    ]
    skips: list[Skip | None] = [*Skip, None]

    def where(shown: Flags, values: Floats) -> list[float | None]:
        return [value if ok else None for ok, value in zip(shown.tolist(), values.tolist(), strict=True)]

    values = {name: column[slices.span] for name, column in spans.values.items()}
    values["unit_weight"] = np.where(slices.wet, values["unit_weight"], spans.weight_above[slices.span])
    known = zip(*(where(~np.isnan(column), column) for column in values.values()), strict=True)
    sources = zip(*(map(Source, column[slices.span].tolist()) for column in spans.sources.values()), strict=True)
    computed = (
        strength.n1,
        strength.na,
        strength.rl,
        strength.cw,
        strength.resistance,
        results.load,
        results.fl,
    )
    columns = (
        (slices.stratum - first_stratum[slices.hole]).tolist(),
        *(column.tolist() for column in (slices.top_m, slices.bottom_m, slices.depth_m)),
        where(slices.has_n, slices.n),
        (spans.borrowed[slices.span] & slices.has_n).tolist(),
        (dict(zip(values, row, strict=True)) for row in known),
        (dict(zip(values, row, strict=True)) for row in sources),
        results.target.tolist(),
        (skips[reason] for reason in np.select(reasons, range(len(reasons)), len(reasons)).tolist()),
        *(column.tolist() for column in (slices.sigma_v, slices.sigma_v_eff, slices.sigma_test_eff)),
        *(where(results.judged, column) for column in computed),
        *(column.tolist() for column in (results.strain_pct, results.pl20, results.pl10)),
        where(slices.has_n, slices.n_used),
        slices.test_depth_m.tolist(),
        *(column[slices.span].tolist() for column in (spans.weight_above, spans.values["unit_weight"])),
        *(column.tolist() for column in (results.rl_measured, results.ch, results.soft_fill)),
        (
            {name: value for name, value in zip(strength.terms, row, strict=True) if value == value}
            for row in zip(*(column.tolist() for column in strength.terms.values()), strict=True)
        ),
    )
    rows: list[list[SliceRow]] = [[] for _ in range(len(judgement.profiles))]
    for hole, row in zip(slices.hole.tolist(), zip(*columns, strict=True), strict=True):
        rows[hole].append(SliceRow._make(row))
    return rows
