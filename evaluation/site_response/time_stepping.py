"""The time loop of a column: central differences, with the springs taken explicitly and the dashpots implicitly.

Nodes count from the surface down. Spring i and its dashpot lie between nodes i and i + 1, and the last node is the
base. Everything is per square metre of ground, in m, s, t and kN.

With the masses M and the dashpots C, each step solves for the change of the velocities:

    (M + C dt/2) Δv = dt · (the forces at the old velocities)

The matrix is tridiagonal and never changes, so it is factorised once.
"""

import numpy as np
from numpy.typing import NDArray

from ekijoka.arrays import Floats
from evaluation.site_response.compiling import compiled, inlined
from evaluation.site_response.springs import S, add_strain, at_rest

# The first axis of the histories and the peaks. These three quantities are by node.
ACCELERATION = 0  # absolute, in m/s²
VELOCITY = 1  # relative to the base, in m/s
DISPLACEMENT = 2  # relative to the base, in m
# These three are by spring. There is one spring fewer than nodes, so their last place stays 0.
STRESS = 3  # in kN/m²
STRAIN = 4  # as a fraction
PORE_RATIO = 5
_QUANTITIES = 6


@compiled
def integrate(
    constants: Floats,
    thickness: Floats,
    mass: Floats,
    dashpot: Floats,
    base_dashpot: float,
    motion: Floats,
    step_s: float,
    substeps: int,
) -> tuple[Floats, Floats]:
    """Shake a column from rest, and return its histories and its peaks.

    `constants`, `thickness` and `dashpot` are by spring, and `mass` is by node. A base whose dashpot is 0 is rigid.
    `motion` is the input acceleration in m/s², with `step_s` between its samples. Each of those steps is divided into
    `substeps`.

    The histories are by quantity, sample and node or spring, in single precision. The peaks are by quantity and node or
    spring. They are absolute values, taken over every substep.
    """
    dt = step_s / substeps
    base = thickness.size  # the index of the last node, and the number of springs
    node_count = base + 1
    is_base_free = base_dashpot > 0
    free_count = node_count if is_base_free else node_count - 1
    multipliers, inverse_pivots = _factorise(mass, dashpot, base_dashpot, dt, free_count)

    state, reversals = at_rest(base)
    displacement = np.zeros(node_count)  # relative to the input motion, as the velocity is
    velocity = np.zeros(node_count)
    velocity_change = np.zeros(node_count)
    current = np.zeros((_QUANTITIES, node_count))
    peaks = np.zeros((_QUANTITIES, node_count))
    histories = np.zeros((_QUANTITIES, motion.size, node_count), dtype=np.float32)

    for step in range((motion.size - 1) * substeps + 1):
        sample, substep = divmod(step, substeps)
        input_acceleration = motion[sample]
        if substep:
            input_acceleration += (motion[sample + 1] - motion[sample]) * substep / substeps

        # Strain the springs. `velocity_change` first takes the right-hand side, which is the impulse on each node.
        force_above = 0.0
        for i in range(base):
            strain = (displacement[i] - displacement[i + 1]) / thickness[i]
            current[STRESS, i] = add_strain(constants, state, reversals, i, strain - current[STRAIN, i])
            current[STRAIN, i] = strain
            current[PORE_RATIO, i] = 1 - state[i, S]
            force_below = current[STRESS, i] + dashpot[i] * (velocity[i] - velocity[i + 1])
            velocity_change[i] = dt * (force_above - force_below - mass[i] * input_acceleration)
            force_above = force_below
        if is_base_free:
            base_force = base_dashpot * velocity[base]
            velocity_change[base] = dt * (force_above - base_force - mass[base] * input_acceleration)

        _solve_in_place(velocity_change, multipliers, inverse_pivots, free_count)

        # The velocities lie half a step behind the displacements, so half of their change is added for the output.
        for i in range(node_count):
            current[ACCELERATION, i] = velocity_change[i] / dt + input_acceleration
            current[VELOCITY, i] = velocity[i] - velocity[base] + (velocity_change[i] - velocity_change[base]) / 2
            current[DISPLACEMENT, i] = displacement[i] - displacement[base]
        for i in range(node_count):
            velocity[i] += velocity_change[i]
            displacement[i] += dt * velocity[i]

        _record(current, peaks, histories, sample, substep)
    return histories, peaks  # type: ignore[return-value]


@compiled
def _factorise(mass: Floats, dashpot: Floats, base_dashpot: float, dt: float, free_count: int) -> tuple[Floats, Floats]:
    """Return the multipliers and the inverse pivots of the Gaussian elimination of M + C dt/2, by node."""
    pivots = mass.copy()
    pivots[:-1] += dashpot * dt / 2
    pivots[1:] += dashpot * dt / 2
    pivots[-1] += base_dashpot * dt / 2
    multipliers = np.zeros(mass.size)
    for i in range(1, free_count):
        multipliers[i] = dashpot[i - 1] * dt / 2 / pivots[i - 1]
        pivots[i] -= multipliers[i] * dashpot[i - 1] * dt / 2
    return multipliers, 1 / pivots


@inlined
def _solve_in_place(values: Floats, multipliers: Floats, inverse_pivots: Floats, free_count: int) -> None:
    """Replace a right-hand side by the solution, with one sweep down the free nodes and one back up."""
    for i in range(1, free_count):
        values[i] += multipliers[i] * values[i - 1]
    values[free_count - 1] *= inverse_pivots[free_count - 1]
    for i in range(free_count - 2, -1, -1):
        values[i] = values[i] * inverse_pivots[i] + multipliers[i + 1] * values[i + 1]


@inlined
def _record(current: Floats, peaks: Floats, histories: NDArray[np.float32], sample: int, substep: int) -> None:
    """Update the peaks, and the histories too where the step falls on a sample of the input."""
    for quantity in range(_QUANTITIES):
        for i in range(current.shape[1]):
            peaks[quantity, i] = max(peaks[quantity, i], abs(current[quantity, i]))
            if substep == 0:
                histories[quantity, sample, i] = current[quantity, i]
