"""Parse the numbers in single cells, as people type them.

Each parser returns None for an empty cell, and refuses what it cannot be sure of. `scale` is always the factor
from the unit of the cell's heading to ours.
"""

import re
from typing import NamedTuple

from boreholes.logs import spt, water
from boreholes.logs.model import MAX_N
from boreholes.readers.table import water_text
from boreholes.readers.table.cell_text import compact, is_date, is_empty, unreadable
from boreholes.readers.table.columns import Heading
from ekijoka import positions
from ekijoka.numbers import NUMBER_PATTERN, normalise_text, parse_number, parse_number_or_none
from ekijoka.problems import InputError
from ekijoka.text import excerpt

# Plain numbers

_WITH_THOUSANDS_SEPARATORS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_SMALL_UNIT_SCALE = 0.1  # a unit whose scale is less, such as mm for a depth, has values in the thousands
_BELOW_LIMIT = re.compile("[<≦≤](?P<after_sign>.+)|(?P<before_word>.+)(?:以下|未満)")
_NON_PLASTIC_WORDS = ("np", "非塑性")
_ELEVATION_PREFIX = re.compile(r"^(?:t\.?p\.?|e\.?l\.?|h)=?")


def _parse_decimal(digits: str, cell: str, scale: float = 1.0) -> float:
    """Return the number in `digits`, unscaled. They are a part of `cell`, which a refusal quotes.

    A comma separates thousands only in a small unit. In any other, it is a decimal comma.
    """
    if scale < _SMALL_UNIT_SCALE and _WITH_THOUSANDS_SEPARATORS.fullmatch(digits):
        digits = digits.replace(",", "")
    else:
        digits = digits.replace(",", ".")
    value = parse_number_or_none(digits)
    if value is None:
        raise unreadable(cell)
    return value


def parse_measurement(text: str, scale: float = 1.0, unit: str = "") -> float | None:
    """Return a number in our `unit`. It is in its heading's unit, unless ours follows it in the cell.

    >>> parse_measurement("３５％", unit="%"), parse_measurement("1,8", scale=10), parse_measurement("－")
    (35.0, 18.0, None)
    """
    if is_empty(text):
        return None
    digits = compact(text)
    if unit and digits.endswith(unit):
        return _parse_decimal(digits.removesuffix(unit), text)
    return round(_parse_decimal(digits, text, scale) * scale, 9)


def parse_lab_value(text: str, scale: float = 1.0, unit: str = "") -> float | None:
    """Return a lab value. Below a limit of detection, a percentage counts as 0 and a size as that limit.

    >>> parse_lab_value("<5", unit="%"), parse_lab_value("0.001以下", unit="mm")
    (0.0, 0.001)
    """
    below = _BELOW_LIMIT.fullmatch(compact(text))
    if below is None:
        return parse_measurement(text, scale, unit)
    limit = parse_measurement(below["after_sign"] or below["before_word"], scale, unit)
    return limit if unit == "mm" else 0.0


def parse_plasticity(text: str) -> float | None:
    """Return a plasticity index, which is 0 for a soil that is not plastic (NP)."""
    if compact(text).replace(".", "") in _NON_PLASTIC_WORDS:
        return 0.0
    return parse_lab_value(text, unit="%")


def parse_elevation(text: str) -> float | None:
    """Return an elevation in metres. It may follow T.P., E.L. or H=."""
    return parse_measurement(_ELEVATION_PREFIX.sub("", compact(text)), unit="m")


# Depths

_FROM_GROUND_LEVEL = re.compile(r"g\.?l\.?(?P<sign>[-+±]?)(?P<distance>.*)")
_WAVE_DASH = re.compile("[~〜]")
_DEPTH_RANGE_SEPARATOR = re.compile(r"[~〜]|(?<=[\dm])-")  # a hyphen after a number is no minus sign
_AFTER_WATER_LEVEL = re.compile(r"(?<=[\dm])(?:付近|程度|前後)$")  # "about"


class DepthRange(NamedTuple):
    """A range of depth below ground. A single depth is both of its ends."""

    top_m: float
    bottom_m: float

    @property
    def length_m(self) -> float:
        """The distance from the top to the bottom."""
        return self.bottom_m - self.top_m

    @property
    def middle_m(self) -> float:
        """The depth halfway down."""
        # `sum` starts from 0, so a depth typed as -0 does not give a negative zero.
        return round(sum((self.top_m, self.bottom_m)) / 2, 9)


def _parse_below_ground(text: str, heading: Heading, scale: float) -> tuple[float, bool]:
    """Return a depth in metres, negative above the ground, and whether it is certain which way is down.

    It is uncertain only for a negative number that has no GL, either in its cell or in its heading.
    """
    digits = compact(text)
    from_ground_level = _FROM_GROUND_LEVEL.fullmatch(digits)
    if from_ground_level:
        digits = from_ground_level["distance"]

    # A unit in the cell overrules that of the heading.
    if digits.endswith("cm"):
        digits = digits.removesuffix("cm")
        scale = 0.01
    elif digits.endswith("m"):
        digits = digits.removesuffix("m")
        scale = 1.0
    value_m = round(_parse_decimal(digits, text, scale) * scale, 9)

    if from_ground_level:
        is_above_ground = from_ground_level["sign"] == "+"
    elif heading.from_ground_level:
        is_above_ground = digits.startswith("+")
    else:
        return value_m, value_m >= 0
    depth_m = -value_m if is_above_ground else abs(value_m)
    return depth_m, True


def parse_depth_range(text: str, heading: Heading, scale: float) -> DepthRange | None:
    """Return a range such as 1.15～1.45, or a single depth, in metres."""
    if is_empty(text):
        return None
    ends = _DEPTH_RANGE_SEPARATOR.split(compact(text))
    if len(ends) > 2 or is_date(text):
        raise unreadable(text)
    depths_m = []
    for end in ends:
        try:
            depth_m, _ = _parse_below_ground(end, heading, scale)
        except InputError as refusal:
            raise unreadable(text) from refusal  # quotes the whole cell
        depths_m.append(depth_m)
    return DepthRange(depths_m[0], depths_m[-1])


def parse_depth(text: str, heading: Heading, scale: float) -> float | None:
    """Return a depth in metres. Of a range, it is the lower end."""
    depth_range = parse_depth_range(text, heading, scale)
    if depth_range is None:
        return None
    return depth_range.bottom_m


def parse_water_level(text: str, heading: Heading, scale: float) -> float | None:
    """Return the depth of the water table in metres, negative above the ground, or None if there is no reading.

    Of a range, it is the shallower end. Notes on its kind and date, and words for "about", are passed over.
    """
    compacted = compact(text)
    level = water_text.split_water_text(text).level
    if is_empty(level) or water_text.says_no_level(text):
        return None
    bare = _AFTER_WATER_LEVEL.sub("", level).removeprefix("約")

    ends = _WAVE_DASH.split(bare)
    if len(ends) == 2 and all(ends):
        levels = [parse_water_level(end, heading, scale) for end in ends]
        return min((level for level in levels if level is not None), default=None)

    # A refusal quotes the cell as it was typed, unless words have been taken off it.
    if bare != compacted:
        text = bare
    depth_m, direction_is_certain = _parse_below_ground(text, heading, scale)
    if not water.is_reading(depth_m):
        return None
    if not direction_is_certain:
        raise InputError(
            f"地下水位「{excerpt(text)}」は地表の下か上か分かりません。下なら GL-{-depth_m:g} か {-depth_m:g}、"
            f"上なら GL+{-depth_m:g} と書いてください。",
            f'The water level "{excerpt(text)}" could be below or above the ground. Write GL-{-depth_m:g} or '
            f"{-depth_m:g} for below, GL+{-depth_m:g} for above.",
        )
    return depth_m


# N values

_BLOWS_OVER_PENETRATION = re.compile(r"(?P<blows>[\d.,]+)回?/(?P<penetration>[\d.,]+)(?P<unit>cm|mm)?")
_AT_LEAST = re.compile(r"(?:>=?|[≧≥])(?P<after_sign>\d+)|(?P<before_word>\d+)(?:以上|超|[+<])")
_LESS_THAN_ONE = ("<1", "1未満")
_LARGEST_COUNTED_N = 100  # a larger N can only have been scaled up from a short run
_REFUSAL_BLOWS = (50, 60)  # a test is stopped at one of these
_SHORT_RUNS_CM = range(1, 18)


def parse_n_value(text: str) -> float | None:
    """Return an N value, at most 50, from a number, from blows over a penetration, or from words.

    >>> [parse_n_value(text) for text in ("50/12", "3/45", "6/360", "ハンマー自沈", "50以上", "７")]
    [50.0, 2.0, 5.0, 0.0, 50.0, 7.0]
    """
    if is_empty(text):
        return None
    compacted = compact(text)
    fraction = _BLOWS_OVER_PENETRATION.fullmatch(compacted)
    if fraction:
        return _n_from_fraction(fraction, text)
    at_least = _AT_LEAST.fullmatch(compacted)
    if at_least:
        return min(float(at_least["after_sign"] or at_least["before_word"]), MAX_N)
    if compacted in _LESS_THAN_ONE:
        return 0.0
    if spt.SELF_SINKING_REMARK.search(compacted) or spt.REFUSAL_REMARK.search(compacted):
        return spt.n_value(None, None, compacted)
    return _n_from_number(_parse_decimal(compacted.removesuffix("回"), text))


def _n_from_fraction(fraction: re.Match[str], cell: str) -> float | None:
    blows = _parse_decimal(fraction["blows"], cell)
    penetration = _parse_decimal(fraction["penetration"], cell)
    unit = fraction["unit"] or _guess_penetration_unit(blows, penetration)
    penetration_cm = penetration / 10 if unit == "mm" else penetration
    if spt.check_short_run(0, blows, penetration_cm):
        raise InputError(
            f"「{excerpt(cell)}」は、打撃回数に対して貫入量が短すぎます。N値そのものを書いてください。",
            f'In "{excerpt(cell)}" the penetration is too short for so few blows. Write N itself.',
        )
    return spt.n_value(blows, penetration_cm)


def _guess_penetration_unit(blows: float, penetration: float) -> str:
    """Return "mm" for a penetration that is impossible in centimetres, and otherwise "cm"."""
    # No test runs 1.5 m, and none that takes 50 blows runs much more than 30 cm.
    if penetration >= 150 or (blows >= MAX_N and penetration > 45):
        return "mm"
    return "cm"


def _n_from_number(n: float) -> float | None:
    if n in spt.NO_VALUE_CODES:
        return None
    if n > _LARGEST_COUNTED_N and not _is_scaled_refusal(n):
        raise InputError(
            f"N値 {n:g} は大きすぎます。入力の誤りか、日付に変換された値かもしれません。"
            "50 を超えるなら 50 と書いてください。",
            f"An N of {n:g} is too large: a slip, or a value that became a date. For more than 50, write 50.",
        )
    return min(n, MAX_N)


def _is_scaled_refusal(n: float) -> bool:
    """Return whether an N is what 50 or 60 blows over a few centimetres give when they are scaled to 30 cm."""
    for blows in _REFUSAL_BLOWS:
        for run_cm in _SHORT_RUNS_CM:
            if abs(blows * spt.STANDARD_RUN_CM / run_cm - n) < 1:
                return True
    return False


# Positions

_DEGREE_SIGN_LOOKALIKES = str.maketrans("º˚゜", "°°°")
_ANGLE = re.compile(
    rf"""
    (?:北緯|東経|[ne])? \s* (?P<degrees>{NUMBER_PATTERN}) \s*
    (?: [°度:\s-] \s*
        (?: (?P<minutes>[\d.]+) \s*
            (?: ['′’分:\s-] \s*
                (?: (?P<seconds>[\d.]+) \s* (?:"|′′|''|”|秒)? )?
            )?
        )?
    )?
    \s* [ne]?
    """,
    re.VERBOSE,
)
_SMALLEST_PACKED_ANGLE = 200_000  # 20° 00′ 00″ as DDMMSS: the south of Japan


def parse_angle(text: str, packed: bool = False) -> float | None:
    """Return a latitude or a longitude in degrees.

    It may be typed in degrees, in degrees, minutes and seconds, or as DDMMSS.s, as surveyors write it. `packed`
    says that the heading announces the form DD.MMSS.

    >>> [parse_angle(text) for text in ("36°03′36″", "北緯36度3分36秒", "36 03 36", "360336.0", "36,06")]
    [36.06, 36.06, 36.06, 36.06, 36.06]
    """
    if is_empty(text):
        return None
    tidied = normalise_text(text.translate(_DEGREE_SIGN_LOOKALIKES)).lower().removeprefix("'")
    parts = _ANGLE.fullmatch(tidied.replace(",", "."))
    if parts is None:
        raise unreadable(text)
    degrees = _parse_decimal(parts["degrees"], text)
    if parts["minutes"] is None:
        return round(_degrees_from_one_number(degrees, packed), 10)
    minutes = _parse_decimal(parts["minutes"], text)
    seconds = _parse_decimal(parts["seconds"] or "0", text)
    return round(positions.from_sexagesimal(degrees, minutes, seconds), 10)


def _degrees_from_one_number(value: float, packed: bool) -> float:
    """Return the degrees that a number means, which may be decimal degrees, DDMMSS.s or DD.MMSS."""
    if packed and value < 1000:
        value = round(value * 10_000, 6)  # DD.MMSS to DDMMSS
    if value < _SMALLEST_PACKED_ANGLE:
        return positions.from_sexagesimal(value, 0.0, 0.0)
    degrees = value // 10_000
    minutes = value // 100 % 100
    seconds = value % 100
    return positions.from_sexagesimal(degrees, minutes, seconds)


def parse_coordinate(text: str, scale: float, decimal_comma: bool) -> float | None:
    """Return a plane coordinate in metres. It may have thousands separators.

    `decimal_comma` says that the file is of a kind in which 11.094,9 means 11,094.9.
    """
    digits = compact(text)
    if _WITH_THOUSANDS_SEPARATORS.fullmatch(digits) and ("." in digits or not decimal_comma):
        return parse_number(digits.replace(",", "")) * scale
    if decimal_comma and "," in digits:
        digits = digits.replace(".", "")
    return parse_measurement(digits, scale)
