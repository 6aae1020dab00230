"""The rank chart: H1 against PL or Dcy, as in figure 2.1.1 of the guidance."""

from collections.abc import Sequence
from typing import NamedTuple

from ekijoka.figures.plot import MUTED_COLOUR, Axis, MarkerShape, Panel, Pen
from ekijoka.figures.scene import Label, Scene
from evaluation.engine.ranks import SEVERE_INDEX, THICK_CRUST_M, THIN_CRUST_M, Level, Rank

LEVEL_TINTS = {Level.A: "#dcf0ff", Level.B: "#ffe2b9", Level.C: "#ff9c73"}
POINT_PEN = Pen("#444444", width=0, mark=MarkerShape.DISC, size=1.5)
HIGHLIGHT_PEN = Pen("#0017c1", width=0, mark=MarkerShape.TRIANGLE, size=4)
_DEEPEST_M = 10  # a thicker crust is drawn on the lower edge


class ChartPoint(NamedTuple):
    """A borehole on the rank chart."""

    h1_m: float
    value: float  # of the index: PL, or Dcy in cm
    pen: Pen


class Region(NamedTuple):
    """The part of the chart that gives one rank."""

    index_range: tuple[float, float]
    h1_range_m: tuple[float, float]


def draw_rank_chart(
    scene: Scene,
    area: tuple[float, float, float, float],
    index: str,
    largest: float,
    points: Sequence[tuple[float, float, Pen]],
) -> None:
    """Draw the chart in an area of the scene, with H1 running downward as in the guidance.

    `index` is the label of the other axis, which reaches at least to `largest`. Each point has the fields of
    ChartPoint.
    """
    index_axis = Axis.covering([largest], index, at_least=15)
    h1_axis = Axis(_DEEPEST_M, 0, "H1 (m)", max_ticks=10)
    panel = Panel(scene, area, index_axis, h1_axis)
    regions = rank_regions(index_axis.end)

    for rank, region in regions.items():
        panel.draw_band(region.index_range, region.h1_range_m, LEVEL_TINTS[rank.level], MUTED_COLOUR)
    panel.draw_frame(grid=False)
    _draw_points(panel, [ChartPoint(*point) for point in points])
    for rank, region in regions.items():
        right, bottom = panel.clamped_point(max(region.index_range), max(region.h1_range_m))
        scene.add(Label(right - 2, bottom - 4, rank, "end", size=12))


def rank_regions(index_end: float, deepest_m: float = _DEEPEST_M) -> dict[Rank, Region]:
    """Return the part of the chart that gives each rank, for axes that end at these values."""
    mild = (0, SEVERE_INDEX)
    severe = (SEVERE_INDEX, index_end)
    thin = (0, THIN_CRUST_M)
    medium = (THIN_CRUST_M, THICK_CRUST_M)
    thick = (THICK_CRUST_M, deepest_m)
    return {
        Rank.B3: Region(mild, thin),
        Rank.C: Region(severe, thin),
        Rank.B1: Region(mild, medium),
        Rank.B2: Region(severe, medium),
        Rank.A: Region((0, index_end), thick),
    }


def _draw_points(panel: Panel, points: list[ChartPoint]) -> None:
    """Draw the larger marks over the smaller. Like marks at one spot are drawn once, which keeps the figure small."""
    drawn = set()
    for point in sorted(points, key=lambda point: point.pen.size):
        x, y = panel.clamped_point(point.value, point.h1_m)
        mark = (point.pen, round(x), round(y))
        if mark not in drawn:
            drawn.add(mark)
            panel.scene.add(point.pen.marker(round(x), round(y)))
