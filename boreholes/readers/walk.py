"""Finding the files to read in paths, folders and zips."""

import os
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Container, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from boreholes.readers import file_types
from boreholes.readers.file_types import Kind
from ekijoka import limits
from ekijoka.archives import ZIP_DAMAGE, decoded_name, entry_name, is_litter, suffix_of
from ekijoka.problems import Problem, Refusal, Severity
from ekijoka.text import NO_TEXT

Opener = Callable[[], IO[bytes]]
_SNIFFED_BYTES = 65536


class Member(NamedTuple):
    source: str  # its path, through any zip
    kind: Kind
    content: bytes
    named: bool = True  # the user picked this very file, rather than a folder or zip that holds it


class Walker:
    """Yields the members of its input, and keeps count of everything else."""

    def __init__(self, ignored: Container[Path] = ()) -> None:
        self.ignored = ignored  # resolved paths to leave out of folders
        self.problems: list[Problem] = []
        self.passed_over = 0
        self._seen = 0
        self._found = 0
        self._unpacked = 0

    def path(self, path: Path) -> Iterator[Member]:
        if not path.is_dir():
            yield from self._disk_file(path, named=True)
            return
        before = self._tally()
        visited = set()
        for folder, subfolders, names in os.walk(path, onerror=self._unreadable, followlinks=True):
            visited.add(os.path.realpath(folder))
            subfolders[:] = sorted(
                name
                for name in subfolders
                if not name.startswith(".") and os.path.realpath(Path(folder, name)) not in visited
            )
            for name in sorted(names):
                yield from self._disk_file(Path(folder, name), named=False)
        if self._tally() == before:
            self.found_nothing(_printable(path))

    def found_nothing(self, source: str) -> None:
        self._report(source, _holds_nothing())

    def file(self, source: str, size: int, opener: Opener, named: bool, zips: int = 0) -> Iterator[Member]:
        """`zips` counts the archives that this file lies in."""
        self._seen += 1
        if self._seen > limits.MEMBERS:
            if self._seen == limits.MEMBERS + 1:
                self._report(source, limits.too_many_members())
            return
        suffix = suffix_of(source)
        if not named and (is_litter(source) or suffix in file_types.BYSTANDER_SUFFIXES):
            self.passed_over += 1
            return
        try:
            if suffix == ".zip":
                yield from self._zip(source, size, opener, zips)
            elif member := self._member(source, size, opener, named):
                self._found += member.kind is not Kind.INDEX
                yield member
        except Refusal as refusal:
            self._report(source, refusal)
        except ZIP_DAMAGE as error:
            self._report(source, _damaged() if zips or suffix == ".zip" else _cannot_open(error))

    def _disk_file(self, path: Path, named: bool) -> Iterator[Member]:
        try:
            size = path.stat().st_size
        except OSError as error:
            self._unreadable(error)
            return
        if named or (path.is_file() and path.resolve() not in self.ignored):
            yield from self.file(_printable(path), size, lambda: path.open("rb"), named)

    def _member(self, source: str, size: int, opener: Opener, named: bool) -> Member | None:
        with opener() as stream:
            start = stream.read(_SNIFFED_BYTES)
            try:
                kind = file_types.kind_of(source, start)
            except Refusal:
                if named or (file_types.may_hold_borings(source) and not file_types.is_expected_in_delivery(source)):
                    raise
                kind = None
            if kind is None or (named and kind is Kind.INDEX):
                if named:
                    raise _holds_nothing()
                self.passed_over += 1
                return None
            if kind is Kind.TABLE and size > limits.TABLE_BYTES:
                raise limits.too_large(limits.TABLE_BYTES, "表ファイル", "a table")
            if kind is not Kind.TABLE and size > limits.XML_BYTES:
                raise limits.too_large(limits.XML_BYTES, "XML ファイル", "an XML file")
            self._unpack(size)
            return Member(source, kind, start + stream.read(limits.TABLE_BYTES), named)

    def _zip(self, source: str, size: int, opener: Opener, zips: int) -> Iterator[Member]:
        if size == 0:
            raise Refusal("ファイルが空です。", "The file is empty.")
        if zips >= limits.ZIP_DEPTH:
            raise Refusal(
                f"ZIP の入れ子が上限（{limits.ZIP_DEPTH}段）を超えています。展開してから取り込んでください。",
                f"Zips are nested deeper than the limit of {limits.ZIP_DEPTH}. Unpack this one first.",
            )
        with self._seekable(size, opener, zips) as stream, zipfile.ZipFile(stream) as archive:
            entries = [(entry_name(entry), entry) for entry in archive.infolist()]
            entries = sorted((pair for pair in entries if not pair[0].endswith("/")), key=lambda p: p[0])
            if self._seen + len(entries) > limits.MEMBERS:
                raise limits.too_many_members()
            if any(entry.flag_bits & 0x1 for _, entry in entries):
                raise Refusal(
                    "パスワード付きの ZIP は開けません。展開してから取り込んでください。",
                    "The zip is protected by a password. Unpack it first.",
                )
            read = [entry for name, entry in entries if suffix_of(name) not in file_types.BYSTANDER_SUFFIXES]
            if self._unpacked + sum(entry.file_size for entry in read) > limits.UNPACKED_BYTES:
                raise _unpacks_too_large()
            before = self._tally()
            for name, entry in entries:
                opened = partial(archive.open, entry)
                yield from self.file(f"{source}/{name}", entry.file_size, opened, False, zips + 1)
            if self._tally() == before and not zips:
                raise _holds_nothing()

    def _seekable(self, size: int, opener: Opener, zips: int) -> IO[bytes]:
        """Seeking in a member unpacks it again from its start, so an inner zip is copied out."""
        if not zips:
            return opener()
        if size > limits.UPLOAD_BYTES:
            raise limits.too_large(limits.UPLOAD_BYTES, "ZIP の中の ZIP ", "a zip within a zip")
        self._unpack(size)
        copy = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
        with opener() as stream:
            shutil.copyfileobj(stream, copy)
        return copy

    def _unpack(self, size: int) -> None:
        if self._unpacked + size > limits.UNPACKED_BYTES:
            raise _unpacks_too_large()
        self._unpacked += size

    def _tally(self) -> int:
        return self._found + len(self.problems)

    def _report(self, source: str, refusal: Refusal) -> None:
        self.problems.append(Problem(source, NO_TEXT, Severity.ERROR, refusal.message))

    def _unreadable(self, error: OSError) -> None:
        self._report(_printable(Path(error.filename)), _cannot_open(error))


def _printable(path: Path) -> str:
    return "/".join(decoded_name(part) for part in os.fsencode(path.as_posix()).split(b"/"))


def _holds_nothing() -> Refusal:
    return Refusal("ボーリングデータが入っていません。", "This holds no boring data.")


def _unpacks_too_large() -> Refusal:
    return limits.too_large(limits.UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")


def _damaged() -> Refusal:
    return Refusal(
        "ZIP が壊れているか、途中で切れているか、対応していない圧縮方式です。",
        "The zip is damaged, cut off, or packed by a method that is not supported.",
    )


def _cannot_open(error: Exception) -> Refusal:
    if isinstance(error, FileNotFoundError):
        return Refusal("ファイルまたはフォルダが見つかりません。", "There is no such file or folder.")
    cause = getattr(error, "strerror", None) or error
    return Refusal(f"ファイルを開けません（{cause}）。", f"The file cannot be opened ({cause}).")
