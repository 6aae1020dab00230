"""Whether the map's classes can be told apart without colour, and whether the legends agree with the map."""

from itertools import pairwise

import numpy as np
import pytest

from evaluation.engine.ranks import Rank, rank_positions
from evaluation.engine.scenario import Method
from maps.drawing import styles
from maps.drawing.rank_key import draw_rank_key
from maps.services import static_files
from maps.zoning.support import Support

# The share of linear red, green and blue in the luminance that each kind of eye sees. The first is sRGB's own, and the
# others follow from it by the usual linear simulation of dichromats.
EYES = {"usual": (0.2126, 0.7152, 0.0722), "protan": (0.1045, 0.8233, 0.0722), "deutan": (0.2700, 0.6578, 0.0722)}


def lightness(colour, eye="usual"):
    """CIE L*, from 0 to 100."""
    values = np.array(colour) / 255
    linear = np.where(values > 0.04045, ((values + 0.055) / 1.055) ** 2.4, values / 12.92)
    return 116 * np.dot(linear, EYES[eye]) ** (1 / 3) - 16


@pytest.mark.parametrize("eye", EYES)
def test_each_rank_and_each_level_is_darker_than_the_milder_one(eye):
    ranks = [styles.rank_symbol(rank).colour for rank in Rank]
    levels = [styles.zone_style(level, 20).colour for level in "ABC"]
    for colours in (ranks, levels):
        for milder, worse in pairwise(colours):
            assert lightness(milder, eye) - lightness(worse, eye) > 4


def test_the_ten_symbols_differ_in_shape_alone():
    symbols = [styles.rank_symbol(rank, basis) for rank in Rank for basis in (20, 10)]
    assert len({(tuple(symbol.corners), symbol.hole) for symbol in symbols}) == 10


@pytest.mark.parametrize(("level", "basis"), styles.ZONES)
def test_far_support_never_looks_milder_and_the_legend_has_the_maps_colours(level, basis):
    near = styles.zone_style(level, basis, Support.NEAR)
    far = styles.zone_style(level, basis, Support.FAR)
    assert far.colour == near.colour
    assert lightness(far.stipple) < lightness(far.colour)
    for colour in (far.colour, far.stipple, far.ink, far.outline):
        assert f"rgb{colour}" in static_files.read_text("site.css")


@pytest.mark.parametrize(
    ("method", "basis", "index", "limit"),
    [
        (Method.JRA2017_PL, 20, "PL", "5"),
        (Method.AIJ2019_DCY, 20, "Dcy", "5 cm"),
        (Method.AIJ2019_DCY, 10, "PL10", "5"),
    ],
)
def test_the_small_chart_puts_each_rank_where_the_engine_does(method, basis, index, limit):
    labels = {part.text: part for part in draw_rank_key(method, basis, "en").parts if hasattr(part, "text")}
    assert any(f", {index} →" in text for text in labels)
    for position, rank in enumerate(Rank):
        value = np.interp(labels[rank].x, [labels["0"].x, labels[limit].x], [0, 5], right=9)
        h1_m = np.interp(labels[rank].y, [labels["3 m"].y, labels["5 m"].y], [3, 5], left=1, right=9)
        assert rank_positions(np.array(h1_m), np.array(value)) == position
