"""Simulated undrained element tests: a layer's strength curve, and the Bu that gives its RL."""

import math
from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from ekijoka.arrays import Floats
from evaluation.site_response import springs
from evaluation.site_response.ground_model import PAPERS_BP, RANGES, Ground, Layer
from evaluation.site_response.results import Strength

RL_CYCLES = 20
_LEAST_BU = 1e-3


def constants_of(layer: Layer, effective_stress: float, with_pore_pressure: bool = True) -> Floats:
    """One row, as `springs` takes it."""
    bu = layer.bu if with_pore_pressure and layer.bu is not None else -1.0
    bp = PAPERS_BP if layer.bp is None else layer.bp
    return np.array(
        [[layer.density * layer.vs**2, effective_stress * layer.friction, layer.friction, bp, bu, layer.phase_share]]
    )


def cycles(layer: Layer, effective_stress: float, stress_ratio: float) -> float:
    return springs.cycles_to_liquefy(constants_of(layer, effective_stress), stress_ratio)


def _where_it_takes_20(cycles_at: Callable[[float], float], low: float, high: float) -> float | None:
    """The cycles fall as the argument rises."""
    if not cycles_at(high) < RL_CYCLES < cycles_at(low):
        return None
    for _ in range(16):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if cycles_at(middle) > RL_CYCLES else (low, middle)
    return math.sqrt(low * high)


def fitted_bu(layer: Layer, effective_stress: float, rl: float) -> float | None:
    """None where none gives this RL, as where it is above tan φ."""
    return _where_it_takes_20(
        lambda bu: cycles(replace(layer, bu=bu), effective_stress, rl), _LEAST_BU, RANGES["bu"][1]
    )


def strengths_of(ground: Ground) -> tuple[Strength, ...]:
    """Of each layer that has φ, has Bu or RL, and reaches below the water table."""
    stresses, bottoms = ground.stresses(ground.middles_m)[1].tolist(), ground.boundaries_m[1:]
    return tuple(
        _strength(position, layer, stresses[position])
        for position, layer in enumerate(ground.layers)
        if layer.phi_deg and (layer.bu is not None or layer.rl) and bottoms[position] > ground.water_m
    )


def _strength(position: int, layer: Layer, stress: float) -> Strength:
    fitted = layer.bu is None
    if fitted:
        layer = replace(layer, bu=fitted_bu(layer, stress, layer.rl or 0))
    rl = (
        None
        if layer.bu is None
        else _where_it_takes_20(lambda ratio: cycles(layer, stress, ratio), 0.01, layer.friction)
    )
    ratios = np.geomspace(0.4 * rl, min(2.5 * rl, 0.999 * layer.friction), 30) if rl else np.zeros(0)
    counts = np.array([cycles(layer, stress, ratio) for ratio in ratios.tolist()])
    return Strength(
        position, layer.bu, fitted, rl, counts[counts < springs.MOST_CYCLES], ratios[counts < springs.MOST_CYCLES]
    )
