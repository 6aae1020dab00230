"""The volumetric strain against another fit of the same chart."""

import pytest

from evaluation.hazard.settlement import volumetric_strain
from tests.evaluation.hazard.helpers import column
from tests.support.shared_data import outside_rows


def test_volumetric_strain_is_near_liquepys_fit():
    rows = outside_rows("checks/volumetric-strain.csv")
    strain_percent = 100 * volumetric_strain(column(rows, "dr"), column(rows, "fl"))
    assert strain_percent == pytest.approx(column(rows, "liquepy_zhang2002_pct"), abs=0.5)
