"""The colour, pattern and letter of everything that a map shows.

The style sheet (static/site.css) repeats these colours for the legends. Change the two together.
"""

from enum import Enum, auto
from typing import NamedTuple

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
    HATCHED = auto()
    DOTTED = auto()


class AreaStyle(NamedTuple):
    """How one class of area is drawn. Its letter and pattern let it be read without telling colours apart."""

    colour: Colour
    letter: str = ""
    pattern: Pattern = Pattern.PLAIN
    ink: Colour = WHITE  # the colour of the pattern
    letter_colour: Colour = _NEAR_BLACK

    @property
    def hex(self) -> str:
        """The area's colour, as CSS writes it."""
        return to_hex(self.colour)


NOT_ASSESSED = AreaStyle((232, 232, 232), pattern=Pattern.DOTTED, ink=(150, 150, 150))

_LEVEL_A = (191, 228, 255)
_LEVEL_B = (255, 202, 128)
_LEVEL_C = (255, 75, 0)
# The zones of the risk map, by level and basis. Where several share a pixel, the one that is listed last is drawn,
# so they run from the mildest to the most severe.
ZONES = {
    ("A", 20): AreaStyle(_LEVEL_A, "A"),
    ("A", 10): AreaStyle(_LEVEL_A, "A", pattern=Pattern.HATCHED, ink=(70, 130, 185)),
    ("B", 20): AreaStyle(_LEVEL_B, "B"),
    ("B", 10): AreaStyle(_LEVEL_B, "B", pattern=Pattern.HATCHED, ink=(170, 105, 20)),
    ("C", 10): AreaStyle(_LEVEL_C, "C", pattern=Pattern.HATCHED),
    ("C", 20): AreaStyle(_LEVEL_C, "C"),
}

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
    AreaStyle((255, 226, 60), "+"),  # newly assessed
    AreaStyle((90, 90, 90), pattern=Pattern.HATCHED),  # no longer assessed
    AreaStyle((200, 0, 110), "!", letter_colour=WHITE),  # worse
    AreaStyle((0, 165, 185), "-"),  # milder
]


def with_hatching(style: AreaStyle) -> AreaStyle:
    """Return the style with the hatching that marks basis 10: grey on a light colour, and white on a dark one."""
    is_light = sum(style.colour) > 500
    return style._replace(pattern=Pattern.HATCHED, ink=_MID_GREY if is_light else WHITE)
