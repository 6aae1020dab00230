"""Find the files that hold boring data in paths, folders and zips."""

from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

from boreholes.readers import file_types
from boreholes.readers.file_types import FileKind
from ekijoka import limits
from ekijoka.file_walker import FileWalker, Opener
from ekijoka.problems import InputError, Problem

_DETECTION_BYTES = 65536  # how much of a file is read to tell its kind


class Member(NamedTuple):
    """A file that one of the readers can read."""

    source: str  # its path, through any zip
    kind: FileKind
    content: bytes
    named: bool = True  # the user picked this very file, rather than a folder or zip that holds it


class Walker(FileWalker[Member]):
    """Yields the files that the readers can read, and passes over the other files of a delivery."""

    ignored_suffixes = file_types.IGNORED_SUFFIXES

    def __init__(self, ignored: Container[Path] = ()) -> None:
        super().__init__(ignored)
        # Files that were reported as none of ours. A boring that comes later may show that they belong to a delivery.
        self._foreign_sources: set[str] = set()
        self._deliveries = file_types.DeliveryFolders()

    @property
    def problems(self) -> list[Problem]:
        """The errors of the files so far that may hold borings and cannot be read."""
        return [problem for problem in self._problems if not self._is_delivery_extra(problem)]

    @property
    def passed_over(self) -> int:
        """The number of files so far that hold nothing for us."""
        return self._passed_over + len(self._problems) - len(self.problems)

    def _walk_plain_file(self, source: str, size: int, opener: Opener, named: bool) -> Iterator[Member]:
        """Yield a file as a member, unless it holds nothing for us."""
        with opener() as stream:
            start = stream.read(_DETECTION_BYTES)
            kind = self._kind_to_read(source, start, named)
            if kind is None:
                return
            _check_size(kind, size)
            self._count_unpacked(size)
            content = start + stream.read(limits.MAX_TABLE_BYTES)
        self._deliveries.note_file(source, kind)
        if kind is not FileKind.INDEX:
            self._data_members += 1
        yield Member(source=source, kind=kind, content=content, named=named)

    def _kind_to_read(self, source: str, start: bytes, named: bool) -> FileKind | None:
        """Return the kind of a file, or None if it is not to be read. Refuse a file that would be missed."""
        try:
            kind = file_types.detect_kind(source, start)
        except InputError as refusal:
            may_hold_borings = file_types.may_hold_borings(source)
            if named or (may_hold_borings and not file_types.may_be_delivery_extra(source)):
                raise
            if may_hold_borings and source not in self._deliveries:
                self._report(source, refusal)
                self._foreign_sources.add(source)
                return None
            kind = None
        if named and kind in (None, FileKind.INDEX):
            raise self._holds_nothing()
        if kind is None:
            self._passed_over += 1
        return kind

    def _is_delivery_extra(self, problem: Problem) -> bool:
        return problem.source in self._foreign_sources and problem.source in self._deliveries

    def _holds_nothing(self) -> InputError:
        return InputError("ボーリングデータが入っていません。", "This holds no boring data.")


def _check_size(kind: FileKind, size: int) -> None:
    if kind is FileKind.TABLE:
        if size > limits.MAX_TABLE_BYTES:
            raise limits.too_large_error(limits.MAX_TABLE_BYTES, "表ファイル", "a table")
    elif size > limits.MAX_XML_BYTES:
        raise limits.too_large_error(limits.MAX_XML_BYTES, "XML ファイル", "an XML file")
