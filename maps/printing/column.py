"""A column of the printed map, which is filled from the top down with headings, legend entries and text."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from maps.printing.paper import NAVY, WHITE, Box, Paper

_LEGEND_TEXT_INDENT = 12  # leaves room for the swatch

_SWATCH_WIDTH = 10
_SWATCH_HEIGHT = 4.6
_TITLE_HEIGHT = 6
_BOX_PADDING = 2


@dataclass
class Column:
    """Each `add_` method draws at `y`, and then moves `y` down past what it drew.

    Words may be given as a Text, which is printed in the paper's language, or as a string that is already in it.
    """

    paper: Paper
    left: float
    width: float
    y: float

    @classmethod
    def filling(cls, paper: Paper, box: Box) -> "Column":
        """Return a column that starts at the top of a box, and is as wide as it."""
        return cls(paper, box.left, box.width, box.top)

    @property
    def right(self) -> float:
        """The x of its right edge."""
        return self.left + self.width

    def skip(self, height: float) -> None:
        """Leave a gap. A negative one moves back up."""
        self.y -= height

    def take(self, height: float) -> Box:
        """Return the next part of the column, for the caller to draw in."""
        self.skip(height)
        return Box(self.left, self.y, self.right, self.y + height)

    @contextmanager
    def boxed(self, title: Text | str) -> Iterator["Column"]:
        """Yield a narrower column, and draw a box with this title around what is added to it."""
        title_bar = self.take(_TITLE_HEIGHT)
        inner = Column(self.paper, self.left + _BOX_PADDING, self.width - 2 * _BOX_PADDING, self.y - _BOX_PADDING)
        self.paper.draw(self.paper.rectangle(title_bar), fill=NAVY)
        self.paper.write_heading(
            inner.left, title_bar.bottom + 1.8, self.paper.localise(title), 3.3, inner.width, WHITE
        )
        yield inner
        self.y = inner.y - 0.8
        self.paper.draw(self.paper.rectangle(title_bar._replace(bottom=self.y)), stroke=NAVY, width=0.3)
        self.skip(2.5)

    def add_heading(self, words: Text | str) -> None:
        """Add a heading with a rule under it."""
        self.paper.write_heading(self.left, self.y - 3.8, self.paper.localise(words), 3.9, self.width, colour=NAVY)
        rule = Box(self.left, self.y - 5.8, self.right, self.y - 5.45)
        self.paper.draw(self.paper.rectangle(rule), fill=NAVY)
        self.skip(7.2)

    def add_paragraph(self, words: Text | str, size: float, indent: float = 0, max_height: float = 1000) -> None:
        """Add wrapped text, in a smaller size if that is needed to fit `max_height`."""
        text = self.paper.localise(words)
        self.y = self.paper.write_paragraph(self.left + indent, self.y, self.width - indent, text, size, max_height)

    def add_bullets(self, items: list[Text], size: float, bottom: float) -> None:
        """Add a list, all in one size, which is made smaller if that is needed to end above `bottom`."""
        lines = [self.paper.localise(item) for item in items]
        self.y = self.paper.write_list(self.left, self.y, self.width, lines, size, max_height=self.y - bottom)

    def add_legend_entry(self, words: Text | str, size: float) -> Box:
        """Add the meaning of a legend's entry, and return the box beside it in which to draw its swatch."""
        swatch = Box(self.left, self.y - _SWATCH_HEIGHT, self.left + _SWATCH_WIDTH, self.y)
        self.skip(_SWATCH_HEIGHT / 2 - size * 0.64)  # centres the first line on the swatch
        self.add_paragraph(words, size, indent=_LEGEND_TEXT_INDENT, max_height=3 * size)
        self.y = min(self.y, swatch.bottom - 0.8)
        return swatch

    def add_figure(self, scene: Scene, margin: float = 0) -> None:
        """Add a figure that fills the column's width, less a margin on each side."""
        self.y = self.paper.draw_scene(scene, self.left + margin, self.y, self.width - 2 * margin)


def split_into_columns(box: Box, count: int, gutter: float) -> list[Box]:
    """Return so many boxes of one width, which stand side by side in a box with a gutter between them.

    >>> [(part.left, part.right) for part in split_into_columns(Box(0, 0, 22, 5), 2, gutter=2)]
    [(0.0, 10.0), (12.0, 22.0)]
    """
    width = (box.width - gutter * (count - 1)) / count
    parts = []
    for position in range(count):
        left = box.left + position * (width + gutter)
        parts.append(box._replace(left=left, right=left + width))
    return parts
