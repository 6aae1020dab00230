"""The factor of safety FL, with the computed shear stress in place of the code's formula for the load."""

from typing import NamedTuple

import numpy as np

from boreholes.logs.adjustments import MIN_LOAD_FACTOR
from evaluation.engine.jra2017 import motion_factor
from evaluation.engine.scenario import GRAVITY_GAL, STANDARD_KH
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.strength import stress_reduction
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Outcome, Study

_MIN_OVERLAP_M = 0.01


class LayerSafety(NamedTuple):
    """The resistance and three loads of the part of a layer below the water table and above 20 m, at its middle."""

    top_m: float
    bottom_m: float
    resistance: float  # R = cw · RL
    computed_load: float  # the computed peak τ over σv′
    code_load: float  # JRA's L under the computed peak acceleration of the surface
    standard_load: float  # JRA's L under kh 0.20

    @property
    def loads(self) -> tuple[float, float, float]:
        """The computed load, the code's and the standard one."""
        return self.computed_load, self.code_load, self.standard_load

    @property
    def fls(self) -> list[float]:
        """FL = R/L under each of `loads`."""
        return [self.resistance / load for load in self.loads]

    @property
    def computed_fl(self) -> float:
        """FL under the computed load."""
        return self.resistance / self.computed_load


def outcome_for_fl(study: Study) -> Outcome | None:
    """Return the total stress outcome, or else the linear one.

    The effective stress outcome is never used, because liquefaction itself caps its stresses.
    """
    by_analysis = {outcome.analysis: outcome for outcome in study.outcomes}
    return by_analysis.get(Analysis.TOTAL) or by_analysis.get(Analysis.LINEAR)


def layer_safeties(study: Study) -> list[LayerSafety]:
    """Return the resistance and the loads of each layer that has an RL and is partly below water and above 20 m."""
    outcome = outcome_for_fl(study)
    if outcome is None or study.shaking is None:
        return []

    ground = study.ground
    boundaries_m = ground.boundaries_m
    surface_gal = float(outcome.peak_gal[0])
    safeties = []
    for index, layer in enumerate(ground.layers):
        top_m = float(max(boundaries_m[index], ground.water_m))
        bottom_m = float(min(boundaries_m[index + 1], JUDGED_DEPTH_M))
        if not layer.rl or bottom_m <= top_m:
            continue
        middle_m = (top_m + bottom_m) / 2
        cw = motion_factor(np.array([layer.rl]), study.shaking.motion_type).item()
        load_per_kh = _code_load_per_kh(ground, middle_m)
        safety = LayerSafety(
            top_m=top_m,
            bottom_m=bottom_m,
            resistance=layer.rl * cw,
            computed_load=_computed_load(ground, outcome, middle_m),
            code_load=load_per_kh * surface_gal / GRAVITY_GAL,
            standard_load=load_per_kh * STANDARD_KH,
        )
        safeties.append(safety)
    return safeties


def _code_load_per_kh(ground: Ground, depth_m: float) -> float:
    """Return JRA's load L = (1 − 0.015 z) · kh · σv/σv′ at a depth, for a kh of 1."""
    depths_m = np.array([depth_m])
    load = stress_reduction(depths_m) * ground.total_stress(depths_m) / ground.effective_stress(depths_m)
    return float(load.item())


def _computed_load(ground: Ground, outcome: Outcome, depth_m: float) -> float:
    """Return the peak shear stress over σv′ at a depth. The stress is interpolated from 0 at the surface."""
    depths_m = np.array([depth_m])
    shear_stress = np.interp(depths_m, np.append(0, outcome.middles_m), np.append(0, outcome.peak_stress))
    load = shear_stress / ground.effective_stress(depths_m)
    return float(load.item())


def load_factor(study: Study, top_m: float, bottom_m: float) -> float | None:
    """Return the factor on JRA's load that a study gives between two depths, or None where it has no FL there.

    This is the computed load over the code's under the same surface peak. The largest between the depths is taken,
    and it is held to at least LEAST_LOAD_FACTOR.
    """
    factors = []
    for safety in layer_safeties(study):
        overlap_m = min(safety.bottom_m, bottom_m) - max(safety.top_m, top_m)
        if overlap_m > _MIN_OVERLAP_M:
            factors.append(safety.computed_load / safety.code_load)
    largest = max(factors, default=None)
    if not largest:
        return largest
    return max(round(largest, 2), MIN_LOAD_FACTOR)
