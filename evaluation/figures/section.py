"""The figure of a cross-section: the boreholes near a line, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from boreholes.logs.model import MAX_N, Log
from boreholes.logs.soil_book import SoilBook
from ekijoka.figures.plot import GRID_COLOUR, MUTED_COLOUR, Axis, MarkerShape, Panel, Pen, add_legend
from ekijoka.figures.scene import INK, Label, Scene, Shape, box, line, truncate_to_width
from ekijoka.text import Text
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.verdicts import Verdict
from evaluation.figures.log_drawing import (
    GROUP_STYLES,
    LIQUEFIED_COLOUR,
    WATER_COLOUR,
    LegendEntry,
    n_values,
    outlined_box,
    paint_strata,
)
from evaluation.figures.rank_chart import LEVEL_TINTS

_MIN_WIDTH = 1040
_HEIGHT = 520
_PANEL_LEFT = 60
_PANEL_TOP = 62  # the boreholes' names and ranks stand above it
_PANEL_BOTTOM = 478

# From left to right, a borehole shows its soils, a bar for what liquefies, and its N.
_SOIL_WIDTH = 14
_BAR_WIDTH = 7
_N_WIDTH = 30
_PITCH = 62  # the least distance from one borehole to the next

_DEEPEST_M = 30  # of each log that is drawn
_WHITE = "#ffffff"
_NO_RANK_TINT = "#e8e8e8"


class Station(NamedTuple):
    """A borehole on a cross-section."""

    along_m: float  # its distance along the line
    log: Log
    verdict: Verdict


def section_figure(
    stations: Sequence[Station], length_m: float, book: SoilBook, by_elevation: bool, language: str
) -> Scene:
    """Draw a cross-section. The stations must be in order along the line, and have elevations if `by_elevation`.

    Boreholes that would overlap are moved aside, with a leader to their true place.
    """
    description = Text("地盤の断面図", "A cross-section of the ground")
    width = max(_MIN_WIDTH, 140 + _PITCH * len(stations))
    scene = Scene(width, _HEIGHT, description.in_language(language))

    distance_label = Text("始点からの距離 (m)", "Distance from the start (m)")
    distance_axis = Axis(0, length_m, distance_label.in_language(language), max_ticks=10)
    height_axis = _height_axis(stations, by_elevation, language)
    panel = Panel(scene, (_PANEL_LEFT, _PANEL_TOP, width - 24, _PANEL_BOTTOM), distance_axis, height_axis)
    panel.draw_frame(grid=False)
    for height_m, _ in height_axis.ticks():
        panel.draw_horizontal_line(height_m, Pen(GRID_COLOUR, width=0.6))

    true_xs = panel.scene_x([station.along_m for station in stations]).tolist()
    lefts = _spread_out(true_xs, first=panel.left + 12, last=panel.right - _PITCH + 4)
    for position, station in enumerate(stations):
        column = _Column(panel, station, left=lefts[position], surface_m=_surface_height(station, by_elevation))
        column.draw_leader(true_xs[position])
        column.draw_soils(book)
        column.draw_liquefaction()
        column.draw_n(book)
        column.draw_water()
        column.draw_heading(position + 1, language)

    add_legend(scene, _legend(language), _PANEL_LEFT)
    return scene


def _surface_height(station: Station, by_elevation: bool) -> float:
    """Return the height in m at which a borehole begins: its elevation, or 0 where the surface is levelled."""
    if not by_elevation:
        return 0.0
    return station.log.elevation_m or 0.0


def _drawn_depth(station: Station) -> float:
    """Return the depth in m down to which a borehole is drawn."""
    return min(station.log.bottom_m, _DEEPEST_M)


def _height_axis(stations: Sequence[Station], by_elevation: bool, language: str) -> Axis:
    """Return an axis that holds every borehole, with room under them for the leaders."""
    highest_m = max(_surface_height(station, by_elevation) for station in stations) + 1
    lowest_m = min(_surface_height(station, by_elevation) - _drawn_depth(station) for station in stations)
    leader_room_m = 0.14 * (highest_m - lowest_m)
    label = Text("標高 (m)", "Elevation (m)") if by_elevation else Text("地表からの高さ (m)", "From the surface (m)")
    return Axis(lowest_m - leader_room_m, highest_m, label.in_language(language), max_ticks=10)


def _spread_out(wanted_xs: list[float], first: float, last: float) -> list[float]:
    """Move ascending positions so that they lie between `first` and `last`, at least one pitch apart.

    >>> _spread_out([100, 101, 300], 0, 280)
    [100.0, 162.0, 280.0]
    """
    # With a pitch taken off for each earlier position, the positions only need to ascend.
    offsets = _PITCH * np.arange(len(wanted_xs), dtype=float)
    reduced = np.maximum(np.array(wanted_xs) - offsets, first)
    pushed_right = np.maximum.accumulate(reduced)
    held_in = np.minimum(pushed_right, last - offsets[-1])
    return [float(x) for x in held_in + offsets]


@dataclass
class _Column:
    """One borehole at its place in the section's panel."""

    panel: Panel
    station: Station
    left: float  # of its soils
    surface_m: float

    @property
    def _middle(self) -> float:
        return self.left + _SOIL_WIDTH / 2

    @property
    def _bar_left(self) -> float:
        return self.left + _SOIL_WIDTH

    @property
    def _bar_right(self) -> float:
        return self._bar_left + _BAR_WIDTH

    def _y(self, depth_m: float) -> float:
        return float(self.panel.scene_y(self.surface_m - depth_m))

    def draw_leader(self, true_x: float) -> None:
        """Draw a line from the borehole's foot to its true place on the distance axis."""
        foot = (self._middle, self._y(_drawn_depth(self.station)))
        bend = (self._middle, self.panel.bottom - 44)
        self.panel.scene.add(line(foot, bend, (true_x, self.panel.bottom), colour=MUTED_COLOUR, width=0.5))

    def draw_soils(self, book: SoilBook) -> None:
        """Paint the strata, on a panel that ends at the drawn depth and so cuts them off there."""
        panel = self.panel
        depth_m = _drawn_depth(self.station)
        area = (self.left, panel.top, self.left, self._y(depth_m))
        height_axis = panel.y._replace(start=self.surface_m - depth_m)
        cut_panel = Panel(panel.scene, area, panel.x, height_axis)
        paint_strata(cut_panel, self.station.log, book, self.left, self._bar_left, self.surface_m)

    def draw_liquefaction(self) -> None:
        """Draw the bar: coloured where a slice liquefies, and white elsewhere only if the borehole has a rank."""
        scene = self.panel.scene
        verdict = self.station.verdict
        if verdict.rank:
            judged_m = min(self.station.log.bottom_m, JUDGED_DEPTH_M)
            scene.add(outlined_box(self._bar_left, self._y(0), self._bar_right, self._y(judged_m), _WHITE))
        for row in verdict.slices:
            if row.liquefies:
                top = self._y(row.top_m)
                bottom = self._y(row.bottom_m)
                scene.add(box(self._bar_left, top, self._bar_right, bottom, LIQUEFIED_COLOUR))

    def draw_n(self, book: SoilBook) -> None:
        """Draw N against depth, to the right of the bar."""
        scene = self.panel.scene
        points = []
        for value in n_values(self.station.log, book):
            if value.depth_m <= _drawn_depth(self.station):
                x = self._bar_right + 2 + value.n / MAX_N * _N_WIDTH
                points.append((x, self._y(value.depth_m)))
        if len(points) > 1:
            scene.add(line(*points, width=0.8))
        for x, y in points:
            scene.add(Pen(size=0.9).marker(x, y))

    def draw_water(self) -> None:
        """Draw the design water table as a line and a triangle, which is hollow where the level is assumed."""
        verdict = self.station.verdict
        if verdict.design_water_m is None or verdict.design_water_m >= _drawn_depth(self.station):
            return
        y = self._y(verdict.design_water_m)
        triangle = [(self.left - 8, y - 6), (self.left - 1, y - 6), (self.left - 4.5, y)]
        fill = _WHITE if verdict.water_assumed else WATER_COLOUR
        self.panel.scene.add(line((self.left - 8, y), (self._bar_right, y), colour=WATER_COLOUR, width=1.4))
        self.panel.scene.add(Shape(triangle, fill, WATER_COLOUR))

    def draw_heading(self, number: int, language: str) -> None:
        """Write the borehole's number, name and rank above the panel, with a dashed line down to its surface."""
        verdict = self.station.verdict
        tint = LEVEL_TINTS[verdict.rank.level] if verdict.rank else _NO_RANK_TINT
        name = truncate_to_width(self.station.log.name, 10, _PITCH - 4)
        text_x = self.left + 20
        self.panel.scene.add(
            line((self._middle, 58), (self._middle, self._y(0)), colour=MUTED_COLOUR, width=0.5, dashed=True),
            Label(text_x, 16, str(number), "middle", size=11),
            Label(text_x, 32, name, "middle", size=10),
            box(self.left - 8, 39, self.left + 48, 56, tint, MUTED_COLOUR),
            Label(text_x, 52, _rank_label(verdict, language), "middle", size=11),
        )


def _rank_label(verdict: Verdict, language: str) -> str:
    if verdict.rank is None:
        return Text("判定なし", "No rank").in_language(language)
    if verdict.basis == 10:
        return f"{verdict.rank} PL10"
    return str(verdict.rank)


def _legend(language: str) -> list[LegendEntry]:
    entries: list[tuple[Text, Pen | str]] = [(style.name, style.colour) for style in GROUP_STYLES.values()]
    entries += [
        (Text("液状化する層", "Liquefies"), LIQUEFIED_COLOUR),
        (Text("液状化しない層（帯のない範囲は不明）", "Does not (no bar: not known)"), _WHITE),
        (Text("地下水位（白抜きは仮定）", "Water table (hollow: assumed)"), Pen(WATER_COLOUR, width=1.4)),
        (Text("N値（0～50）", "N (0 to 50)"), Pen(INK, width=0.8, mark=MarkerShape.DISC, size=1.2)),
    ]
    return [(name.in_language(language), symbol) for name, symbol in entries]
