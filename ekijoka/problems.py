"""How readers report what is wrong with their input. Every problem names the file, the place in it, and the cause."""

from enum import StrEnum

from msgspec import Struct

from ekijoka.text import NO_TEXT, Text, untranslated


class Severity(StrEnum):
    """What a problem means for the data that it concerns."""

    ERROR = "error"  # it was left out, or cannot be judged until it is corrected
    WARNING = "warning"  # it went in, with an assumption or a doubt
    REPEAT = "repeat"  # the boring was known already


class Problem(Struct, frozen=True):
    """One error, warning or repeat in a source file."""

    source: str  # the file's path
    place: Text  # such as a row and a column; empty for the file as a whole
    severity: Severity
    message: Text

    @property
    def one_line(self) -> Text:
        """Return the file, the place and the cause on one line, with colons between them."""
        parts = [part for part in (untranslated(self.source), self.place, self.message) if part]
        return Text(
            ja=": ".join(part.ja for part in parts),
            en=": ".join(part.en for part in parts),
        )


class InputError(Exception):
    """Raised to refuse input that cannot be read with certainty.

    It carries the cause in both languages, and the place if that is known. The code that catches it adds the file.
    """

    def __init__(self, ja: str, en: str, place: Text = NO_TEXT) -> None:
        super().__init__(en)
        self.message = Text(ja, en)
        self.place = place

    def to_problem(self, source: str) -> Problem:
        """Return this error as a problem of the file `source`."""
        return Problem(source=source, place=self.place, severity=Severity.ERROR, message=self.message)

    def with_place(self, place: Text) -> "InputError":
        """Return a copy of this error that names `place`. An error that already has a place keeps it."""
        return InputError(self.message.ja, self.message.en, self.place or place)


class ProblemReport:
    """Collects the problems of one source file while it is read."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.problems: list[Problem] = []

    def warn(self, ja: str, en: str, place: Text = NO_TEXT) -> None:
        """Add a warning."""
        warning = Problem(source=self.source, place=place, severity=Severity.WARNING, message=Text(ja, en))
        self.problems.append(warning)

    def refuse(self, error: InputError) -> None:
        """Add an error."""
        self.problems.append(error.to_problem(self.source))

    def pop_problems(self) -> list[Problem]:
        """Return the problems collected so far, and start again with none."""
        collected = self.problems
        self.problems = []
        return collected
