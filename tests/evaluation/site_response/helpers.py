"""What the tests of several modules share."""

import numpy as np

from evaluation.site_response.ground_model import Layer
from tests.support.shared_data import outside

SAND = Layer(1, 150, 1.8, 33)


def numbers(name):
    """Return the columns of a table of another program's results."""
    return np.loadtxt(outside(f"checks/{name}.csv"), delimiter=",", skiprows=1).T
