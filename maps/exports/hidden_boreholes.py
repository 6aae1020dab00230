"""Which of a cell's figures can be published without giving a hidden borehole away."""

from maps.zoning.squares import CELL_M
from maps.zoning.support import NEAR_M, Support


def may_show_chances(support: Support, nearest_public_m: float, range_m: int) -> bool:
    """Return whether P(A) and P(C) may be published, given the distance to the nearest public and usable borehole.

    The chances peak over a borehole. So they are withheld where only hidden boreholes are in range, and where only
    hidden ones make the support near. A cell's width is allowed for, since its support is measured from its centre.

    >>> may_show_chances(Support.FAR, 800, 1000), may_show_chances(Support.NEAR, 800, 1000)
    (True, False)
    """
    if support is Support.NEAR and nearest_public_m > NEAR_M + CELL_M:
        return False
    return nearest_public_m <= range_m
