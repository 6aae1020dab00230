"""The loads that a run gives for FL."""

import numpy as np
import pytest

from evaluation.site_response import column
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.results import Analysis, Shaking, Study
from evaluation.site_response.safety_factor import layer_safeties


def test_a_rigid_column_has_the_codes_load_without_rd():
    ground = Ground((Layer(4, 3000, 2), Layer(2, 3000, 2, rl=0.3)), water_m=0)
    shaking = Shaking("", 0.01, 98 * np.sin(np.linspace(0, np.pi, 1001)) ** 2)
    outcome = column.run_analysis(ground, shaking, Analysis.LINEAR)
    (safety,) = layer_safeties(Study("", ground, shaking, (), outcomes=(outcome,)))
    assert safety.loads == pytest.approx((0.2, 0.2 * 0.925, 0.4 * 0.925), rel=0.005)
