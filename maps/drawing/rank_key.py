"""The guidance's chart of H1 against PL or Dcy, drawn small and with the map's symbols, to explain the five ranks."""

from ekijoka.figures.plot import MUTED_COLOUR, Axis, Panel
from ekijoka.figures.scene import Label, Scene
from ekijoka.text import Text
from evaluation.engine.ranks import SEVERE_INDEX, THICK_CRUST_M, THIN_CRUST_M
from evaluation.engine.scenario import Method
from evaluation.figures.rank_chart import LEVEL_TINTS, Region, rank_regions
from maps.drawing.styles import rank_symbol

_WIDTH = 300
_HEIGHT = 172
_PLOT_BOX = (70, 38, 296, 168)  # left, top, right and bottom
_DEEPEST_M = 7
_SYMBOL_RADIUS = 8
_FONT_SIZE = 12

_CRUST = Text("液状化しない表層の", "Non-liquefying")
_CRUST_CONTINUED = Text("厚さ H1", "crust, H1")


def draw_rank_key(method: Method, basis: int, language: str) -> Scene:
    """Return figure 2.1.1 of the guidance for a method and a basis, with each rank's symbol in its own part."""
    index = method.index_name(basis)
    limit = f"{SEVERE_INDEX} cm" if index == "Dcy" else str(SEVERE_INDEX)
    scene = Scene(_WIDTH, _HEIGHT, _describe(index, limit).in_language(language))
    panel = Panel(scene, _PLOT_BOX, Axis(0, 2 * SEVERE_INDEX), Axis(_DEEPEST_M, 0))

    for rank, region in rank_regions(panel.x.end, _DEEPEST_M).items():
        panel.draw_band(region.index_range, region.h1_range_m, LEVEL_TINTS[rank.level], MUTED_COLOUR)
        x, y = _middle(panel, region)
        scene.add(*rank_symbol(rank, basis).parts(x - 14, y, _SYMBOL_RADIUS))
        scene.add(Label(x + 3, y + 5, rank, size=15))
    _label_index_axis(panel, _index_title(index).in_language(language), limit)
    _label_h1_axis(panel, language)
    return scene


def _middle(panel: Panel, region: Region) -> tuple[float, float]:
    return panel.clamped_point(sum(region.index_range) / 2, sum(region.h1_range_m) / 2)


def _index_title(index: str) -> Text:
    if index == "Dcy":
        return Text("地表の変位量 Dcy → 大", "Ground displacement, Dcy →")
    return Text(f"液状化の激しさ {index} → 大", f"Severity of liquefaction, {index} →")


def _label_index_axis(panel: Panel, title: str, limit: str) -> None:
    middle = float(panel.scene_x(SEVERE_INDEX))
    panel.scene.add(
        Label(middle, panel.top - 23, title, "middle", size=_FONT_SIZE),
        Label(panel.left + 2, panel.top - 5, "0", "middle", size=_FONT_SIZE),
        Label(middle, panel.top - 5, limit, "middle", size=_FONT_SIZE),
    )


def _label_h1_axis(panel: Panel, language: str) -> None:
    for h1_m in (THIN_CRUST_M, THICK_CRUST_M):
        panel.scene.add(Label(panel.left - 4, float(panel.scene_y(h1_m)) + 4, f"{h1_m} m", "end", size=_FONT_SIZE))
    middle = (panel.top + panel.bottom) / 2
    for x, words in ((14, _CRUST), (30, _CRUST_CONTINUED)):
        panel.scene.add(Label(x, middle, words.in_language(language), "middle", size=_FONT_SIZE, rotated=True))


def _describe(index: str, limit: str) -> Text:
    """Return the chart in words, for those who cannot see it."""
    return Text(
        f"判定図。液状化しない表層の厚さ H1 が {THICK_CRUST_M} m を超えると A。"
        f"{THIN_CRUST_M} m を超え {THICK_CRUST_M} m 以下では、{index} が {limit} 未満で B1、以上で B2。"
        f"{THIN_CRUST_M} m 以下では、{index} が {limit} 未満で B3、以上で C。",
        f"The rank chart. A crust H1 over {THICK_CRUST_M} m gives A. "
        f"One over {THIN_CRUST_M} m gives B1 where {index} is under {limit}, and otherwise B2. "
        f"A thinner one gives B3 where {index} is under {limit}, and otherwise C.",
    )
