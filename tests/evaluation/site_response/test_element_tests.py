"""Fitting Bu to a layer's RL."""

import pytest
from msgspec.structs import replace

from evaluation.site_response import element_tests, springs
from tests.evaluation.site_response.helpers import SAND


@pytest.mark.parametrize("rl", [0.12, 0.2, 0.35])
def test_a_fitted_element_liquefies_in_20_cycles(rl):
    """The spring is driven here by tiny strain steps, apart from the loop that fitted it."""
    layer = replace(SAND, bu=element_tests.fit_bu(SAND, 80, rl))
    constants = element_tests.spring_constants(layer, 80)
    state, reversals = springs.at_rest(1)
    direction = 1
    half_cycles = 0
    swing = 0
    while state[0, springs.S] > 0.1 and swing < 0.075:
        if direction * state[0, springs.STRESS] >= rl * 80:
            direction = -direction
            half_cycles += 1
            swing = 0
        springs.add_strain(constants, state, reversals, 0, direction * 2e-6)
        swing += 2e-6
    assert half_cycles / 2 == pytest.approx(20, abs=1)
