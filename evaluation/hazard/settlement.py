"""Settlement from FL, by a closed form of Ishihara and Yoshimine's chart."""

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
from evaluation.engine.profiles import pack
from evaluation.engine.scenario import GRAVITY_GAL, Method, Scenario
from evaluation.engine.velocity import span_velocities
from evaluation.hazard.ground_motion import BEDROCK_VS
from evaluation.hazard.integrator import MOTIONS

_MOST_SHEAR = 0.08
_SEARCHED = (0.0, 5.5)  # log10 of the surface PGA in gal
_HALVINGS = 17


def relative_density(na: Floats) -> Floats:
    """Unconfirmed; the limits are ours."""
    return np.asarray(np.clip(0.21 * np.sqrt(na / 1.7), 0.3, 1.0))


def runaway_fl(density: Floats) -> Floats:
    """Fa: below it the shear strain has no bound."""
    density = np.maximum(density, 0.392)
    return np.asarray(0.032 + 4.7 * density - 6 * density**2)


def shear_strain(fl: Floats, runaway: Floats) -> Floats:
    unheld = 0.035 * (2 - fl) * (1 - runaway) / np.maximum(fl - runaway, 1e-12)
    return np.asarray(np.minimum(np.maximum(unheld, 0.0), _MOST_SHEAR))


def volumetric_strain(density: Floats, fl: Floats) -> Floats:
    """As a fraction.

    >>> (100 * volumetric_strain(np.array([0.4, 0.4]), np.array([0.5, 2.0]))).round(2).tolist()
    [4.41, 0.0]
    """
    return np.asarray(1.5 * np.exp(-2.5 * density) * shear_strain(fl, runaway_fl(density)))


def fixed_settlements(
    logs: Sequence[Log], scenario: Scenario, book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None
) -> list[float | None]:
    """In cm, under the scenario's shaking and water, with FL by JRA H29. None where the scenario gives no rank."""
    profiles = pack(logs, book, mesh)
    own = judge(profiles, scenario)
    jra = judge(profiles, replace(scenario, method=Method.JRA2017_PL, design_level=None, regional_factor=1.0))
    slices, results = jra.slices, jra.results
    fl = results.fl * (jra.shaking.kh / own.shaking.kh)[slices.hole]
    strain = results.judged * volumetric_strain(relative_density(results.strength.na), fl)
    totals = ragged.total(slices.hole, 100 * strain * slices.thickness_m, len(logs)).tolist()
    ranked = (own.basis != NO_BASIS).tolist()
    return [total if ok else None for total, ok in zip(totals, ranked, strict=True)]


@dataclass(frozen=True)
class Column:
    """A borehole's judged slices. Its settlement depends on nothing but the surface PGA and the type of motion."""

    fl_at_1_gal: Floats  # by type of motion and slice
    runaway_fl: Floats
    cm_a_shear: Floats

    @property
    def saturation_cm(self) -> float:
        return float(_MOST_SHEAR * self.cm_a_shear.sum())

    def settlement_cm(self, pga_gal: Floats) -> Floats:
        """`pga_gal` has a row for each type of motion."""
        return np.asarray(
            shear_strain(self.fl_at_1_gal[:, None, :] / pga_gal[..., None], self.runaway_fl) @ self.cm_a_shear
        )

    def log_pga_beyond(self, settlement_cm: Floats) -> Floats:
        """By type of motion: log10 of the surface PGA above which each settlement is exceeded; infinite for never."""
        low, span = np.full((len(MOTIONS), settlement_cm.size), _SEARCHED[0]), _SEARCHED[1] - _SEARCHED[0]
        for _ in range(_HALVINGS):
            span /= 2
            low += span * (self.settlement_cm(10 ** (low + span)) <= settlement_cm)
        return np.where(settlement_cm < self.saturation_cm, low + span / 2, np.inf)


def columns_of(logs: Sequence[Log], book: SoilBook) -> tuple[list[Column], Judgement]:
    """With the standard judgement, which gives each its basis."""
    profiles = pack(logs, book)
    by_motion = [judge(profiles, Scenario(motion=motion)) for motion in MOTIONS]
    standard = by_motion[0]
    slices, judged = standard.slices, standard.results.judged
    pga_gal = GRAVITY_GAL * standard.scenario.uniform_kh
    fl = np.array([each.results.fl[judged] * pga_gal for each in by_motion])
    density = relative_density(standard.results.strength.na[judged])
    cm_a_shear = 150 * np.exp(-2.5 * density) * slices.thickness_m[judged]
    cuts = np.searchsorted(slices.hole[judged], np.arange(1, len(logs)))
    parts = np.split(fl, cuts, axis=1), np.split(runaway_fl(density), cuts), np.split(cm_a_shear, cuts)
    return list(map(Column, *parts))[: len(logs)], standard


def avs30_of(judgement: Judgement) -> Floats:
    """Below the log, its last Vs goes on; or bedrock's, under a firm base."""
    spans, coverage = judgement.spans, judgement.coverage
    vs = span_velocities(judgement.profiles, spans)[0]
    within = np.minimum(spans.bottom_m, 30) - np.minimum(spans.top_m, 30)
    below = np.where(coverage.firm_base, BEDROCK_VS, vs[ragged.is_last(spans.hole)])
    travel_s = ragged.total(spans.hole, within / vs, below.size) + np.maximum(30 - coverage.bottom_m, 0) / below
    return np.asarray(30 / travel_s)
