"""The evidence for the review of PL10: how it compares with PL20 on the deep boreholes, which have both."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.figures.scene import Scene
from evaluation.engine.ranks import Rank, rank_positions
from evaluation.figures.rank_chart import HIGHLIGHT_PEN, POINT_PEN, draw_rank_chart
from maps.models import Edition, Layer
from maps.zoning import pl10

_CHART_WIDTH = 360
_CHART_HEIGHT = 304
_PLOT_BOX = (44, 44, 344, 294)  # within the chart


class Pl10Comparison(NamedTuple):
    """PL10 beside PL20 in one layer."""

    layer: Layer
    agreement: pl10.Agreement
    matrix: list[tuple[Rank, list[int]]]  # each rank by PL20, with its number of boreholes in each rank by PL10
    charts: list[Scene]  # H1 against PL20, and against PL10


def find_earlier_reviewed(edition: Edition) -> Edition | None:
    """Return the latest earlier edition that has a review of PL10, for the admin to refer to."""
    return Edition.objects.filter(pk__lt=edition.pk, is_demo=edition.is_demo, pl10_review__isnull=False).first()


def compare_with_pl20(layer: Layer) -> Pl10Comparison:
    """Return the comparison for the layer's boreholes of basis 20 whose water level was measured."""
    rows = layer.points.filter(basis=20, water_assumed=False).values_list(*pl10.DeepBorehole._fields)
    boreholes = [pl10.DeepBorehole(*row) for row in rows]
    agreement = pl10.compare_with_pl20(boreholes)
    matrix = list(zip(Rank, agreement.ranks, strict=True))

    h1_m = np.array([borehole.h1_m for borehole in boreholes], dtype=float)
    pl20_values = np.array([borehole.pl20 for borehole in boreholes], dtype=float)
    pl10_values = np.array([borehole.pl10 for borehole in boreholes], dtype=float)
    return Pl10Comparison(layer, agreement, matrix, _draw_charts(h1_m, pl20_values, pl10_values))


def _draw_charts(h1_m: Floats, pl20_values: Floats, pl10_values: Floats) -> list[Scene]:
    """Return the two charts on one scale. The boreholes whose rank differs between them stand out."""
    rank_differs = rank_positions(h1_m, pl20_values) != rank_positions(h1_m, pl10_values)
    pens = [HIGHLIGHT_PEN if differs else POINT_PEN for differs in rank_differs]
    largest_pl = float(np.append(pl20_values, pl10_values).max(initial=0))

    charts = []
    for index_name, values in (("PL20", pl20_values), ("PL10", pl10_values)):
        chart = Scene(_CHART_WIDTH, _CHART_HEIGHT, f"H1–{index_name}")
        draw_rank_chart(chart, _PLOT_BOX, index_name, largest_pl, list(zip(h1_m, values, pens, strict=True)))
        charts.append(chart)
    return charts
