"""The soil column as lumped masses and shear springs, and a run of it that checks its own time step."""

import math
from dataclasses import dataclass

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.problems import Refusal
from evaluation.site_response import springs, time_stepping
from evaluation.site_response.element_tests import constants_of
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Loop, Outcome, Shaking, Trace
from evaluation.site_response.time_stepping import ACCELERATION, DISPLACEMENT, PORE_RATIO, STRAIN, STRESS, VELOCITY
from evaluation.site_response.transfer import first_frequency_hz

TOLERANCE = 0.05
_HALVINGS = 3
_LONGEST_STEP_S = 0.002
_MOST_VALUES, _MOST_UPDATES = 15_000_000, 1_500_000_000  # of one history, and of springs in one run
_LOOPS = 3


@dataclass(frozen=True)
class Column:
    constants: Floats
    thickness: Floats
    density: Floats
    vs: Floats

    @classmethod
    def of(cls, ground: Ground, analysis: Analysis) -> "Column":
        """Springs are at most 1 m, and an eighth of a 10 Hz wave; in rock they may be as thick as Vs/400."""
        vs, thickness = ground.values("vs"), ground.values("thickness_m")
        pieces = np.ceil(np.round(thickness / np.maximum(np.minimum(vs / 80, 1), vs / 400), 6)).astype(int)
        stresses = ground.stresses(ground.middles_m)[1].tolist()
        rows = [
            constants_of(*each, analysis is Analysis.EFFECTIVE) for each in zip(ground.layers, stresses, strict=True)
        ]
        constants, thickness = np.repeat(np.vstack(rows), pieces, axis=0), np.repeat(thickness / pieces, pieces)
        constants[np.cumsum(thickness) - thickness / 2 < ground.water_m, springs.BU] = -1
        if analysis is Analysis.LINEAR:
            constants[:, springs.STRENGTH] = math.inf
        return cls(constants, thickness, np.repeat(ground.values("density"), pieces), np.repeat(vs, pieces))

    @property
    def nodes_m(self) -> Floats:
        return np.round(np.append(0, np.cumsum(self.thickness)), 6)

    def stable_substeps(self, step_s: float) -> int:
        return math.ceil(round(step_s / min(0.8 * float((self.thickness / self.vs).min()), _LONGEST_STEP_S), 6))

    def shaken(self, ground: Ground, shaking: Shaking, damping_hz: float, substeps: int) -> tuple[Floats, Floats]:
        halves = self.density * self.thickness / 2
        dashpot = self.constants[:, springs.MODULUS] * shaking.damping / (math.pi * damping_hz) / self.thickness
        base = float(ground.base.density * ground.base.vs * shaking.outcrop)
        mass, motion = np.append(halves, 0) + np.append(0, halves), np.ascontiguousarray(shaking.gal / 100, dtype=float)
        return time_stepping.shaken(
            self.constants, self.thickness, mass, dashpot, base, motion, float(shaking.step_s), substeps
        )


def respond(ground: Ground, shaking: Shaking, analysis: Analysis, finer: int = 1) -> Outcome:
    """The time step is halved until the peaks agree. `finer` divides the first one. Raises Refusal."""
    column = Column.of(ground, analysis)
    damping_hz, substeps = (
        shaking.damping_hz or 0.9 * first_frequency_hz(ground),
        finer * column.stable_substeps(shaking.step_s),
    )
    values = shaking.gal.size * column.thickness.size
    if values > _MOST_VALUES or 2 * substeps * values > _MOST_UPDATES:
        raise Refusal(
            "計算量が大きすぎます。記録を短くするか、薄くて硬い層をまとめてください。",
            "This is too large a run. Shorten the record, or merge thin stiff layers.",
        )
    _, peaks = column.shaken(ground, shaking, damping_hz, substeps)
    for _ in range(_HALVINGS):
        substeps, coarse = 2 * substeps, peaks
        histories, peaks = column.shaken(ground, shaking, damping_hz, substeps)
        difference = _difference(coarse, peaks)
        if difference <= TOLERANCE or 2 * substeps * values > _MOST_UPDATES:
            break
    if not np.isfinite(histories[:, -1]).all():
        raise Refusal(
            "計算が発散しました。地盤モデルの値を確かめてください。", "The run diverged. Check the model's values."
        )
    nodes = column.nodes_m
    kept = sorted({*ground.boundaries_m.tolist(), *shaking.depths_m, *(each.depth_m for each in shaking.recorded)})
    return Outcome(
        analysis=analysis,
        converged=difference <= TOLERANCE,
        difference=difference,
        time_step_s=shaking.step_s / substeps,
        damping_hz=damping_hz,
        nodes_m=nodes,
        peak_gal=100 * peaks[ACCELERATION],
        peak_cm_s=100 * peaks[VELOCITY],
        peak_cm=100 * peaks[DISPLACEMENT],
        peak_stress=peaks[STRESS, :-1],
        peak_strain=peaks[STRAIN, :-1],
        pore_ratio=peaks[PORE_RATIO, :-1],
        surface_cm=100 * histories[DISPLACEMENT, :, 0],
        accelerations=tuple(Trace(depth, 100 * _between(histories[ACCELERATION], nodes, depth)) for depth in kept),
        loops=tuple(
            Loop(
                float(nodes[at] + nodes[at + 1]) / 2,
                *(histories[each, :, at].copy() for each in (STRAIN, STRESS, PORE_RATIO)),
            )
            for at in _springs_to_show(nodes, peaks, shaking)
        ),
    )


def _difference(coarse: Floats, fine: Floats) -> float:
    """The largest of any peak, as a share of the largest of its quantity."""
    scale = np.maximum(fine.max(axis=1), 1e-300)
    scale[PORE_RATIO] = 1
    return float(np.nan_to_num(np.abs(fine - coarse).max(axis=1) / scale, nan=1e9, posinf=1e9).max())


def _between(by_node: Floats, nodes_m: Floats, depth_m: float) -> Floats:
    at = min(int(np.searchsorted(nodes_m, depth_m, "right")) - 1, nodes_m.size - 2)
    share = float((depth_m - nodes_m[at]) / (nodes_m[at + 1] - nodes_m[at]))
    return np.asarray((1 - share) * by_node[:, at] + share * by_node[:, at + 1])


def _springs_to_show(nodes_m: Floats, peaks: Floats, shaking: Shaking) -> list[int]:
    """Those asked for or recorded, and the most strained in each third of the column."""
    asked = [*shaking.depths_m, *(each.depth_m for each in shaking.recorded_ratios)]
    chosen = np.minimum(np.searchsorted(nodes_m, asked, "right") - 1, nodes_m.size - 2).tolist()
    thirds = (each for each in np.array_split(np.arange(nodes_m.size - 1), _LOOPS) if each.size)
    return sorted({*chosen, *(int(each[peaks[STRAIN, each].argmax()]) for each in thirds)})
