"""Simulated undrained element tests, which give a layer's strength curve and the Bu that matches its RL."""

import math
from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from ekijoka.arrays import Floats
from evaluation.site_response import springs
from evaluation.site_response.ground_model import DEFAULT_BP, LAYER_RANGES, Ground, Layer
from evaluation.site_response.results import Strength

_RL_CYCLES = 20  # RL is the stress ratio that liquefies an element in this many cycles
_BISECTIONS = 16
_MIN_FITTED_BU = 1e-3
_MIN_STRESS_RATIO = 0.01
_CURVE_POINTS = 30


def spring_constants(layer: Layer, effective_stress: float, with_pore_pressure: bool = True) -> Floats:
    """Return the `constants` of one spring of a layer under an effective stress in kN/m², as an array of one row."""
    constants = np.empty((1, springs.CONSTANT_SLOTS))
    constants[0, springs.MODULUS] = layer.density * layer.vs**2
    constants[0, springs.STRENGTH] = effective_stress * layer.tan_phi
    constants[0, springs.TAN_PHI] = layer.tan_phi
    constants[0, springs.BP] = DEFAULT_BP if layer.bp is None else layer.bp
    constants[0, springs.PHASE_RATIO] = layer.phase_ratio
    if with_pore_pressure and layer.bu is not None:
        constants[0, springs.BU] = layer.bu
    else:
        constants[0, springs.BU] = springs.NO_PORE_PRESSURE
    return constants


def simulate_element_tests(ground: Ground) -> tuple[Strength, ...]:
    """Test each layer that has φ, has Bu or RL, and reaches below the water table, under the stress at its middle."""
    effective_stresses = ground.effective_stress(ground.middles_m).tolist()
    bottoms_m = ground.boundaries_m[1:]
    strengths = []
    for index, layer in enumerate(ground.layers):
        has_bu_or_rl = layer.bu is not None or bool(layer.rl)
        if layer.phi_deg and has_bu_or_rl and bottoms_m[index] > ground.water_m:
            strengths.append(_test_layer(index, layer, effective_stresses[index]))
    return tuple(strengths)


def fit_bu(layer: Layer, effective_stress: float, rl: float) -> float | None:
    """Return the Bu with which a layer liquefies in 20 cycles of the stress ratio `rl`.

    Returns None where no Bu does that, as when RL is above tan φ.
    """

    def cycles_with(bu: float) -> float:
        return _cycles_to_liquefy(replace(layer, bu=bu), effective_stress, rl)

    _, max_bu = LAYER_RANGES["bu"]
    return _solve_for_rl_cycles(cycles_with, _MIN_FITTED_BU, max_bu)


def _test_layer(index: int, layer: Layer, effective_stress: float) -> Strength:
    """Fit a layer's Bu if it has none, and then find the RL and the strength curve that its parameters give."""
    is_fitted = layer.bu is None
    if is_fitted:
        layer = replace(layer, bu=fit_bu(layer, effective_stress, layer.rl or 0))

    def cycles_under(stress_ratio: float) -> float:
        return _cycles_to_liquefy(layer, effective_stress, stress_ratio)

    rl = None
    if layer.bu is not None:
        rl = _solve_for_rl_cycles(cycles_under, _MIN_STRESS_RATIO, layer.tan_phi)

    stress_ratios = np.zeros(0)
    if rl:
        # The curve runs from well below RL to well above it, but stays short of the strength tan φ.
        stress_ratios = np.geomspace(0.4 * rl, min(2.5 * rl, 0.999 * layer.tan_phi), _CURVE_POINTS)
    cycles = np.array([cycles_under(stress_ratio) for stress_ratio in stress_ratios.tolist()])
    has_liquefied = cycles < springs.MAX_CYCLES
    return Strength(
        layer=index,
        bu=layer.bu,
        fitted=is_fitted,
        rl=rl,
        cycles=cycles[has_liquefied],
        stress_ratio=stress_ratios[has_liquefied],
    )


def _cycles_to_liquefy(layer: Layer, effective_stress: float, stress_ratio: float) -> float:
    return springs.cycles_to_liquefy(spring_constants(layer, effective_stress), stress_ratio)


def _solve_for_rl_cycles(cycles_at: Callable[[float], float], low: float, high: float) -> float | None:
    """Return the value between `low` and `high` at which `cycles_at` gives 20 cycles, or None where there is none.

    The cycles must fall as the value rises. The search is a bisection on a logarithmic scale.
    """
    if not cycles_at(high) < _RL_CYCLES < cycles_at(low):
        return None
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        if cycles_at(middle) > _RL_CYCLES:
            low = middle
        else:
            high = middle
    return math.sqrt(low * high)
