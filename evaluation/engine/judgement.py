"""The judgement of a batch of boreholes, from profiles to ranks, with every value on the way."""

from dataclasses import dataclass, replace

import numpy as np

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import aij2019, indices, jra1996, jra2017, ragged
from evaluation.engine.indices import PL10_DEPTH_M, PL20_DEPTH_M
from evaluation.engine.profiles import Adjustments, Profiles
from evaluation.engine.ranks import RANK_A, RANK_C, THICK_CRUST_M, rank_positions
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.seismic_coefficient import SeismicCoefficients, seismic_coefficients
from evaluation.engine.slices import JUDGED_DEPTH_M, Slices, build_slices
from evaluation.engine.spans import Spans, build_spans
from evaluation.engine.strength import Strength
from evaluation.engine.survey_depth import GAP_DEPTH_M, SurveyDepth, has_gap, measure_survey_depth

# A borehole's basis is the depth in m that its rank rests on: 20 (by PL20 or Dcy) or 10 (by PL10).
NO_BASIS = 0

# The module with the formulas of each method's design code.
DESIGN_CODES = {
    Method.JRA2017_PL: jra2017,
    Method.JRA1996_PL: jra1996,
    Method.AIJ2019_PL: aij2019,
    Method.AIJ2019_DCY: aij2019,
}


@dataclass(frozen=True)
class SliceResults:
    """The results for every slice. The strength, the load and FL mean something only where `judged` is true."""

    target: Flags  # its soil is young and passes the code's screening, whether it is wet or not
    judged: Flags  # it is a wet target, with an N and a kh
    strength: Strength
    rl_measured: Flags  # a measured RL took the place of the estimated one
    ch: Floats  # the age factor
    load: Floats  # the cyclic stress ratio L
    fl: Floats  # the factor of safety against liquefaction
    liquefies: Flags
    soft_clay: Flags  # soft clayey fill, or any soft young clay where the scenario says so
    lacks_n: Flags  # it should be judged, but there is no N to judge it by
    strain_pct: Floats  # γcy; 0 under JRA
    pl20: Floats  # this slice's share of PL20
    pl10: Floats  # this slice's share of PL10


@dataclass(frozen=True)
class Judgement:
    """A judged batch. Its own arrays have one value for each borehole.

    The indices are calculated for every borehole, and `basis` says which of them may be reported.
    """

    scenario: Scenario
    profiles: Profiles
    spans: Spans
    slices: Slices
    results: SliceResults
    seismic_coefficients: SeismicCoefficients
    survey_depth: SurveyDepth
    full_depth: Flags  # if it gets a rank, its basis is 20
    has_gap: Flags  # soil in the top 5 m is far from every test, or has no N
    lacks_n: Flags  # a slice that should be judged has no N
    h1_m: Floats
    h1_held: Flags  # only new fill would take H1 past 5 m, so it is held there, and ends at no slice
    pl20: Floats
    pl10: Floats
    dcy_cm: Floats
    least_fl: Floats  # of the judged slices that begin within 5 m; infinite where there is none
    liquefied_m: Floats  # the total thickness of the slices that liquefy
    liquefied_below_10_m: Floats  # the part of that thickness that lies below 10 m
    basis: Ints  # 20, 10 or NO_BASIS
    rank: Ints  # a position in RANKS; meaningless without a basis


def design_water(profiles: Profiles, scenario: Scenario) -> Floats:
    """Return the depth of the scenario's water table at each borehole in m. It is never above the surface."""
    if scenario.design_water_m is not None:
        return np.full(len(profiles), scenario.design_water_m)
    return np.maximum(profiles.water_m + scenario.water_change_m, 0.0)


def judge(profiles: Profiles, scenario: Scenario, surcharge: float = 0.0, water_m: Floats | None = None) -> Judgement:
    """Calculate FL of every slice, and H1, PL, Dcy and the rank of every borehole, by part 2-1 of the guidance.

    `surcharge`, in kN/m², is added to the stresses at every depth, in N1 too. `water_m` takes the place of the
    scenario's design water table.
    """
    if water_m is None:
        water_m = design_water(profiles, scenario)
    spans = build_spans(profiles)
    slices = build_slices(profiles, spans, ragged.round_depths(water_m), surcharge)
    coefficients = seismic_coefficients(profiles, spans, scenario)
    results = _judge_slices(slices, profiles.strata.adjustments, coefficients, scenario)
    survey_depth = measure_survey_depth(profiles)

    hole_count = len(profiles)
    crust_m = _crust_thickness(slices, results, survey_depth)
    h1_held = _owes_thick_crust_to_fill(profiles, crust_m, scenario, surcharge, water_m)
    h1_m = np.where(h1_held, THICK_CRUST_M, crust_m)
    pl20 = ragged.sum_by_owner(slices.hole, results.pl20, hole_count)
    pl10 = ragged.sum_by_owner(slices.hole, results.pl10, hole_count)
    dcy_cm = ragged.sum_by_owner(slices.hole, results.strain_pct * slices.thickness_m, hole_count)  # 1 % of 1 m is 1 cm

    full_depth = survey_depth.enough_for_basis_20 & ~profiles.sounding
    full_depth_index = dcy_cm if scenario.method is Method.AIJ2019_DCY else pl20
    rank = rank_positions(h1_m, np.where(full_depth, full_depth_index, pl10))

    # An incomplete survey keeps only a rank of C, since more depth or more tests could only confirm that.
    gap = _find_gaps(profiles, slices, results)
    is_complete = ~gap & ~survey_depth.too_short
    is_ranked = survey_depth.tested & coefficients.known & (is_complete | (rank == RANK_C))
    basis_if_ranked = np.where(full_depth, 20, 10)

    return Judgement(
        scenario=scenario,
        profiles=profiles,
        spans=spans,
        slices=slices,
        results=results,
        seismic_coefficients=coefficients,
        survey_depth=survey_depth,
        full_depth=full_depth,
        has_gap=gap,
        lacks_n=ragged.any_by_owner(slices.hole, results.lacks_n, hole_count),
        h1_m=h1_m,
        h1_held=h1_held,
        pl20=pl20,
        pl10=pl10,
        dcy_cm=dcy_cm,
        least_fl=_least_shallow_fl(slices, results, hole_count),
        liquefied_m=_liquefied_thickness(slices, results, hole_count, below_m=0.0),
        liquefied_below_10_m=_liquefied_thickness(slices, results, hole_count, below_m=PL10_DEPTH_M),
        basis=np.where(is_ranked, basis_if_ranked, NO_BASIS),
        rank=rank,
    )


def _judge_slices(
    slices: Slices, adjustments: Adjustments, coefficients: SeismicCoefficients, scenario: Scenario
) -> SliceResults:
    """Calculate FL = Ch · R / L (dimensionless) of every slice, by part 2-1 (4) of the guidance."""
    code = DESIGN_CODES[scenario.method]
    target = _is_target(slices, adjustments, scenario)
    judged = target & slices.wet & slices.has_n & coefficients.known[slices.hole]

    strength, rl_measured = _choose_strength(slices, adjustments, scenario)
    ch = np.where(slices.fill, 1.0, adjustments.ch[slices.stratum])  # fill gains nothing with age
    code_load = code.load(slices.depth_m, slices.sigma_v, slices.sigma_v_eff, coefficients.kh[slices.hole], scenario)
    load = code_load * adjustments.load_factor[slices.stratum]
    fl = ch * strength.resistance / load
    liquefies = judged & (fl <= 1)

    strain_pct = np.zeros_like(fl)
    if scenario.method.is_aij:
        strain_pct[liquefies] = aij2019.cyclic_strain_pct(strength.na[liquefies], load[liquefies])

    # A slice without N has n = 0, so all wet clayey fill without N is flagged here: it may be soft.
    may_be_soft_clay = indices.is_soft_clay(slices, scenario.soft_clay_anywhere)
    needs_n = (target & slices.wet) | may_be_soft_clay
    return SliceResults(
        target=target,
        judged=judged,
        strength=strength,
        rl_measured=rl_measured,
        ch=ch,
        load=load,
        fl=fl,
        liquefies=liquefies,
        soft_clay=may_be_soft_clay & slices.has_n,
        lacks_n=needs_n & ~slices.has_n,
        strain_pct=strain_pct,
        pl20=indices.pl_terms(slices, fl, liquefies, PL20_DEPTH_M),
        pl10=indices.pl_terms(slices, fl, liquefies, PL10_DEPTH_M),
    )


def _is_target(slices: Slices, adjustments: Adjustments, scenario: Scenario) -> Flags:
    """Return whether each slice's soil is one to be judged where it is wet."""
    if not scenario.screening:
        return slices.young
    passes_screening: Flags = DESIGN_CODES[scenario.method].passes_screening(slices)
    # Soil whose strength has been measured is known to liquefy, whatever its FC and Ip.
    has_measured_rl = ~np.isnan(adjustments.rl[slices.stratum])
    return slices.young & (passes_screening | has_measured_rl)


def _choose_strength(slices: Slices, adjustments: Adjustments, scenario: Scenario) -> tuple[Strength, Flags]:
    """Return each slice's strength, and whether it is a measured one instead of the code's estimate from N."""
    code = DESIGN_CODES[scenario.method]
    estimated = code.strength(slices.n_used, slices.sigma_test_eff, slices.fc, slices.d50, scenario)
    measured = code.with_measured_rl(estimated, adjustments.rl[slices.stratum], scenario)

    # A specimen that is unlike its ground may lower the strength, but never raise it.
    is_suspect = adjustments.suspect[slices.stratum]
    use_measured = np.where(is_suspect, measured.rl < estimated.rl, ~np.isnan(measured.rl))
    rl = np.where(use_measured, measured.rl, estimated.rl)
    cw = np.where(use_measured, measured.cw, estimated.cw)

    na = estimated.na
    if scenario.method.is_aij:
        # The strain is read from Na, which must therefore match the measured strength.
        na = np.where(use_measured, aij2019.equivalent_na(rl, scenario), na)
    return replace(estimated, na=na, rl=rl, cw=cw), use_measured


def _crust_thickness(slices: Slices, results: SliceResults, survey_depth: SurveyDepth) -> Floats:
    """Return H1 in m. With no weak slice it is 20 m on a firm base, and otherwise the log's bottom, at most 20 m."""
    # Soil without any N cannot be shown to be crust, so H1 ends there too.
    weak = results.liquefies | results.soft_clay | results.lacks_n
    logged_m = np.minimum(survey_depth.bottom_m, JUDGED_DEPTH_M)
    proven_m = np.where(survey_depth.firm_base, JUDGED_DEPTH_M, logged_m)
    return indices.crust_thickness(slices, weak, otherwise_m=proven_m)


def _owes_thick_crust_to_fill(
    profiles: Profiles, crust_m: Floats, scenario: Scenario, surcharge: float, water_m: Floats
) -> Flags:
    """Return whether each borehole would be A only because of new fill, which is untested (ours).

    Dry fill counts as crust, and its weight lessens the load. For an A, however, more than 5 m of the crust must be
    surveyed ground, and the log must be A without the fill as well.
    """
    is_thick = (profiles.new_fill_m > 0) & (crust_m > THICK_CRUST_M)
    if profiles.surveyed is None or not is_thick.any():
        return is_thick
    moved = profiles.rise_m != 0
    water_below_collar_m = np.maximum(water_m - profiles.rise_m, 0.0)
    as_bored = judge(profiles.surveyed, scenario, surcharge, water_below_collar_m[moved])
    is_a_as_bored = np.zeros_like(is_thick)
    is_a_as_bored[moved] = (as_bored.rank == RANK_A) & (as_bored.basis != NO_BASIS)

    surveyed_crust_m = ragged.round_depths(crust_m - profiles.new_fill_m)
    return np.asarray(is_thick & ~(is_a_as_bored & (surveyed_crust_m > THICK_CRUST_M)))


def _find_gaps(profiles: Profiles, slices: Slices, results: SliceResults) -> Flags:
    """Return whether each borehole has soil to be judged in its top 5 m that is far from every test, or has no N."""
    shallow_without_n = results.lacks_n & (slices.top_m <= GAP_DEPTH_M)
    lacks_shallow_n = ragged.any_by_owner(slices.hole, shallow_without_n, len(profiles))
    return has_gap(profiles, slices, results.judged) | lacks_shallow_n


def _least_shallow_fl(slices: Slices, results: SliceResults, hole_count: int) -> Floats:
    """Return each borehole's least FL among the judged slices that begin within 5 m, or infinity if it has none."""
    shallow = results.judged & (slices.top_m <= THICK_CRUST_M)
    least_fl = np.full(hole_count, np.inf)
    np.minimum.at(least_fl, slices.hole[shallow], results.fl[shallow])
    return least_fl


def _liquefied_thickness(slices: Slices, results: SliceResults, hole_count: int, below_m: float) -> Floats:
    """Return the thickness in m of each borehole's ground that liquefies below a depth."""
    thickness_m = np.maximum(slices.bottom_m, below_m) - np.maximum(slices.top_m, below_m)
    return ragged.sum_by_owner(slices.hole, np.where(results.liquefies, thickness_m, 0.0), hole_count)
