"""What all of J-SHIS's parameter files share: comment lines that start with "#", and lines of padded CSV fields."""

import csv
import re
from enum import Enum, auto
from typing import NamedTuple

from ekijoka.numbers import is_blank, parse_number
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt
from evaluation.hazard.sources import LATITUDE_RANGE, LONGITUDE_RANGE

MAX_NAME_LENGTH = 100  # of a source's name in a message
_MAX_LINE_LENGTH = 2000
_GROUP_CODE = re.compile("(?:LND|PLE|PSE|PME)_[A-Z0-9]+")

# A line with a position gives it twice after its number: on the Tokyo datum, and then on the world datum.
_WORLD_LONGITUDE = 3
_WORLD_LATITUDE = 4


class FileType(Enum):
    """What a parameter file holds."""

    ACTIVITY = auto()  # the probability of each earthquake
    SHAPES = auto()  # the fault planes, or the cloud of points, of each earthquake
    GRID = auto()  # background seismicity
    ATTENUATION = auto()  # the kind of each group of earthquakes
    ZONES = auto()  # the outlines of the grids' zones, which are no source


# The header is a comment line. It is written here without its spaces.
_TYPES_BY_HEADER = {
    "#CODE,PROC,AVRACT,NEWACT,ALPHA,P_T30,P_T50": FileType.ACTIVITY,
    "#EQCODE,EQTYPE": FileType.ATTENUATION,
    "#MNO,JLG,JLA,WLG,WLA,FRQ,BVL,MMN,ANO,DEP": FileType.GRID,
}


class Line(NamedTuple):
    """One line of data. Its fields are indexed from 0, although messages count them from 1."""

    line_number: int
    fields: list[str]  # at least one

    @property
    def place(self) -> Text:
        """The place of this line, for a message."""
        return Text(f"{self.line_number}行目", f"line {self.line_number}")

    @property
    def code(self) -> str:
        """The first field: the code of a group or an earthquake, or the number of a plane, a point or a cell."""
        return self.fields[0]

    def name_from(self, index: int) -> str:
        """Return the name that ends the line, or the code where it has none. A name may hold commas."""
        return ", ".join(self.fields[index:]) or self.code

    def value(self, index: int, lowest: float, highest: float) -> float:
        """Return a field as a number. Raises InputError where it is missing, no number, or out of range."""
        text = self.fields[index] if index < len(self.fields) else ""
        try:
            value = parse_number(text)
        except InputError as refusal:
            raise refusal.with_place(self.place) from None
        if not lowest <= value <= highest:
            raise InputError(
                f"{index + 1}列目の {value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
                f"A value of {value:g} is impossible in field {index + 1} ({lowest:g} to {highest:g}).",
                self.place,
            )
        return value

    def optional_value(self, index: int, lowest: float, highest: float) -> float | None:
        """Return a field as `value` does, or None where it is blank or "-"."""
        if is_blank(self.fields[index]):
            return None
        return self.value(index, lowest, highest)

    def position(self) -> tuple[float, float]:
        """Return the latitude and longitude of a plane, a point or a cell, on the world datum. Raises InputError."""
        return self.value(_WORLD_LATITUDE, *LATITUDE_RANGE), self.value(_WORLD_LONGITUDE, *LONGITUDE_RANGE)


class ParameterFile(NamedTuple):
    """A text file, split as J-SHIS's are. It may yet turn out not to be one of them."""

    report: ProblemReport
    comments: str  # all the comment lines, without spaces and quotes
    lines: list[Line]

    @classmethod
    def parse(cls, text: str, report: ProblemReport) -> "ParameterFile":
        """Split a text into its comments and its lines of data. Empty lines are dropped."""
        comments = []
        lines = []
        for line_number, line in enumerate(text.splitlines(), 1):
            if line.lstrip('" ').startswith("#"):
                comments.append(re.sub(r'[\s"]', "", line))
            elif fields := _split_fields(line):
                lines.append(Line(line_number, fields))
        return cls(report, "\n".join(comments), lines)

    @property
    def path(self) -> str:
        """The file's name, with its folders and the zip that held it."""
        return self.report.source

    @property
    def name(self) -> str:
        """The file's name, without its folders."""
        return self.path.rpartition("/")[2]

    @property
    def file_type(self) -> FileType | None:
        """What the file holds, or None where it is not J-SHIS's."""
        for header, file_type in _TYPES_BY_HEADER.items():
            if header in self.comments:
                return file_type
        if self.comments and "AREA_SHP" in self.name:
            return FileType.ZONES
        # A file of shapes has no header, but starts with the code of its group.
        if self.lines and _GROUP_CODE.match(self.lines[0].code):
            return FileType.SHAPES
        return None


def _split_fields(line: str) -> list[str]:
    """Return the fields of a line, without their padding and without empty fields at its end."""
    cleaned = line[:_MAX_LINE_LENGTH].replace("\x00", "")
    padded_fields = next(csv.reader([cleaned], skipinitialspace=True), [])
    fields = [field.strip() for field in padded_fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


class Origin(NamedTuple):
    """The name of a source and where a file defines it, so that it can be named in that file's report."""

    name: str
    report: ProblemReport
    place: Text

    @property
    def short_name(self) -> str:
        """The name, cut to a length that fits in a message."""
        return excerpt(self.name, MAX_NAME_LENGTH)

    def warn(self, ja: str, en: str) -> None:
        """Add a warning at the source's place."""
        self.report.warn(ja, en, self.place)

    def refuse(self, ja: str, en: str) -> None:
        """Report that the source cannot be used, and why."""
        name = self.short_name
        refusal = InputError(
            f"震源「{name}」は使えません。{ja}", f'The source "{name}" cannot be used. {en}', self.place
        )
        self.report.refuse(refusal)
