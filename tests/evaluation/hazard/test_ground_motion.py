"""The ground motion model against another program."""

import numpy as np
import pytest

from evaluation.hazard.ground_motion import KINDS, si_midorikawa
from tests.evaluation.hazard.helpers import G, column
from tests.support.shared_data import outside_rows


def test_si_and_midorikawa_agree_with_openquake():
    rows = outside_rows("checks/si-midorikawa-pga.csv")
    kind = np.array([KINDS.index(row["type"]) for row in rows])
    log_gal = si_midorikawa(kind, column(rows, "mw"), column(rows, "rrup_km"), column(rows, "depth_km"))
    assert len(set(kind)) == 3
    assert 10**log_gal / G == pytest.approx(column(rows, "pga_g_unscaled"), rel=1e-4)
