"""The N and the depth of a standard penetration test (SPT), by the table under "Boring XML" in docs/formats.md."""

import re

from boreholes.logs.model import MAX_N
from ekijoka.text import Text

STANDARD_RUN_CM = 30.0  # N is the number of blows for this penetration
# What files write as blows or N for "no value". 99 is not among them: some firms write that for a refusal.
NO_VALUE_CODES = (999, 9999, 99999)
# Remarks which say that the sampler would not go in, or that it sank under its own weight.
REFUSAL_REMARK = re.compile("貫入不[能可]|反[発撥](?!な[しい]|無|せず)")
SELF_SINKING_REMARK = re.compile("自沈")

# A test that ends within both of these limits has stopped far too early.
_DOUBTFUL_MAX_BLOWS = MAX_N / 2
_DOUBTFUL_MAX_PENETRATION_CM = STANDARD_RUN_CM / 3


def n_value(blows: float | None, penetration_cm: float | None, remark: str = "") -> float | None:
    """Return N, which is the blows scaled to 30 cm and at most 50. Return None if the row holds no test.

    >>> n_value(2, 40), n_value(50, 12), n_value(99, None), n_value(0, 45)
    (1.5, 50.0, 50.0, 0.0)
    >>> n_value(0, 0, "貫入不能"), n_value(None, None, "自沈"), n_value(0, None)
    (50.0, 0.0, None)
    """
    if not blows:
        return _n_without_blows(blows, penetration_cm, remark)
    if penetration_cm:
        return min(blows * STANDARD_RUN_CM / penetration_cm, MAX_N)
    if penetration_cm is None or SELF_SINKING_REMARK.search(remark):
        return min(blows, MAX_N)  # there is no penetration to scale by
    return MAX_N  # blows that gained no penetration are a refusal


def _n_without_blows(blows: float | None, penetration_cm: float | None, remark: str) -> float | None:
    """Return N for a row whose blows are 0 or blank. The ground is then either very soft or very hard."""
    if SELF_SINKING_REMARK.search(remark):
        return 0.0
    if REFUSAL_REMARK.search(remark):
        return MAX_N
    if blows == 0 and penetration_cm:
        return 0.0
    return None


def check_short_run(depth_m: float, blows: float | None, penetration_cm: float | None) -> Text | None:
    """Return a warning for a test that stopped far too early, and None for any other.

    A test ends at 30 cm or at 50 blows. If it ends far short of both, its penetration is in the wrong unit or missing.
    """
    if not blows or penetration_cm is None:
        return None
    if blows > _DOUBTFUL_MAX_BLOWS or penetration_cm > _DOUBTFUL_MAX_PENETRATION_CM:
        return None
    n = n_value(blows, penetration_cm)
    return Text(
        f"深度 {depth_m:g} m の試験は、打撃 {blows:g} 回で貫入量 {penetration_cm:g} cm のため N値 {n:g} になります。"
        "貫入量の誤記なら、地盤を実際より固く判定しています。",
        f"The test at {depth_m:g} m has {blows:g} blows over only {penetration_cm:g} cm, which gives N {n:g}. "
        "If the penetration is mistyped, the ground is judged firmer than it is.",
    )


def middle_depth_m(start_m: float, penetration_cm: float | None) -> float:
    """Return the depth of a test in metres: its start plus half its penetration, but at most 0.15 m further down."""
    run_cm = STANDARD_RUN_CM
    if penetration_cm is not None:
        run_cm = min(penetration_cm, STANDARD_RUN_CM)
    half_run_m = run_cm / 200
    return round(start_m + half_run_m, 6)
