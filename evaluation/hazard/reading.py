"""Reading earthquake sources from files: our own table, J-SHIS's parameter files, or a zip of either."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from ekijoka import limits
from ekijoka.archives import unpack_file
from ekijoka.decoding import decode
from ekijoka.problems import InputError, Problem, ProblemReport
from ekijoka.text import Text, excerpt
from evaluation.hazard.jshis.files import ParameterFile
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.jshis.reader import read_jshis
from evaluation.hazard.occurrence import Renewal
from evaluation.hazard.ruptures import Ruptures
from evaluation.hazard.source_table import read_source_table
from evaluation.hazard.sources import Source

MAX_BYTES = 100 * limits.MB
FAR_KM = 300
NO_SOURCE_NEAR = Text(
    f"{FAR_KM} km 以内に震源が1つもありません。確率が低く出るのは、震源が足りないためかもしれません。",
    f"No source lies within {FAR_KM} km. Low probabilities may only mean that sources are missing.",
)
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_WORKBOOK_SIGNATURES = (b"PK", b"\xd0\xcf")  # how an .xlsx and an .xls file begin


def read_sources(
    files: Iterable[tuple[str, bytes]], upper_magnitudes: UpperMagnitudes
) -> tuple[list[Source], list[Problem]]:
    """Return the sources in files, each given as its name and its content.

    Whatever cannot be used is named among the problems, and the rest is kept.
    """
    reports: list[ProblemReport] = []
    sources: list[Source] = []
    jshis_files: list[ParameterFile] = []
    for report, content in _unpack_distinct(files, reports):
        try:
            jshis_file = _parse_if_jshis(content, report)
            if jshis_file is None:
                sources += read_source_table(content, report)
            else:
                jshis_files.append(jshis_file)
        except InputError as refusal:
            report.refuse(refusal)
    # J-SHIS spreads one source over several files, so its files are read together.
    sources += read_jshis(jshis_files, upper_magnitudes)

    overall_report = ProblemReport(_name_of_all(reports))
    sources = _drop_repeats(sources, overall_report)
    _warn_of_possible_patterns(sources, overall_report)

    problems = []
    for report in (*reports, overall_report):
        problems += report.problems
    return sources, problems


def distances_km(sources: list[Source], lat: float, lon: float) -> list[float]:
    """Return the distance from a position to the nearest rupture of each source."""
    ruptures = Ruptures.from_sources(sources)
    nearest_km = np.full(len(sources), np.inf)
    np.minimum.at(nearest_km, ruptures.source, ruptures.distances_km(lat, lon))
    return list(nearest_km.tolist())


def all_sources_are_far(sources: list[Source], lat: float, lon: float) -> bool:
    """Return whether every source is more than FAR_KM from a position, which suggests that sources are missing."""
    return min(distances_km(sources, lat, lon)) > FAR_KM


def _unpack_distinct(
    files: Iterable[tuple[str, bytes]], reports: list[ProblemReport]
) -> Iterator[tuple[ProblemReport, bytes]]:
    """Yield each file, or each table in a zip, unless its content came before. Every report is added to `reports`."""
    names_by_content: dict[bytes, str] = {}
    for name, packed in files:
        for report, content in unpack_file(name, packed, reports, MAX_BYTES, _TABLE_SUFFIXES):
            if content in names_by_content:
                first = names_by_content[content]
                report.warn(f"{first} と同じ内容のため、読み取りません。", f"Not read: it is the same as {first}.")
            else:
                names_by_content[content] = report.source
                yield report, content


def _parse_if_jshis(content: bytes, report: ProblemReport) -> ParameterFile | None:
    """Return the content as a J-SHIS file, or None if it is not one. Raises InputError."""
    if content.startswith(_WORKBOOK_SIGNATURES):
        return None
    file = ParameterFile.parse(decode(content), report)
    if file.file_type is None:
        return None
    return file


def _name_of_all(reports: list[ProblemReport]) -> str:
    """Return the file name under which a problem of all the files together is reported."""
    if not reports:
        return ""
    if len(reports) == 1:
        return reports[0].source
    return f"{reports[0].source} …"


def _drop_repeats(sources: list[Source], report: ProblemReport) -> list[Source]:
    """Return the sources without exact repeats, and warn once of each repeated name."""
    counts = Counter(sources)
    repeated_names = [excerpt(source.name) for source, count in counts.items() if count > 1]
    for name in dict.fromkeys(repeated_names):
        report.warn(
            f"「{name}」にまったく同じ内容の重複があるため、1回だけ数えます。",
            f'"{name}" is repeated exactly, and counts once.',
        )
    return list(counts)


def _warn_of_possible_patterns(sources: list[Source], report: ProblemReport) -> None:
    """Warn of sources that share a name or a renewal process, since they may be patterns of one earthquake."""
    names_by_shared_value: dict[str | Renewal, list[str]] = defaultdict(list)
    for source in sources:
        if source.occurrence.is_poisson:
            continue
        name = excerpt(source.name)
        names_by_shared_value[source.name].append(name)
        # J-SHIS, whose sources have an epoch, does give different faults the same parameters.
        if source.occurrence.renewal and not source.epoch:
            names_by_shared_value[source.occurrence.renewal].append(name)

    name_lists = []
    for names in names_by_shared_value.values():
        if len(names) > 1:
            name_lists.append(", ".join(dict.fromkeys(names)))
    for name_list in dict.fromkeys(name_lists):
        report.warn(
            f"名称か活動間隔が同じ震源を、別々の地震として足し合わせています: {name_list}。"
            "同じ地震の破壊パターンなら、1つのファイルで、各行の group 列に同じ名前を書いてください。",
            f"Sources with the same name or renewal count as separate earthquakes: {name_list}. "
            "Patterns of one earthquake need the same group on each row, in one file.",
        )
