import numpy as np
import pytest

from evaluation.engine.scenario import Method
from maps.zoning import mesh
from maps.zoning.kriging import Covariance, Neighbourhood
from maps.zoning.sites import A, C, group_sites
from tests.maps.zoning.invented_boreholes import LON, hole


def default_covariance(distance_m):
    return 0.3 * np.exp(-distance_m / 150) + 0.25 * np.exp(-distance_m / 2500)


def test_kriging_from_two_sites_by_hand():
    sites = group_sites([hole(C), hole(A, 200)], Method.JRA2017_PL).deep
    near = default_covariance(100)
    between = default_covariance(200)
    halfway = Neighbourhood(sites, mesh.geocentric(np.array([hole(A, 100).lat]), np.array([LON])))
    (estimate,) = halfway.estimate((sites.level == C)[:, None], np.array([0.1]), Covariance())[0]
    assert estimate == pytest.approx(0.1 + near / (1 + between) * (0.9 - 0.1), rel=1e-4)
