"""Which points are drawn where they crowd."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from maps.drawing.crowding import choose_shown
from maps.drawing.tile import Tile


@pytest.mark.parametrize("zoom", [9, 12, 14])
def test_a_crowded_city_shows_few_marks_and_a_point_gives_way_only_to_a_worse_one_beside_it(zoom):
    random = np.random.default_rng(zoom)
    lat = random.normal(35, 0.03, 20_000)
    lon = random.normal(137, 0.03, 20_000)
    is_shown = choose_shown(lat, lon, random.random(20_000) < 0.2, zoom)
    pixels = np.column_stack(Tile(zoom, 0, 0).pixel_at(lat, lon))
    _, marks_in_tiles = np.unique(pixels[is_shown] // 256, axis=0, return_counts=True)
    assert marks_in_tiles.max() <= 250

    shown = np.flatnonzero(is_shown)
    hidden = np.flatnonzero(~is_shown)[:500]
    for point, beside in zip(hidden, KDTree(pixels[shown]).query_ball_point(pixels[hidden], 34), strict=True):
        assert shown[beside].min() < point


def test_close_up_only_marks_that_cover_each_other_give_way():
    lat = np.array([35, 35, 35, 35.0003])
    shown = choose_shown(lat, np.full(4, 137.0), np.array([False, False, True, False]), 15)
    assert shown.tolist() == [True, False, True, True]
    assert choose_shown(lat[:0], lat[:0], np.zeros(0, bool), 10).size == 0
