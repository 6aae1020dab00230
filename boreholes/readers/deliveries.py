"""Joining lab results to the borings of the same delivery."""

import re
from collections import defaultdict
from collections.abc import Sequence

from msgspec.structs import replace

from boreholes.logs.model import VALUE_RANGES, Log, Sample, SoilValues
from boreholes.readers.lab_xml import Specimen
from ekijoka.numbers import plain
from ekijoka.problems import Problem, Report
from ekijoka.text import excerpt

_INNER_FOLDERS = re.compile(r"(?:/(?:DATA|TEST|BRG\d+|SIT\d+)(?:\.zip)?)*/[^/]*\Z", re.IGNORECASE)
_BORING_FILE = re.compile(r"BED0*(\d{1,6})\.XML\Z", re.IGNORECASE)
_LAB_FOLDER = re.compile(r"BRG0*(\d{1,6})")
_BELOW_THE_LOG_M = 1.0


def delivery_of(source: str) -> str:
    """The same for the borings and the lab files of one job. File names repeat in every job.

    >>> delivery_of("a.zip/job/BORING/DATA/BED0001.XML"), delivery_of("a.zip/job/BORING/TEST/BRG0001/TS001.XML")
    ('/a.zip/job/BORING', '/a.zip/job/BORING')
    """
    return _INNER_FOLDERS.sub("", f"/{source}")


def assign(
    specimens: Sequence[Specimen], borings: Sequence[tuple[str, Log]]
) -> tuple[dict[int, list[Specimen]], list[Problem]]:
    """Each boring's specimens, by its position among the (source, log) pairs of one delivery."""
    by_label = defaultdict(list)
    for specimen in specimens:
        by_label[specimen.folder, specimen.point].append(specimen)
    assigned: dict[int, list[Specimen]] = defaultdict(list)
    problems = []
    for (folder, point), alike in by_label.items():
        report = Report(min(each.source for each in alike))
        if (position := _owner(folder, point, borings, report)) is not None:
            assigned[position] += alike
        problems += report.problems
    return assigned, problems


def _spelling(name: str) -> str:
    return re.sub(r"[\s._-]", "", plain(name).lower())


def _owner(folder: str, point: str, borings: Sequence[tuple[str, Log]], report: Report) -> int | None:
    """BRGnnnn belongs to BEDnnnn, unless its 地点名 is another boring's name: real jobs are misnumbered."""
    number = _LAB_FOLDER.fullmatch(folder)
    numbered = [
        position
        for position, (source, _) in enumerate(borings)
        if number and (file := _BORING_FILE.search(source)) and file[1] == number[1]
    ]
    named = [position for position, (_, log) in enumerate(borings) if point and _spelling(log.name) == _spelling(point)]
    label = excerpt(f"{point} {folder}".strip())
    if len(both := set(numbered) & set(named)) == 1:
        return both.pop()
    if len(named) == 1 and not folder.startswith("SIT"):
        if numbered:
            report.warn(
                f"土質試験「{label}」のフォルダ名と地点名が別のボーリングを指しています。地点名に従います。",
                f'The folder and the name of the lab results "{label}" point at different borings. The name counts.',
            )
        return named[0]
    if len(numbered) == 1:
        if point and (name := excerpt(borings[numbered[0]][1].name)):
            report.warn(
                f"土質試験「{label}」は、フォルダ名に従ってボーリング「{name}」の試料とします。",
                f'The lab results "{label}" are joined to the boring "{name}" by their folder.',
            )
        return numbered[0]
    report.warn(
        f"土質試験「{label}」に対応するボーリングが同じ納品の中にないため、使いません。",
        f'The lab results "{label}" belong to no boring of the same delivery, and are not used.',
    )
    return None


def with_samples(log: Log, specimens: Sequence[Specimen], report: Report) -> Log:
    """A list and its sheets tell of the same samples; they are matched by depth."""
    by_depth = defaultdict(list)
    for specimen in sorted(specimens, key=lambda each: (not each.from_sheet, sorted(each.values.items()))):
        by_depth[round((specimen.top_m + specimen.bottom_m) / 2, 6)].append(specimen)
    samples = []
    for depth, alike in sorted(by_depth.items()):
        if any(not 0 <= each.top_m <= each.bottom_m for each in alike) or depth > log.bottom_m + _BELOW_THE_LOG_M:
            report.warn(
                f"試料（{alike[0].top_m:g}～{alike[0].bottom_m:g} m、{alike[0].source}）の"
                "深度が柱状図と合わないため、使いません。",
                f"The sample of {alike[0].top_m:g}–{alike[0].bottom_m:g} m ({alike[0].source}) does not lie "
                "within the log, and is not used.",
            )
            continue
        names = dict.fromkeys(name for each in alike for name in each.values)
        samples.append(Sample(depth, SoilValues(**{name: _agreed(name, depth, alike, report) for name in names})))
    return replace(log, samples=tuple(samples))


def _agreed(name: str, depth: float, alike: list[Specimen], report: Report) -> float:
    """The sheet's value, which the list only rounds. Where they differ by more, the lower: the cautious one."""
    values = [each.values[name] for each in alike if name in each.values]
    rounding = 0.1 * max(values) + 0.001 if name in ("d50", "d10") else 1.0
    if max(values) - min(values) <= rounding:
        return values[0]
    label, low, high = VALUE_RANGES[name][2], min(values), max(values)
    report.warn(
        f"深度 {depth:g} m の{label.ja} が、土質試験のファイルによって {low:g} と {high:g} に分かれています。"
        "小さいほうを使います。",
        f"The lab files give both {low:g} and {high:g} as the {label.en} at {depth:g} m. The lower is used.",
    )
    return low
