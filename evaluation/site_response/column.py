"""The soil column as lumped masses and shear springs, and an analysis of it that checks its own time step."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.problems import InputError
from evaluation.site_response import springs, time_stepping
from evaluation.site_response.element_tests import spring_constants
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Analysis, Loop, Outcome, Shaking, Trace
from evaluation.site_response.time_stepping import ACCELERATION, DISPLACEMENT, PORE_RATIO, STRAIN, STRESS, VELOCITY
from evaluation.site_response.transfer import first_frequency_hz

TOLERANCE = 0.05  # a run has converged when halving its time step changes no peak by more than this share
_MAX_HALVINGS = 3
_MAX_TIME_STEP_S = 0.002
_SHARE_OF_STABLE_STEP = 0.8
_DAMPING_FREQUENCY_SHARE = 0.9  # of the column's first frequency

# These bound the memory and the time of one run.
_MAX_HISTORY_VALUES = 15_000_000  # samples times springs
_MAX_SPRING_UPDATES = 1_500_000_000  # time steps times springs

_LOOP_ZONES = 3  # the most strained spring is shown in each of this many parts of the column
_CM_PER_M = 100


class _Run(NamedTuple):
    """One pass through the input motion, as `time_stepping.integrate` returns it."""

    substeps: int  # time steps to each sample of the input
    histories: Floats  # by quantity, sample and node or spring
    peaks: Floats  # by quantity and node or spring


@dataclass(frozen=True)
class SpringColumn:
    """A ground model divided into springs. Each array has a row for each spring, from the top down."""

    constants: Floats  # as `springs` takes them
    thickness_m: Floats
    density: Floats  # t/m³
    vs: Floats  # m/s
    base_impedance: float  # ρ Vs of the half-space

    @classmethod
    def from_ground(cls, ground: Ground, analysis: Analysis) -> "SpringColumn":
        """Divide each layer into equal springs, which all take the strength at the layer's middle."""
        with_pore_pressure = analysis is Analysis.EFFECTIVE
        effective_stresses = ground.effective_stress(ground.middles_m).tolist()
        layer_constants = []
        for layer, effective_stress in zip(ground.layers, effective_stresses, strict=True):
            layer_constants.append(spring_constants(layer, effective_stress, with_pore_pressure))

        spring_counts = np.ceil(np.round(ground.thicknesses_m / _max_thickness_m(ground.velocities), 6)).astype(int)
        constants = np.repeat(np.vstack(layer_constants), spring_counts, axis=0)
        thickness_m = np.repeat(ground.thicknesses_m / spring_counts, spring_counts)

        middles_m = np.cumsum(thickness_m) - thickness_m / 2
        constants[middles_m < ground.water_m, springs.BU] = springs.NO_PORE_PRESSURE
        if analysis is Analysis.LINEAR:
            constants[:, springs.STRENGTH] = math.inf
        return cls(
            constants=constants,
            thickness_m=thickness_m,
            density=np.repeat(ground.densities, spring_counts),
            vs=np.repeat(ground.velocities, spring_counts),
            base_impedance=float(ground.base.density * ground.base.vs),
        )

    @property
    def nodes_m(self) -> Floats:
        """The depth of each node, from the surface to the base."""
        return np.round(np.append(0, np.cumsum(self.thickness_m)), 6)

    def stable_substeps(self, step_s: float) -> int:
        """Return into how many time steps each step of the input must be divided.

        Central differences are stable while a wave cannot cross a spring within one time step. We keep to 0.8 of that
        time, and to at most 2 ms.
        """
        crossing_time_s = float((self.thickness_m / self.vs).min())
        time_step_s = min(_SHARE_OF_STABLE_STEP * crossing_time_s, _MAX_TIME_STEP_S)
        return math.ceil(round(step_s / time_step_s, 6))

    def shake(self, shaking: Shaking, damping_hz: float, substeps: int) -> _Run:
        """Run the input motion through the column once."""
        # Each spring gives half of its mass to the node at either end.
        half_masses = self.density * self.thickness_m / 2
        masses = np.append(half_masses, 0) + np.append(0, half_masses)
        # A viscosity of G0 h/(π f) gives the damping ratio h at the frequency f.
        viscosities = self.constants[:, springs.MODULUS] * shaking.damping / (math.pi * damping_hz)
        histories, peaks = time_stepping.integrate(
            constants=self.constants,
            thickness=self.thickness_m,
            mass=masses,
            dashpot=viscosities / self.thickness_m,
            base_dashpot=self.base_impedance if shaking.outcrop else 0.0,
            motion=np.ascontiguousarray(shaking.gal / _CM_PER_M, dtype=float),
            step_s=float(shaking.step_s),
            substeps=substeps,
        )
        return _Run(substeps, histories, peaks)


def _max_thickness_m(vs: Floats) -> Floats:
    """Return how thick a spring may be: 1 m, and no more than an eighth of a 10 Hz wave. In rock it may be Vs/400."""
    in_soil_m = np.minimum(vs / 80, 1)
    in_rock_m = vs / 400
    return np.asarray(np.maximum(in_soil_m, in_rock_m))


def run_analysis(ground: Ground, shaking: Shaking, analysis: Analysis, finer: int = 1) -> Outcome:
    """Run one analysis of a ground model under a motion. Raises InputError where it is too large, or diverges.

    The time step is halved, up to three times, until the peaks of two runs agree. `finer` divides the first time step.
    """
    column = SpringColumn.from_ground(ground, analysis)
    damping_hz = shaking.damping_hz or _DAMPING_FREQUENCY_SHARE * first_frequency_hz(ground)
    first_substeps = finer * column.stable_substeps(shaking.step_s)
    run, difference = _run_until_converged(column, shaking, damping_hz, first_substeps)
    last_sample = run.histories[:, -1]
    if not np.isfinite(last_sample).all():
        raise InputError(
            "計算が発散しました。地盤モデルの値を確かめてください。", "The run diverged. Check the model's values."
        )

    nodes_m = column.nodes_m
    return Outcome(
        analysis=analysis,
        converged=difference <= TOLERANCE,
        difference=difference,
        time_step_s=shaking.step_s / run.substeps,
        damping_hz=damping_hz,
        nodes_m=nodes_m,
        peak_gal=_CM_PER_M * run.peaks[ACCELERATION],
        peak_cm_s=_CM_PER_M * run.peaks[VELOCITY],
        peak_cm=_CM_PER_M * run.peaks[DISPLACEMENT],
        peak_stress=run.peaks[STRESS, :-1],
        peak_strain=run.peaks[STRAIN, :-1],
        pore_ratio=run.peaks[PORE_RATIO, :-1],
        surface_cm=_CM_PER_M * run.histories[DISPLACEMENT, :, 0],
        accelerations=_kept_accelerations(run, nodes_m, ground, shaking),
        loops=_kept_loops(run, nodes_m, shaking),
    )


def _run_until_converged(
    column: SpringColumn, shaking: Shaking, damping_hz: float, substeps: int
) -> tuple[_Run, float]:
    """Return the finest run that was made, and how far its peaks differ from those of the run before it."""
    history_values = shaking.gal.size * column.thickness_m.size

    def can_halve_step(substeps: int) -> bool:
        return 2 * substeps * history_values <= _MAX_SPRING_UPDATES

    if history_values > _MAX_HISTORY_VALUES or not can_halve_step(substeps):
        raise InputError(
            "計算量が大きすぎます。記録を短くするか、薄くて硬い層をまとめてください。",
            "This is too large a run. Shorten the record, or merge thin stiff layers.",
        )

    coarse_peaks = column.shake(shaking, damping_hz, substeps).peaks
    for _ in range(_MAX_HALVINGS):
        substeps *= 2
        run = column.shake(shaking, damping_hz, substeps)
        difference = _peak_difference(coarse_peaks, run.peaks)
        if difference <= TOLERANCE or not can_halve_step(substeps):
            break
        coarse_peaks = run.peaks
    return run, difference


def _peak_difference(coarse_peaks: Floats, fine_peaks: Floats) -> float:
    """Return the largest difference of any peak between two runs, as a share of the largest peak of its quantity."""
    scales = np.maximum(fine_peaks.max(axis=1), 1e-300)
    scales[PORE_RATIO] = 1  # it is a share already
    differences = np.abs(fine_peaks - coarse_peaks).max(axis=1) / scales
    # A run that diverged differs hugely.
    return float(np.nan_to_num(differences, nan=1e9, posinf=1e9).max())


def _spring_at(nodes_m: Floats, depth_m: float) -> int:
    """Return the index of the spring at a depth. At a node this is the spring below, and at the base the last one."""
    last_spring = nodes_m.size - 2
    return min(int(np.searchsorted(nodes_m, depth_m, "right")) - 1, last_spring)


def _kept_accelerations(run: _Run, nodes_m: Floats, ground: Ground, shaking: Shaking) -> tuple[Trace, ...]:
    """Return the acceleration in gal at each layer boundary, and at each depth that was asked for or recorded."""
    recorded_depths_m = [trace.depth_m for trace in shaking.recorded]
    depths_m = sorted({*ground.boundaries_m.tolist(), *shaking.depths_m, *recorded_depths_m})
    by_node = run.histories[ACCELERATION]
    traces = []
    for depth_m in depths_m:
        upper = _spring_at(nodes_m, depth_m)
        lower = upper + 1
        share = float((depth_m - nodes_m[upper]) / (nodes_m[lower] - nodes_m[upper]))
        interpolated = (1 - share) * by_node[:, upper] + share * by_node[:, lower]
        traces.append(Trace(depth_m, _CM_PER_M * interpolated))
    return tuple(traces)


def _kept_loops(run: _Run, nodes_m: Floats, shaking: Shaking) -> tuple[Loop, ...]:
    """Return the histories of the springs to show.

    These are the springs at the depths that were asked for or have a record of pore pressure, and the most strained
    spring in each third of the column.
    """
    recorded_depths_m = [trace.depth_m for trace in shaking.recorded_ratios]
    shown = {_spring_at(nodes_m, depth_m) for depth_m in (*shaking.depths_m, *recorded_depths_m)}
    for zone in np.array_split(np.arange(nodes_m.size - 1), _LOOP_ZONES):
        if zone.size:
            shown.add(int(zone[run.peaks[STRAIN, zone].argmax()]))

    loops = []
    for spring in sorted(shown):
        # The copies let go of the histories of all the other springs.
        loop = Loop(
            depth_m=float(nodes_m[spring] + nodes_m[spring + 1]) / 2,
            strain=run.histories[STRAIN, :, spring].copy(),
            stress=run.histories[STRESS, :, spring].copy(),
            pore_ratio=run.histories[PORE_RATIO, :, spring].copy(),
        )
        loops.append(loop)
    return tuple(loops)
