"""What a reader has to say about its input: the file, the place in it, and the cause."""

from enum import StrEnum

from msgspec import Struct

from .text import NO_TEXT, Text


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    REPEAT = "repeat"


class Problem(Struct, frozen=True):
    source: str
    place: Text
    severity: Severity
    message: Text


class Refusal(Exception):
    """Input that cannot be read with certainty. Whoever catches it knows the file."""

    def __init__(self, ja: str, en: str, place: Text = NO_TEXT) -> None:
        super().__init__(en)
        self.message = Text(ja, en)
        self.place = place

    def at(self, place: Text) -> "Refusal":
        """The same refusal, placed here unless it already has a place."""
        return Refusal(self.message.ja, self.message.en, self.place or place)


class Report:
    """Collects the problems of one source."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.problems: list[Problem] = []

    def warn(self, ja: str, en: str, place: Text = NO_TEXT) -> None:
        self.problems.append(Problem(self.source, place, Severity.WARNING, Text(ja, en)))

    def take(self) -> list[Problem]:
        """Hands over what has been collected so far."""
        taken, self.problems = self.problems, []
        return taken

    def refuse(self, refusal: Refusal) -> None:
        self.problems.append(Problem(self.source, refusal.place, Severity.ERROR, refusal.message))
