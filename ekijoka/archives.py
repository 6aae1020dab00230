"""Helpers for zip files, and the reading and writing of small zips that fit in memory."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from ekijoka import limits
from ekijoka.problems import InputError, ProblemReport

# Everything that the zipfile module raises on a damaged archive.
ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
    OverflowError,
)

_ZIP_SIGNATURE = b"PK"
_UTF8_NAME_FLAG = 0x800
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")  # these are zips too, but must stay whole
_MAX_MEMBERS = 5000
_MAX_EXPANSION = 3  # the unpacked members may total this many times the limit for one file
_MAX_SKIPPED_NAMES = 5  # in the warning about members that are not read


def entry_name(entry: zipfile.ZipInfo) -> str:
    """Return the path of a zip entry, correctly decoded and with forward slashes.

    Windows writes names in CP932 and macOS in UTF-8. Neither sets the UTF-8 flag, so zipfile decodes them as CP437,
    which is undone here.
    """
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        try:
            name = decode_file_name(entry.orig_filename.encode("cp437"))
        except UnicodeEncodeError:
            name = entry.filename
    return name.replace("\\", "/").replace("\x00", "").lstrip("/")


def decode_file_name(raw: bytes) -> str:
    """Decode a file name as UTF-8 or, failing that, as CP932."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")


def file_suffix(path: str) -> str:
    """Return the suffix of a path in lower case, with its dot."""
    return PurePosixPath(path).suffix.lower()


def is_system_file(path: str) -> bool:
    """Return whether the path is a hidden or temporary file that an operating system or Excel left behind."""
    parts = PurePosixPath(path).parts
    if not parts:
        return False
    return "__MACOSX" in parts or parts[-1].startswith((".", "~$"))


def make_zip(files: Mapping[str, bytes]) -> bytes:
    """Return a compressed zip of the files, which are given as contents by name."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unpack_file(
    name: str, content: bytes, reports: list[ProblemReport], most_bytes: int, suffixes: tuple[str, ...] = ()
) -> Iterator[tuple[ProblemReport, bytes]]:
    """Yield the file itself or, if it is a zip, each of its members, together with a report for its problems.

    If `suffixes` is given, members with another suffix are skipped with a warning. A file that is too large or damaged
    is refused in its report and yields nothing. Every report, the zip's own included, is appended to `reports`.
    """
    report = ProblemReport(name)
    reports.append(report)
    if len(content) > most_bytes:
        report.refuse(limits.too_large_error(most_bytes, "このファイル", "this file"))
        return
    if not content.startswith(_ZIP_SIGNATURE) or file_suffix(name) in _WORKBOOK_SUFFIXES:
        yield report, content
        return

    try:
        contents, skipped_paths = _read_members(content, _MAX_EXPANSION * most_bytes, suffixes)
    except InputError as error:
        report.refuse(error)
        return
    if skipped_names := ", ".join(skipped_paths[:_MAX_SKIPPED_NAMES]):
        report.warn(
            f"表ではないファイルは読み取りません: {skipped_names}",
            f"Files that are no table are not read: {skipped_names}",
        )
    member_reports = [ProblemReport(f"{name}/{path}") for path in contents]
    reports.extend(member_reports)
    yield from zip(member_reports, contents.values(), strict=True)


def _read_members(content: bytes, max_bytes: int, suffixes: tuple[str, ...]) -> tuple[dict[str, bytes], list[str]]:
    """Return the contents of a zip's wanted members by path, and the paths of the others, both in order of path."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            wanted, skipped_paths = _select_entries(archive, suffixes)
            unpacked_bytes = sum(entry.file_size for entry in wanted.values())
            if len(wanted) > _MAX_MEMBERS or unpacked_bytes > max_bytes:
                raise limits.too_large_error(max_bytes, "展開後のサイズ", "the unpacked size")
            contents = {path: archive.read(entry) for path, entry in wanted.items()}
    except (*ZIP_ERRORS, RuntimeError) as error:  # zipfile raises RuntimeError for a missing password
        raise InputError(
            "ZIP が壊れているか、パスワードが付いています。", "The zip is damaged, or has a password."
        ) from error
    return contents, skipped_paths


def _select_entries(
    archive: zipfile.ZipFile, suffixes: tuple[str, ...]
) -> tuple[dict[str, zipfile.ZipInfo], list[str]]:
    """Return the entries to read by path, and the paths that are skipped for their suffix."""
    entries = {entry_name(entry): entry for entry in archive.infolist() if not entry.is_dir()}
    wanted = {}
    skipped_paths = []
    for path in sorted(entries):
        if is_system_file(path):
            continue
        if suffixes and file_suffix(path) not in suffixes:
            skipped_paths.append(path)
        else:
            wanted[path] = entries[path]
    return wanted, skipped_paths
