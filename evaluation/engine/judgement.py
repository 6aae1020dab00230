"""From profiles to ranks, with every value on the way."""

from dataclasses import dataclass, replace

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import aij2019, indices, jra1996, jra2017, ragged
from evaluation.engine.profiles import Adjustments, Profiles
from evaluation.engine.ranks import RANK_C, rank_of
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.seismic_coefficient import Shaking, shaking_of
from evaluation.engine.slices import JUDGED_DEPTH_M, Slices, slices_of
from evaluation.engine.spans import Spans, spans_of
from evaluation.engine.strength import Strength
from evaluation.engine.survey_depth import GAP_DEPTH_M, Coverage, coverage_of, has_gap

NO_BASIS = 0
CODES = {
    Method.JRA2017_PL: jra2017,
    Method.JRA1996_PL: jra1996,
    Method.AIJ2019_PL: aij2019,
    Method.AIJ2019_DCY: aij2019,
}


@dataclass(frozen=True)
class SliceResults:
    """A value for every slice. Strength, load and FL mean something only where `judged`."""

    target: Flags  # its soil passes the code's screening, wet or not
    judged: Flags
    strength: Strength
    rl_measured: Flags
    ch: Floats
    load: Floats
    fl: Floats
    liquefies: Flags
    soft_fill: Flags  # or any soft young clay, where the scenario says so
    unknown: Flags  # soil that should be judged has no N to judge it by
    strain_pct: Floats  # γcy; 0 under JRA
    pl20: Floats  # this slice's share
    pl10: Floats


@dataclass(frozen=True)
class Judgement:
    """The indices are given for every borehole; `basis` says which of them may be reported."""

    scenario: Scenario
    profiles: Profiles
    spans: Spans
    slices: Slices
    results: SliceResults
    shaking: Shaking
    coverage: Coverage
    deep: Flags  # it would have basis 20
    gap: Flags
    lacks_n: Flags
    h1_m: Floats
    pl20: Floats
    pl10: Floats
    dcy_cm: Floats
    least_fl: Floats  # of the judged slices that begin within 5 m; infinite where there is none
    liquefied_m: Floats
    liquefied_below_10_m: Floats
    basis: Ints  # 20, 10 or NO_BASIS
    rank: Ints  # a position in RANKS; meaningless without a basis


def design_water(profiles: Profiles, scenario: Scenario) -> Floats:
    if scenario.design_water_m is not None:
        return np.full(len(profiles), scenario.design_water_m)
    return np.maximum(profiles.water_m + scenario.water_change_m, 0.0)


def judge(profiles: Profiles, scenario: Scenario, surcharge: float = 0.0, water_m: Floats | None = None) -> Judgement:
    """`surcharge`, in kN/m², is added to the stresses at every depth, in N1 too.

    `water_m` takes the place of the scenario's design water table.
    """
    count = len(profiles)
    water = design_water(profiles, scenario) if water_m is None else water_m
    spans = spans_of(profiles)
    slices = slices_of(profiles, spans, ragged.tidy(water), surcharge)
    shaking = shaking_of(profiles, spans, scenario)
    results = _slice_results(slices, profiles.strata.adjustments, shaking, scenario)
    coverage = coverage_of(profiles)

    # Soil without any N cannot be shown to be crust, so H1 ends there, and above 5 m it is a gap.
    unknown = results.unknown
    gap = has_gap(profiles, slices, results.judged)
    gap |= ragged.any_of(slices.hole, unknown & (slices.top_m <= GAP_DEPTH_M), count)
    proven = np.where(coverage.firm_base, JUDGED_DEPTH_M, np.minimum(coverage.bottom_m, JUDGED_DEPTH_M))
    h1 = indices.crust_thickness(slices, results.liquefies | results.soft_fill | unknown, proven)
    pl20, pl10 = (ragged.total(slices.hole, terms, count) for terms in (results.pl20, results.pl10))
    dcy = ragged.total(slices.hole, results.strain_pct * slices.thickness_m, count)
    below_10_m = np.maximum(slices.bottom_m, 10) - np.maximum(slices.top_m, 10)
    least_fl = np.full(count, np.inf)
    in_crust = results.judged & (slices.top_m <= GAP_DEPTH_M)
    np.minimum.at(least_fl, slices.hole[in_crust], results.fl[in_crust])

    deep = (coverage.firm_base | (coverage.reach_m >= 19.5)) & ~profiles.sounding
    rank = rank_of(h1, np.where(deep, dcy if scenario.method is Method.AIJ2019_DCY else pl20, pl10))
    # More depth or more tests could only confirm a C.
    ranked = coverage.tested & shaking.known & ((rank == RANK_C) | (~gap & ~coverage.short))
    return Judgement(
        scenario=scenario,
        profiles=profiles,
        spans=spans,
        slices=slices,
        results=results,
        shaking=shaking,
        coverage=coverage,
        deep=deep,
        gap=gap,
        lacks_n=ragged.any_of(slices.hole, unknown, count),
        h1_m=h1,
        pl20=pl20,
        pl10=pl10,
        dcy_cm=dcy,
        least_fl=least_fl,
        liquefied_m=ragged.total(slices.hole, slices.thickness_m * results.liquefies, count),
        liquefied_below_10_m=ragged.total(slices.hole, below_10_m * results.liquefies, count),
        basis=np.where(ranked, np.where(deep, 20, 10), NO_BASIS),
        rank=rank,
    )


def _slice_results(slices: Slices, adjustments: Adjustments, shaking: Shaking, scenario: Scenario) -> SliceResults:
    code = CODES[scenario.method]
    # Soil whose strength has been measured is known to liquefy, whatever its FC and Ip.
    unscreened = ~np.isnan(adjustments.rl[slices.stratum]) | (not scenario.screening)
    target = slices.young & (code.passes_screening(slices) | unscreened)
    judged = target & slices.wet & slices.has_n & shaking.known[slices.hole]
    by_n = code.strength(slices.n_used, slices.sigma_test_eff, slices.fc, slices.d50, scenario)
    tested = code.with_measured(by_n, adjustments.rl[slices.stratum], scenario)
    # A specimen that is unlike its ground may lower the strength, but never raise it.
    measured = np.where(adjustments.suspect[slices.stratum], tested.rl < by_n.rl, ~np.isnan(tested.rl))
    strength = replace(by_n, rl=np.where(measured, tested.rl, by_n.rl), cw=np.where(measured, tested.cw, by_n.cw))
    ch = np.where(slices.fill, 1.0, adjustments.ch[slices.stratum])
    load = code.load(slices.depth_m, slices.sigma_v, slices.sigma_v_eff, shaking.kh[slices.hole], scenario)
    load = load * adjustments.load_factor[slices.stratum]
    fl = ch * strength.resistance / load
    soft = indices.is_soft_clay(slices, scenario.soft_clay_anywhere)
    liquefies = judged & (fl <= 1)
    strain = np.zeros_like(fl)
    if scenario.method.is_aij:
        strength = replace(strength, na=np.where(measured, aij2019.na_of(strength.rl, scenario), strength.na))
        strain[liquefies] = aij2019.cyclic_strain_pct(strength.na[liquefies], load[liquefies])
    return SliceResults(
        target=target,
        judged=judged,
        strength=strength,
        rl_measured=measured,
        ch=ch,
        load=load,
        fl=fl,
        liquefies=liquefies,
        soft_fill=soft & slices.has_n,
        unknown=~slices.has_n & ((target & slices.wet) | soft),
        strain_pct=strain,
        pl20=indices.pl_terms(slices, fl, liquefies, 20.0),
        pl10=indices.pl_terms(slices, fl, liquefies, 10.0),
    )
