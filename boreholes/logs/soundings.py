"""N from a screw weight sounding or a cone test."""

from boreholes.logs.model import MAX_N, Test
from boreholes.logs.soil_classes import Group

FULL_LOAD_KN = 1.0
CONE_MPA_A_BLOW = 0.48


def screw_test(depth_m: float, wsw_kn: float, nsw: float) -> Test:
    """Its N depends on the soil, which staff may yet change, so it is worked out when judging."""
    return Test(round(depth_m, 6), None, wsw=round(wsw_kn, 6), nsw=round(nsw, 6))


def cone_test(depth_m: float, qt_mpa: float) -> Test:
    return Test(depth_m, None, qt=qt_mpa)


def n_of(test: Test, group: Group) -> float:
    """
    >>> screw = screw_test(1, 1.0, 100)
    >>> n_of(screw, Group.SAND), n_of(screw, Group.FINE), n_of(cone_test(1, 4.8), Group.SAND)
    (8.7, 8.0, 10.0)
    """
    if test.n is not None:
        n = test.n
    elif test.qt is not None:
        n = test.qt / CONE_MPA_A_BLOW
    else:
        per_kn, per_half_turn = (3, 0.05) if group is Group.FINE else (2, 0.067)
        n = per_kn * (test.wsw or 0) + per_half_turn * (test.nsw or 0)
    return min(n, MAX_N)
