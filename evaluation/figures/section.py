"""A cross-section: the boreholes near a line, side by side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from ekijoka.figures.plot import GRID, QUIET, Axis, Mark, Panel, Pen, add_legend
from ekijoka.figures.scene import INK, Label, Scene, Shape, box, fitted, line
from ekijoka.text import Text
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.verdicts import Verdict
from evaluation.figures.rank_chart import LEVEL_TINTS
from evaluation.figures.soil_column import GROUPS, LIQUEFIED, WATER, paint_strata, tested_n

_PITCH, _COLUMN, _BAR, _N_WIDTH = 62, 14, 7, 30
_DEEPEST_M = 30  # drawn of each log


class Station(NamedTuple):
    along_m: float
    log: Log
    verdict: Verdict


def section_figure(
    stations: Sequence[Station], length_m: float, book: SoilBook, by_elevation: bool, language: str
) -> Scene:
    """In order along the line; by elevation, each must have one. Crowded columns move aside, on a leader."""

    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    surfaces = [each.log.elevation_m or 0.0 if by_elevation else 0.0 for each in stations]
    ends = [surface - min(each.log.bottom_m, _DEEPEST_M) for surface, each in zip(surfaces, stations, strict=True)]
    height = say("標高 (m)", "Elevation (m)") if by_elevation else say("地表からの高さ (m)", "From the surface (m)")
    scene = Scene(max(1040, 140 + _PITCH * len(stations)), 520, say("地盤の断面図", "A cross-section of the ground"))
    distance = Axis(0, length_m, say("始点からの距離 (m)", "Distance from the start (m)"), most_ticks=10)
    heights = Axis(min(ends) - 0.14 * (max(surfaces) + 1 - min(ends)), max(surfaces) + 1, height, most_ticks=10)
    panel = Panel(scene, (60, 62, scene.width - 24, 478), distance, heights).frame(grid=False)
    for level, _ in heights.ticks():
        panel.level(level, Pen(GRID, 0.6))
    true = panel.across([each.along_m for each in stations])
    places = _apart(true.tolist(), panel.left + 12, panel.right - _PITCH + 4)
    for number, (station, surface, end, x, at) in enumerate(
        zip(stations, surfaces, ends, places, true, strict=True), 1
    ):
        foot = x + _COLUMN / 2
        scene.add(
            line((foot, float(panel.down(end))), (foot, panel.bottom - 44), (at, panel.bottom), colour=QUIET, width=0.5)
        )
        lowest = Panel(scene, (x, panel.top, x, float(panel.down(end))), distance, heights._replace(start=end))
        paint_strata(lowest, station.log, book, x, x + _COLUMN, surface)
        _results(panel, station, book, surface, x)
        _head(scene, station, number, x, float(panel.down(surface)), say("判定なし", "No rank"))
    legend: list[tuple[str, Pen | str]] = [(name.of(language), colour) for name, colour in GROUPS.values()]
    legend += [
        (say("液状化する層", "Liquefies"), LIQUEFIED),
        (say("液状化しない層（帯のない範囲は不明）", "Does not (no bar: not known)"), "#ffffff"),
        (say("地下水位（白抜きは仮定）", "Water table (hollow: assumed)"), Pen(WATER, 1.4)),
        (say("N値（0～50）", "N (0 to 50)"), Pen(INK, 0.8, mark=Mark.DISC, size=1.2)),
    ]
    add_legend(scene, legend, 60)
    return scene


def _apart(wanted: list[float], first: float, last: float) -> list[float]:
    """
    >>> _apart([100, 101, 300], 0, 280)
    [100.0, 162.0, 280.0]
    """
    steps = _PITCH * np.arange(len(wanted), dtype=float)
    pushed = np.maximum.accumulate(np.maximum(np.array(wanted) - steps, first))
    return [float(x) for x in np.minimum(pushed, last - steps[-1]) + steps]


def _results(panel: Panel, station: Station, book: SoilBook, surface: float, x: float) -> None:
    log, verdict, scene = station.log, station.verdict, panel.scene

    def y(depth_m: float) -> float:
        return float(panel.down(surface - depth_m))

    left, right = x + _COLUMN, x + _COLUMN + _BAR
    if verdict.rank:
        scene.add(box(left, y(0), right, y(min(log.bottom_m, JUDGED_DEPTH_M)), "#ffffff", QUIET)._replace(width=0.5))
    scene.add(*(box(left, y(row.top_m), right, y(row.bottom_m), LIQUEFIED) for row in verdict.slices if row.liquefies))
    tests = zip(*tested_n(log, book), strict=True)
    points = [(right + 2 + n / 50 * _N_WIDTH, y(depth)) for n, depth in tests if depth <= min(log.bottom_m, _DEEPEST_M)]
    scene.add(*[line(*points, width=0.8)] * (len(points) > 1), *(Pen(size=0.9).marker(*each) for each in points))
    if (water_m := verdict.design_water_m) is not None and water_m < min(log.bottom_m, _DEEPEST_M):
        level, fill = y(water_m), "#ffffff" if verdict.water_assumed else WATER
        scene.add(line((x - 8, level), (right, level), colour=WATER, width=1.4))
        scene.add(Shape([(x - 8, level - 6), (x - 1, level - 6), (x - 4.5, level)], fill, WATER))


def _head(scene: Scene, station: Station, number: int, x: float, surface_y: float, no_rank: str) -> None:
    verdict, middle = station.verdict, x + 20
    rank = f"{verdict.rank}{' PL10' * (verdict.basis == 10)}" if verdict.rank else no_rank
    scene.add(
        line((x + _COLUMN / 2, 58), (x + _COLUMN / 2, surface_y), colour=QUIET, width=0.5, dashed=True),
        Label(middle, 16, str(number), "middle", size=11),
        Label(middle, 32, fitted(station.log.name, 10, _PITCH - 4), "middle", size=10),
        box(x - 8, 39, x + 48, 56, LEVEL_TINTS[verdict.rank.level] if verdict.rank else "#e8e8e8", QUIET),
        Label(middle, 52, rank, "middle", size=11),
    )
