"""Screw weight soundings and cone tests, and the N that they are equivalent to. See "Soundings" in docs/methods.md."""

from boreholes.logs.model import MAX_N, Test
from boreholes.logs.soil_classes import SoilGroup

FULL_LOAD_KN = 1.0  # the most weight that the rod of a screw weight sounding carries
CONE_MPA_PER_BLOW = 0.48  # qt / N


def screw_test(depth_m: float, wsw_kn: float, nsw: float) -> Test:
    """Return one step of a screw weight sounding, from its load Wsw and its half turns per metre Nsw.

    It holds no N. That depends on the soil, which staff may yet change, so it is worked out when the log is judged.
    """
    return Test(depth_m=round(depth_m, 6), wsw=round(wsw_kn, 6), nsw=round(nsw, 6))


def cone_test(depth_m: float, qt_mpa: float) -> Test:
    """Return one reading of a cone test, from its cone resistance qt."""
    return Test(depth_m=depth_m, qt=qt_mpa)


def equivalent_n(test: Test, group: SoilGroup) -> float:
    """Return the N of any kind of test in soil of this group, at most 50.

    A cone gives N = qt / 0.48, with qt in MPa. A screw weight sounding gives N = 3 Wsw + 0.05 Nsw in fine soil, and
    N = 2 Wsw + 0.067 Nsw in any other, with Wsw in kN and Nsw in half turns per metre.

    >>> screw = screw_test(1, 1.0, 100)
    >>> equivalent_n(screw, SoilGroup.SAND), equivalent_n(screw, SoilGroup.FINE)
    (8.7, 8.0)
    >>> equivalent_n(cone_test(1, 4.8), SoilGroup.SAND)
    10.0
    """
    if test.n is not None:
        return min(test.n, MAX_N)
    if test.qt is not None:
        return min(test.qt / CONE_MPA_PER_BLOW, MAX_N)
    wsw = test.wsw or 0
    nsw = test.nsw or 0
    if group is SoilGroup.FINE:
        return min(3 * wsw + 0.05 * nsw, MAX_N)
    return min(2 * wsw + 0.067 * nsw, MAX_N)
