"""An invented street map in the pale manner of GSI's, as XYZ tiles, for pictures and tests that need a base map.

Its roads, blocks and river are drawn by formula, run on from tile to tile, and show no real place.
"""

import io
import math
import re
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from ekijoka.figures.font import FONT_FILE

_SIDE_PX = 256
_WORLD_M = 32_000_000  # the width of the world at the latitude of central Japan
_GROUND = (252, 252, 250)
_WATER = (200, 222, 245)
# The spacing in metres, the least zoom, the width in metres, and the colours of the edge and of the middle.
_ROADS = [
    (100, 15, 5, (185, 185, 185), (255, 255, 255)),
    (500, 13, 11, (170, 170, 170), (255, 252, 215)),
    (2500, 11, 20, (200, 175, 172), (252, 225, 220)),
]
_NAMES = ["青葉町", "若草", "桜台", "東新町", "緑ケ丘", "宮前", "川端町"]


def street_tile_at(url):
    """Return the PNG for any address that ends in z/x/y and a suffix."""
    zoom, x, y = re.search(r"(\d+)/(\d+)/(\d+)\.\w+$", url).groups()
    return street_tile(int(zoom), int(x), int(y))


@cache
def street_tile(zoom, x, y):
    """Return one tile as a PNG."""
    canvas = _Canvas(zoom, x, y)
    if zoom >= 16:
        canvas.draw_houses()
    for line in canvas.lines(spacing_m=9000, offset_m=1250, sway_m=500)[0]:
        canvas.stroke(line, _WATER, max(90 / canvas.pixel_m, 2))
    canvas.draw_roads()
    canvas.draw_names()
    buffer = io.BytesIO()
    canvas.image.reduce(2).save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


class _Canvas:
    """A tile at twice its size, on which things are placed in metres east and south of the world's corner."""

    def __init__(self, zoom, x, y):
        self.zoom = zoom
        self.side_m = _WORLD_M / 2**zoom
        self.pixel_m = self.side_m / _SIDE_PX
        self.west = x * self.side_m
        self.north = y * self.side_m
        self.image = Image.new("RGB", (2 * _SIDE_PX, 2 * _SIDE_PX), _GROUND)
        self.draw = ImageDraw.Draw(self.image)

    def pixel(self, east, south):
        return 2 * (east - self.west) / self.pixel_m, 2 * (south - self.north) / self.pixel_m

    def multiples(self, start, spacing_m, margin_m):
        """Return the multiples of a spacing that lie across the tile and a margin. From afar there are none."""
        if spacing_m < 4 * self.pixel_m:
            return []
        first = math.floor((start - margin_m) / spacing_m)
        last = math.ceil((start + self.side_m + margin_m) / spacing_m)
        return [number * spacing_m for number in range(first, last + 1)]

    def lines(self, spacing_m, offset_m=0, sway_m=60):
        """Return the gently swaying lines that run from west to east, and those that run from north to south."""
        steps = [self.side_m * step / 16 for step in range(-2, 19)]
        eastward = []
        for south in self.multiples(self.north, spacing_m, offset_m + sway_m):
            easts = [self.west + step for step in steps]
            eastward.append([(east, south + offset_m + sway_m * math.sin(east / 700)) for east in easts])
        southward = []
        for east in self.multiples(self.west, spacing_m, sway_m):
            souths = [self.north + step for step in steps]
            southward.append([(east + sway_m * math.sin(south / 900), south) for south in souths])
        return eastward, southward

    def stroke(self, line, colour, width_px):
        self.draw.line([self.pixel(*point) for point in line], colour, round(2 * width_px), joint="curve")

    def draw_roads(self):
        for spacing_m, least_zoom, width_m, edge, middle in _ROADS:
            if self.zoom < least_zoom:
                continue
            eastward, southward = self.lines(spacing_m)
            width_px = width_m / self.pixel_m
            for line in eastward + southward:
                self.stroke(line, edge, width_px + 1)
            if width_px > 1:
                for line in eastward + southward:
                    self.stroke(line, middle, width_px - 0.5)

    def draw_houses(self):
        for east in self.multiples(self.west, 25, 25):
            for south in self.multiples(self.north, 25, 25):
                if (east * 7 + south * 3) % 11 > 3:
                    corners = [self.pixel(east, south), self.pixel(east + 12, south + 9)]
                    self.draw.rectangle(corners, (232, 230, 226), (200, 200, 200))

    def draw_names(self):
        font = ImageFont.truetype(FONT_FILE, 24)
        number = round(self.west / self.side_m + 3 * self.north / self.side_m)
        place = (160 + number % 3 * 90, 140 + number % 5 * 60)
        name = _NAMES[number % len(_NAMES)]
        self.draw.text(place, name, (70, 70, 70), font, anchor="mm", stroke_width=3, stroke_fill="white")
