"""A borehole against depth: its soils, N, water table and FL."""

import math
from collections.abc import Sequence

from boreholes.logs import soundings
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import Group
from ekijoka.documents.blocks import LIQUEFIED_TINT
from ekijoka.figures.plot import COLOURS, QUIET, Axis, Mark, Panel, Pen, add_legend
from ekijoka.figures.scene import INK, Label, Scene, box, fitted, line
from ekijoka.text import Text
from evaluation.engine.scenario import Method
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.verdicts import Verdict
from evaluation.figures.rank_chart import STANDING_OUT, rank_chart

LIQUEFIED = "#ff4b00"
WATER = "#0b57b8"
GROUPS = {
    Group.SAND: (Text("砂質土", "Sand"), "#f7eaa8"),
    Group.GRAVEL: (Text("礫質土", "Gravel"), "#d4b877"),
    Group.FINE: (Text("粘性土", "Clay or silt"), "#c4d8e0"),
    Group.ROCK: (Text("岩", "Rock"), "#a9a4b8"),
    Group.PAVEMENT: (Text("舗装", "Pavement"), "#d9d9d9"),
}
SURVEYED, DESIGN = Pen(WATER, 1.4), Pen(WATER, 1.4, dashed=True)
_N_PEN = Pen(INK, 1, mark=Mark.DISC, size=2.5)
_CODE_PENS = {
    Method.JRA2017_PL: Pen(COLOURS[0], 1.2, mark=Mark.DISC),
    Method.AIJ2019_PL: Pen(COLOURS[1], 1.2, mark=Mark.TRIANGLE, hollow=True),
    Method.JRA1996_PL: Pen(COLOURS[2], 1.2, dashed=True, mark=Mark.SQUARE, hollow=True, size=4.5),
}
_TOP, _BOTTOM, _MOST_FL = 42, 392, 3.0


def tested_n(log: Log, book: SoilBook) -> tuple[list[float], list[float]]:
    """N and depth of each test, from the top."""
    tests = sorted(log.tests, key=lambda test: test.depth_m)
    groups = (book.soil(log.stratum_at(test.depth_m).name).soil_class.group for test in tests)
    return list(map(soundings.n_of, tests, groups)), [test.depth_m for test in tests]


def paint_strata(
    panel: Panel, log: Log, book: SoilBook, left: float, right: float, surface_m: float | None = None
) -> None:
    """Against depth; with `surface_m`, against elevation."""
    for top, stratum in zip(log.tops_m(), log.strata, strict=True):
        upper, lower = (panel.at(0, z if surface_m is None else surface_m - z)[1] for z in (top, stratum.bottom_m))
        if lower > upper:
            colour = GROUPS[book.soil(stratum.name).soil_class.group][1]
            panel.scene.add(box(left, upper, right, lower, colour, QUIET)._replace(width=0.5))


def borehole_figure(log: Log, book: SoilBook, method: Method, by_method: dict[Method, Verdict], language: str) -> Scene:
    """`by_method` holds the sheet's own method and those to compare with."""

    def say(ja: str, en: str) -> str:
        return Text(ja, en).of(language)

    verdict = by_method[method]
    scene = Scene(
        1040, _BOTTOM + 8, say("柱状図、N値、FL の深度分布と判定図", "Soils, N and FL by depth, and the rank chart")
    )
    shown_m = min(max(5 * math.ceil(log.bottom_m / 5 - 0.1), math.ceil(log.bottom_m)), JUDGED_DEPTH_M)
    depth = Axis(shown_m, 0, say("深度 (m)", "Depth (m)"), most_ticks=10)

    def panel(left: float, right: float, x: Axis) -> Panel:
        made = Panel(scene, (left, _TOP, right, _BOTTOM), x, depth, y_labels=False)
        for row in (row for row in verdict.slices if row.liquefies):
            made.band((x.start, x.end), (row.top_m, row.bottom_m), LIQUEFIED_TINT)
        return made.frame()

    soils = Panel(scene, (44, _TOP, 236, _BOTTOM), Axis(0, 1, say("土質", "Soil"), most_ticks=0), depth)
    paint_strata(soils, log, book, soils.left, soils.right)
    _name_strata(soils.frame(grid=False), log, book)
    n = panel(250, 380, Axis(0, 50, say("N値", "N")))
    n.curve(*_within(*tested_n(log, book), shown_m), _N_PEN)
    own = panel(398, 548, Axis(0, _MOST_FL, f"FL: {method.short_name(verdict.basis).of(language)}", most_ticks=3))
    compared = panel(566, 716, Axis(0, _MOST_FL, say("FL: 各基準の比較", "FL by each code"), most_ticks=3))
    own_pen = _CODE_PENS[Method.AIJ2019_PL if method.is_aij else method]
    _fl_curve(own, verdict, own_pen)
    for code, pen in reversed(_CODE_PENS.items()):
        _fl_curve(compared, by_method[code], pen)
    for each in (own, compared):
        each.upright(1, Pen(INK, 1))

    legend: list[tuple[str, Pen | str]] = [(say("液状化する層 (FL ≦ 1)", "Liquefies (FL ≦ 1)"), LIQUEFIED_TINT)]
    surveyed = (
        say("地下水位（仮定）", "Water table (assumed)") if verdict.water_assumed else say("地下水位", "Water table")
    )
    levels = [(surveyed, verdict.water_m, SURVEYED)]
    if verdict.design_water_m not in (None, verdict.water_m):
        levels.append((say("設計地下水位", "Design water table"), verdict.design_water_m or 0, DESIGN))
    for words, level_m, pen in levels:
        legend.append((f"{words} {level_m:.2f} m", pen))
        for each in (n, own, compared):
            each.level(level_m, pen)
    if verdict.h1_m is not None and verdict.h1_m < min(shown_m, log.bottom_m):
        x, y = own.at(_MOST_FL, verdict.h1_m)
        scene.add(
            line((x - 22, y), (x, y), width=2), Label(x - 3, y + 12 if y < _TOP + 14 else y - 3, "H1", "end", size=11)
        )

    whole = log.bottom_m > JUDGED_DEPTH_M + 1
    if whole:
        _whole_log(scene, log, book, say("全深度", "Whole log"), say("N値", "N"))
    _chart(scene, 878 if whole else 790, method, verdict)
    legend += [(code.code.of(language) if language == "ja" else _year(code), pen) for code, pen in _CODE_PENS.items()]
    legend += [(name.of(language), colour) for name, colour in _present(log, book)]
    if any(book.soil(stratum.name).volcanic for stratum in log.strata):
        legend.append((say("火山灰質土", "Volcanic soil"), Pen(INK, 0, mark=Mark.DIAMOND)))
    add_legend(scene, legend, 44)
    return scene


def _year(code: Method) -> str:
    return "AIJ 2019" if code.is_aij else f"JRA {code.value[3:7]}"


def _present(log: Log, book: SoilBook) -> list[tuple[Text, str]]:
    groups = {book.soil(stratum.name).soil_class.group for stratum in log.strata}
    return [look for group, look in GROUPS.items() if group in groups]


def _within(values: Sequence[float], depths: Sequence[float], shown_m: float) -> tuple[list[float], list[float]]:
    kept = [pair for pair in zip(values, depths, strict=True) if pair[1] <= shown_m]
    return [value for value, _ in kept], [depth for _, depth in kept]


def _name_strata(panel: Panel, log: Log, book: SoilBook) -> None:
    for top, stratum in zip(log.tops_m(), log.strata, strict=True):
        upper, lower = panel.at(0, top)[1], panel.at(0, stratum.bottom_m)[1]
        if lower > upper and book.soil(stratum.name).volcanic:
            panel.scene.add(Pen(mark=Mark.DIAMOND).marker(panel.right - 8, (upper + lower) / 2))
        if (size := min(lower - upper - 0.5, 11)) >= 7:
            words = fitted(stratum.name, size, panel.right - panel.left - 22)
            panel.scene.add(Label(panel.left + 5, (upper + lower) / 2 + 0.37 * size, words, size=round(size)))


def _fl_curve(panel: Panel, verdict: Verdict, pen: Pen) -> None:
    values = [math.nan if row.fl is None else min(row.fl, _MOST_FL) for row in verdict.slices]
    panel.curve(values, [row.depth_m for row in verdict.slices], pen)


def _whole_log(scene: Scene, log: Log, book: SoilBook, title: str, n_title: str) -> None:
    depth = Axis.around([log.bottom_m], "", most_ticks=10)
    n = Axis(0, 50, f"{title}: {n_title}", most_ticks=1)
    panel = Panel(scene, (756, _TOP, 826, _BOTTOM), n, depth._replace(start=depth.end, end=0))
    paint_strata(panel, log, book, panel.left, panel.right)
    panel.frame(grid=False).curve(*tested_n(log, book), _N_PEN._replace(size=1.2))


def _chart(scene: Scene, left: float, method: Method, verdict: Verdict) -> None:
    index, value = ("PL10", verdict.pl10) if verdict.basis == 10 else ("PL20", verdict.pl20)
    if method is Method.AIJ2019_DCY and verdict.basis != 10:
        index, value = "Dcy (cm)", verdict.dcy_cm
    points = [] if value is None or verdict.h1_m is None else [(verdict.h1_m, value, STANDING_OUT._replace(size=5))]
    rank_chart(scene, (left, _TOP, 1026, _TOP + 230), index, value or 0, points)
    if points:
        words = f"H1 = {verdict.h1_m:.2f} m", f"{index} = {value:.2f}", f"→ {verdict.rank}"
        scene.add(*(Label(left, _TOP + 254 + 19 * row, each) for row, each in enumerate(words)))
