"""The units that a header may state, and their factors to the units of a Log."""

import re
from functools import lru_cache

from boreholes.readers.table.columns import (
    BRACKETED,
    GROUND_LEVEL,
    PACKED_DEGREES,
    PLANE_ZONE,
    POSITION_COLUMNS,
    TOKYO_DATUM,
    WORLD_DATUM,
    Column,
    Heading,
    normalise_header,
)
from ekijoka.numbers import normalise_text
from ekijoka.problems import InputError
from ekijoka.text import excerpt

_GRAVITY = 9.8  # turns a density in g/cm³ into a unit weight in kN/m³
_DEGREE_UNITS = {"度": 1.0}
_COORDINATE_UNITS = {"m": 1.0, "km": 1000.0}
_DEPTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_PERCENT_UNITS = {"%": 1.0, "pct": 1.0}
_GRAIN_SIZE_UNITS = {"mm": 1.0, "μm": 0.001, "um": 0.001, "cm": 10.0}

# Each unit is in its normalised spelling. The note of a column that is not listed here is ignored.
COLUMN_UNITS: dict[Column, dict[str, float]] = {
    Column.LAT: _DEGREE_UNITS,
    Column.LON: _DEGREE_UNITS,
    Column.X: _COORDINATE_UNITS,
    Column.Y: _COORDINATE_UNITS,
    Column.WATER: _DEPTH_UNITS,
    Column.TOP: _DEPTH_UNITS,
    Column.BOTTOM: _DEPTH_UNITS,
    Column.THICKNESS: _DEPTH_UNITS,
    Column.DEPTH: _DEPTH_UNITS,
    Column.START: _DEPTH_UNITS,
    Column.END: _DEPTH_UNITS,
    Column.N: {"回": 1.0, "回/30cm": 1.0, "blows": 1.0},
    Column.PENETRATION: {"cm": 1.0, "mm": 0.1, "m": 100.0},
    Column.WSW: {"kn": 1.0, "n": 0.001, "kg": 0.01, "kgf": 0.01},  # the standard counts 100 kg as 1 kN
    Column.QT: {"mpa": 1.0, "mn/m2": 1.0, "kpa": 0.001, "kn/m2": 0.001, "kgf/cm2": 0.098},
    Column.UNIT_WEIGHT: {
        "kn/m3": 1.0,
        "g/cm3": _GRAVITY,
        "t/m3": _GRAVITY,
        "tf/m3": _GRAVITY,
        "mg/m3": _GRAVITY,
        "gf/cm3": _GRAVITY,
        "kg/m3": _GRAVITY / 1000,
        "kgf/m3": _GRAVITY / 1000,
    },
    Column.FC: _PERCENT_UNITS,
    Column.CLAY: _PERCENT_UNITS,
    Column.SILT: _PERCENT_UNITS,
    Column.SAND: _PERCENT_UNITS,
    Column.GRAVEL: _PERCENT_UNITS,
    Column.IP: _PERCENT_UNITS,
    Column.D50: _GRAIN_SIZE_UNITS,
    Column.D10: _GRAIN_SIZE_UNITS,
}
_DENSITY_NAMES = {"density", "wetdensity", "湿潤密度", "ρt"}  # in g/cm³ unless they say otherwise

# What the heading of a position may say besides a unit of length.
_POSITION_REMARK = re.compile(
    "|".join(
        [
            PACKED_DEGREES.pattern,
            TOKYO_DATUM.pattern,
            WORLD_DATUM.pattern,
            PLANE_ZONE.pattern,
            "平面直角|座標系?",  # the plane rectangular system
            r"(?:10|十)進[法数]?|度|分|秒|[°′″'\"]|deg(?:rees?)?|dms|decimal|d+mmss",  # the form of an angle
            "[北東][緯経]?|north|east|[ne]$",  # the axis
            "[・,/]",  # what separates these
        ]
    )
)
_ANY_BRACKET = re.compile(r"[()\[\]【】〔〕]")
_UNIT_ALONE = re.compile(r"(?:g\.?l\.?[-+±]?)?(?:[a-zμ]{1,3}(?:/c?m[23]?)?|%|[度分秒°′″]|回|-)?")


def has_known_unit(heading: Heading) -> bool:
    """Return whether `unit_scale` understands a heading."""
    try:
        unit_scale(heading)
    except InputError:
        return False
    return True


@lru_cache(maxsize=4096)
def unit_scale(heading: Heading) -> float:
    """Return the factor from the unit of a heading to ours.

    A note that is not understood may change the meaning of the column, as T.P. does, so it is refused.
    """
    units = COLUMN_UNITS.get(heading.column)
    if units is None:
        return 1.0
    unit = _unit_in_note(heading)
    scale = units.get(unit) if unit else _default_scale(heading)
    if scale is None:
        raise InputError(
            f"見出し「{excerpt(heading.words)}」の単位や注記を読めません。使える単位: {'、'.join(units)}。",
            f'The unit of the header "{excerpt(heading.words)}" is not known. Use one of: {", ".join(units)}.',
        )
    return scale


def _unit_in_note(heading: Heading) -> str:
    """Return what is left of a heading's note without the remarks that are understood elsewhere."""
    remark = _POSITION_REMARK if heading.column in POSITION_COLUMNS else GROUND_LEVEL
    return remark.sub("", heading.note).strip(",-")


def _default_scale(heading: Heading) -> float | None:
    """Return the factor for a heading that states no unit, or None if it has to state one."""
    name = normalise_header(BRACKETED.sub("", normalise_text(heading.words)))
    # Older cone reports are in kgf/cm², whose figures would pass for ten times as many MPa.
    if heading.column is Column.QT and not name.endswith("qt"):
        return None
    if name in _DENSITY_NAMES:
        return _GRAVITY
    return 1.0


def parse_lone_unit(words: str) -> str | None:
    """Return the unit in a cell that holds nothing else, as in the row under a header, or else None.

    >>> parse_lone_unit("(kN/m³)"), parse_lone_unit(""), parse_lone_unit("細砂")
    ('kn/m3', '', None)
    """
    unit = _ANY_BRACKET.sub("", normalise_header(words))
    if _UNIT_ALONE.fullmatch(unit):
        return unit
    return None
