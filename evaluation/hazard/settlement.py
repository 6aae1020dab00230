"""Settlement from FL, by a closed form of Ishihara and Yoshimine's chart of volumetric strain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.arrays import Floats
from evaluation.engine import ragged
from evaluation.engine.judgement import NO_BASIS, Judgement, judge
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.scenario import GRAVITY_GAL, Method, Scenario
from evaluation.engine.velocity import span_velocities
from evaluation.hazard.ground_motion import BEDROCK_VS
from evaluation.hazard.integrator import MOTIONS, TYPE1_INDEX

STRAIN_FREE_FL = 2  # a slice with this FL or more does not settle
_MAX_SHEAR_STRAIN = 0.08
_AVS_DEPTH_M = 30

# The bisection for the PGA that causes a settlement runs from 1 gal up to 10 to this power.
_MAX_LOG_PGA = 5.5
_BISECTIONS = 17


def relative_density(na: Floats) -> Floats:
    """Return the relative density Dr = 0.21 √(Na/1.7) as a fraction, held to 0.3 to 1.

    The formula is unconfirmed, and the limits are ours.
    """
    return np.asarray(np.clip(0.21 * np.sqrt(na / 1.7), 0.3, 1.0))


def limiting_fl(density: Floats) -> Floats:
    """Return Fa, the FL below which the shear strain has no bound, from the relative density Dr.

    Fa = 0.032 + 4.7 D − 6 D², with D = max(Dr, 0.392), in the closed form of Ishihara and Yoshimine's chart.
    """
    density = np.maximum(density, 0.392)
    return np.asarray(0.032 + 4.7 * density - 6 * density**2)


def shear_strain(fl: Floats, fa: Floats) -> Floats:
    """Return the largest shear strain γ as a fraction, from 0 at an FL of 2 up to 0.08.

    γ = 0.035 (2 − FL)(1 − Fa)/(FL − Fa), in the closed form of Ishihara and Yoshimine's chart.
    """
    unbounded = 0.035 * (STRAIN_FREE_FL - fl) * (1 - fa) / np.maximum(fl - fa, 1e-12)
    return np.asarray(np.minimum(np.maximum(unbounded, 0.0), _MAX_SHEAR_STRAIN))


def volumetric_strain(density: Floats, fl: Floats) -> Floats:
    """Return the volumetric strain εv as a fraction, from the relative density Dr and FL.

    εv = 1.5 exp(−2.5 Dr) γ, in the closed form of Ishihara and Yoshimine's chart.

    >>> (100 * volumetric_strain(np.array([0.4, 0.4]), np.array([0.5, 2.0]))).round(2).tolist()
    [4.41, 0.0]
    """
    return np.asarray(1.5 * np.exp(-2.5 * density) * shear_strain(fl, limiting_fl(density)))


def scenario_settlements(
    logs: Sequence[Log], scenario: Scenario, book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None
) -> list[float | None]:
    """Return each log's settlement in cm under one scenario, or None where the scenario gives it no rank.

    The settlement is Σ εv · thickness over the judged slices. The shaking and the water table are the scenario's, but
    FL is by JRA H29 whatever its method.
    """
    profiles = pack_profiles(logs, book, mesh)
    as_given = judge(profiles, scenario)
    by_jra = judge(profiles, replace(scenario, method=Method.JRA2017_PL, design_level=None, regional_factor=1.0))
    slices = by_jra.slices
    results = by_jra.results

    # A design level's kh comes from the table of the scenario's own code. FL is inversely proportional to kh.
    fl = results.fl * (by_jra.seismic_coefficients.kh / as_given.seismic_coefficients.kh)[slices.hole]
    strain = results.judged * volumetric_strain(relative_density(results.strength.na), fl)
    totals_cm = ragged.sum_by_owner(slices.hole, 100 * strain * slices.thickness_m, len(logs)).tolist()

    has_rank = (as_given.basis != NO_BASIS).tolist()
    return [total_cm if ranked else None for total_cm, ranked in zip(totals_cm, has_rank, strict=True)]


@dataclass(frozen=True)
class SettlementColumn:
    """A borehole's judged slices. Their settlement depends only on the surface PGA and the type of motion."""

    fl_at_1_gal: Floats  # by type of motion and slice; FL is this over the PGA
    fa: Floats  # by slice: see `limiting_fl`
    cm_per_shear_strain: Floats  # by slice: its settlement over its shear strain

    @property
    def saturation_cm(self) -> float:
        """The most that the column can settle, which is when every slice has the largest shear strain."""
        return float(_MAX_SHEAR_STRAIN * self.cm_per_shear_strain.sum())

    def settlement_cm(self, pga_gal: Floats) -> Floats:
        """Return the settlement under each surface PGA. Both arrays have a row for each type of motion."""
        fl = self.fl_at_1_gal[:, None, :] / pga_gal[..., None]
        return np.asarray(shear_strain(fl, self.fa) @ self.cm_per_shear_strain)

    def log_pga_beyond(self, settlement_cm: Floats) -> Floats:
        """Return log10 of the surface PGA in gal above which a settlement is exceeded, by bisection.

        The result is by type of motion and settlement. It is infinite for a settlement that is never exceeded.
        """
        lower_bound = np.zeros((len(MOTIONS), settlement_cm.size))
        width = _MAX_LOG_PGA
        for _ in range(_BISECTIONS):
            width /= 2
            middle = lower_bound + width
            is_too_weak = self.settlement_cm(10**middle) <= settlement_cm
            lower_bound = np.where(is_too_weak, middle, lower_bound)
        return np.where(settlement_cm < self.saturation_cm, lower_bound + width / 2, np.inf)


def settlement_columns(logs: Sequence[Log], book: SoilBook) -> tuple[list[SettlementColumn], Judgement]:
    """Return the column of each log, and their judgement under the standard scenario, which gives each its basis."""
    profiles = pack_profiles(logs, book)
    judgements = [judge(profiles, Scenario(motion=motion)) for motion in MOTIONS]
    standard = judgements[TYPE1_INDEX]
    is_judged = standard.results.judged

    pga_gal = GRAVITY_GAL * standard.scenario.uniform_kh
    fl_at_1_gal = np.array([judgement.results.fl[is_judged] * pga_gal for judgement in judgements])
    density = relative_density(standard.results.strength.na[is_judged])
    fa = limiting_fl(density)
    # This is εv/γ, as in `volumetric_strain`, times the thickness in cm.
    cm_per_shear_strain = 150 * np.exp(-2.5 * density) * standard.slices.thickness_m[is_judged]

    # The arrays hold the slices of all the logs, one log after another.
    starts = np.searchsorted(standard.slices.hole[is_judged], np.arange(len(logs) + 1)).tolist()
    columns = []
    for index in range(len(logs)):
        rows = slice(starts[index], starts[index + 1])
        columns.append(SettlementColumn(fl_at_1_gal[:, rows], fa[rows], cm_per_shear_strain[rows]))
    return columns, standard


def avs30_from_logs(judgement: Judgement) -> Floats:
    """Return each log's AVS30 in m/s: 30 m over the time that a shear wave takes through the top 30 m.

    Below a log, its last Vs is continued. Below a firm base, the Vs of bedrock is used.
    """
    spans = judgement.spans
    coverage = judgement.survey_depth
    vs, _ = span_velocities(judgement.profiles, spans)
    vs_below = np.where(coverage.firm_base, BEDROCK_VS, vs[ragged.is_last(spans.hole)])

    thickness_m = np.minimum(spans.bottom_m, _AVS_DEPTH_M) - np.minimum(spans.top_m, _AVS_DEPTH_M)
    time_in_log_s = ragged.sum_by_owner(spans.hole, thickness_m / vs, vs_below.size)
    time_below_s = np.maximum(_AVS_DEPTH_M - coverage.bottom_m, 0) / vs_below
    return np.asarray(_AVS_DEPTH_M / (time_in_log_s + time_below_s))
