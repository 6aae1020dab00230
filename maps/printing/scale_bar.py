"""The scale bar and the north arrow. They stand beside a map, where they hide nobody's home."""

from ekijoka.figures.scene import INK
from ekijoka.text import Text
from maps.printing.column import Column
from maps.printing.paper import WHITE, Box, Paper
from maps.printing.viewport import MM_PER_M

_HEIGHT = 15
_MAX_BAR_LENGTH = 50
_TEXT_SIZE = 2.6


def add_scale_and_north(column: Column, scale: int) -> None:
    """Add a north arrow, and a scale bar beside it."""
    box = column.take(_HEIGHT)
    _draw_north_arrow(column.paper, x=box.left + 5, y=box.bottom + 1.5)
    _draw_scale_bar(column.paper, x=box.left + 14, y=box.bottom + 6, scale=scale)


def _draw_north_arrow(paper: Paper, x: float, y: float) -> None:
    arrowhead = [(x, y + 7.5), (x + 2.4, y), (x, y + 2), (x - 2.4, y)]
    paper.draw(paper.path([arrowhead]), fill=INK)
    paper.write(x, y + 8.4, "N", 3.2, anchor="middle", bold=True)


def _draw_scale_bar(paper: Paper, x: float, y: float, scale: int) -> None:
    metres = _scale_bar_metres(scale)
    length = metres * MM_PER_M / scale
    whole_bar = Box(x, y, x + length, y + 1.3)
    left_half = whole_bar._replace(right=x + length / 2)
    paper.draw(paper.rectangle(whole_bar), fill=WHITE, stroke=INK)
    paper.draw(paper.rectangle(left_half), fill=INK)

    distance = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres} m"
    ratio = Text(f"1:{scale:,}（A3 で印刷時）", f"1:{scale:,} on A3")
    paper.write(x, y + 2.4, "0", _TEXT_SIZE, anchor="middle")
    paper.write(x + length, y + 2.4, distance, _TEXT_SIZE, anchor="middle")
    paper.write(x, y - 4, paper.localise(ratio), _TEXT_SIZE)


def _scale_bar_metres(scale: float) -> int:
    """Return the longest round distance that a scale bar has room for.

    >>> _scale_bar_metres(25_000)
    1000
    """
    distances_m: list[int] = []
    for power in range(1, 7):
        distances_m += [step * 10**power for step in (1, 2, 5)]
    return max(metres for metres in distances_m if metres * MM_PER_M / scale <= _MAX_BAR_LENGTH)
