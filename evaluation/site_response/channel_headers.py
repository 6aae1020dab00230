"""What the header of a motion table's column says of its channel."""

import re
from typing import NamedTuple

from ekijoka.numbers import plain
from ekijoka.problems import Refusal
from ekijoka.text import excerpt, verbatim

_ACCELERATION = r"acc(?:el(?:eration)?)?|加速度"
_PORE = r"u(?=[ _(\[]*[km]pa)|(?:過剰)?間隙水圧(?!比)"
_PER_S2 = r"[/_ ]s(?:ec)?(?:\^?2|/s(?:ec)?)"
_GAL = {f"gal|ガル|cm{_PER_S2}": 1.0, f"mm{_PER_S2}": 0.1, f"m{_PER_S2}": 100.0, "g": 980.0}
_KPA = {r"kpa|kn/m\^?2": 1.0, "mpa": 1000.0, r"kgf/cm\^?2": 98.07}
_AZIMUTHS = {"n-?s|南北": 0.0, "e-?w|東西": 90.0, "u-?d|z|v|vert(?:ical)?|up|上下|鉛直": None}
_FIGURE = r"(\d+(?:\.\d+)?)"


class Heading(NamedTuple):
    is_pore: bool
    factor: float | None  # to gal or kN/m²; None: no unit is stated
    depth_m: float | None
    azimuth: float | None
    rest: str  # what was not understood


def heading_of(written: str) -> Heading | None:
    """None for a column of anything else. Raises Refusal.

    >>> heading_of("加速度 GL-16 m E-W m/s2")
    Heading(is_pore=False, factor=100.0, depth_m=16.0, azimuth=90.0, rest='')
    """
    words = plain(written).lower()

    def taken(pattern: str) -> re.Match[str] | None:
        nonlocal words
        if found := re.search(f"(?<![a-z/])(?:{pattern})(?![a-z/])", words):
            words = f"{words[: found.start()]} {words[found.end() :]}"
        return found

    is_pore = bool(taken(_PORE))
    if not (is_pore or taken(_ACCELERATION)):
        return None
    factor = next((factor for unit, factor in (_KPA if is_pore else _GAL).items() if taken(unit)), None)
    depth = taken(rf"g\.?l\.?[ _-]*{_FIGURE}(?: ?m)?") or taken(f"{_FIGURE} ?m")
    depth_m = float(depth[1]) if depth else 0.0 if taken("surface|地表面?") else None
    azimuth = next((azimuth for name, azimuth in _AZIMUTHS.items() if taken(name)), 0.0)
    rest = re.sub(r"[\s_()\[\],-]+|成分|方向", " ", words).strip()
    if factor is None and rest:
        units = "kPa, MPa" if is_pore else "gal, m/s2, g"
        raise Refusal(
            f"単位が分かりません。読める単位は {units} です。",
            f"Its unit is not clear. The units that are read are {units}.",
            verbatim(excerpt(written)),
        )
    return Heading(is_pore, factor, depth_m, azimuth, rest)
