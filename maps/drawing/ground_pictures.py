"""Simple pictures of the ground for residents: a boring, and a house that has sunk into the ground.

Lengths without a unit in their name are in the scene's pixels, and y runs downward.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.figures.scene import INK, Label, Scene, Shape, box, line, transform_shapes
from ekijoka.text import Text
from evaluation.engine.slice_rows import SliceRow
from evaluation.engine.verdicts import Verdict
from evaluation.house.sinking import Sinking

SAND = "#f0e2b0"
CLAY = "#c9c2b4"
FIRM = "#9d9a92"
LIQUEFIED = "#ff7a3d"
WATER = "#0b57b8"
_GREY = "#666666"
_WARNING_RED = "#a82c00"

# The name and the colour of each group of soils.
_SOILS = {
    SoilGroup.SAND: (Text("砂", "Sand"), SAND),
    SoilGroup.GRAVEL: (Text("砂れき", "Gravel"), "#d8c48a"),
    SoilGroup.FINE: (Text("粘土・シルト", "Clay or silt"), CLAY),
    SoilGroup.ROCK: (Text("岩", "Rock"), FIRM),
    SoilGroup.PAVEMENT: (Text("舗装", "Pavement"), FIRM),
}
_MAY_LIQUEFY = Text("液状化のおそれ", "May liquefy")
_WATER_TABLE = Text("地下水位", "Water table")
_ASSUMED_WATER_TABLE = Text("地下水位(仮定)", "Water (assumed)")

_SCENE_WIDTH = 340
_COLUMN_LEFT = 42  # the depth scale is to the left of the soil column
_COLUMN_RIGHT = 232
_NOTES_LEFT = _COLUMN_RIGHT + 9
_BOTTOM_MARGIN = 8
_LINE_HEIGHT = 15
_TO_BASELINE = 4  # from the middle of a line of text

_STOREY_HEIGHT_M = 2.6
_LEAST_VISIBLE_SINKING_M = 0.02


class Band(NamedTuple):
    """A run of slices that are of one group of soils, and of which all liquefy or none does."""

    top_m: float
    bottom_m: float
    group: SoilGroup
    liquefies: bool


def merge_into_bands(log: Log, slices: Sequence[SliceRow], book: SoilBook) -> list[Band]:
    """Merge a boring's slices into bands. A band names only its group, because a log's own words may name the site."""
    group_by_stratum = [book.soil(stratum.name).soil_class.group for stratum in log.strata]

    def appearance(row: SliceRow) -> tuple[SoilGroup, bool]:
        return group_by_stratum[row.stratum], row.liquefies

    merged = []
    for (group, liquefies), run in groupby(slices, key=appearance):
        rows = list(run)
        merged.append(Band(top_m=rows[0].top_m, bottom_m=rows[-1].bottom_m, group=group, liquefies=liquefies))
    return merged


def house_shapes(width_m: float, foundation_height_m: float, storeys: int = 2) -> list[Shape]:
    """Return the shapes of a house, with the roof last. They are in metres from its middle at ground level."""
    half_width = width_m / 2
    ground_floor = -foundation_height_m
    eaves = ground_floor - _STOREY_HEIGHT_M * storeys
    foundation = box(-half_width, ground_floor, half_width, 0.2, "#777777", INK)
    walls = box(-half_width, eaves, half_width, ground_floor, "#ffffff", INK)
    windows = []
    for storey in range(storeys):
        floor = ground_floor - _STOREY_HEIGHT_M * storey
        for x in (-half_width / 2, half_width / 2):
            windows.append(box(x - width_m / 9, floor - 2.0, x + width_m / 9, floor - 0.9, "#cfe6f7", INK))
    roof = Shape([(-half_width - 0.5, eaves), (0, eaves - 1.6), (half_width + 0.5, eaves)], "#56657a", INK)
    return [foundation, walls, *windows, roof]


@dataclass
class _SoilColumn:
    """Draws a column of soil into a scene, with a depth scale on its left and notes on its right."""

    scene: Scene
    surface_y: float
    px_per_m: float
    language: str

    def y_at(self, depth_m: float) -> float:
        return self.surface_y + depth_m * self.px_per_m

    def draw(self, soil_bands: list[Band], verdict: Verdict, covered_m: float = 0.0) -> None:
        """Draw as much of the ground as fits. No soil is named above `covered_m`, where a house hides it."""
        room_m = (self.scene.height - self.surface_y - _BOTTOM_MARGIN) / self.px_per_m
        depth_m = min(soil_bands[-1].bottom_m, room_m)
        visible_bands = []
        for band in soil_bands:
            if band.top_m < depth_m:
                visible_bands.append(band._replace(bottom_m=min(band.bottom_m, depth_m)))

        for band in visible_bands:
            self._draw_band(band, covered_m)
        self._draw_depth_scale(depth_m)
        first_free_y = self.surface_y
        if verdict.water_m <= depth_m:
            self._draw_water_table(verdict)
            first_free_y = self.y_at(verdict.water_m) + _LINE_HEIGHT
        self._note_liquefying_bands(visible_bands, first_free_y)

    def _draw_band(self, band: Band, covered_m: float) -> None:
        name, soil_colour = _SOILS[band.group]
        top = self.y_at(band.top_m)
        bottom = self.y_at(band.bottom_m)
        fill = LIQUEFIED if band.liquefies else soil_colour
        self.scene.add(box(_COLUMN_LEFT, top, _COLUMN_RIGHT, bottom, fill, _GREY))

        uncovered_top = max(top, self.y_at(covered_m))
        has_room_for_name = bottom - uncovered_top >= _LINE_HEIGHT - 2
        if has_room_for_name:
            baseline = (uncovered_top + bottom) / 2 + _TO_BASELINE
            self.scene.add(Label(_COLUMN_LEFT + 6, baseline, name.in_language(self.language), size=12))

    def _draw_depth_scale(self, depth_m: float) -> None:
        step_m = 5 if depth_m > 8 else 2
        for tick_m in range(0, math.floor(depth_m) + 1, step_m):
            y = self.y_at(tick_m)
            self.scene.add(line((_COLUMN_LEFT - 4, y), (_COLUMN_LEFT, y)))
            self.scene.add(Label(_COLUMN_LEFT - 7, y + _TO_BASELINE, f"{tick_m} m", anchor="end", size=12))

    def _draw_water_table(self, verdict: Verdict) -> None:
        y = self.y_at(verdict.water_m)
        name = _ASSUMED_WATER_TABLE if verdict.water_assumed else _WATER_TABLE
        self.scene.add(line((_COLUMN_LEFT, y), (_COLUMN_RIGHT + 6, y), colour=WATER, width=2, dashed=True))
        self.scene.add(Label(_NOTES_LEFT, y + _TO_BASELINE, name.in_language(self.language), colour=WATER))

    def _note_liquefying_bands(self, soil_bands: list[Band], first_free_y: float) -> None:
        """Write a note beside each band that liquefies, unless earlier notes would push it more than a line down."""
        for band in soil_bands:
            middle_y = self.y_at((band.top_m + band.bottom_m) / 2)
            if not band.liquefies or middle_y + _LINE_HEIGHT < first_free_y:
                continue
            note_y = max(middle_y, first_free_y)
            words = _MAY_LIQUEFY.in_language(self.language)
            self.scene.add(line((_COLUMN_RIGHT, middle_y), (_COLUMN_RIGHT + 7, note_y)))
            self.scene.add(Label(_NOTES_LEFT, note_y + _TO_BASELINE, words, colour=_WARNING_RED))
            first_free_y = note_y + 2 * _LINE_HEIGHT


def draw_boring(soil_bands: list[Band], verdict: Verdict, language: str) -> Scene:
    """Return a section of the ground at a boring, with its water table and the bands that may liquefy."""
    description = Text("調査地点の地盤の断面図", "A section of the ground at the boring")
    depth_m = soil_bands[-1].bottom_m
    px_per_m = min(200 / depth_m, 20)
    scene = Scene(_SCENE_WIDTH, depth_m * px_per_m + 30, description.in_language(language))
    _SoilColumn(scene, surface_y=10, px_per_m=px_per_m, language=language).draw(soil_bands, verdict)
    return scene


def draw_sunken_house(result: Sinking, book: SoilBook, language: str) -> Scene:
    """Return a picture of the house over its ground after the earthquake. Its sinking and its tilt are to scale."""
    width_m = min(result.house.width_m, result.house.length_m)
    px_per_m = min(18.0, 160 / width_m)
    soil_bands = merge_into_bands(result.log, result.verdict.slices, book)

    # The picture runs from the roof down to 2 m below the deepest layer of the result, and shows at least 8 m.
    house_height_m = 7 + result.house.foundation_height_m
    surface_y = house_height_m * px_per_m + 10
    deepest_m = max((layer.bottom_m for layer in result.layers), default=0)
    depth_m = min(max(deepest_m + 2, 8), soil_bands[-1].bottom_m)
    description = Text("沈んで傾いた家と、その下の地盤", "The house, sunk and tilted, over its ground")
    scene = Scene(_SCENE_WIDTH, surface_y + depth_m * px_per_m + _BOTTOM_MARGIN, description.in_language(language))

    column = _SoilColumn(scene, surface_y=surface_y, px_per_m=px_per_m, language=language)
    column.draw(soil_bands, result.verdict, covered_m=result.governing_settlement_m + 0.3)

    house = house_shapes(width_m, result.house.foundation_height_m)
    middle_x = (_COLUMN_LEFT + _COLUMN_RIGHT) / 2
    tilt_degrees = math.degrees(math.atan(result.tilt_per_mille / 1000))
    scene.add(*transform_shapes(house, (middle_x, column.y_at(result.governing_settlement_m)), px_per_m, tilt_degrees))
    scene.add(line((_COLUMN_LEFT, surface_y), (_COLUMN_RIGHT, surface_y), width=1.5))

    if result.governing_settlement_m >= _LEAST_VISIBLE_SINKING_M:
        *_, roof_before = transform_shapes(house, (middle_x, surface_y), px_per_m)
        _outline_roof(scene, roof_before, language)
    return scene


def _outline_roof(scene: Scene, roof: Shape, language: str) -> None:
    """Show with a dashed line where the roof was before the earthquake."""
    left_eave = roof.points[0]
    _, eaves_y = left_eave
    scene.add(line(*roof.points, left_eave, colour=_GREY, dashed=True))
    scene.add(Label(_NOTES_LEFT, eaves_y, Text("破線: 地震の前", "Dashed: before").in_language(language), size=12))
