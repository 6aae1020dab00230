"""The BPT distribution against scipy and its closed limit."""

import pytest

from evaluation.hazard.occurrence import Occurrence, Renewal
from tests.evaluation.hazard.helpers import column
from tests.support.shared_data import outside_rows


def test_bpt_agrees_with_scipy():
    rows = outside_rows("checks/bpt.csv")
    probabilities = []
    for row in rows:
        renewal = Renewal(float(row["mean_yr"]), float(row["elapsed_yr"]), float(row["alpha"]))
        occurrence = Occurrence(is_poisson=False, renewal=renewal)
        probabilities.append(occurrence.probability(float(row["window_yr"])))
    assert probabilities == pytest.approx(column(rows, "p_scipy_invgauss"), rel=1e-4, abs=0)


@pytest.mark.parametrize("alpha", [0.02, 0.24])
def test_a_fault_long_overdue_breaks_at_the_limiting_rate(alpha):
    overdue = Occurrence(False, renewal=Renewal(100, 1e6, alpha))
    assert overdue.hazard(1) == pytest.approx(1 / (2 * 100 * alpha**2), rel=1e-3)
