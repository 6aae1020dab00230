"""What a reader has to say about its input: the file, the place in it, and the cause."""

from enum import StrEnum

from msgspec import Struct

from ekijoka.text import NO_TEXT, Text, verbatim


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    REPEAT = "repeat"


class Problem(Struct, frozen=True):
    source: str
    place: Text
    severity: Severity
    message: Text

    @property
    def line(self) -> Text:
        """The file, the place and the cause in one line."""
        parts = [part for part in (verbatim(self.source), self.place, self.message) if part]
        return Text(": ".join(part.ja for part in parts), ": ".join(part.en for part in parts))


class Refusal(Exception):
    """Input that cannot be read with certainty. Whoever catches it knows the file."""

    def __init__(self, ja: str, en: str, place: Text = NO_TEXT) -> None:
        super().__init__(en)
        self.message = Text(ja, en)
        self.place = place

    def of(self, source: str) -> Problem:
        return Problem(source, self.place, Severity.ERROR, self.message)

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
        self.problems.append(refusal.of(self.source))
