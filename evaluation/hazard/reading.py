"""Sources from files: our table, J-SHIS's, or a zip of them."""

import io
import zipfile
from collections.abc import Iterable, Iterator

import numpy as np

from boreholes.logs import kinds, limits
from boreholes.logs.decoding import decode
from boreholes.logs.members import ZIP_DAMAGE, entry_name
from boreholes.logs.problems import Problem, Refusal, Report
from boreholes.logs.text import Text

from .jshis import File, Limits, read_jshis
from .ruptures import Ruptures
from .source_table import read_table
from .sources import Source

MOST_BYTES = 100 * limits.MB
FAR_KM = 300
TOO_FAR = Text(
    f"{FAR_KM} km 以内に震源が1つもありません。確率が低く出るのは、震源が足りないためかもしれません。",
    f"No source lies within {FAR_KM} km. Low probabilities may only mean that sources are missing.",
)
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


def read_sources(files: Iterable[tuple[str, bytes]], grid_limits: Limits) -> tuple[list[Source], list[Problem]]:
    """Each file is a name and its content. Whatever cannot be used is among the problems."""
    reports: list[Report] = []
    sources: list[Source] = []
    jshis: list[File] = []
    seen: dict[bytes, str] = {}
    for report, content in (each for file in files for each in _unpacked(*file, reports)):
        try:
            if (first := seen.get(content)) is not None:
                report.warn(f"{first} と同じ内容のため、読み取りません。", f"Not read: it is the same as {first}.")
                continue
            seen[content] = report.source
            if not content.startswith((b"PK", b"\xd0\xcf")) and (file := File.of(decode(content), report)).part:
                jshis.append(file)
            else:
                sources += read_table(content, report)
        except Refusal as refusal:
            report.refuse(refusal)
    sources += read_jshis(jshis, grid_limits)
    return sources, [problem for report in reports for problem in report.problems]


def _unpacked(name: str, content: bytes, reports: list[Report]) -> Iterator[tuple[Report, bytes]]:
    reports.append(report := Report(name))
    if len(content) > MOST_BYTES:
        report.refuse(limits.too_large(MOST_BYTES, "震源のファイル", "a file of sources"))
    elif not content.startswith(b"PK") or kinds.suffix_of(name) in _TABLES[3:]:
        yield report, content
    else:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                entries = {entry_name(each): each for each in archive.infolist() if not each.is_dir()}
                entries = {
                    path: entry
                    for path, entry in sorted(entries.items(), key=lambda pair: pair[0])
                    if not kinds.is_litter(path)
                }
                wanted = {path: entry for path, entry in entries.items() if kinds.suffix_of(path) in _TABLES}
                if sum(entry.file_size for entry in wanted.values()) > 3 * MOST_BYTES:
                    report.refuse(limits.too_large(3 * MOST_BYTES, "展開後のサイズ", "the unpacked size"))
                    return
                members = [(Report(f"{name}/{path}"), archive.read(entry)) for path, entry in wanted.items()]
        except (*ZIP_DAMAGE, RuntimeError):
            report.refuse(
                Refusal("ZIP が壊れているか、パスワードが付いています。", "The zip is damaged, or has a password.")
            )
            return
        if others := ", ".join(list(entries.keys() - wanted.keys())[:5]):
            report.warn(
                f"表ではないファイルは読み取りません: {others}", f"Files that are no table are not read: {others}"
            )
        reports += [member for member, _ in members]
        yield from members


def distances_km(sources: list[Source], lat: float, lon: float) -> list[float]:
    """To the nearest rupture of each."""
    ruptures, nearest = Ruptures.of(sources), np.full(len(sources), np.inf)
    np.minimum.at(nearest, ruptures.source, ruptures.distances_km(lat, lon))
    return list(nearest.tolist())
