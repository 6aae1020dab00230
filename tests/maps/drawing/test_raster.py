"""How codes and areas become pixels."""

import io

import numpy as np
import pytest
import shapely
from PIL import Image

from maps.drawing import raster, styles
from maps.drawing.tile import Tile
from maps.zoning.support import Support

TILE = Tile(15, 28854, 12979)


def painted_colours(west, east):
    """Return the colours of a tile that has one style in its western half, and a worse one in its eastern half."""
    pixels = raster.area_mask(TILE, None).astype(int)
    pixels[:, : len(pixels) // 2] = 0
    image = Image.open(io.BytesIO(raster.paint_tile(TILE, pixels, [west, east])))
    return {colour for _, colour in image.convert("RGB").getcolors()}


def test_an_outline_parts_two_levels_but_not_near_from_far_support():
    near = styles.zone_style("B", 20)
    far = styles.zone_style("B", 20, Support.FAR)
    worse = styles.zone_style("C", 20)
    assert painted_colours(far, near) == {near.colour, far.stipple}
    assert painted_colours(near, worse) == {near.colour, worse.colour, worse.outline}


@pytest.mark.parametrize("seed", range(3))
def test_an_area_covers_the_pixels_whose_centres_lie_in_it(seed):
    random = np.random.default_rng(seed)
    centres = shapely.points(TILE.lon_at(random.uniform(0, 256, 30)), TILE.lat_at(random.uniform(0, 256, 30)))
    discs = shapely.buffer(centres, random.uniform(0.00005, 0.002, 30))
    area = shapely.union_all(discs[:20]).difference(shapely.union_all(discs[20:]))
    shapely.prepare(area)
    mask = raster.area_mask(TILE, area)
    pixels = np.arange(len(mask)) - (len(mask) - 256) // 2 + 0.5
    assert (mask == shapely.intersects_xy(area, TILE.lon_at(pixels)[None, :], TILE.lat_at(pixels)[:, None])).all()


def test_an_outline_has_its_grey_on_white_and_leaves_the_rest_clear():
    west_half = shapely.box(0, 0, float(TILE.lon_at(128)), 80)
    image = Image.open(io.BytesIO(raster.draw_outlines(TILE, [([west_half], 4, 70)]))).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    assert on_white.getpixel((128, 100))[0] == pytest.approx(70, abs=17)
    assert image.getpixel((60, 100))[3] == 0
