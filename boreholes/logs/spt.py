"""N from the blows and the penetration of a standard penetration test."""

import re

from .model import MAX_N

STANDARD_RUN_CM = 30.0
REFUSED = re.compile("貫入不能|貫入不可|反発|反撥")
SANK = re.compile("自沈")


def n_value(blows: float | None, penetration_cm: float | None, remark: str = "") -> float | None:
    """None where the row holds no test.

    >>> n_value(2, 40), n_value(50, 12), n_value(99, None), n_value(0, 45)
    (1.5, 50.0, 50.0, 0.0)
    >>> n_value(0, 0, "貫入不能"), n_value(None, None, "自沈"), n_value(0, None)
    (50.0, 0.0, None)
    """
    if blows:
        if penetration_cm is None:
            return min(blows, MAX_N)
        return min(blows * STANDARD_RUN_CM / penetration_cm, MAX_N) if penetration_cm else MAX_N
    if REFUSED.search(remark):
        return MAX_N
    if SANK.search(remark) or (blows == 0 and penetration_cm):
        return 0.0
    return None


def middle_m(start_m: float, penetration_cm: float | None) -> float:
    """The test's depth: its start plus half its penetration, at most 0.15 m."""
    run_cm = STANDARD_RUN_CM if penetration_cm is None else min(penetration_cm, STANDARD_RUN_CM)
    return round(start_m + run_cm / 200, 6)
