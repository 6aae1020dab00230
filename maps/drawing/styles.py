"""How each thing on a map looks. static/site.css gives the legends the same colours."""

from enum import Enum, auto
from typing import NamedTuple

Colour = tuple[int, int, int]


class Pattern(Enum):
    PLAIN = auto()
    HATCHED = auto()
    DOTTED = auto()


class Look(NamedTuple):
    colour: Colour
    letter: str = ""
    pattern: Pattern = Pattern.PLAIN
    ink: Colour = (255, 255, 255)  # of the pattern
    letter_colour: Colour = (20, 20, 20)

    @property
    def hex(self) -> str:
        return "#{:02x}{:02x}{:02x}".format(*self.colour)


NOT_ASSESSED = Look((232, 232, 232), "", Pattern.DOTTED, (150, 150, 150))
_A, _B, _C = (191, 228, 255), (255, 202, 128), (255, 75, 0)
# By level and basis, from the mildest: where several share a pixel, the last is drawn.
ZONES = {
    ("A", 20): Look(_A, "A"),
    ("A", 10): Look(_A, "A", Pattern.HATCHED, (70, 130, 185)),
    ("B", 20): Look(_B, "B"),
    ("B", 10): Look(_B, "B", Pattern.HATCHED, (170, 105, 20)),
    ("C", 10): Look(_C, "C", Pattern.HATCHED),
    ("C", 20): Look(_C, "C"),
}
# Another family of hues than the zones', so that the two maps are not taken for each other.
TENDENCIES = {
    5: Look((253, 248, 200), "5"),
    4: Look((236, 212, 238), "4"),
    3: Look((216, 168, 222), "3"),
    2: Look((190, 118, 202), "2"),
    1: Look((152, 66, 172), "1", letter_colour=(255, 255, 255)),
}
# Of a map by mesh: from the most severe, to ground where the thing cannot happen.
GRADES = [
    Look((150, 62, 25), "5", letter_colour=(255, 255, 255)),
    Look((200, 90, 15), "4", letter_colour=(255, 255, 255)),
    Look((240, 140, 35), "3"),
    Look((254, 200, 85), "2"),
    Look((255, 240, 170), "1"),
    Look((200, 235, 215), "0"),
]
# In the order of zoning.comparison.Shift.
SHIFTS = [
    Look((226, 226, 226)),
    Look((255, 226, 60), "+"),
    Look((90, 90, 90), "", Pattern.HATCHED),
    Look((200, 0, 110), "!", letter_colour=(255, 255, 255)),
    Look((0, 165, 185), "-"),
]


def hatched(look: Look) -> Look:
    return look._replace(pattern=Pattern.HATCHED, ink=(119, 119, 119) if sum(look.colour) > 500 else (255, 255, 255))
