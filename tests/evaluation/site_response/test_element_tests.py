"""Fitting Bu to a layer's RL."""

import pytest
from msgspec.structs import replace

from evaluation.site_response import element_tests, springs
from tests.evaluation.site_response.helpers import SAND


@pytest.mark.parametrize("rl", [0.12, 0.2, 0.35])
def test_a_fitted_element_liquefies_in_20_cycles(rl):
    """Driven here by tiny strain steps, apart from the loop that fitted it."""
    constants = element_tests.spring_constants(replace(SAND, bu=element_tests.fit_bu(SAND, 80, rl)), 80)
    state, turns = springs.at_rest(1)
    halves = swing = 0
    while state[0, springs.S] > 0.1 and swing < 0.075:
        if (-1) ** halves * state[0, springs.STRESS] >= rl * 80:
            halves, swing = halves + 1, 0
        springs.add_strain(constants, state, turns, 0, (-1) ** halves * 2e-6)
        swing += 2e-6
    assert halves / 2 == pytest.approx(20, abs=1)
