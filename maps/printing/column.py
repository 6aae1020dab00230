"""A column of the printed map, which is filled from the top down with headings, legend entries and text."""

from dataclasses import dataclass

from ekijoka.figures.scene import INK, Scene
from ekijoka.text import Text
from maps.drawing.styles import AreaStyle
from maps.printing.paper import Box, Paper

NAVY = "#12275e"
LEGEND_TEXT_INDENT = 13  # leaves room for the swatch

_SWATCH_WIDTH = 11
_SWATCH_HEIGHT = 6


@dataclass
class Column:
    """Each `add_` method draws at `y`, and then moves `y` down past what it drew.

    Words may be given as a Text, which is printed in the paper's language, or as a string that is already in it.
    """

    paper: Paper
    left: float
    width: float
    y: float

    def skip(self, height: float) -> None:
        """Leave a gap. A negative one moves back up."""
        self.y -= height

    def add_heading(self, words: Text | str) -> None:
        """Add a heading with a rule under it."""
        self.paper.write_heading(self.left, self.y - 4.6, self._localise(words), 4.3, self.width, colour=NAVY)
        rule = Box(self.left, self.y - 6.8, self.left + self.width, self.y - 6.4)
        self.paper.draw(self.paper.rectangle(rule), fill=NAVY)
        self.skip(8.5)

    def add_paragraph(self, words: Text | str, size: float, indent: float = 0, max_height: float = 1000) -> None:
        """Add wrapped text, in a smaller size if that is needed to fit `max_height`."""
        text = self._localise(words)
        self.y = self.paper.write_paragraph(self.left + indent, self.y, self.width - indent, text, size, max_height)

    def add_bullet(self, words: Text | str, size: float, max_height: float) -> None:
        """Add one item of a list."""
        self.paper.write(self.left, self.y - size, "・", size)
        self.add_paragraph(words, size, indent=3.5, max_height=max_height)
        self.skip(0.6)

    def add_legend_entry(self, style: AreaStyle, words: Text | str, size: float) -> None:
        """Add a swatch of a style, with its meaning beside it."""
        swatch = Box(self.left, self.y - _SWATCH_HEIGHT, self.left + _SWATCH_WIDTH, self.y)
        self.paper.paint(self.paper.rectangle(swatch), style, swatch)
        self.paper.draw(self.paper.rectangle(swatch), stroke=INK)
        self.paper.write_letter(self.left + _SWATCH_WIDTH / 2, self.y - _SWATCH_HEIGHT / 2, style, size=4)
        self.skip(1)
        self.add_paragraph(words, size, indent=LEGEND_TEXT_INDENT)
        self.y = min(self.y, swatch.bottom)
        self.skip(1.5)

    def add_figure(self, scene: Scene, margin: float = 0) -> None:
        """Add a figure that fills the column's width, less a margin on each side."""
        self.y = self.paper.draw_scene(scene, self.left + margin, self.y, self.width - 2 * margin)

    def _localise(self, words: Text | str) -> str:
        if isinstance(words, Text):
            return words.in_language(self.paper.language)
        return words
