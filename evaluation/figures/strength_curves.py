"""The codes' strength against N: the sensitivity figures, and measured RL over JRA's curves."""

from collections.abc import Sequence

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from ekijoka.arrays import Floats
from ekijoka.figures.plot import COLOURS, Axis, Mark, Panel, Pen, add_legend, one_panel
from ekijoka.figures.scene import INK, Scene, Shape
from ekijoka.text import Text
from evaluation.engine import aij2019, jra2017
from evaluation.engine.scenario import Method, Scenario

PRACTICAL_RL = 0.4  # above it, ground seldom liquefies in a moderate earthquake
_N = np.linspace(0.05, 25, 250)
_FINES = (5, 10, 20, 30, 40, 50)
_RATIO_LEVELS = (0, 0.25, 0.5, 0.7, 0.9, 1 / 0.9, 1 / 0.7, 2, 4, 1e30)
_RATIO_COLOURS = ("#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#ffffff", "#fddbc7", "#f4a582", "#d6604d", "#b2182b")
_WIDTH, _HEIGHT = 560, 380


def both_strengths(n: ArrayLike, fc: ArrayLike, sigma_eff: float, cs: float) -> tuple[Floats, Floats]:
    """RL of a sand by JRA H29, and by AIJ."""
    n_values, fines = np.broadcast_arrays(np.asarray(n, dtype=float), np.asarray(fc, dtype=float))
    given = n_values, np.full(fines.shape, sigma_eff), fines, np.full(fines.shape, np.nan)
    return jra2017.strength(*given, Scenario()).rl, aij2019.strength(*given, Scenario(Method.AIJ2019_PL, cs=cs)).rl


def _panel(description: Text, y: Axis, language: str, x_label: str = "") -> Panel:
    x = Axis(0, 25, x_label or Text("N値", "N").of(language))
    return one_panel(description.of(language), x, y, _WIDTH, _HEIGHT)


def _codes(language: str) -> tuple[str, str]:
    return Text("道示 H29", "JRA 2017").of(language), Text("建築 2019", "AIJ 2019").of(language)


def strength_figure(sigma_eff: float, cs: float, language: str) -> Scene:
    panel = _panel(Text("N値と RL の関係", "RL against N"), Axis(0, 1, "RL"), language).frame()
    for fc, colour in zip(_FINES, COLOURS, strict=False):
        for rl, dashed in zip(both_strengths(_N, fc, sigma_eff, cs), (False, True), strict=True):
            panel.curve(_N, rl, Pen(colour, dashed=dashed))
    codes = zip(_codes(language), (Pen(), Pen(dashed=True)), strict=True)
    add_legend(panel.scene, [*((f"FC {fc} %", Pen(each)) for fc, each in zip(_FINES, COLOURS, strict=False)), *codes])
    return panel.scene


def ratio_figure(sigma_eff: float, cs: float, language: str) -> Scene:
    name = Text("RL の比（建築 / 道示）", "RL, AIJ over JRA")
    panel = _panel(name, Axis(0, 3, name.of(language)), language).frame()
    panel.level(1, Pen(INK, 1))
    legend: list[tuple[str, Pen | str]] = []
    for position, fc in enumerate(range(0, 51, 5)):
        jra, aij = both_strengths(_N, fc, sigma_eff, cs)
        pen = Pen(COLOURS[position // 2], 2, dashed=bool(position % 2))
        panel.curve(_N, aij / jra, pen._replace(width=0.6))
        panel.curve(_N, np.where(np.maximum(jra, aij) <= PRACTICAL_RL, aij / jra, np.nan), pen)
        legend.append((f"FC {fc} %", pen))
    thin = Text("細線: どちらかの RL が 0.4 超", "Thin: either RL is above 0.4").of(language)
    add_legend(panel.scene, [*legend, (thin, Pen(INK, 0.6))])
    return panel.scene


def ratio_map(sigma_eff: float, cs: float, language: str) -> Scene:
    panel = _panel(Text("N値と FC に対する RL の比", "The ratio over N and FC"), Axis(0, 50, "FC (%)"), language)
    n, fc = np.meshgrid(np.linspace(0, 25, 126), np.linspace(0, 50, 101))
    jra, aij = both_strengths(n, fc, sigma_eff, cs)
    xs, ys = panel.across(n), panel.down(fc)
    ratios = contourpy.contour_generator(xs, ys, aij / jra + 1e-9, fill_type="OuterOffset")
    legend: list[tuple[str, Pen | str]] = []
    for low, high, colour in zip(_RATIO_LEVELS, _RATIO_LEVELS[1:], _RATIO_COLOURS, strict=False):
        for outline, offsets in zip(*ratios.filled(low, high), strict=True):
            # Each hole is joined to the outer ring by a seam of no width.
            points, rings = np.asarray(outline), np.split(np.asarray(outline), np.asarray(offsets)[1:-1])
            panel.scene.add(Shape([(x, y) for ring in rings for x, y in (*ring.tolist(), points[0].tolist())], colour))
        legend.append((f"{low:.2g}–{high:.2g}" if high < 1e9 else f"{low:g}–", colour))
    for name, rl, pen in zip(_codes(language), (jra, aij), (Pen(), Pen(dashed=True)), strict=True):
        for contour in contourpy.contour_generator(n, fc, rl, line_type="Separate").lines(PRACTICAL_RL):
            panel.curve(np.asarray(contour)[:, 0], np.asarray(contour)[:, 1], pen)
        legend.append((f"{name}: RL = {PRACTICAL_RL}", pen))
    add_legend(panel.frame(grid=False).scene, legend)
    return panel.scene


def measured_figure(points: Sequence[tuple[float, float, bool]], language: str) -> Scene:
    """Each point is N1, the measured RL, and whether its specimen is suspect."""
    n1 = Axis.around([each[0] for each in points], Text("換算N値 N1", "N1").of(language), at_least=30)
    rl = Axis.around([each[1] for each in points], "RL", at_least=0.8)
    description = Text("実測の RL と道示 H29 の推定式", "Measured RL over the curves of JRA 2017")
    panel = one_panel(description.of(language), n1, rl, _WIDTH, 320).frame()
    along, legend = np.linspace(0, n1.end, 200), []
    for fc, colour in zip((10, 20, 30, 40, 50), COLOURS, strict=False):
        panel.curve(along, both_strengths(along, fc, 100, 80)[0], Pen(colour))  # at 100 kN/m², N1 is N
        legend.append((f"FC {'≦ ' * (fc == 10)}{fc} %", Pen(colour)))
    for suspect, name in ((False, Text("実測値", "Measured")), (True, Text("供試体が疑わしい", "Suspect specimen"))):
        pen, chosen = Pen(INK, 0, mark=Mark.DISC, hollow=suspect, size=4), [p for p in points if p[2] == suspect]
        panel.curve([each[0] for each in chosen], [each[1] for each in chosen], pen)
        legend.append((name.of(language), pen))
    add_legend(panel.scene, legend)
    return panel.scene
