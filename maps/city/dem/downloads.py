"""Finds and reads the elevation files in what GSI's site hands out: zips within a zip, or the folders made of them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from boreholes.readers.file_types import UNSUPPORTED_ARCHIVE_SUFFIXES
from boreholes.readers.xml_document import root_name
from ekijoka import limits
from ekijoka.archives import file_suffix
from ekijoka.file_walker import FileWalker, Opener, empty_file
from ekijoka.problems import InputError, Problem
from maps.city.dem import heights
from maps.city.dem.heights import HeightTable
from maps.city.dem.xml_files import read_grid

_DETECTION_BYTES = 4096  # how much of a file is read to find its root element
_ROOT_TAG = "Dataset"
_METADATA_ROOT_TAG = re.compile(".*metadata", re.IGNORECASE)


class DemFile(NamedTuple):
    """One XML file that may hold a grid of heights."""

    source: str  # its path, through any zip
    content: bytes

    def reduce(self) -> HeightTable:
        """Return the table of its cells, or raise InputError."""
        return heights.reduce_grid(read_grid(self.source, self.content))


class DemWalker(FileWalker[DemFile]):
    """Yields the XML files of a download, and passes over its metadata, schemas and notes."""

    ignored_suffixes = (".xsd", ".xsl", ".txt", ".htm", ".html", ".pdf")

    def _walk_plain_file(self, source: str, size: int, opener: Opener, named: bool) -> Iterator[DemFile]:
        with opener() as stream:
            start = stream.read(_DETECTION_BYTES)
            if not self._is_to_be_read(source, start, named):
                self._passed_over += 1
                return
            if size > limits.MAX_DEM_BYTES:
                raise limits.too_large_error(limits.MAX_DEM_BYTES, "標高の XML ファイル", "an elevation file")
            self._count_unpacked(size)
            content = start + stream.read(size)
        self._data_members += 1
        yield DemFile(source, content)

    def _is_to_be_read(self, source: str, start: bytes, named: bool) -> bool:
        """Return whether a file is GSI's data. Refuse one that is not, if it would be missed."""
        root_tag = root_name(start)
        if root_tag == _ROOT_TAG:
            return True
        if root_tag and _METADATA_ROOT_TAG.fullmatch(root_tag):
            return False
        if named or file_suffix(source) in (".xml", *UNSUPPORTED_ARCHIVE_SUFFIXES):
            raise _not_a_dem_file() if start else empty_file()
        return False

    def _holds_nothing(self) -> InputError:
        return InputError(
            "基盤地図情報 数値標高モデルのファイルが入っていません。",
            "This holds no file of GSI's elevation model (基盤地図情報 数値標高モデル).",
        )


def _not_a_dem_file() -> InputError:
    return InputError(
        "基盤地図情報 数値標高モデルの XML でも、その ZIP でもありません。",
        "This is neither an XML file of GSI's elevation model (基盤地図情報 数値標高モデル) nor a zip of them.",
    )


def combine_or_refuse(tables: Iterable[HeightTable]) -> tuple[HeightTable, InputError | None]:
    """Return the tables combined. If they are too large or hold no height, return an empty table and the reason."""
    try:
        table = heights.combine(tables)
    except InputError as refusal:
        return heights.combine([]), refusal
    if not table.size:
        return table, InputError("標高値を1点も読み取れませんでした。", "Not one height could be read.")
    return table, None


def read_paths(paths: Sequence[Path], on_file: Callable[[], None] = lambda: None) -> tuple[HeightTable, list[Problem]]:
    """Return the combined table of files, zips and folders on disk, and an error for each file that is left out.

    `on_file` is called after each file.
    """
    walker = DemWalker()
    problems = []

    def read_tables() -> Iterator[HeightTable]:
        for file in chain.from_iterable(walker.walk_path(path) for path in paths):
            try:
                yield file.reduce()
            except InputError as refusal:
                problems.append(refusal.to_problem(file.source))
            on_file()

    table, refusal = combine_or_refuse(read_tables())
    problems += walker.problems
    if refusal:
        problems.append(refusal.to_problem(", ".join(str(path) for path in paths)))
    return table, problems
