"""The guidance's chart of H1 against PL or Dcy."""

from collections.abc import Sequence

from ekijoka.figures.plot import QUIET, Axis, Mark, Panel, Pen
from ekijoka.figures.scene import Label, Scene
from evaluation.engine.ranks import Level, Rank

LEVEL_TINTS = {Level.A: "#dcf0ff", Level.B: "#ffe2b9", Level.C: "#ff9c73"}
ONE_OF_MANY, STANDING_OUT = Pen("#444444", 0, mark=Mark.DISC, size=1.5), Pen("#0017c1", 0, mark=Mark.TRIANGLE, size=4)
_DEEPEST_M = 10  # a thicker crust is drawn on the lower edge


def rank_chart(
    scene: Scene,
    area: tuple[float, float, float, float],
    index: str,
    largest: float,
    points: Sequence[tuple[float, float, Pen]],
) -> None:
    """Each point is H1, the index and its mark. H1 runs downward, as in the guidance."""
    across = Axis.around([largest], index, at_least=15)
    panel = Panel(scene, area, across, Axis(_DEEPEST_M, 0, "H1 (m)", most_ticks=10))
    fields = {
        Rank.B3: ((0, 5), (0, 3)),
        Rank.C: ((5, across.end), (0, 3)),
        Rank.B1: ((0, 5), (3, 5)),
        Rank.B2: ((5, across.end), (3, 5)),
        Rank.A: ((0, across.end), (5, _DEEPEST_M)),
    }
    for rank, (xs, ys) in fields.items():
        panel.band(xs, ys, LEVEL_TINTS[rank.level], QUIET)
    panel.frame(grid=False)
    marks = ((pen, *panel.at(value, h1_m)) for h1_m, value, pen in sorted(points, key=lambda each: each[2].size))
    scene.add(*(pen.marker(x, y) for pen, x, y in dict.fromkeys((pen, round(x), round(y)) for pen, x, y in marks)))
    for rank, (xs, ys) in fields.items():
        x, y = panel.at(xs[1], ys[1])
        scene.add(Label(x - 2, y - 4, rank, "end", size=12))
