"""The fixtures of the site response tests."""

import pytest

from ekijoka.problems import ProblemReport
from evaluation.site_response.ground_model import Ground, read_layers
from tests.support.shared_data import outside


@pytest.fixture
def tomakomai():
    return Ground(read_layers(outside("checks/tomakomai-model.csv").read_bytes(), ProblemReport("model")), 2)
