"""Reading the real borings that a benchmark is given."""

from itertools import chain
from pathlib import Path

from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.readers import reading
from boreholes.readers.reading import Reading
from boreholes.readers.walk import Walker


def read_borings(paths: list[str]) -> list[Reading]:
    """Return every boring in the files, folders and zips, repeats included."""
    walker = Walker()
    members = chain.from_iterable(walker.walk_path(Path(path)) for path in paths)
    readings, _problems = reading.read_members(members, STANDARD_BOOK)
    return readings
