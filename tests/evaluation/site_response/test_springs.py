"""The hysteresis of one spring."""

import math

import numpy as np
import pytest

from evaluation.site_response import element_tests, springs
from tests.evaluation.site_response.helpers import SAND


@pytest.mark.parametrize("x", [0.1, 1, 10])
def test_a_loop_damps_as_the_closed_form_says(x):
    constants = element_tests.spring_constants(SAND, 100)
    amplitude = x * constants[0, springs.STRENGTH] / constants[0, springs.MODULUS]
    strain = amplitude * np.sin(np.linspace(0, 2.5 * np.pi, 10_001))
    stress, _ = springs.stresses_along(constants, strain)
    damping = np.trapezoid(stress[2000:], strain[2000:]) / (2 * np.pi * stress.max() * amplitude)
    assert damping == pytest.approx(4 / np.pi * (1 + 1 / x) * (1 - math.log1p(x) / x) - 2 / np.pi, rel=1e-4)


def test_a_closed_loop_is_forgotten():
    constants = element_tests.spring_constants(SAND, 100)
    random = np.random.default_rng(0)
    for _ in range(50):
        inner = random.uniform(-0.004, 0.004, 30)
        stress, _ = springs.stresses_along(constants, np.array([0.01, -0.005, *inner, 0.006, 0.02]))
        direct, _ = springs.stresses_along(constants, np.array([0.01, -0.005, 0.006, 0.02]))
        assert stress[-2:] == pytest.approx(direct[-2:])
