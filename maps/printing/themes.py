"""What the risk map and the tendency map each draw over the geography."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from evaluation.engine.ranks import Level
from maps.drawing import styles
from maps.drawing.styles import AreaStyle
from maps.printing.content import Features, RankedBorehole
from maps.zoning.polygons import Zone
from maps.zoning.support import Support

StyledArea = tuple[AreaStyle, BaseGeometry]

OUTLINE_MM_PER_PX = 0.22
# A copier without colour keeps only lightness, so on paper the levels are spread farther apart than on a screen, and
# ground that is not assessed is told from level A by a darker pattern.
_LEVEL_COLOURS = {Level.A: (206, 233, 255), Level.B: (255, 174, 76), Level.C: (255, 104, 62)}
_STIPPLES = {Level.A: (75, 120, 170), Level.B: (150, 85, 10), Level.C: (125, 20, 0)}
NOT_ASSESSED = styles.NOT_ASSESSED._replace(colour=(250, 250, 250), ink=(150, 150, 150))
_TENDENCY_OUTLINE = (120, 90, 130)


class Theme(NamedTuple):
    """The areas and the points of one kind of map. Areas run from the mildest to the most severe."""

    fills: Sequence[StyledArea]
    outlines: Sequence[StyledArea]
    boreholes: Features[RankedBorehole] = Features()


def zone_style(level: Level, basis: int, support: Support | None = None) -> AreaStyle:
    """Return the style of a zone on paper."""
    style = styles.zone_style(level, basis)._replace(colour=_LEVEL_COLOURS[level])
    if support is Support.FAR:
        return style._replace(stipple=_STIPPLES[level])
    return style


def build_risk_theme(zones: Sequence[Zone], boreholes: Features[RankedBorehole]) -> Theme:
    """Return the theme of the risk map. A level has one outline, whatever the basis and the support of its zones."""
    fills: list[StyledArea] = []
    outlines: list[StyledArea] = []
    for level in Level:
        zones_of_level = [zone for zone in zones if zone.level == level]
        for zone in zones_of_level:
            fills.append((zone_style(level, zone.basis, zone.support), zone.area))
        outlines.append((zone_style(level, 20), shapely.union_all([zone.area for zone in zones_of_level])))
    return Theme(fills, outlines, boreholes)


def build_tendency_theme(tendencies: Mapping[int, BaseGeometry]) -> Theme:
    """Return the theme of the tendency map, from the area of each class."""
    areas = []
    for tendency in sorted(tendencies, reverse=True):
        style = styles.TENDENCIES[tendency]._replace(outline=_TENDENCY_OUTLINE)
        areas.append((style, tendencies[tendency]))
    return Theme(fills=areas, outlines=areas)
