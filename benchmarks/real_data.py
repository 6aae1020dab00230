"""Reads or loads the real data that a benchmark is given."""

import importlib
from itertools import chain
from pathlib import Path
from types import ModuleType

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


def load_city(arguments: list[str]) -> None:
    """Load the layers, which are given as KIND=FILE, and then the borings, into the running service."""
    workflow = import_workflow()
    borings = {}
    for argument in arguments:
        kind, _, name = argument.rpartition("=")
        path = Path(name)
        if kind:
            workflow.city_layer(kind, path.read_bytes(), path.name)
        else:
            borings[path.name] = path.read_bytes()
    workflow.upload(borings)


def import_workflow() -> ModuleType:
    """Return the tests' helpers for uploads and editions. They are imported by name, as they have no annotations."""
    return importlib.import_module("tests.support.workflow")
