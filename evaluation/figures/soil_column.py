"""The figure of one borehole: its soils, N, water table and FL against depth, and its point on the rank chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from ekijoka.documents.blocks import LIQUEFIED_TINT
from ekijoka.figures.plot import COLOURS, FONT_SIZE, TITLE_FONT_SIZE, Axis, MarkerShape, Panel, Pen, add_legend
from ekijoka.figures.scene import INK, Label, Scene, line, text_width, truncate_to_width
from ekijoka.text import Text
from evaluation.engine.scenario import Method
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.verdicts import Verdict
from evaluation.figures.log_drawing import (
    GROUP_STYLES,
    WATER_COLOUR,
    LegendEntry,
    NValue,
    n_values,
    paint_strata,
    soil_group,
)
from evaluation.figures.rank_chart import HIGHLIGHT_PEN, ChartPoint, draw_rank_chart

# The panels stand side by side, between the same top and bottom.
_WIDTH = 1040
_LEFT = 44
_TOP = 42
_BOTTOM = 392
_SOIL_AREA = (_LEFT, _TOP, 272, _BOTTOM)
_SOIL_AREA_BESIDE_ELEVATIONS = (104, _TOP, 272, _BOTTOM)
_ELEVATION_RIGHT = 58  # where the figures of the elevation scale end
_N_AREA = (286, _TOP, 406, _BOTTOM)
_OWN_FL_AREA = (424, _TOP, 562, _BOTTOM)
_COMPARED_FL_AREA = (580, _TOP, 718, _BOTTOM)
_WHOLE_LOG_AREA = (756, _TOP, 826, _BOTTOM)
_CHART_LEFT = 790
_CHART_LEFT_BESIDE_WHOLE_LOG = 878
_CHART_RIGHT = 1026
_CHART_BOTTOM = _TOP + 230

_MAX_FL = 3.0  # a greater FL is drawn at this value
_MAX_NAME_SIZE = 11
_MIN_NAME_SIZE = 7  # a stratum too thin for type of this size is not named

_SURVEYED_WATER_PEN = Pen(WATER_COLOUR, width=1.4)
_DESIGN_WATER_PEN = Pen(WATER_COLOUR, width=1.4, dashed=True)
_N_PEN = Pen(INK, width=1, mark=MarkerShape.DISC, size=2.5)
_N_LABEL = Text("N値", "N")

# One method stands for each design code, since AIJ's two methods have the same FL.
_CODE_PENS = {
    Method.JRA2017_PL: Pen(COLOURS[0], width=1.2, mark=MarkerShape.DISC),
    Method.AIJ2019_PL: Pen(COLOURS[1], width=1.2, mark=MarkerShape.TRIANGLE, hollow=True),
    Method.JRA1996_PL: Pen(COLOURS[2], width=1.2, dashed=True, mark=MarkerShape.SQUARE, hollow=True, size=4.5),
}
# The codes' full English titles are too long for a legend.
_ENGLISH_CODE_NAMES = {
    Method.JRA2017_PL: "JRA 2017",
    Method.AIJ2019_PL: "AIJ 2019",
    Method.JRA1996_PL: "JRA 1996",
}


class _WaterLevel(NamedTuple):
    name: Text
    depth_m: float
    pen: Pen


def borehole_figure(log: Log, book: SoilBook, method: Method, by_method: dict[Method, Verdict], language: str) -> Scene:
    """Draw a borehole under one method. `by_method` holds that method's verdict, and those to compare it with.

    `log` must be seen from the ground level that it is judged from, as the verdicts are.
    """
    verdict = by_method[method]
    description = Text("柱状図、N値、FL の深度分布と判定図", "Soils, N and FL by depth, and the rank chart")
    scene = Scene(_WIDTH, _BOTTOM + 8, description.in_language(language))
    shown_m = _shown_depth(log)
    depth_axis = Axis(shown_m, 0, Text("深度 (m)", "Depth (m)").in_language(language), max_ticks=10)

    _draw_soils(scene, depth_axis, log, book, language)
    n_panel = _tinted_panel(scene, _N_AREA, Axis(0, 50, _N_LABEL.in_language(language)), depth_axis, verdict)
    _draw_n(n_panel, [value for value in n_values(log, book) if value.depth_m <= shown_m], _N_PEN)
    own_panel, compared_panel = _draw_fl_panels(scene, depth_axis, method, by_method, language)

    for level in _water_levels(verdict):
        for panel in (n_panel, own_panel, compared_panel):
            panel.draw_horizontal_line(level.depth_m, level.pen)
    if verdict.h1_m is not None and verdict.h1_m < min(shown_m, log.bottom_m):
        _mark_h1(own_panel, verdict.h1_m)

    # A log that goes well below the judged depth is also shown whole, in a narrow panel.
    chart_left = _CHART_LEFT
    if log.bottom_m > JUDGED_DEPTH_M + 1:
        _draw_whole_log(scene, log, book, language)
        chart_left = _CHART_LEFT_BESIDE_WHOLE_LOG
    _draw_chart(scene, chart_left, method, verdict)

    add_legend(scene, _result_legend(verdict, language) + _soil_legend(log, book, language), _LEFT)
    return scene


def _shown_depth(log: Log) -> float:
    """Return the depth in m at which the axis ends: the next multiple of 5 m, and at most 20 m.

    A log that passes a multiple of 5 m by half a metre or less gets only the next whole metre.
    """
    multiple_of_5_m = 5 * math.ceil(log.bottom_m / 5 - 0.1)
    return min(max(multiple_of_5_m, math.ceil(log.bottom_m)), JUDGED_DEPTH_M)


def _draw_soils(scene: Scene, depth_axis: Axis, log: Log, book: SoilBook, language: str) -> None:
    """Draw the strata with their names, and a mark on those that are volcanic."""
    soil_axis = Axis(0, 1, Text("土質", "Soil").in_language(language), max_ticks=0)
    if log.elevation_m is None:
        panel = Panel(scene, _SOIL_AREA, soil_axis, depth_axis)
    else:
        panel = Panel(scene, _SOIL_AREA_BESIDE_ELEVATIONS, soil_axis, depth_axis)
        _draw_elevations(panel, log.elevation_m, language)
    paint_strata(panel, log, book, panel.left, panel.right)
    panel.draw_frame(grid=False)

    name_width = panel.right - panel.left - 22  # leaves room for the volcanic mark
    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        _, top = panel.clamped_point(0, top_m)
        _, bottom = panel.clamped_point(0, stratum.bottom_m)
        middle = (top + bottom) / 2
        if bottom > top and book.soil(stratum.name).volcanic:
            scene.add(Pen(mark=MarkerShape.DIAMOND).marker(panel.right - 8, middle))
        size = min(bottom - top - 0.5, _MAX_NAME_SIZE)
        if size >= _MIN_NAME_SIZE:
            name = truncate_to_width(stratum.name, size, name_width)
            baseline = middle + 0.37 * size  # centres the type in the stratum
            scene.add(Label(panel.left + 5, baseline, name, size=round(size)))


def _draw_elevations(panel: Panel, surface_m: float, language: str) -> None:
    """Write the elevation in m beside each tick of the panel's axis of depth."""
    widest = 0.0
    for tick in panel.y.ticks():
        _, y = panel.clamped_point(0, tick.value)
        elevation = f"{surface_m - tick.value:z.2f}"
        widest = max(widest, text_width(elevation, FONT_SIZE))
        panel.scene.add(Label(_ELEVATION_RIGHT, y + 4, elevation, "end", size=FONT_SIZE))
    title = Text("標高 (m)", "Elevation (m)").in_language(language)
    x = max(_ELEVATION_RIGHT - widest - 6, TITLE_FONT_SIZE)
    panel.scene.add(Label(x, (panel.top + panel.bottom) / 2, title, "middle", size=TITLE_FONT_SIZE, rotated=True))


def _tinted_panel(
    scene: Scene, area: tuple[float, float, float, float], x_axis: Axis, depth_axis: Axis, verdict: Verdict
) -> Panel:
    """Draw a framed panel in which the depths that liquefy are tinted."""
    panel = Panel(scene, area, x_axis, depth_axis, y_labels=False)
    for row in verdict.slices:
        if row.liquefies:
            panel.draw_band((x_axis.start, x_axis.end), (row.top_m, row.bottom_m), LIQUEFIED_TINT)
    return panel.draw_frame()


def _draw_n(panel: Panel, values: Sequence[NValue], pen: Pen) -> None:
    panel.draw_curve([value.n for value in values], [value.depth_m for value in values], pen)


def _draw_fl_panels(
    scene: Scene, depth_axis: Axis, method: Method, by_method: dict[Method, Verdict], language: str
) -> tuple[Panel, Panel]:
    """Draw and return two panels: FL by the figure's own method, and FL by every design code."""
    verdict = by_method[method]
    own_title = f"FL: {method.short_name(verdict.basis).in_language(language)}"
    compared_title = Text("FL: 各基準の比較", "FL by each code").in_language(language)
    own_axis = Axis(0, _MAX_FL, own_title, max_ticks=3)
    compared_axis = Axis(0, _MAX_FL, compared_title, max_ticks=3)
    own_panel = _tinted_panel(scene, _OWN_FL_AREA, own_axis, depth_axis, verdict)
    compared_panel = _tinted_panel(scene, _COMPARED_FL_AREA, compared_axis, depth_axis, verdict)

    own_code = Method.AIJ2019_PL if method.is_aij else method
    _draw_fl(own_panel, verdict, _CODE_PENS[own_code])
    for code, pen in reversed(_CODE_PENS.items()):  # so that the first code is drawn on top
        _draw_fl(compared_panel, by_method[code], pen)
    for panel in (own_panel, compared_panel):
        panel.draw_vertical_line(1, Pen(INK, width=1))
    return own_panel, compared_panel


def _draw_fl(panel: Panel, verdict: Verdict, pen: Pen) -> None:
    """Draw FL against depth. The line is broken at slices that are not judged."""
    fl = [math.nan if row.fl is None else min(row.fl, _MAX_FL) for row in verdict.slices]
    panel.draw_curve(fl, [row.depth_m for row in verdict.slices], pen)


def _water_levels(verdict: Verdict) -> list[_WaterLevel]:
    """Return the surveyed water table, and the design one if that differs."""
    if verdict.water_assumed:
        name = Text("地下水位（仮定）", "Water table (assumed)")
    else:
        name = Text("地下水位", "Water table")
    levels = [_WaterLevel(name, verdict.water_m, _SURVEYED_WATER_PEN)]

    design_m = verdict.design_water_m
    if design_m is not None and design_m != verdict.water_m:
        design_name = Text("設計地下水位", "Design water table")
        levels.append(_WaterLevel(design_name, design_m or 0.0, _DESIGN_WATER_PEN))  # never print -0.00
    return levels


def _mark_h1(fl_panel: Panel, h1_m: float) -> None:
    """Mark H1 on the panel's right edge, with its label above the mark unless there is no room."""
    x, y = fl_panel.clamped_point(_MAX_FL, h1_m)
    label_y = y + 12 if y < _TOP + 14 else y - 3
    fl_panel.scene.add(line((x - 22, y), (x, y), width=2))
    fl_panel.scene.add(Label(x - 3, label_y, "H1", "end", size=11))


def _draw_whole_log(scene: Scene, log: Log, book: SoilBook, language: str) -> None:
    """Draw the soils and N down to the log's end."""
    title = Text("全深度", "Whole log").in_language(language)
    n_axis = Axis(0, 50, f"{title}: {_N_LABEL.in_language(language)}", max_ticks=1)
    upward_axis = Axis.covering([log.bottom_m], "", max_ticks=10)
    depth_axis = upward_axis._replace(start=upward_axis.end, end=0)
    panel = Panel(scene, _WHOLE_LOG_AREA, n_axis, depth_axis)
    paint_strata(panel, log, book, panel.left, panel.right)
    panel.draw_frame(grid=False)
    _draw_n(panel, n_values(log, book), _N_PEN._replace(size=1.2))


def _draw_chart(scene: Scene, left: float, method: Method, verdict: Verdict) -> None:
    """Draw the rank chart. A borehole with a rank gets its point on it, and its figures under it."""
    index, value = ranking_index(method, verdict)
    area = (left, _TOP, _CHART_RIGHT, _CHART_BOTTOM)
    if value is None or verdict.h1_m is None:
        draw_rank_chart(scene, area, index, 0, [])
        return
    draw_rank_chart(scene, area, index, value, [ChartPoint(verdict.h1_m, value, HIGHLIGHT_PEN._replace(size=5))])
    captions = [f"H1 = {verdict.h1_m:.2f} m", f"{index} = {value:.2f}", f"→ {verdict.rank}"]
    for row, caption in enumerate(captions):
        scene.add(Label(left, _CHART_BOTTOM + 24 + 19 * row, caption))


def ranking_index(method: Method, verdict: Verdict) -> tuple[str, float | None]:
    """Return the name and the value of the index that the rank comes from."""
    if verdict.basis == 10:
        return "PL10", verdict.pl10
    if method is Method.AIJ2019_DCY:
        return "Dcy (cm)", verdict.dcy_cm
    return "PL20", verdict.pl20


def _result_legend(verdict: Verdict, language: str) -> list[LegendEntry]:
    """Return the legend of the tint, the water tables and the design codes."""
    liquefies = Text("液状化する層 (FL ≦ 1)", "Liquefies (FL ≦ 1)")
    legend: list[LegendEntry] = [(liquefies.in_language(language), LIQUEFIED_TINT)]
    for level in _water_levels(verdict):
        legend.append((f"{level.name.in_language(language)} {level.depth_m:.2f} m", level.pen))
    for method, pen in _CODE_PENS.items():
        name = method.code.ja if language == "ja" else _ENGLISH_CODE_NAMES[method]
        legend.append((name, pen))
    return legend


def _soil_legend(log: Log, book: SoilBook, language: str) -> list[LegendEntry]:
    """Return the legend of the soils that occur in this log."""
    groups = {soil_group(stratum, book) for stratum in log.strata}
    legend: list[LegendEntry] = []
    for group, style in GROUP_STYLES.items():
        if group in groups:
            legend.append((style.name.in_language(language), style.colour))
    if any(book.soil(stratum.name).volcanic for stratum in log.strata):
        legend.append(
            (Text("火山灰質土", "Volcanic soil").in_language(language), Pen(INK, width=0, mark=MarkerShape.DIAMOND))
        )
    return legend
