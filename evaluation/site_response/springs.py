"""One shear spring: a hyperbola with Masing's rule, and the stress path model of its effective stress.

The loops run in x = ∫ G dγ / τf and y = τ / τf, where they do not depend on the effective stress s. So with Bp and Bu
at 0 the spring is the total stress one. The effective stress model is unconfirmed.
"""

import math
from collections.abc import Callable
from typing import Any, Literal, TypeVar, cast

import numba
import numpy as np

from ekijoka.arrays import Floats

Function = TypeVar("Function", bound=Callable[..., Any])

# Columns of a spring's constants. The strength is infinite in a linear one, and Bu negative in total stress.
MODULUS, STRENGTH, FRICTION, BP, BU, PHASE_SHARE = range(6)
# Columns of its state. S and CONTRACTED are shares of the initial effective stress; the latter is before any dilation.
X, Y, STRESS, HEADING, TURNS, S, CONTRACTED, LARGEST_Y, SWING_Y, SWING_DILATION = range(10)
_MOST_TURNS = 128
_LEAST_S = 0.02
_RESIDUAL_S = 0.06
LIQUEFIED_STRAIN, LIQUEFIED_RATIO = 0.075, 0.9  # in double amplitude, as 5 % of axial strain is
MOST_CYCLES = 300


def compiled(function: Function, inline: Literal["never", "always"] = "never") -> Function:
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", inline=inline)(function))
    except RuntimeError:  # there is no folder to write the cache to
        return cast(Function, numba.njit(error_model="numpy", inline=inline)(function))


def _inlined(function: Function) -> Function:
    """A call would count the references to its arrays, which takes longer than the work."""
    return compiled(function, "always")


@compiled
def at_rest(count: int) -> tuple[Floats, Floats]:
    """The states, and room for x, y and τ at each reversal that is still open."""
    state = np.zeros((count, 10))
    state[:, S] = state[:, CONTRACTED] = 1.0
    return state, np.zeros((count, _MOST_TURNS, 3))


@_inlined
def strained(constants: Floats, state: Floats, turns: Floats, i: int, strain: float) -> float:
    """Adds to the strain of spring i, and returns its stress."""
    if constants[i, STRENGTH] == math.inf:
        state[i, STRESS] += constants[i, MODULUS] * strain
    elif strain != 0.0:
        heading, open_turns = math.copysign(1.0, strain), int(state[i, TURNS])
        if heading == -state[i, HEADING]:
            open_turns -= 2 * (open_turns == _MOST_TURNS)  # the smallest loop is forgotten
            turns[i, open_turns, 0], turns[i, open_turns, 1] = state[i, X], state[i, Y]
            turns[i, open_turns, 2] = state[i, STRESS]
            open_turns += 1
        x = state[i, X] + strain * constants[i, MODULUS] / (constants[i, STRENGTH] * math.sqrt(state[i, S]))
        # A closed loop resumes the older branch; the first branch meets the backbone opposite its start.
        while open_turns and heading * (x - (turns[i, open_turns - 2, 0] if open_turns > 1 else -turns[i, 0, 0])) >= 0:
            open_turns = max(open_turns - 2, 0)
        if open_turns:
            since = x - turns[i, open_turns - 1, 0]
            y, swing_from = turns[i, open_turns - 1, 1] + since / (1 + abs(since) / 2), turns[i, open_turns - 1, 2]
        else:
            y, swing_from = x / (1 + abs(x)), 0.0
        if constants[i, BU] >= 0:
            _follow_path(constants, state, i, y, swing_from)
        state[i, X], state[i, Y], state[i, HEADING], state[i, TURNS] = x, y, heading, open_turns
        state[i, STRESS] = constants[i, STRENGTH] * state[i, S] * y
    return float(state[i, STRESS])


@_inlined
def _follow_path(constants: Floats, state: Floats, i: int, y: float, swing_from: float) -> None:
    friction, phase, before, size = constants[i, FRICTION], constants[i, PHASE_SHARE], state[i, Y], abs(y)
    contracted, largest = state[i, CONTRACTED], state[i, LARGEST_Y]
    if size > largest:
        # On s = m − (Bp/m) τ², s/m is 2/(1 + √(1 + 4 Bp (τ/s)²)).
        bend = 4 * constants[i, BP] * friction**2
        contracted *= (1 + math.sqrt(1 + bend * min(largest, phase) ** 2)) / (
            1 + math.sqrt(1 + bend * min(size, phase) ** 2)
        )
        state[i, LARGEST_Y] = size
    elif size <= phase or size < abs(before):
        # du = Bu (|τ − τm|/s0)(s/s0 − 0.06)|dτ|, where dτ also holds what the loss of s takes off τ.
        swing = abs(state[i, S] * (y + before) / 2 - swing_from / constants[i, STRENGTH]) * friction
        rate = constants[i, BU] * swing * max(contracted - _RESIDUAL_S, 0.0)
        change = state[i, S] * friction * abs(y - before) / max(1 + math.copysign(rate, y - before) * y * friction, 0.2)
        contracted = max(contracted - rate * change, min(contracted, _RESIDUAL_S))
    if y * before <= 0:
        state[i, SWING_Y], state[i, SWING_DILATION] = 0.0, 1.0
    if size >= state[i, SWING_Y]:
        # Ours: past θ the path is the hyperbola that has the failure line as its asymptote.
        state[i, SWING_Y] = size
        state[i, SWING_DILATION] = math.sqrt((1 - phase**2) / max(1 - max(size, phase) ** 2, 1e-12))
    # Ours: unloading gives the dilation back in step with the stress ratio.
    peak_dilation = min(state[i, SWING_DILATION], 1 / contracted)
    dilation = 1 + (peak_dilation - 1) * size / max(state[i, SWING_Y], 1e-12)
    state[i, CONTRACTED] = max(contracted, _LEAST_S)
    state[i, S] = min(state[i, CONTRACTED] * dilation, 1.0)


@compiled
def stresses_along(constants: Floats, strains: Floats) -> tuple[Floats, Floats]:
    """Of the first spring from rest through these strains: its stress, and its share of the effective stress."""
    state, turns = at_rest(1)
    stress, share, before = np.empty(strains.size), np.empty(strains.size), 0.0
    for at in range(strains.size):
        stress[at] = strained(constants, state, turns, 0, strains[at] - before)
        share[at], before = state[0, S], strains[at]
    return stress, share


@compiled
def cycles_to_liquefy(constants: Floats, stress_ratio: float) -> float:
    """Of the first spring, under a stress that swings by this share of its effective stress. At most MOST_CYCLES."""
    state, turns = at_rest(1)
    amplitude = stress_ratio * constants[0, STRENGTH] / constants[0, FRICTION]
    reference = constants[0, STRENGTH] / constants[0, MODULUS]
    strain = turned_at = damage_before = 0.0
    for half in range(2 * MOST_CYCLES):
        heading, stiffness, least_s = 1.0 - 2 * (half % 2), 3 * constants[0, MODULUS], 1.0
        while heading * state[0, STRESS] < 0.9999 * amplitude and abs(strain - turned_at) < 2 * LIQUEFIED_STRAIN:
            left = amplitude - heading * state[0, STRESS]
            step = min(0.01 * (reference + abs(strain - turned_at)), left / stiffness)
            before = state[0, STRESS]
            stiffness = max(abs(strained(constants, state, turns, 0, heading * step) - before) / step, 1e-9)
            strain, least_s = strain + heading * step, min(least_s, state[0, S])
        damage = max(abs(strain - turned_at) / LIQUEFIED_STRAIN, (1 - least_s) / LIQUEFIED_RATIO)
        if damage >= 1:
            return (half + (1 - damage_before) / (damage - damage_before)) / 2
        turned_at, damage_before = strain, damage
    return float(MOST_CYCLES)
