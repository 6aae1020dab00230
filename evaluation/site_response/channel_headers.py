"""What the header of a motion table's column says about its channel, as in "acc_gal_16m_ew"."""

import re
from typing import NamedTuple

from ekijoka.numbers import normalise_text
from ekijoka.problems import InputError
from ekijoka.text import excerpt, untranslated

# These are regular expressions, for a header in lower case.
_ACCELERATION = r"acc(?:el(?:eration)?)?|加速度"
_PORE_PRESSURE = r"u(?=[ _(\[]*[km]pa)|(?:過剰)?間隙水圧(?!比)"
_PER_SECOND_SQUARED = r"[/_ ]s(?:ec)?(?:\^?2|/s(?:ec)?)"
_NUMBER = r"(\d+(?:\.\d+)?)"
_DEPTH_BELOW_GL = rf"g\.?l\.?[ _-]*{_NUMBER}(?: ?m)?"
_DEPTH_IN_METRES = f"{_NUMBER} ?m"
_SURFACE = "surface|地表面?"
_FILLER = r"[\s_()\[\],-]+|成分|方向"

_FACTORS_TO_GAL = {
    f"gal|ガル|cm{_PER_SECOND_SQUARED}": 1.0,
    f"mm{_PER_SECOND_SQUARED}": 0.1,
    f"m{_PER_SECOND_SQUARED}": 100.0,
    "g": 980.0,
}
_FACTORS_TO_KPA = {
    r"kpa|kn/m\^?2": 1.0,
    "mpa": 1000.0,
    r"kgf/cm\^?2": 98.07,
}
_AZIMUTHS = {
    "n-?s|南北": 0.0,
    "e-?w|東西": 90.0,
    "u-?d|z|v|vert(?:ical)?|up|上下|鉛直": None,
}


class ChannelHeader(NamedTuple):
    """What a header says about its channel."""

    is_pore: bool  # pore pressure; otherwise acceleration
    factor: float | None  # to gal or kN/m²; None where no unit is stated
    depth_m: float | None  # None where no depth is stated
    azimuth: float | None  # degrees clockwise from north; None for up and down
    unread: str  # the words that were not understood


class _RemainingWords:
    """The words of a header that have not been understood yet."""

    def __init__(self, header: str) -> None:
        self.text = normalise_text(header).lower()

    def take(self, pattern: str) -> re.Match[str] | None:
        """Remove and return the first match that is not part of a longer word or unit."""
        match = re.search(f"(?<![a-z/])(?:{pattern})(?![a-z/])", self.text)
        if match:
            self.text = f"{self.text[: match.start()]} {self.text[match.end() :]}"
        return match


def parse_header(header: str) -> ChannelHeader | None:
    """Return what a header says, or None for a column of neither acceleration nor pore pressure.

    Raises InputError where no unit is recognised and some words are left over, since those may be an unknown unit.

    >>> parse_header("加速度 GL-16 m E-W m/s2")
    ChannelHeader(is_pore=False, factor=100.0, depth_m=16.0, azimuth=90.0, unread='')
    """
    words = _RemainingWords(header)
    if words.take(_PORE_PRESSURE):
        is_pore = True
    elif words.take(_ACCELERATION):
        is_pore = False
    else:
        return None

    factor = _take_unit(words, _FACTORS_TO_KPA if is_pore else _FACTORS_TO_GAL)
    depth_m = _take_depth(words)
    azimuth = _take_azimuth(words)
    unread = re.sub(_FILLER, " ", words.text).strip()
    if factor is None and unread:
        units = "kPa, MPa" if is_pore else "gal, m/s2, g"
        raise InputError(
            f"単位が分かりません。読める単位は {units} です。",
            f"Its unit is not clear. The units that are read are {units}.",
            untranslated(excerpt(header)),
        )
    return ChannelHeader(is_pore=is_pore, factor=factor, depth_m=depth_m, azimuth=azimuth, unread=unread)


def _take_unit(words: _RemainingWords, factors: dict[str, float]) -> float | None:
    for unit, factor in factors.items():
        if words.take(unit):
            return factor
    return None


def _take_depth(words: _RemainingWords) -> float | None:
    match = words.take(_DEPTH_BELOW_GL) or words.take(_DEPTH_IN_METRES)
    if match:
        return float(match[1])
    if words.take(_SURFACE):
        return 0.0
    return None


def _take_azimuth(words: _RemainingWords) -> float | None:
    """Return the azimuth of the direction that is named. A header that names none is taken as north–south."""
    for direction, azimuth in _AZIMUTHS.items():
        if words.take(direction):
            return azimuth
    return 0.0
