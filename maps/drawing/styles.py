"""The look of everything that a map shows, on screen and on paper: the styles of areas and the symbols of points.

The style sheet (static/site.css) repeats the colours of areas for the legends. Change the two together.
"""

import math
from enum import Enum, auto
from typing import NamedTuple

from ekijoka.figures.scene import Label, Point, Shape
from evaluation.engine.ranks import Rank
from maps.zoning.support import Support

Colour = tuple[int, int, int]  # red, green and blue, from 0 to 255

WHITE = (255, 255, 255)
_NEAR_BLACK = (20, 20, 20)
_MID_GREY = (119, 119, 119)


def to_hex(colour: Colour) -> str:
    """Return a colour as CSS writes it.

    >>> to_hex((255, 75, 0))
    '#ff4b00'
    """
    red, green, blue = colour
    return f"#{red:02x}{green:02x}{blue:02x}"


class Pattern(Enum):
    """What is drawn over the colour of an area."""

    PLAIN = auto()
    HATCHED = auto()  # lines that rise to the right, which mark basis 10
    CROSSED = auto()  # thin lines along both diagonals, which mark ground that is not assessed


class AreaStyle(NamedTuple):
    """How one class of area is drawn. Its lightness, outline and pattern let it be read without colour."""

    colour: Colour
    letter: str = ""  # names the class in a legend
    pattern: Pattern = Pattern.PLAIN
    ink: Colour = WHITE  # the colour of the pattern
    letter_colour: Colour = _NEAR_BLACK
    stipple: Colour | None = None  # the colour of fine dots under the pattern, which mark far support
    outline: Colour | None = None  # drawn only where the area meets a milder class, and on the area's own side
    outline_width: int = 1  # in pixels; on paper, about 0.15 mm for each

    @property
    def hex(self) -> str:
        """The area's colour, as CSS writes it."""
        return to_hex(self.colour)


NOT_ASSESSED = AreaStyle((236, 236, 236), pattern=Pattern.CROSSED, ink=(178, 178, 178))

# Each level is clearly darker than the one before, and has a heavier outline.
_LEVEL_A = AreaStyle((200, 230, 255), "A", ink=(105, 160, 210), outline=(105, 160, 210))
_LEVEL_B = AreaStyle((255, 196, 110), "B", ink=(196, 128, 35), outline=(176, 110, 20))
_LEVEL_C = AreaStyle((255, 105, 60), "C", ink=(175, 40, 10), outline=(140, 20, 0), outline_width=2)
# The zones of the risk map with near support, by level and basis. Where several share a pixel, the one that is listed
# last is drawn, so they run from the mildest to the most severe.
ZONES = {
    ("A", 20): _LEVEL_A,
    ("A", 10): _LEVEL_A._replace(pattern=Pattern.HATCHED),
    ("B", 20): _LEVEL_B,
    ("B", 10): _LEVEL_B._replace(pattern=Pattern.HATCHED),
    ("C", 10): _LEVEL_C._replace(pattern=Pattern.HATCHED),
    ("C", 20): _LEVEL_C,
}
_STIPPLES = {"A": (125, 160, 195), "B": (196, 135, 55), "C": (180, 50, 20)}


def zone_style(level: str, basis: int, support: Support = Support.NEAR) -> AreaStyle:
    """Return the style of a zone.

    Far support keeps the level's colour and adds darker dots, so that it never looks milder than near support. No
    outline is drawn between the two, or each borehole would stand in a disc.
    """
    style = ZONES[level, basis]
    if support == Support.FAR:
        return style._replace(stipple=_STIPPLES[level])
    return style


# The classes of the tendency map. Their hues differ from the zones', so that one map is not taken for the other.
TENDENCIES = {
    5: AreaStyle((253, 248, 200), "5"),
    4: AreaStyle((236, 212, 238), "4"),
    3: AreaStyle((216, 168, 222), "3"),
    2: AreaStyle((190, 118, 202), "2"),
    1: AreaStyle((152, 66, 172), "1", letter_colour=WHITE),
}

# The grades of a map by mesh, from the most severe to ground where what the map shows cannot happen.
GRADES = [
    AreaStyle((150, 62, 25), "5", letter_colour=WHITE),
    AreaStyle((200, 90, 15), "4", letter_colour=WHITE),
    AreaStyle((240, 140, 35), "3"),
    AreaStyle((254, 200, 85), "2"),
    AreaStyle((255, 240, 170), "1"),
    AreaStyle((200, 235, 215), "0"),
]

# The changes between two editions, in the order of maps.zoning.comparison.LevelChange.
LEVEL_CHANGES = [
    AreaStyle((226, 226, 226)),  # the same
    AreaStyle((255, 226, 60)),  # newly assessed
    AreaStyle((90, 90, 90), pattern=Pattern.HATCHED),  # no longer assessed
    AreaStyle((200, 0, 110)),  # worse
    AreaStyle((0, 165, 185)),  # milder
]


def with_hatching(style: AreaStyle) -> AreaStyle:
    """Return the style with the hatching that marks basis 10: grey on a light colour, and white on a dark one."""
    is_light = sum(style.colour) > 500
    return style._replace(pattern=Pattern.HATCHED, ink=_MID_GREY if is_light else WHITE)


class Symbol(NamedTuple):
    """How one class of point is drawn."""

    corners: list[Point]  # around the origin, for a radius of 1, with y running downward
    colour: Colour
    outline: Colour = _NEAR_BLACK
    hole: float = 0  # the size of its white middle, as a share of its own; with 0, it is solid
    dashed: bool = False  # its outline is broken
    text: str = ""  # one character in its middle

    def parts(self, x: float, y: float, radius: float) -> list[Shape | Label]:
        """Return the symbol as parts of a scene, centred on a point. A white halo sets it off from any zone."""
        line_width = radius * _OUTLINE_PER_RADIUS
        white = to_hex(WHITE)
        outline = to_hex(self.outline)
        body = self._corners_at(x, y, radius)
        parts: list[Shape | Label] = [
            Shape(body, white, white, width=radius * _HALO_PER_RADIUS),
            Shape(body, to_hex(self.colour), outline, width=line_width, dashed=self.dashed),
        ]
        if self.hole:
            parts.append(Shape(self._corners_at(x, y, radius * self.hole), white, outline, width=line_width * 0.75))
        if self.text:
            parts.append(Label(x, y + radius * 0.45, self.text, "middle", size=radius * 1.25))
        return parts

    def _corners_at(self, x: float, y: float, radius: float) -> list[Point]:
        return [(x + right * radius, y + down * radius) for right, down in self.corners]


def _regular_polygon(sides: int, radius: float, first_degrees: float = 0) -> list[Point]:
    """Return the corners of a regular polygon, of which the first lies this many degrees clockwise from the top."""
    corners = []
    for side in range(sides):
        angle = math.radians(first_degrees + 360 * side / sides)
        corners.append((round(radius * math.sin(angle), 3), round(-radius * math.cos(angle), 3)))
    return corners


_OUTLINE_PER_RADIUS = 0.15
_HALO_PER_RADIUS = 0.45
_CIRCLE = _regular_polygon(24, 0.92)

# Each rank has its own shape, and is darker than the one before, so that none depends on telling hues apart.
_RANK_SYMBOLS = {
    Rank.A: Symbol(_CIRCLE, (204, 232, 255)),
    Rank.B1: Symbol(_regular_polygon(4, 1.16, first_degrees=45), (250, 200, 70)),
    Rank.B2: Symbol(_regular_polygon(4, 1.22), (242, 150, 35)),
    Rank.B3: Symbol(_regular_polygon(3, 1.36, first_degrees=180), (190, 110, 20)),
    Rank.C: Symbol(_regular_polygon(3, 1.44), (195, 0, 20)),
}
NO_RANK = Symbol(_CIRCLE, (225, 225, 225), outline=_MID_GREY, text="–")


def rank_symbol(rank: str, basis: int = 20, *, water_assumed: bool = False, doubted: bool = False) -> Symbol:
    """Return the symbol of a borehole: a solid shape for basis 20, and an open one for basis 10.

    An assumed water level breaks its outline. An A that is in doubt does not get the colour of safe ground.
    """
    symbol = _RANK_SYMBOLS[Rank(rank)]._replace(dashed=water_assumed)
    if doubted:
        symbol = symbol._replace(colour=WHITE, text="?")
    if basis == 10:
        symbol = symbol._replace(hole=0.72 if doubted else 0.48)
    return symbol


# Ground that has liquefied before. A point is a cross. A line, and the edge of an area, are drawn in the same colour
# on a white casing. An area is only tinted, so that its zones stay readable.
HISTORY_COLOUR = (45, 20, 110)
HISTORY_FILL_OPACITY = 0.15
_CROSS = [
    *[(0, -0.4), (0.65, -1.05), (1.05, -0.65)],
    *[(0.4, 0), (1.05, 0.65), (0.65, 1.05)],
    *[(0, 0.4), (-0.65, 1.05), (-1.05, 0.65)],
    *[(-0.4, 0), (-1.05, -0.65), (-0.65, -1.05)],
]
HISTORY = Symbol(_CROSS, HISTORY_COLOUR, outline=HISTORY_COLOUR)

# A shelter is a house with a door, in the green of Japan's evacuation signs.
_HOUSE = [
    *[(0, -1.2), (1.25, 0), (0.85, 0), (0.85, 1)],
    *[(0.28, 1), (0.28, 0.25), (-0.28, 0.25), (-0.28, 1)],
    *[(-0.85, 1), (-0.85, 0), (-1.25, 0)],
]
SHELTER = Symbol(_HOUSE, (0, 135, 80), outline=(0, 80, 45))

# How a borehole's rank differs between two scenarios, by the sign that stands for it: more severe, milder or the same.
RANK_CHANGES = {
    "▲": Symbol(_CIRCLE, (255, 120, 190), text="↑"),
    "▼": Symbol(_CIRCLE, (90, 215, 225), text="↓"),
    "=": Symbol(_regular_polygon(12, 0.35), _MID_GREY, outline=_MID_GREY),
}
