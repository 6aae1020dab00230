"""Sources from files: our table, J-SHIS's, or a zip of them."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from ekijoka import limits
from ekijoka.archives import unpacked
from ekijoka.decoding import decode
from ekijoka.problems import Problem, Refusal, Report
from ekijoka.text import Text, excerpt
from evaluation.hazard.jshis import File, Limits, read_jshis
from evaluation.hazard.ruptures import Ruptures
from evaluation.hazard.source_table import read_table
from evaluation.hazard.sources import Source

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
    for report, content in (each for file in files for each in unpacked(*file, reports, MOST_BYTES, _TABLES)):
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
    together = Report(", ".join(report.source for report in reports[:1]) + " …" * (len(reports) > 1))
    sources = _counted_once(sources + read_jshis(jshis, grid_limits), together)
    return sources, [problem for report in (*reports, together) for problem in report.problems]


def _counted_once(sources: list[Source], report: Report) -> list[Source]:
    """Without exact repeats. Sources that may be patterns of one earthquake are kept, and named."""
    times = Counter(sources)
    for name in dict.fromkeys(excerpt(source.name) for source, count in times.items() if count > 1):
        report.warn(
            f"「{name}」にまったく同じ内容の重複があるため、1回だけ数えます。",
            f'"{name}" is repeated exactly, and counts once.',
        )
    alike: dict[object, list[str]] = defaultdict(list)
    for source in (each for each in times if not each.occurrence.is_poisson):
        # J-SHIS, whose sources have an epoch, does give different faults the same parameters.
        for key in (source.name, not source.epoch and source.occurrence.renewal):
            alike[key] += [excerpt(source.name)] * bool(key)
    for names in dict.fromkeys(", ".join(dict.fromkeys(each)) for each in alike.values() if len(each) > 1):
        report.warn(
            f"名称か活動間隔が同じ震源を、別々の地震として足し合わせています: {names}。"
            "同じ地震の破壊パターンなら、1つのファイルで、各行の group 列に同じ名前を書いてください。",
            f"Sources with the same name or renewal count as separate earthquakes: {names}. "
            "Patterns of one earthquake need the same group on each row, in one file.",
        )
    return list(times)


def distances_km(sources: list[Source], lat: float, lon: float) -> list[float]:
    """To the nearest rupture of each."""
    ruptures, nearest = Ruptures.of(sources), np.full(len(sources), np.inf)
    np.minimum.at(nearest, ruptures.source, ruptures.distances_km(lat, lon))
    return list(nearest.tolist())


def none_near(sources: list[Source], lat: float, lon: float) -> bool:
    return min(distances_km(sources, lat, lon)) > FAR_KM
