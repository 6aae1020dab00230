"""How roads, railways, rivers, boundaries and past liquefaction are drawn, on a map and in its legend."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from ekijoka.figures.scene import INK
from maps.city.coordinate_systems import Shapes
from maps.city.overlays import RoadKind
from maps.drawing import styles
from maps.printing.paper import WHITE, Paper


class Stroke(NamedTuple):
    """One pass of the pen along a line."""

    colour: str
    width: float
    dashes: Sequence[float] = ()  # the lengths of dashes and gaps in turn


class LineStyle(NamedTuple):
    """The strokes that are drawn along a line, one over the other, and the tint of an area that it encloses."""

    strokes: Sequence[Stroke]
    tint: str = ""
    tint_opacity: float = 1

    def draw(self, paper: Paper, shapes: Shapes, thickness: float = 1) -> None:
        """Draw lines and areas that are in the page's mm. `thickness` multiplies the width of every stroke."""
        dimensions = shapely.get_dimensions(shapes)
        areas = shapes[dimensions == 2]
        if self.tint:
            for area in areas:  # one by one, since areas that overlap within one path would cancel out
                paper.draw(paper.outline(area), fill=self.tint, opacity=self.tint_opacity)

        paths = [paper.outline(areas), paper.trace(shapes[dimensions == 1])]
        for stroke in self.strokes:
            dashes = [length * thickness for length in stroke.dashes]
            for path in paths:
                paper.draw(path, stroke=stroke.colour, width=stroke.width * thickness, dashes=dashes)


_ROAD_GREY = "#4a4a4a"
_RIVER_BLUE = "#2f6db5"
_HISTORY_COLOUR = styles.to_hex(styles.HISTORY_COLOUR)

# In the order in which they are drawn.
ROADS = {
    RoadKind.RIVER: LineStyle([Stroke(_RIVER_BLUE, 0.45)], tint=_RIVER_BLUE, tint_opacity=0.3),
    RoadKind.ROAD: LineStyle([Stroke(_ROAD_GREY, 0.16)]),
    RoadKind.MAIN_ROAD: LineStyle([Stroke(_ROAD_GREY, 1.1), Stroke(WHITE, 0.6)]),
    RoadKind.RAILWAY: LineStyle([Stroke(INK, 0.8), Stroke(WHITE, 0.45, dashes=(2.5, 2.5))]),
}
DISTRICT = LineStyle([Stroke("#666666", 0.16)])
CHOSEN_DISTRICT = LineStyle([Stroke(WHITE, 1.4), Stroke("#0017c1", 0.8)])
BOUNDARY = LineStyle([Stroke(WHITE, 0.9), Stroke(INK, 0.55, dashes=(3.5, 0.8, 0.6, 0.8))])
HISTORY = LineStyle(
    [Stroke(WHITE, 1.3), Stroke(_HISTORY_COLOUR, 0.75)], tint=_HISTORY_COLOUR, tint_opacity=styles.HISTORY_FILL_OPACITY
)
