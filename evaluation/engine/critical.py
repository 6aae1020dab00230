"""The critical acceleration: the least PGA at which a borehole ranks C.

FL is inversely proportional to the PGA, so one judgement holds all that the search needs.
"""

from enum import StrEnum

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from ekijoka.text import Text, untranslated
from evaluation.engine import aij2019, indices, ragged
from evaluation.engine.judgement import Judgement
from evaluation.engine.ranks import THIN_CRUST_M, is_severe
from evaluation.engine.scenario import GRAVITY_GAL, Method

MAX_SEARCHED_GAL = 1000
_DCY_STEP_GAL = 25  # the strain curves bend back above L = 0.3, so Dcy is searched from below in steps


class CriticalStatus(StrEnum):
    """How a borehole's critical acceleration is to be read. The values are stored with results."""

    EXACT = "exact"
    AT_MOST = "at_most"  # the log leaves ground unknown, which could only lower the figure
    OVER = "over_1000"  # the borehole is not C even at 1,000 gal
    UNKNOWN = "unknown"

    def words(self, gal: float | None) -> Text:
        """Return a critical acceleration in words, such as "159 gal or less"."""
        if self is CriticalStatus.EXACT:
            return untranslated(f"{gal:,g} gal")
        if self is CriticalStatus.AT_MOST:
            return Text(f"{gal:,g} gal 以下", f"{gal:,g} gal or less")
        if self is CriticalStatus.OVER:
            return Text("1,000 gal でも C にならない", "Not C even at 1,000 gal")
        return Text("不明", "Not known")


def critical_accelerations(judgement: Judgement) -> tuple[list[float | None], list[CriticalStatus]]:
    """Return each borehole's critical acceleration in whole gal (None if it has none), and how to read it."""
    critical_gal, reaches_c = _search(judgement)

    survey_depth = judgement.survey_depth
    is_usable = survey_depth.tested & judgement.seismic_coefficients.known
    is_complete = is_usable & ~(survey_depth.too_short | judgement.has_gap | judgement.lacks_n)
    has_figure = is_usable & reaches_c

    statuses = []
    for figure, complete in zip(has_figure.tolist(), is_complete.tolist(), strict=True):
        if figure:
            statuses.append(CriticalStatus.EXACT if complete else CriticalStatus.AT_MOST)
        else:
            statuses.append(CriticalStatus.OVER if complete else CriticalStatus.UNKNOWN)
    return ragged.values_or_none(critical_gal.astype(np.float64), has_figure), statuses


def _search(judgement: Judgement) -> tuple[Ints, Flags]:
    """Return the least whole PGA in gal at which each borehole is C, and whether there is one up to 1,000 gal."""
    predictor = _RankPredictor(judgement)
    hole_count = len(judgement.profiles)

    # Bracket the answer: a borehole is not C at `low_gal`, and is C at `high_gal`.
    # PL only rises with the PGA, so it needs a single step.
    step_gal = _DCY_STEP_GAL if judgement.scenario.method is Method.AIJ2019_DCY else MAX_SEARCHED_GAL
    low_gal = np.zeros(hole_count, dtype=np.int64)
    high_gal = np.full(hole_count, MAX_SEARCHED_GAL)
    reaches_c = np.zeros(hole_count, dtype=bool)
    for trial_gal in range(step_gal, MAX_SEARCHED_GAL + 1, step_gal):
        becomes_c = predictor.is_c(np.full(hole_count, trial_gal), among=~reaches_c)
        low_gal[becomes_c] = trial_gal - step_gal
        high_gal[becomes_c] = trial_gal
        reaches_c |= becomes_c

    # Halve each bracket until it is 1 gal wide.
    while True:
        unsettled = reaches_c & (high_gal - low_gal > 1)
        if not unsettled.any():
            return high_gal, reaches_c
        middle_gal = (low_gal + high_gal + 1) // 2
        is_c = predictor.is_c(middle_gal, among=unsettled)
        low_gal = np.where(unsettled & ~is_c, middle_gal, low_gal)
        high_gal = np.where(is_c, middle_gal, high_gal)


class _RankPredictor:
    """Tells whether boreholes would be C at another PGA, by scaling one judgement's FL and load.

    Rank C needs both a thin crust (H1 of 3 m or less) and a severe index (PL or Dcy of 5 or more).
    """

    def __init__(self, judgement: Judgement) -> None:
        slices = judgement.slices
        results = judgement.results
        self._hole_count = len(judgement.profiles)

        # Soft clay, and soil without N, end the crust at any PGA.
        is_shallow = slices.top_m <= THIN_CRUST_M
        always_weak = results.soft_clay | results.lacks_n
        self._crust_always_thin = ragged.any_by_owner(slices.hole, is_shallow & always_weak, self._hole_count)
        crust_may_liquefy = ragged.any_by_owner(slices.hole, is_shallow & results.judged, self._hole_count)
        may_be_c = self._crust_always_thin | crust_may_liquefy

        pga_gal = (judgement.seismic_coefficients.kh * GRAVITY_GAL)[slices.hole]
        full_depth = judgement.full_depth[slices.hole]
        pl20_weight = indices.pl_weights(slices, indices.PL20_DEPTH_M)
        pl10_weight = indices.pl_weights(slices, indices.PL10_DEPTH_M)

        # Only the judged slices of boreholes that may become C are kept.
        kept = results.judged & may_be_c[slices.hole]
        self._hole = slices.hole[kept]
        self._is_shallow = is_shallow[kept]
        self._liquefies_from_gal = (results.fl * pga_gal)[kept]
        self._load_per_gal = (results.load / pga_gal)[kept]
        self._na = results.strength.na[kept]
        self._pl_weight = np.where(full_depth, pl20_weight, pl10_weight)[kept]
        self._thickness_m = slices.thickness_m[kept]
        self._ranked_by_dcy = full_depth[kept] & (judgement.scenario.method is Method.AIJ2019_DCY)

    def is_c(self, pga_gal: Ints, among: Flags) -> Flags:
        """Return whether each borehole is C at its value of `pga_gal`. Those not flagged in `among` give false."""
        slice_gal = pga_gal[self._hole]
        liquefied_rows = np.flatnonzero(among[self._hole] & (self._liquefies_from_gal <= slice_gal))
        hole = self._hole[liquefied_rows]

        crust_liquefies = ragged.any_by_owner(hole, self._is_shallow[liquefied_rows], self._hole_count)
        crust_is_thin = self._crust_always_thin | crust_liquefies
        terms = self._index_terms(liquefied_rows, slice_gal[liquefied_rows])
        index = ragged.sum_by_owner(hole, terms, self._hole_count)
        return np.asarray(among & crust_is_thin & is_severe(index))

    def _index_terms(self, rows: Ints, pga_gal: Ints) -> Floats:
        """Return the share that each of these liquefied slices has in PL, or in Dcy in cm."""
        fl = self._liquefies_from_gal[rows] / pga_gal
        terms: Floats = (1 - fl) * self._pl_weight[rows]
        by_dcy = self._ranked_by_dcy[rows]
        if by_dcy.any():
            dcy_rows = rows[by_dcy]
            load = self._load_per_gal[dcy_rows] * pga_gal[by_dcy]
            strain_pct = aij2019.cyclic_strain_pct(self._na[dcy_rows], load)
            terms[by_dcy] = strain_pct * self._thickness_m[dcy_rows]
        return terms
