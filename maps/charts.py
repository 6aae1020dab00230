"""The guidance's H1–PL chart, as coordinates for templates/maps/_chart.html."""

import math
from collections.abc import Sequence
from typing import Any

from evaluation.engine.ranks import Rank

LEFT, TOP, WIDTH, HEIGHT = 44, 44, 300, 250
_DEEPEST_M = 10  # a thicker crust is drawn on the lower edge


def h1_pl_chart(points: Sequence[tuple[float, float, bool]], largest_pl: float, index: str) -> dict[str, Any]:
    """Each point is H1, PL, and whether it is to stand out. H1 runs downward, as in the guidance."""
    step = 5 * max(math.ceil(largest_pl / 30), 1)
    widest = max(step * math.ceil(largest_pl / step), 15)

    def x(pl: float) -> int:
        return round(LEFT + WIDTH * pl / widest)

    def y(h1_m: float) -> int:
        return round(TOP + HEIGHT * min(h1_m, _DEEPEST_M) / _DEEPEST_M)

    fields = {
        Rank.B3: (0, 5, 0, 3),
        Rank.C: (5, widest, 0, 3),
        Rank.B1: (0, 5, 3, 5),
        Rank.B2: (5, widest, 3, 5),
        Rank.A: (0, widest, 5, _DEEPEST_M),
    }
    return {
        "index": index,
        "fields": [
            {"rank": rank, "x": x(left), "y": y(top), "width": x(right) - x(left), "height": y(bottom) - y(top)}
            for rank, (left, right, top, bottom) in fields.items()
        ],
        "x_ticks": [(x(pl), pl) for pl in range(0, widest + 1, step)],
        "y_ticks": [(y(h1), f"≥{h1}" if h1 == _DEEPEST_M else h1) for h1 in (0, 3, 5, _DEEPEST_M)],
        "points": sorted({(marked, x(pl), y(h1)) for h1, pl, marked in points}),
    }
