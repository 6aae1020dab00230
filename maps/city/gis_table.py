"""The table that every kind of map file is read into, and what the readers of those files share."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from ekijoka.problems import InputError
from ekijoka.text import Text
from maps.city.coordinate_systems import Shapes


@dataclass
class Table:
    """One layer or sheet of a file, as rows of text with their shapes."""

    name: str
    columns: list[str]
    rows: list[list[str]]
    shapes: Shapes | None = None  # one for each row, in the file's coordinates; None for a plain table
    crs: CRS | None = None  # as the file states it
    row_numbers: list[int] | None = None  # in the file, for a plain table

    def __post_init__(self) -> None:
        """Add its number to each column whose name is blank or repeated, so that the user can choose it."""
        unique_names = []
        for number, name in enumerate(self.columns, 1):
            if name and self.columns.count(name) == 1:
                unique_names.append(name)
            else:
                unique_names.append(f"{name} ({number})".strip())
        self.columns = unique_names

    def locate(self, row_index: int) -> Text:
        """Return where a row is in the file, in words for a message."""
        if self.row_numbers:
            row_number = self.row_numbers[row_index]
            return Text(f"{row_number}行目", f"row {row_number}")
        return Text(f"{row_index + 1}番目の図形", f"feature {row_index + 1}")


def damaged_file(name: str) -> InputError:
    """Return the refusal of a file that is damaged or cut off."""
    return InputError(f"{name} が壊れているか、途中で切れています。", f"{name} is damaged or cut off.")


def mark_unreadable(raw_shapes: Iterable[Any], parsed_shapes: Any) -> Shapes:
    """Return the parsed shapes, with an empty one wherever the file has a shape that could not be parsed.

    A row with no shape is only left out, whereas a row with an empty shape is refused.
    """
    is_in_file = np.array([raw_shape is not None for raw_shape in raw_shapes], bool)
    parsed_shapes[is_in_file & shapely.is_missing(parsed_shapes)] = shapely.Point()
    return np.asarray(parsed_shapes)


def parse_crs(definition: str | None) -> CRS | None:
    """Return the coordinate system that a file defines, or None if the definition is missing or of no use."""
    if not definition:
        return None
    try:
        crs = CRS(definition)
    except CRSError:
        return None
    if not crs.geodetic_crs or re.match("undefined|unknown", crs.name, re.IGNORECASE):
        return None
    return crs


def cell_text(value: Any) -> str:
    """Return an attribute's value as text that the database can store. A missing value is blank."""
    is_nan = value != value
    if value is None or is_nan:
        return ""
    text = f"{value:.15g}" if isinstance(value, float | np.floating) else str(value)
    text = text.replace("\x00", "")
    text = text.encode(errors="replace").decode()  # replaces lone surrogates, which JSON can hold
    return text.strip(" \t\r\n")
