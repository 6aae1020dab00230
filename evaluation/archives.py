"""Small zips of tables and records, read and written whole."""

import io
import zipfile
from collections.abc import Iterator, Mapping

from boreholes.logs import kinds, limits
from boreholes.logs.members import ZIP_DAMAGE, entry_name
from boreholes.logs.problems import Refusal, Report

_WORKBOOKS = (".xlsx", ".xlsm")
_MOST_MEMBERS = 5000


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
    elif not content.startswith(b"PK") or kinds.suffix_of(name) in _WORKBOOKS:
        yield report, content
    else:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                listed = {entry_name(each): each for each in archive.infolist() if not each.is_dir()}
                paths = sorted(path for path in listed if not kinds.is_litter(path))
                wanted = {path: listed[path] for path in paths if not suffixes or kinds.suffix_of(path) in suffixes}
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
