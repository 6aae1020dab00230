"""The time loop: central differences, with the springs taken explicitly and the dashpots implicitly."""

import numpy as np

from ekijoka.arrays import Floats
from evaluation.site_response.springs import S, at_rest, compiled, strained

ACCELERATION, VELOCITY, DISPLACEMENT, STRESS, STRAIN, PORE_RATIO = range(6)


@compiled
def shaken(
    constants: Floats,
    thickness: Floats,
    mass: Floats,
    dashpot: Floats,
    base_dashpot: float,
    motion: Floats,
    step_s: float,
    substeps: int,
) -> tuple[Floats, Floats]:
    """Histories by quantity, sample and node or spring; and peaks by quantity, over every substep.

    Nodes count from the surface, and spring i lies under node i. A base with no dashpot is rigid. The motion is in
    m/s². Velocity and displacement are relative to the base, and the acceleration is absolute.
    """
    count, dt = thickness.size, step_s / substeps
    free = count + (base_dashpot > 0)
    # (M + C dt/2) Δv = dt (forces at the old velocities), whose matrix is tridiagonal and never changes.
    pivot, ratio = mass.copy(), np.zeros(count + 1)
    pivot[:-1] += dashpot * dt / 2
    pivot[1:] += dashpot * dt / 2
    pivot[count] += base_dashpot * dt / 2
    for i in range(1, free):
        ratio[i] = dashpot[i - 1] * dt / 2 / pivot[i - 1]
        pivot[i] -= ratio[i] * dashpot[i - 1] * dt / 2
    inverse = 1 / pivot

    state, turns = at_rest(count)
    moved, speed, change = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    now, peaks = np.zeros((6, count + 1)), np.zeros((6, count + 1))
    histories = np.zeros((6, motion.size, count + 1), dtype=np.float32)
    for step in range((motion.size - 1) * substeps + 1):
        sample, within = divmod(step, substeps)
        ground = (
            motion[sample] + (motion[sample + 1] - motion[sample]) * within / substeps if within else motion[sample]
        )
        from_above = 0.0
        for i in range(count):
            strain = (moved[i] - moved[i + 1]) / thickness[i]
            now[STRESS, i] = strained(constants, state, turns, i, strain - now[STRAIN, i])
            now[STRAIN, i], now[PORE_RATIO, i] = strain, 1 - state[i, S]
            force = now[STRESS, i] + dashpot[i] * (speed[i] - speed[i + 1])
            change[i], from_above = dt * (from_above - force - mass[i] * ground), force
        change[count] = dt * (from_above - base_dashpot * speed[count] - mass[count] * ground) if free > count else 0.0
        for i in range(1, free):
            change[i] += ratio[i] * change[i - 1]
        change[free - 1] *= inverse[free - 1]
        for i in range(free - 2, -1, -1):
            change[i] = change[i] * inverse[i] + ratio[i + 1] * change[i + 1]
        for i in range(count + 1):
            now[ACCELERATION, i] = change[i] / dt + ground
            now[VELOCITY, i] = speed[i] - speed[count] + (change[i] - change[count]) / 2
            now[DISPLACEMENT, i] = moved[i] - moved[count]
        for i in range(count + 1):
            speed[i] += change[i]
            moved[i] += dt * speed[i]
        for quantity in range(6):
            for i in range(count + 1):
                peaks[quantity, i] = max(peaks[quantity, i], abs(now[quantity, i]))
                if not within:
                    histories[quantity, sample, i] = now[quantity, i]
    return histories, peaks  # type: ignore[return-value]
