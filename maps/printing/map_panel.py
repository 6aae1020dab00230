"""Draws one map on the page, with its boundaries, the names of its towns, its scale bar and its north arrow."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from reportlab.pdfgen.pathobject import PDFPathObject
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from ekijoka.figures.scene import INK
from ekijoka.text import Text
from maps.drawing.styles import AreaStyle, Pattern
from maps.printing.paper import BASELINE_DROP, WHITE, Box, Paper
from maps.zoning import mesh
from maps.zoning.polygons import to_multipolygon

NOT_ASSESSED_LOOK = AreaStyle((255, 255, 255), pattern=Pattern.DOTTED, ink=(130, 130, 130))

# A scale is given by its denominator, so a greater one shows the ground from farther away.
_ROUND_SCALE_STEPS = (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)
_CLOSEST_SCALE = 7000  # far enough away for neighbouring towns to be named, so that readers can find their way
_OVERVIEW_SCALE = 30_000  # beyond this, the lines are finer, and the names are smaller and fewer
_DISTRICTS_UP_TO_SCALE = 75_000  # from farther away, their lines would bury the zones

_MM_PER_M = 1000
_PADDING = 6  # between the extent and the frame
_LETTER_SPACING = 12.0
_LETTER_CLEARANCE = 1.1  # between a letter's middle and the edge of its zone
_LETTER_SIZE = 2.4
_MAX_SCALE_BAR_LENGTH = 50
_SCALE_TEXT_SIZE = 2.8

Town = tuple[str, float, float]  # name, latitude, longitude
StyledArea = tuple[AreaStyle, BaseGeometry]


class Geography(NamedTuple):
    """What every map on a sheet shows, whatever its theme. All of it is in degrees."""

    extent: tuple[float, float, float, float]  # west, south, east, north
    boundary: BaseGeometry | None
    districts: Sequence[BaseGeometry]
    towns: Sequence[Town]
    chosen: BaseGeometry | None = None  # the district that the sheet is for, unless it is for the whole city


class MapPanel:
    """A map that fills a box on the page, at the closest round scale that shows the whole extent."""

    def __init__(self, paper: Paper, box: Box, ground: Geography) -> None:
        self.paper = paper
        self.box = box
        self.ground = ground

        # Each of these arrays is a pair: east or across, then north or up.
        west, south, east, north = ground.extent
        self._map_centre = np.array([(west + east) / 2, (south + north) / 2])
        self._box_centre = np.array([box.right + box.left, box.top + box.bottom]) / 2
        metres_per_degree = _metres_per_degree(*self._map_centre)
        extent_mm = np.array([east - west, north - south]) * metres_per_degree * _MM_PER_M
        room_mm = np.array([box.right - box.left, box.top - box.bottom]) - 2 * _PADDING

        self.scale = _round_scale_up(max(*(extent_mm / room_mm), _CLOSEST_SCALE))
        self._mm_per_degree = metres_per_degree * _MM_PER_M / self.scale
        self._is_overview = self.scale > _OVERVIEW_SCALE

    def draw(self, areas: Sequence[StyledArea]) -> None:
        """Draw the map with these areas on it, which are in degrees. The rest of the city is shown as not assessed."""
        frame = self.paper.rectangle(self.box)
        with self.paper.clipped_to(frame):
            self._draw_contents(areas)
        self.paper.draw(frame, stroke=INK, width=0.3)
        self._draw_scale_bar()
        self._draw_north_arrow()

    def _to_page(self, shape: BaseGeometry) -> BaseGeometry:
        """Return a shape that is in degrees in the page's mm."""
        return shapely.transform(shape, lambda xy: (xy - self._map_centre) * self._mm_per_degree + self._box_centre)

    def _visible_part(self, area: BaseGeometry) -> BaseGeometry:
        """Return the part of an area that the panel shows, in the page's mm, without detail too fine to print."""
        # The cut runs just outside the frame, so that it does not show as an outline.
        window = shapely.box(*self.box).buffer(2)
        on_page = shapely.make_valid(self._to_page(area))
        return to_multipolygon(on_page.intersection(window)).simplify(0.03)

    def _outline(self, shape_on_page: BaseGeometry) -> PDFPathObject:
        rings = shapely.get_rings(shapely.get_parts(shape_on_page))
        return self.paper.path(np.round(shapely.get_coordinates(ring), 2).tolist() for ring in rings)

    def _draw_contents(self, areas: Sequence[StyledArea]) -> None:
        if self.ground.boundary:
            city = self._outline(self._visible_part(self.ground.boundary))
        else:
            city = self.paper.rectangle(self.box)
        self.paper.paint(city, NOT_ASSESSED_LOOK, self.box)

        visible_areas = []
        for style, area in areas:
            shape = self._visible_part(area)
            if not shape.is_empty:
                visible_areas.append((style, shape))
                outline = self._outline(shape)
                self.paper.paint(outline, style, self.box)
                self.paper.draw(outline, stroke="#444444", width=0.12)

        self._draw_districts()
        self.paper.draw(city, stroke=INK, width=0.45)
        if self.ground.chosen:
            self.paper.draw(self._outline(self._visible_part(self.ground.chosen)), stroke="#0017c1", width=0.9)
        self._write_labels(visible_areas)

    def _draw_districts(self) -> None:
        if self.scale > _DISTRICTS_UP_TO_SCALE:
            return
        line_width = 0.1 if self._is_overview else 0.2
        for district in self.ground.districts:
            shape = self._visible_part(district)
            if not shape.is_empty:
                self.paper.draw(self._outline(shape), stroke="#666666", width=line_width)

    def _write_labels(self, visible_areas: Sequence[StyledArea]) -> None:
        """Write the names of the towns, and then each area's letter wherever no name is."""
        keep_clear = []
        if self._is_overview:
            # From this far away, a name can hide a whole zone, and it must not hide one of level C.
            keep_clear = [shape for style, shape in visible_areas if style.letter == "C"]
        under_names = self._write_town_names(shapely.union_all(keep_clear))
        for style, shape in visible_areas:
            self._write_letters(style, shape.difference(under_names))

    def _write_town_names(self, keep_clear: BaseGeometry) -> BaseGeometry:
        """Write the name of each town that has room for it, and return the area that the names cover."""
        size = 2.5 if self._is_overview else 3.2
        min_gap = 7 if self._is_overview else 1.5
        frame = shapely.box(*self.box)
        name_boxes: list[BaseGeometry] = []
        # The towns of the chosen district come first, so that they are the last to be crowded out.
        for name, lat, lon in sorted(self.ground.towns, key=self._is_outside_chosen_district):
            ((x, y),) = self._to_page(shapely.Point(lon, lat)).coords
            half_width = self.paper.text_width(name, size) / 2
            name_box = shapely.box(x - half_width, y - size / 2, x + half_width, y + size / 2)
            if not frame.contains(name_box) or not name_box.disjoint(keep_clear):
                continue
            if shapely.dwithin(name_box, name_boxes, min_gap).any():
                continue
            name_boxes.append(name_box)
            self.paper.write(x, y - size * BASELINE_DROP, name, size, anchor="middle", halo=WHITE)
        return shapely.union_all(name_boxes)

    def _is_outside_chosen_district(self, town: Town) -> bool:
        if not self.ground.chosen:
            return True
        _, lat, lon = town
        return not shapely.contains_xy(self.ground.chosen, lon, lat)

    def _write_letters(self, style: AreaStyle, shape: BaseGeometry) -> None:
        """Write a style's letter on a lattice over the shape, and once in each patch that the lattice misses."""
        lattice_x, lattice_y = np.meshgrid(
            np.arange(self.box.left, self.box.right, _LETTER_SPACING),
            np.arange(self.box.bottom, self.box.top, _LETTER_SPACING),
        )
        # Shrinking the shape leaves only the patches that have room for a letter.
        patches = to_multipolygon(shape.buffer(-_LETTER_CLEARANCE, quad_segs=2))
        for patch in shapely.get_parts(patches):
            inside = shapely.contains_xy(patch, lattice_x, lattice_y)
            places = list(zip(lattice_x[inside], lattice_y[inside], strict=True))
            if not places:
                places = list(patch.representative_point().coords)
            for x, y in places:
                self.paper.write_letter(x, y, style, _LETTER_SIZE)

    def _draw_scale_bar(self) -> None:
        paper = self.paper
        metres = _scale_bar_metres(self.scale)
        length = metres * _MM_PER_M / self.scale
        x = self.box.left + 5
        y = self.box.bottom + 8

        backing = Box(self.box.left + 1, self.box.bottom + 1, x + max(length, 34) + 7, y + 6.5)
        whole_bar = Box(x, y, x + length, y + 1.3)
        left_half = whole_bar._replace(right=x + length / 2)
        paper.draw(paper.rectangle(backing), fill=WHITE)
        paper.draw(paper.rectangle(whole_bar), fill=WHITE, stroke=INK)
        paper.draw(paper.rectangle(left_half), fill=INK)

        distance = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres} m"
        ratio = Text(f"1:{self.scale:,.0f}（A3 で印刷時）", f"1:{self.scale:,.0f} on A3")
        paper.write(x, y + 2.4, "0", _SCALE_TEXT_SIZE, anchor="middle")
        paper.write(x + length, y + 2.4, distance, _SCALE_TEXT_SIZE, anchor="middle")
        paper.write(x, y - 4.4, ratio.in_language(paper.language), _SCALE_TEXT_SIZE)

    def _draw_north_arrow(self) -> None:
        paper = self.paper
        x = self.box.right - 9
        y = self.box.top - 19
        backing = Box(x - 5, y - 2, x + 5, y + 16)
        arrowhead = [(x, y + 10), (x + 3, y), (x, y + 2.5), (x - 3, y)]
        paper.draw(paper.rectangle(backing), fill=WHITE)
        paper.draw(paper.path([arrowhead]), fill=INK)
        paper.write(x, y + 11.3, "N", 3.8, anchor="middle", bold=True)


def _metres_per_degree(lon: float, lat: float) -> Floats:
    """Return the length in metres of a degree of longitude, and of a degree of latitude, at a place."""
    step = 1e-3  # degrees
    here, to_east, to_north = mesh.geocentric(np.array([lat, lat, lat + step]), np.array([lon, lon + step, lon]))
    step_lengths_m = np.linalg.norm([to_east - here, to_north - here], axis=1)
    return np.asarray(step_lengths_m * (1 / step))


def _round_scale_up(scale: float) -> float:
    """Return the closest round scale that shows at least as much ground.

    >>> _round_scale_up(21_300)
    25000.0
    """
    for power in range(3, 7):
        for step in _ROUND_SCALE_STEPS:
            round_scale: float = step * 10**power
            if round_scale >= scale:
                return round_scale
    return math.ceil(scale)


def _scale_bar_metres(scale: float) -> int:
    """Return the longest round distance that a scale bar has room for.

    >>> _scale_bar_metres(25_000)
    1000
    """
    distances_m: list[int] = []
    for power in range(1, 7):
        distances_m += [step * 10**power for step in (1, 2, 5)]
    return max(metres for metres in distances_m if metres * _MM_PER_M / scale <= _MAX_SCALE_BAR_LENGTH)
