"""PNG tiles, as another program reads them."""

import io
import math

import pytest
from PIL import Image

from tests.maps.samples import publish_strip_city

pytestmark = pytest.mark.django_db
RED = (255, 105, 60, 255)
AMBER = (255, 196, 110, 255)
BLUE = (200, 230, 255, 255)
GREY = (236, 236, 236, 255)
HATCHING = (175, 40, 10, 255)


@pytest.fixture
def layer(db):
    return publish_strip_city()


def colours_around(client, lat, lon, zoom, reach, kind="risk"):
    """Return the colours within `reach` pixels of a position, which is placed by the slippy map's own formula."""
    x = (lon + 180) / 360 * 2**zoom
    y = (1 - math.log(math.tan(math.radians(lat)) + 1 / math.cos(math.radians(lat))) / math.pi) / 2 * 2**zoom
    image = Image.open(io.BytesIO(client.get(f"/tiles/{kind}/{zoom}/{int(x)}/{int(y)}.png").content)).convert("RGBA")
    assert image.size == (256, 256)
    column = int(x % 1 * 256)
    row = int(y % 1 * 256)
    colours = set()
    for near_column in range(max(column - reach, 0), min(column + reach, 255) + 1):
        for near_row in range(max(row - reach, 0), min(row + reach, 255) + 1):
            colours.add(image.getpixel((near_column, near_row)))
    return colours


def test_tiles_show_each_kind_of_ground_in_its_own_way(layer, stranger):
    assert colours_around(stranger, 35.0, 137.0, 15, 4) == {RED}
    assert colours_around(stranger, 35.01, 137.0, 15, 4) == {BLUE}
    assert colours_around(stranger, 35.02, 137.0, 15, 4) == {RED, HATCHING}
    assert colours_around(stranger, 35.0295, 137.009, 15, 4) == {GREY, (178, 178, 178, 255)}
    assert colours_around(stranger, 35.0, 137.02, 13, 4) == {(0, 0, 0, 0)}
    assert colours_around(stranger, 35.0, 137.0, 13, 4, "tendency") == {(152, 66, 172, 255)}
    # 450 m south of the loose borehole, the level's colour has darker dots.
    assert colours_around(stranger, 34.996, 137.0, 15, 4) in ({RED, (180, 50, 20, 255)}, {AMBER, (196, 135, 55, 255)})


@pytest.mark.parametrize("zoom", range(8, 13))
def test_from_afar_c_does_not_drop_out(layer, stranger, zoom):
    colours = colours_around(stranger, 35.0, 137.0, zoom, 1)
    assert any(red > 2 * green for red, green, _, _ in colours)  # which only C, its dots and its outline are
