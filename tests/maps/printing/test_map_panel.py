"""The base map, the symbols and the names on a printed map."""

import math
from itertools import combinations

import numpy as np
import pytest
from PIL import Image, ImageDraw
from shapely import Point, box

from evaluation.engine.ranks import Level, Rank
from maps.city.overlays import PastLiquefaction
from maps.drawing import styles
from maps.printing import base_map, themes
from maps.printing.content import Features, Geography, RankedBorehole, Town
from maps.printing.map_panel import MapPanel, order_for_drawing
from maps.printing.paper import Box, Paper
from maps.printing.viewport import Viewport

FRAME = Box(0, 0, 200, 200)


def stored_with_a_dot(zoom, lon, lat):
    """One white tile with a black dot at a place, by the formula of OpenStreetMap's wiki."""
    x = (lon + 180) / 360 * 2**zoom
    y = (1 - math.log(math.tan(math.radians(lat)) + 1 / math.cos(math.radians(lat))) / math.pi) / 2 * 2**zoom
    picture = Image.new("RGBA", (512, 512))  # transparent, and of twice the usual size
    ImageDraw.Draw(picture).circle((x % 1 * 512, y % 1 * 512), 6, fill="black")
    content = base_map.to_stored_png(picture)
    return lambda tiles: {tile: content for tile in tiles if tile == (zoom, int(x), int(y))}


@pytest.mark.parametrize(
    ("scale", "stored_zoom", "lon", "lat"),
    [(15_000, 16, 136.21, 36.108), (15_000, 14, 136.21, 36.108), (900_000, 9, 136.5, 36.15)],
    ids=["streets", "enlarged", "a prefecture"],
)
def test_the_base_map_lies_where_the_zones_do(scale, stored_zoom, lon, lat):
    viewport = Viewport.at_scale(FRAME, (136.2, 36.1), scale)
    picture = base_map.build_picture(stored_with_a_dot(stored_zoom, lon, lat), viewport)
    rows, columns = np.nonzero(np.asarray(picture) < 128)
    on_page = ((columns.mean() + 0.5) / picture.width * 200, 200 - (rows.mean() + 0.5) / picture.height * 200)
    assert on_page == pytest.approx(viewport.position_of(Point(lon, lat)), abs=0.3)


def test_the_worst_borehole_is_on_top_and_is_never_the_one_left_out():
    here = Point(136.2001, 36.1001)
    beside = Point(136.201, 36.1)
    boreholes = [RankedBorehole(here, Rank.C, basis=10), RankedBorehole(here, Rank.B3), RankedBorehole(beside, Rank.A)]
    drawn = order_for_drawing(boreholes, Viewport.at_scale(FRAME, (136.2, 36.1), 15_000), spacing=1)
    assert [borehole.rank for borehole in drawn] == [Rank.A, Rank.C]


def test_names_cover_neither_each_other_nor_a_borehole(monkeypatch):
    places = [Point(xy) for xy in np.random.default_rng(1).normal((136.2, 36.1), 0.004, (120, 2))]
    towns = Features(Town(f"本町{number}丁目", place) for number, place in enumerate(places))
    viewport = Viewport.at_scale(FRAME, (136.2, 36.1), 15_000)
    paper = Paper(200, 200, "", "ja")
    names = []

    def record(x, y, text, size, **look):
        names.append(box(x, y, x + paper.text_width(text, size), y + 0.85 * size))

    monkeypatch.setattr(paper, "write", record)
    theme = themes.build_risk_theme([], Features(RankedBorehole(place, Rank.B1) for place in places[:20]))
    MapPanel(paper, viewport, Geography(viewport.extent, towns=towns)).draw(theme)
    assert len(names) > 60
    assert not any(one.intersects(other) for one, other in combinations(names, 2))
    assert min(name.distance(viewport.to_page(place)) for name in names for place in places[:20]) > 1.2


@pytest.mark.parametrize(("scale", "crosses"), [(15_000, 0), (160_000, 1)])
def test_past_liquefaction_too_small_for_the_scale_is_a_cross(monkeypatch, scale, crosses):
    viewport = Viewport.at_scale(FRAME, (136.2, 36.1), scale)
    paper = Paper(200, 200, "", "ja")
    symbols = []
    monkeypatch.setattr(paper, "draw_symbol", lambda symbol, *place: symbols.append(symbol))
    field = PastLiquefaction(name="", shape=box(136.2, 36.1, 136.201, 36.101))  # about 100 m across
    ground = Geography(viewport.extent, history=Features([field]))
    MapPanel(paper, viewport, ground).draw(themes.build_risk_theme([], Features()))
    assert symbols == [styles.HISTORY] * crosses


def lightness(level):
    red, green, blue = themes.zone_style(level, 20).colour
    return 0.299 * red + 0.587 * green + 0.114 * blue


def test_the_printed_levels_stay_apart_in_grey():
    assert lightness(Level.A) - lightness(Level.B) > 40
    assert lightness(Level.B) - lightness(Level.C) > 40
