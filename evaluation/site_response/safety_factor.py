"""FL with the computed shear stress in place of the code's formula."""

from typing import NamedTuple

import numpy as np

from boreholes.logs.adjustments import LEAST_LOAD_FACTOR
from evaluation.engine.jra2017 import motion_factor
from evaluation.engine.scenario import GRAVITY_GAL, STANDARD_KH
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.strength import stress_reduction
from evaluation.site_response.results import Analysis, Outcome, Study


class Safety(NamedTuple):
    """Of a layer's wet part above 20 m, at its middle."""

    layer: int
    top_m: float
    bottom_m: float
    resistance: float
    computed_load: float  # peak τ over σv′
    code_load: float  # JRA's, under the computed surface peak
    standard_load: float  # JRA's, under kh 0.20

    @property
    def loads(self) -> tuple[float, float, float]:
        return self.computed_load, self.code_load, self.standard_load

    @property
    def fls(self) -> list[float]:
        return [self.resistance / load for load in self.loads]


def outcome_for_fl(study: Study) -> Outcome | None:
    """Not the effective stress one: liquefaction itself caps its stresses."""
    by_analysis = {each.analysis: each for each in study.outcomes}
    return by_analysis.get(Analysis.TOTAL) or by_analysis.get(Analysis.LINEAR)


def safety_of(study: Study) -> list[Safety]:
    ground, outcome, found = study.ground, outcome_for_fl(study), []
    if outcome is None or study.shaking is None:
        return []
    for position, layer in enumerate(ground.layers):
        top, bottom = (
            max(ground.boundaries_m[position], ground.water_m),
            min(ground.boundaries_m[position + 1], JUDGED_DEPTH_M),
        )
        if layer.rl and bottom > top:
            middle = np.array([(top + bottom) / 2])
            total, effective = ground.stresses(middle)
            a_kh = (stress_reduction(middle) * total / effective).item()
            stress = np.interp(middle, np.append(0, outcome.middles_m), np.append(0, outcome.peak_stress))
            resistance = layer.rl * motion_factor(np.array([layer.rl]), study.shaking.motion_type).item()
            loads = (stress / effective).item(), a_kh * float(outcome.peak_gal[0]) / GRAVITY_GAL, a_kh * STANDARD_KH
            found.append(Safety(position, float(top), float(bottom), resistance, *loads))
    return found


def load_factor(study: Study, top_m: float, bottom_m: float) -> float | None:
    """The computed load over the code's under the same surface peak: the largest between these depths."""
    within = (each for each in safety_of(study) if min(each.bottom_m, bottom_m) - max(each.top_m, top_m) > 0.01)
    largest = max((each.computed_load / each.code_load for each in within), default=None)
    return largest and max(round(largest, 2), LEAST_LOAD_FACTOR)
