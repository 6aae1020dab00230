"""Finds the files in paths, folders and zips, within the limits on their number and size."""

import os
import shutil
import tempfile
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterator
from functools import partial
from pathlib import Path
from typing import IO, Generic, NamedTuple, TypeVar

from ekijoka import limits
from ekijoka.archives import ZIP_ERRORS, decode_file_name, entry_name, file_suffix, is_system_file
from ekijoka.problems import InputError, Problem, Severity
from ekijoka.text import NO_TEXT

Opener = Callable[[], IO[bytes]]
MemberT = TypeVar("MemberT")

_ENCRYPTED_FLAG = 0x1  # of a zip entry


class _ZipEntry(NamedTuple):
    name: str  # decoded, with forward slashes
    info: zipfile.ZipInfo


class FileWalker(ABC, Generic[MemberT]):
    """Yields the members of its input, which are the files to read, and keeps account of all other files.

    A file that may hold data and cannot be read is added to `problems`. One that holds nothing for us is counted in
    `passed_over`. The limits hold for all that one walker is given. A subclass says which files are members.
    """

    ignored_suffixes: Container[str] = ()  # of the files in a folder or a zip that are never opened

    def __init__(self, ignored: Container[Path] = ()) -> None:
        self.ignored = ignored  # resolved paths to leave out of folders
        self._problems: list[Problem] = []
        self._passed_over = 0
        self._files_seen = 0
        self._data_members = 0  # the members yielded that hold data
        self._unpacked_bytes = 0

    @property
    def problems(self) -> list[Problem]:
        """The errors of the files so far that may hold data and cannot be read."""
        return list(self._problems)

    @property
    def passed_over(self) -> int:
        """The number of files so far that hold nothing for us."""
        return self._passed_over

    @abstractmethod
    def _walk_plain_file(self, source: str, size: int, opener: Opener, named: bool) -> Iterator[MemberT]:
        """Yield a file that is no zip as a member, or count it as passed over, or raise InputError."""

    @abstractmethod
    def _holds_nothing(self) -> InputError:
        """Return the refusal of a file or a folder that holds none of the data that is looked for."""

    def walk_path(self, path: Path) -> Iterator[MemberT]:
        """Yield the members of a file, a zip or a folder on disk."""
        if path.is_dir():
            yield from self._walk_folder(path)
        else:
            yield from self._walk_disk_file(path, named=True)

    def walk_file(self, source: str, size: int, opener: Opener, named: bool, zip_depth: int = 0) -> Iterator[MemberT]:
        """Yield a file as a member, or the members in it if it is a zip.

        `size` is in bytes. `named` says that the user picked this very file, which is then never passed over
        in silence. `zip_depth` is the number of zips that the file lies in.
        """
        if not self._count_file(source):
            return
        suffix = file_suffix(source)
        if not named and (is_system_file(source) or suffix in self.ignored_suffixes):
            self._passed_over += 1
            return
        try:
            if suffix == ".zip":
                yield from self._walk_zip(source, size, opener, zip_depth)
            else:
                yield from self._walk_plain_file(source, size, opener, named)
        except InputError as refusal:
            self._report(source, refusal)
        except ZIP_ERRORS as error:
            if zip_depth or suffix == ".zip":
                self._report(source, _damaged_zip())
            else:
                self._report(source, _cannot_open(error))

    def report_nothing_found(self, source: str) -> None:
        """Report that a folder or an upload holds nothing for us."""
        self._report(source, self._holds_nothing())

    # Folders

    def _walk_folder(self, root: Path) -> Iterator[MemberT]:
        """Yield the members under a folder in the order of their names, following links but not loops."""
        outcomes_before = self._count_outcomes()
        visited: set[str] = set()
        for folder, subfolders, file_names in os.walk(root, onerror=self._report_os_error, followlinks=True):
            visited.add(os.path.realpath(folder))
            # `os.walk` enters only the subfolders that are left in this list.
            subfolders[:] = sorted(name for name in subfolders if _should_enter(Path(folder, name), visited))
            for name in sorted(file_names):
                yield from self._walk_disk_file(Path(folder, name), named=False)
        if self._count_outcomes() == outcomes_before:
            self.report_nothing_found(_printable_path(root))

    def _walk_disk_file(self, path: Path, named: bool) -> Iterator[MemberT]:
        try:
            size = path.stat().st_size
        except OSError as error:
            self._report_os_error(error)
            return
        if named or (path.is_file() and path.resolve() not in self.ignored):
            yield from self.walk_file(_printable_path(path), size, lambda: path.open("rb"), named)

    # Zips

    def _walk_zip(self, source: str, size: int, opener: Opener, zip_depth: int) -> Iterator[MemberT]:
        if size == 0:
            raise empty_file()
        if zip_depth >= limits.MAX_ZIP_DEPTH:
            raise InputError(
                f"ZIP の入れ子が上限（{limits.MAX_ZIP_DEPTH}段）を超えています。展開してから取り込んでください。",
                f"Zips are nested deeper than the limit of {limits.MAX_ZIP_DEPTH}. Unpack this one first.",
            )
        is_outermost = zip_depth == 0
        stream = opener() if is_outermost else self._copy_inner_zip(size, opener)
        with stream, zipfile.ZipFile(stream) as archive:
            entries = _list_files(archive)
            self._check_entries(entries)
            outcomes_before = self._count_outcomes()
            for entry in entries:
                yield from self.walk_file(
                    source=f"{source}/{entry.name}",
                    size=entry.info.file_size,
                    opener=partial(archive.open, entry.info),
                    named=False,
                    zip_depth=zip_depth + 1,
                )
            if is_outermost and self._count_outcomes() == outcomes_before:
                raise self._holds_nothing()

    def _copy_inner_zip(self, size: int, opener: Opener) -> IO[bytes]:
        """Copy a zip within a zip to a temporary file, since every seek would unpack it again from its start."""
        if size > limits.MAX_UPLOAD_BYTES:
            raise limits.too_large_error(limits.MAX_UPLOAD_BYTES, "ZIP の中の ZIP ", "a zip within a zip")
        self._count_unpacked(size)
        copy = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
        with opener() as stream:
            shutil.copyfileobj(stream, copy)
        return copy

    def _check_entries(self, entries: list[_ZipEntry]) -> None:
        """Refuse a whole zip, before any of it is unpacked, if it has a password or would exceed a limit."""
        if self._files_seen + len(entries) > limits.MAX_FILES:
            raise limits.too_many_files_error()
        if any(entry.info.flag_bits & _ENCRYPTED_FLAG for entry in entries):
            raise InputError(
                "パスワード付きの ZIP は開けません。展開してから取り込んでください。",
                "The zip is protected by a password. Unpack it first.",
            )
        to_unpack = [entry for entry in entries if file_suffix(entry.name) not in self.ignored_suffixes]
        self._check_unpacked(sum(entry.info.file_size for entry in to_unpack))

    # Counting and reporting

    def _count_file(self, source: str) -> bool:
        """Count a file, and return whether it is within the limit. Only the first file over it is reported."""
        self._files_seen += 1
        if self._files_seen == limits.MAX_FILES + 1:
            self._report(source, limits.too_many_files_error())
        return self._files_seen <= limits.MAX_FILES

    def _count_unpacked(self, size: int) -> None:
        self._check_unpacked(size)
        self._unpacked_bytes += size

    def _check_unpacked(self, size: int) -> None:
        if self._unpacked_bytes + size > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large_error(limits.MAX_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")

    def _count_outcomes(self) -> int:
        """Return the number of data members and problems so far. A folder or zip that adds none holds nothing."""
        return self._data_members + len(self._problems)

    def _report(self, source: str, refusal: InputError) -> None:
        self._problems.append(Problem(source, NO_TEXT, Severity.ERROR, refusal.message))

    def _report_os_error(self, error: OSError) -> None:
        self._report(_printable_path(Path(error.filename)), _cannot_open(error))


def _should_enter(folder: Path, visited: set[str]) -> bool:
    return not folder.name.startswith(".") and os.path.realpath(folder) not in visited


def _list_files(archive: zipfile.ZipFile) -> list[_ZipEntry]:
    """Return the entries of a zip that are not folders, in the order of their names."""
    entries = [_ZipEntry(entry_name(info), info) for info in archive.infolist()]
    files = [entry for entry in entries if not entry.name.endswith("/")]
    return sorted(files, key=lambda entry: entry.name)


def _printable_path(path: Path) -> str:
    """Return a path as text. Each of its parts may be named in UTF-8 or in CP932."""
    raw_parts = os.fsencode(path.as_posix()).split(b"/")
    return "/".join(decode_file_name(part) for part in raw_parts)


def empty_file() -> InputError:
    """Return the refusal of a file that has no content."""
    return InputError("ファイルが空です。", "The file is empty.")


def _damaged_zip() -> InputError:
    return InputError(
        "ZIP が壊れているか、途中で切れているか、対応していない圧縮方式です。",
        "The zip is damaged, cut off, or packed by a method that is not supported.",
    )


def _cannot_open(error: Exception) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError("ファイルまたはフォルダが見つかりません。", "There is no such file or folder.")
    cause = str(error)
    if isinstance(error, OSError) and error.strerror:
        cause = error.strerror
    return InputError(f"ファイルを開けません（{cause}）。", f"The file cannot be opened ({cause}).")
