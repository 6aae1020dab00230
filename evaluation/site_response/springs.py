"""One shear spring: a hyperbolic backbone with Masing's rule, and the stress path model of its effective stress.

The backbone is τ = G γ / (1 + |γ| G/τf). By Masing's rule, a branch after a reversal is the backbone doubled in size.

The effective stress model follows Ishihara and Towhata, and is unconfirmed. With s the effective stress and s0 its
value before the earthquake, G = G0 √(s/s0) and τf = s tan φ.

The loops are followed in the normalised strain x = ∫ G dγ / τf and the normalised stress y = τ / τf, in which they do
not depend on s. So with Bp and Bu at 0, the spring is the same as in total stress.

The functions are compiled, so the springs of a column are rows of three plain arrays, whose slots are named below.
"""

import math

import numpy as np

from ekijoka.arrays import Floats
from evaluation.site_response.compiling import compiled, inlined

# The slots of `constants[spring]`.
MODULUS = 0  # G0 in kN/m²
STRENGTH = 1  # s0 tan φ in kN/m²; infinite in a linear spring
TAN_PHI = 2
BP = 3
BU = 4  # NO_PORE_PRESSURE in total stress
PHASE_RATIO = 5  # tan θ over tan φ: the |y| beyond which the soil dilates
CONSTANT_SLOTS = 6

NO_PORE_PRESSURE = -1.0

# The slots of `state[spring]`.
X = 0
Y = 1
STRESS = 2  # τ in kN/m²
DIRECTION = 3  # of the latest strain increment: 1 or −1, and 0 at rest
REVERSAL_COUNT = 4  # of the reversals whose loops are still open
S = 5  # s/s0
CONTRACTED_S = 6  # s/s0 as it would be without any dilation
LARGEST_Y = 7  # the largest |y| so far
SWING_Y = 8  # the largest |y| since τ last changed its sign
SWING_DILATION = 9  # the factor by which dilation raises s at SWING_Y
_STATE_SLOTS = 10

# The slots of `reversals[spring, reversal]`, a stack of the points at which the open loops began.
_REVERSAL_X = 0
_REVERSAL_Y = 1
_REVERSAL_STRESS = 2
_REVERSAL_SLOTS = 3
_MAX_REVERSALS = 128

_MIN_S = 0.02  # the floor of s/s0
_RESIDUAL_S = 0.06  # the s/s0 at which unloading and reloading make no more pore pressure

# An element has liquefied at either of these. They are ours.
_LIQUEFIED_STRAIN = 0.075  # shear strain in double amplitude, which matches 5 % of axial strain
_LIQUEFIED_PORE_RATIO = 0.9
MAX_CYCLES = 300


@compiled
def at_rest(spring_count: int) -> tuple[Floats, Floats]:
    """Return the `state` and the `reversals` of springs that have not been strained."""
    state = np.zeros((spring_count, _STATE_SLOTS))
    state[:, S] = 1.0
    state[:, CONTRACTED_S] = 1.0
    reversals = np.zeros((spring_count, _MAX_REVERSALS, _REVERSAL_SLOTS))
    return state, reversals


@inlined
def add_strain(constants: Floats, state: Floats, reversals: Floats, spring: int, increment: float) -> float:
    """Add an increment to the shear strain of one spring, update its state, and return its stress in kN/m²."""
    if constants[spring, STRENGTH] == math.inf:
        state[spring, STRESS] += constants[spring, MODULUS] * increment
    elif increment != 0.0:
        direction = math.copysign(1.0, increment)
        reversal_count = int(state[spring, REVERSAL_COUNT])
        if direction == -state[spring, DIRECTION]:
            reversal_count = _push_reversal(state, reversals, spring, reversal_count)

        # dx = G dγ/τf, in which G grows with √s and τf with s.
        x_scale = constants[spring, STRENGTH] * math.sqrt(state[spring, S])
        x = state[spring, X] + increment * constants[spring, MODULUS] / x_scale
        reversal_count = _close_loops(reversals, spring, reversal_count, direction, x)

        if reversal_count:
            latest = reversal_count - 1
            x_since_reversal = x - reversals[spring, latest, _REVERSAL_X]
            y = reversals[spring, latest, _REVERSAL_Y] + x_since_reversal / (1 + abs(x_since_reversal) / 2)
            reversal_stress = reversals[spring, latest, _REVERSAL_STRESS]
        else:
            y = x / (1 + abs(x))  # the backbone
            reversal_stress = 0.0

        if constants[spring, BU] >= 0:
            _follow_stress_path(constants, state, spring, y, reversal_stress)
        state[spring, X] = x
        state[spring, Y] = y
        state[spring, DIRECTION] = direction
        state[spring, REVERSAL_COUNT] = reversal_count
        state[spring, STRESS] = constants[spring, STRENGTH] * state[spring, S] * y
    return float(state[spring, STRESS])


@inlined
def _push_reversal(state: Floats, reversals: Floats, spring: int, reversal_count: int) -> int:
    """Remember the spring's present point as a reversal, and return the new number of reversals."""
    slot = reversal_count
    if reversal_count == _MAX_REVERSALS:
        slot = reversal_count - 2  # the stack is full, so the smallest loop is forgotten
    reversals[spring, slot, _REVERSAL_X] = state[spring, X]
    reversals[spring, slot, _REVERSAL_Y] = state[spring, Y]
    reversals[spring, slot, _REVERSAL_STRESS] = state[spring, STRESS]
    return slot + 1


@inlined
def _close_loops(reversals: Floats, spring: int, reversal_count: int, direction: float, x: float) -> int:
    """Return the number of reversals that stay open once the spring has reached x.

    A loop closes at the reversal before the latest, and the older branch then resumes. The first branch has no such
    reversal: it meets the backbone opposite its own start.
    """
    open_count = reversal_count
    while open_count:
        if open_count > 1:
            closing_x = reversals[spring, open_count - 2, _REVERSAL_X]
        else:
            closing_x = -reversals[spring, 0, _REVERSAL_X]
        has_closed = direction * (x - closing_x) >= 0
        if not has_closed:
            break
        open_count = max(open_count - 2, 0)
    return open_count


@inlined
def _follow_stress_path(constants: Floats, state: Floats, spring: int, y: float, reversal_stress: float) -> None:
    """Update the effective stress of a spring that moves from its present normalised stress to y.

    `reversal_stress` is τm, the peak of the latest swing, in kN/m².
    """
    tan_phi = constants[spring, TAN_PHI]
    phase_ratio = constants[spring, PHASE_RATIO]
    previous_y = state[spring, Y]
    largest_y = state[spring, LARGEST_Y]
    contracted_s = state[spring, CONTRACTED_S]
    abs_y = abs(y)

    if abs_y > largest_y:
        # Virgin loading follows the parabola s = m − (Bp/m) τ², up to the phase transformation.
        bp = constants[spring, BP]
        before = _parabola_divisor(bp, tan_phi, min(largest_y, phase_ratio))
        after = _parabola_divisor(bp, tan_phi, min(abs_y, phase_ratio))
        contracted_s *= before / after
        state[spring, LARGEST_Y] = abs_y
    elif abs_y <= phase_ratio or abs_y < abs(previous_y):
        # Unloading, and reloading short of the phase transformation: du = Bu (|τ − τm|/s0)(s/s0 − 0.06)|dτ|.
        s = state[spring, S]
        swing = abs(s * (y + previous_y) / 2 - reversal_stress / constants[spring, STRENGTH]) * tan_phi  # |τ − τm|/s0
        rate = constants[spring, BU] * swing * max(contracted_s - _RESIDUAL_S, 0.0)  # du/|dτ|
        # The loss of s itself takes something off τ, and dτ includes that.
        feedback = max(1 + math.copysign(rate, y - previous_y) * y * tan_phi, 0.2)
        stress_change = s * tan_phi * abs(y - previous_y) / feedback  # |dτ|/s0
        contracted_s = max(contracted_s - rate * stress_change, min(contracted_s, _RESIDUAL_S))

    if y * previous_y <= 0:
        # The stress has changed its sign, so a new swing begins.
        state[spring, SWING_Y] = 0.0
        state[spring, SWING_DILATION] = 1.0
    if abs_y >= state[spring, SWING_Y]:
        state[spring, SWING_Y] = abs_y
        state[spring, SWING_DILATION] = _dilation_factor(abs_y, phase_ratio)

    # Unloading gives the dilation back in step with the stress ratio. This is ours.
    peak_dilation = min(state[spring, SWING_DILATION], 1 / contracted_s)
    dilation = 1 + (peak_dilation - 1) * abs_y / max(state[spring, SWING_Y], 1e-12)
    state[spring, CONTRACTED_S] = max(contracted_s, _MIN_S)
    state[spring, S] = min(state[spring, CONTRACTED_S] * dilation, 1.0)


@inlined
def _parabola_divisor(bp: float, tan_phi: float, abs_y: float) -> float:
    """Return 2m/s on the parabola s = m − (Bp/m) τ², which is 1 + √(1 + 4 Bp (τ/s)²)."""
    return 1 + math.sqrt(1 + 4 * bp * tan_phi**2 * abs_y**2)


@inlined
def _dilation_factor(abs_y: float, phase_ratio: float) -> float:
    """Return the factor by which dilation raises s, which is 1 up to the phase transformation.

    Past it, the path is the hyperbola that has the failure line as its asymptote. This is ours.
    """
    return math.sqrt((1 - phase_ratio**2) / max(1 - max(abs_y, phase_ratio) ** 2, 1e-12))


@compiled
def stresses_along(constants: Floats, strains: Floats) -> tuple[Floats, Floats]:
    """Take the first spring from rest through a history of strains, and return its τ in kN/m² and its s/s0 at each."""
    state, reversals = at_rest(1)
    stresses = np.empty(strains.size)
    effective_shares = np.empty(strains.size)
    previous_strain = 0.0
    for index in range(strains.size):
        stresses[index] = add_strain(constants, state, reversals, 0, strains[index] - previous_strain)
        effective_shares[index] = state[0, S]
        previous_strain = strains[index]
    return stresses, effective_shares


@compiled
def cycles_to_liquefy(constants: Floats, stress_ratio: float) -> float:
    """Return the number of cycles in which the first spring liquefies, and at most MAX_CYCLES.

    Its stress swings between plus and minus `stress_ratio` times its initial effective stress. The number is
    interpolated within the half cycle in which the spring liquefies.
    """
    state, reversals = at_rest(1)
    amplitude = stress_ratio * constants[0, STRENGTH] / constants[0, TAN_PHI]
    reference_strain = constants[0, STRENGTH] / constants[0, MODULUS]
    strain = 0.0
    previous_damage = 0.0
    for half_cycle in range(2 * MAX_CYCLES):
        direction = 1.0 if half_cycle % 2 == 0 else -1.0
        start_strain = strain
        stiffness = 3 * constants[0, MODULUS]  # too stiff a guess, so that the first step falls short
        lowest_s = 1.0

        # The spring is driven by its strain, so the stress is approached in steps of the latest tangent stiffness.
        while direction * state[0, STRESS] < 0.9999 * amplitude and abs(strain - start_strain) < 2 * _LIQUEFIED_STRAIN:
            stress_before = state[0, STRESS]
            stress_to_go = amplitude - direction * stress_before
            longest_step = 0.01 * (reference_strain + abs(strain - start_strain))
            step = min(longest_step, stress_to_go / stiffness)
            stress_after = add_strain(constants, state, reversals, 0, direction * step)
            stiffness = max(abs(stress_after - stress_before) / step, 1e-9)
            strain += direction * step
            lowest_s = min(lowest_s, state[0, S])

        # The damage reaches 1 when either criterion of liquefaction is met.
        damage = max(abs(strain - start_strain) / _LIQUEFIED_STRAIN, (1 - lowest_s) / _LIQUEFIED_PORE_RATIO)
        if damage >= 1:
            share_of_half_cycle = (1 - previous_damage) / (damage - previous_damage)
            return (half_cycle + share_of_half_cycle) / 2
        previous_damage = damage
    return float(MAX_CYCLES)
