"""Simple pictures of the ground, for residents: a boring, and a house that has sunk into it."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import Group
from ekijoka.figures.scene import INK, Label, Scene, Shape, box, line, placed
from ekijoka.text import Text
from evaluation.engine.verdicts import SliceRow, Verdict
from evaluation.house.sinking import Sinking

SAND, CLAY, FIRM, LIQUEFIED, WATER = "#f0e2b0", "#c9c2b4", "#9d9a92", "#ff7a3d", "#0b57b8"
_SOILS = {
    Group.SAND: (Text("砂", "Sand"), SAND),
    Group.GRAVEL: (Text("砂れき", "Gravel"), "#d8c48a"),
    Group.FINE: (Text("粘土・シルト", "Clay or silt"), CLAY),
    Group.ROCK: (Text("岩", "Rock"), FIRM),
    Group.PAVEMENT: (Text("舗装", "Pavement"), FIRM),
}
_LIQUEFIES = Text("液状化のおそれ", "May liquefy")
_LEFT, _RIGHT, _WIDTH, _LINE = 42, 232, 340, 15


class Band(NamedTuple):
    top_m: float
    bottom_m: float
    group: Group
    liquefies: bool


def bands(log: Log, slices: Sequence[SliceRow], book: SoilBook) -> list[Band]:
    """By kind of soil alone: a log's own words may name the site."""
    groups = [book.soil(stratum.name).soil_class.group for stratum in log.strata]
    runs = ((kind, list(rows)) for kind, rows in groupby(slices, lambda row: (groups[row.stratum], row.liquefies)))
    return [Band(rows[0].top_m, rows[-1].bottom_m, *kind) for kind, rows in runs]


def house_shapes(width: float, foundation: float, storeys: int = 2) -> list[Shape]:
    """In metres, about the middle of the house at ground level."""
    half, eaves = width / 2, -foundation - 2.6 * storeys
    windows = [
        box(x - width / 9, floor - 2.0, x + width / 9, floor - 0.9, "#cfe6f7", INK)
        for floor in (-foundation - 2.6 * storey for storey in range(storeys))
        for x in (-half / 2, half / 2)
    ]
    roof = Shape([(-half - 0.5, eaves), (0, eaves - 1.6), (half + 0.5, eaves)], "#56657a", INK)
    return [
        box(-half, -foundation, half, 0.2, "#777777", INK),
        box(-half, eaves, half, -foundation, "#ffffff", INK),
        *windows,
        roof,
    ]


def _column(
    scene: Scene, found: list[Band], verdict: Verdict, top: float, scale: float, language: str, covered_m: float = 0.0
) -> None:
    depth = min(found[-1].bottom_m, (scene.height - top - 8) / scale)
    shown = [band._replace(bottom_m=min(band.bottom_m, depth)) for band in found if band.top_m < depth]
    for band in shown:
        name, colour = _SOILS[band.group]
        upper, lower = top + band.top_m * scale, top + band.bottom_m * scale
        scene.add(box(_LEFT, upper, _RIGHT, lower, LIQUEFIED if band.liquefies else colour, "#666666"))
        upper = max(upper, top + covered_m * scale)
        if lower - upper >= _LINE - 2:
            scene.add(Label(_LEFT + 6, (upper + lower) / 2 + 4, name.of(language), size=12))
    for metres in range(0, math.floor(depth) + 1, 5 if depth > 8 else 2):
        y = top + metres * scale
        scene.add(line((_LEFT - 4, y), (_LEFT, y)), Label(_LEFT - 7, y + 4, f"{metres} m", "end", size=12))
    free = top  # the highest place that the next word may take
    if verdict.water_m <= depth:
        y = top + verdict.water_m * scale
        name = Text("地下水位(仮定)", "Water (assumed)") if verdict.water_assumed else Text("地下水位", "Water table")
        scene.add(line((_LEFT, y), (_RIGHT + 6, y), colour=WATER, width=2, dashed=True))
        scene.add(Label(_RIGHT + 9, y + 4, name.of(language), colour=WATER))
        free = y + _LINE
    for band in (band for band in shown if band.liquefies):
        middle = top + (band.top_m + band.bottom_m) / 2 * scale
        if middle + _LINE >= free:
            y = max(middle, free)
            scene.add(
                line((_RIGHT, middle), (_RIGHT + 7, y)),
                Label(_RIGHT + 9, y + 4, _LIQUEFIES.of(language), colour="#a82c00"),
            )
            free = y + 2 * _LINE


def boring_picture(found: list[Band], verdict: Verdict, language: str) -> Scene:
    description = Text("調査地点の地盤の断面図", "A section of the ground at the boring")
    scale = min(200 / found[-1].bottom_m, 20)
    scene = Scene(_WIDTH, found[-1].bottom_m * scale + 30, description.of(language))
    _column(scene, found, verdict, 10, scale, language)
    return scene


def house_picture(result: Sinking, book: SoilBook, language: str) -> Scene:
    """Sinking and tilt are to scale."""
    width = min(result.house.width_m, result.house.length_m)
    scale = min(18.0, 160 / width)
    found = bands(result.log, result.verdict.slices, book)
    deepest = max((layer.bottom_m for layer in result.layers), default=0)
    ground = (7 + result.house.foundation_height_m) * scale + 10
    depth = min(max(deepest + 2, 8), found[-1].bottom_m)
    description = Text("沈んで傾いた家と、その下の地盤", "The house, sunk and tilted, over its ground")
    scene = Scene(_WIDTH, ground + depth * scale + 8, description.of(language))
    _column(scene, found, result.verdict, ground, scale, language, covered_m=result.leading_m + 0.3)
    shapes, middle = house_shapes(width, result.house.foundation_height_m), (_LEFT + _RIGHT) / 2
    degrees = math.degrees(math.atan(result.tilt_per_mille / 1000))
    scene.add(*placed(shapes, (middle, ground + result.leading_m * scale), scale, degrees))
    scene.add(line((_LEFT, ground), (_RIGHT, ground), width=1.5))
    if result.leading_m >= 0.02:
        roof = placed(shapes[-1:], (middle, ground), scale)[0].points
        scene.add(line(*roof, roof[0], colour="#666666", dashed=True))
        scene.add(Label(_RIGHT + 9, roof[0][1], Text("破線: 地震の前", "Dashed: before").of(language), size=12))
    return scene
