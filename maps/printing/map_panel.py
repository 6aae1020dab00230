"""One map on the paper, with its scale and north."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from reportlab.pdfgen.pathobject import PDFPathObject
from shapely.geometry.base import BaseGeometry

from ekijoka.figures.scene import INK
from ekijoka.text import Text
from maps.drawing.styles import Look, Pattern
from maps.printing.paper import Box, Paper
from maps.zoning import mesh
from maps.zoning.polygons import polygons_in

UNASSESSED = Look((255, 255, 255), "", Pattern.DOTTED, (130, 130, 130))
_SCALES = [step * 10**power for power in range(3, 7) for step in (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9)]
_LARGEST_SCALE = 7000  # so that neighbouring towns are named, to find one's way by
_DISTRICTS_UP_TO = 75_000  # from farther their lines bury the zones
_LETTER_STEP, _NAME_SIZE = 12.0, 2.5


class Ground(NamedTuple):
    """In degrees."""

    extent: tuple[float, float, float, float]  # west, south, east, north
    boundary: BaseGeometry | None
    districts: Sequence[BaseGeometry]
    towns: Sequence[tuple[str, float, float]]  # name, lat, lon
    chosen: BaseGeometry | None = None  # the district that the sheet is for


class MapPanel:
    def __init__(self, paper: Paper, box: Box, ground: Ground) -> None:
        self.paper, self.box, self.ground = paper, box, ground
        west, south, east, north = ground.extent
        self.middle = np.array([(west + east) / 2, (south + north) / 2])
        lon, lat = self.middle
        space = mesh.in_space(lat + np.array([0, 0, 1e-3]), lon + np.array([0, 1e-3, 0]))
        metres_a_degree = np.linalg.norm(space[1:] - space[0], axis=1) * 1e3
        size = np.subtract(box[2:], box[:2]) - 12
        needed = max(*((east - west, north - south) * metres_a_degree * 1000 / size), _LARGEST_SCALE)
        self.scale = next((each for each in _SCALES if each >= needed), math.ceil(needed))
        self.mm_a_degree = metres_a_degree * 1000 / self.scale

    def _on_paper(self, shape: BaseGeometry) -> BaseGeometry:
        centre = np.add(self.box[2:], self.box[:2]) / 2
        return shapely.transform(shape, lambda xy: (xy - self.middle) * self.mm_a_degree + centre)

    def _seen(self, area: BaseGeometry) -> BaseGeometry:
        frame = shapely.box(*self.box).buffer(2)
        return polygons_in(shapely.make_valid(self._on_paper(area)).intersection(frame)).simplify(0.03)

    def _path(self, seen: BaseGeometry) -> PDFPathObject:
        rings = shapely.get_rings(shapely.get_parts(seen))
        return self.paper.path(np.round(shapely.get_coordinates(ring), 2).tolist() for ring in rings)

    def draw(self, areas: Sequence[tuple[Look, BaseGeometry]]) -> None:
        frame = self.paper.rectangle(self.box)
        self.paper.within(frame, lambda: self._contents(areas))
        self.paper.draw(frame, stroke=INK, width=0.3)
        self._scale_and_north()

    def _contents(self, areas: Sequence[tuple[Look, BaseGeometry]]) -> None:
        paper, ground = self.paper, self.ground
        city = self._path(self._seen(ground.boundary)) if ground.boundary else paper.rectangle(self.box)
        paper.paint(city, UNASSESSED, self.box)
        seen = [(look, shape) for look, area in areas if not (shape := self._seen(area)).is_empty]
        for look, shape in seen:
            path = self._path(shape)
            paper.paint(path, look, self.box)
            paper.draw(path, stroke="#444444", width=0.12)
        for district in map(self._seen, ground.districts if self.scale <= _DISTRICTS_UP_TO else []):
            if not district.is_empty:
                paper.draw(self._path(district), stroke="#666666", width=0.1 if self.scale > 30_000 else 0.2)
        paper.draw(city, stroke=INK, width=0.45)
        if ground.chosen:
            paper.draw(self._path(self._seen(ground.chosen)), stroke="#0017c1", width=0.9)
        # From afar a name would hide whole zones, and must not hide the worst.
        worst = [shape for look, shape in seen if look.letter == "C" and self.scale > 30_000]
        names = self._names(shapely.union_all(worst))
        for look, shape in seen:
            self._letters(look, shape.difference(names))

    def _letters(self, look: Look, shape: BaseGeometry) -> None:
        """On a lattice, and once in each patch that has room and that the lattice misses."""
        left, bottom, right, top = self.box
        grid = np.meshgrid(np.arange(left, right, _LETTER_STEP), np.arange(bottom, top, _LETTER_STEP))
        x, y = (each.ravel() for each in grid)
        for patch in shapely.get_parts(polygons_in(shape.buffer(-1.1, 2))):
            inside = shapely.contains_xy(patch, x, y)
            for place in list(zip(x[inside], y[inside], strict=True)) or patch.representative_point().coords:
                self.paper.letter(place[0], place[1], look, 2.4)

    def _names(self, kept_clear: BaseGeometry) -> BaseGeometry:
        """Returns the room that they take."""
        taken: list[BaseGeometry] = []
        frame, chosen = shapely.box(*self.box), self.ground.chosen
        gap = 7 if self.scale > 30_000 else 1.5
        for name, lat, lon in sorted(
            self.ground.towns, key=lambda t: not (chosen and shapely.contains_xy(chosen, t[2], t[1]))
        ):
            x, y = self._on_paper(shapely.Point(lon, lat)).coords[0]
            size = _NAME_SIZE if self.scale > 30_000 else 3.2
            half = self.paper.width_of(name, size) / 2
            room = shapely.box(x - half, y - size / 2, x + half, y + size / 2)
            if frame.contains(room) and room.disjoint(kept_clear) and not shapely.dwithin(room, taken, gap).any():
                taken.append(room)
                self.paper.write(x, y - size * 0.36, name, size, anchor="middle", halo="#ffffff")
        return shapely.union_all(taken)

    def _scale_and_north(self) -> None:
        paper, (left, bottom, right, top) = self.paper, self.box
        metres = max(s * 10**p for p in range(1, 7) for s in (1, 2, 5) if s * 10**p * 1000 / self.scale <= 50)
        length, x, y = metres * 1000 / self.scale, left + 5, bottom + 8
        paper.draw(paper.rectangle((left + 1, bottom + 1, x + max(length, 34) + 7, y + 6.5)), "#ffffff")
        paper.draw(paper.rectangle((x, y, x + length, y + 1.3)), "#ffffff", INK)
        paper.draw(paper.rectangle((x, y, x + length / 2, y + 1.3)), INK)
        paper.write(x, y + 2.4, "0", 2.8, anchor="middle")
        paper.write(
            x + length, y + 2.4, f"{metres / 1000:g} km" if metres >= 1000 else f"{metres} m", 2.8, anchor="middle"
        )
        ratio = Text(f"1:{self.scale:,.0f}（A3 で印刷時）", f"1:{self.scale:,.0f} on A3")
        paper.write(x, y - 4.4, ratio.of(paper.language), 2.8)
        x, y = right - 9, top - 19
        paper.draw(paper.rectangle((x - 5, y - 2, x + 5, y + 16)), "#ffffff")
        paper.draw(paper.path([[(x, y + 10), (x + 3, y), (x, y + 2.5), (x - 3, y)]]), INK)
        paper.write(x, y + 11.3, "N", 3.8, anchor="middle", halo=INK)
