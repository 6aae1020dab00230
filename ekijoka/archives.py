"""Small zips of tables and records, read and written whole."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from ekijoka import limits
from ekijoka.problems import Refusal, Report

_WORKBOOKS = (".xlsx", ".xlsm")
_MOST_MEMBERS = 5000


# Everything that the zipfile module raises on a damaged archive.
ZIP_DAMAGE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, NotImplementedError,
    OverflowError,
)  # fmt: skip


def entry_name(entry: zipfile.ZipInfo) -> str:
    """Windows writes names in CP932 and macOS in UTF-8, neither with a flag; zipfile assumes CP437."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        try:
            name = decoded_name(entry.orig_filename.encode("cp437"))
        except UnicodeEncodeError:
            name = entry.filename
    return name.replace("\\", "/").replace("\x00", "").lstrip("/")


def decoded_name(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")


def suffix_of(path: str) -> str:
    return PurePosixPath(path).suffix.lower()


def is_litter(path: str) -> bool:
    """What operating systems and Excel leave beside a user's files."""
    parts = PurePosixPath(path).parts
    return "__MACOSX" in parts or (bool(parts) and parts[-1].startswith((".", "~$")))


def zip_of(files: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unpacked(
    name: str, content: bytes, reports: list[Report], most_bytes: int, suffixes: tuple[str, ...] = ()
) -> Iterator[tuple[Report, bytes]]:
    """The file, or the members of a zip that have one of the suffixes. Each one's report is added to `reports`."""
    reports.append(report := Report(name))
    if len(content) > most_bytes:
        report.refuse(limits.too_large(most_bytes, "このファイル", "this file"))
    elif not content.startswith(b"PK") or suffix_of(name) in _WORKBOOKS:
        yield report, content
    else:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                listed = {entry_name(each): each for each in archive.infolist() if not each.is_dir()}
                paths = sorted(path for path in listed if not is_litter(path))
                wanted = {path: listed[path] for path in paths if not suffixes or suffix_of(path) in suffixes}
                if len(wanted) > _MOST_MEMBERS or sum(each.file_size for each in wanted.values()) > 3 * most_bytes:
                    report.refuse(limits.too_large(3 * most_bytes, "展開後のサイズ", "the unpacked size"))
                    return
                members = [(Report(f"{name}/{path}"), archive.read(entry)) for path, entry in wanted.items()]
        except (*ZIP_DAMAGE, RuntimeError):
            report.refuse(
                Refusal("ZIP が壊れているか、パスワードが付いています。", "The zip is damaged, or has a password.")
            )
            return
        if others := ", ".join([path for path in paths if path not in wanted][:5]):
            report.warn(
                f"表ではないファイルは読み取りません: {others}", f"Files that are no table are not read: {others}"
            )
        reports += [member for member, _ in members]
        yield from members
