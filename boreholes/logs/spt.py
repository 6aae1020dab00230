"""N from the blows and the penetration of a standard penetration test."""

import re

from boreholes.logs.model import MAX_N
from ekijoka.text import Text

STANDARD_RUN_CM = 30.0
NO_VALUE = (999, 9999, 99999)  # as blows or N; 99 is how some firms write a refusal
REFUSED = re.compile("貫入不[能可]|反[発撥](?!な[しい]|無|せず)")
SANK = re.compile("自沈")


def n_value(blows: float | None, penetration_cm: float | None, remark: str = "") -> float | None:
    """None where the row holds no test.

    >>> n_value(2, 40), n_value(50, 12), n_value(99, None), n_value(0, 45)
    (1.5, 50.0, 50.0, 0.0)
    >>> n_value(0, 0, "貫入不能"), n_value(None, None, "自沈"), n_value(0, None)
    (50.0, 0.0, None)
    """
    if blows:
        if penetration_cm is None or (not penetration_cm and SANK.search(remark)):
            return min(blows, MAX_N)
        return min(blows * STANDARD_RUN_CM / penetration_cm, MAX_N) if penetration_cm else MAX_N
    if REFUSED.search(remark) and not SANK.search(remark):
        return MAX_N
    if SANK.search(remark) or (blows == 0 and penetration_cm):
        return 0.0
    return None


def doubt(depth_m: float, blows: float | None, penetration_cm: float | None) -> Text | None:
    """A test ends at 30 cm or at 50 blows. One that ends far short of both has a wrong unit or a gap."""
    if not blows or penetration_cm is None or blows > MAX_N / 2 or penetration_cm > STANDARD_RUN_CM / 3:
        return None
    n = n_value(blows, penetration_cm)
    return Text(
        f"深度 {depth_m:g} m の試験は、打撃 {blows:g} 回で貫入量 {penetration_cm:g} cm のため N値 {n:g} になります。"
        "貫入量の誤記なら、地盤を実際より固く判定しています。",
        f"The test at {depth_m:g} m has {blows:g} blows over only {penetration_cm:g} cm, which gives N {n:g}. "
        "If the penetration is mistyped, the ground is judged firmer than it is.",
    )


def middle_m(start_m: float, penetration_cm: float | None) -> float:
    """The test's depth: its start plus half its penetration, at most 0.15 m."""
    run_cm = STANDARD_RUN_CM if penetration_cm is None else min(penetration_cm, STANDARD_RUN_CM)
    return round(start_m + run_cm / 200, 6)
