"""Join lab results to the borings of the same delivery (電子納品).

A delivery is the folder of one job. Its borings are `BORING/DATA/BEDnnnn.XML`, and their lab results lie under
`BORING/TEST`, where `BRGnnnn` holds the data sheets of boring nnnn.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs.model import VALUE_RANGES, Log, Sample, SoilValues
from boreholes.readers.lab_xml import LabResult
from ekijoka.numbers import normalise_text
from ekijoka.problems import Problem, ProblemReport
from ekijoka.text import excerpt

_INNER_FOLDERS_AND_FILE = re.compile(r"(?:/(?:DATA|TEST|BRG\d+|SIT\d+)(?:\.zip)?)*/[^/]*\Z", re.IGNORECASE)
_BORING_FILE = re.compile(r"BED0*(?P<number>\d{1,6})\.XML\Z", re.IGNORECASE)
_LAB_FOLDER = re.compile(r"BRG0*(?P<number>\d{1,6})")
_NAME_PUNCTUATION = re.compile(r"[\s._-]")
_BELOW_THE_LOG_M = 1.0  # how far below the last stratum a sample may lie


class BoringFile(NamedTuple):
    """What a boring is recognised by, when lab results are assigned to it."""

    source: str
    name: str


def delivery_folder(source: str) -> str:
    """Return the folder that the borings and the lab files of one job have in common.

    File names cannot tell which files belong together, because they repeat in every job.

    >>> delivery_folder("a.zip/job/BORING/DATA/BED0001.XML")
    '/a.zip/job/BORING'
    >>> delivery_folder("a.zip/job/BORING/TEST/BRG0001/TS001.XML")
    '/a.zip/job/BORING'
    """
    return _INNER_FOLDERS_AND_FILE.sub("", f"/{source}")


def assign_results(
    results: Sequence[LabResult], borings: Sequence[BoringFile]
) -> tuple[list[list[LabResult]], list[Problem]]:
    """Return the lab results of each boring of a delivery, in the order of `borings`, and the warnings."""
    results_by_label = defaultdict(list)
    for result in results:
        results_by_label[result.folder, result.boring_name].append(result)

    assigned: list[list[LabResult]] = [[] for _ in borings]
    problems = []
    for (folder, boring_name), group in results_by_label.items():
        report = ProblemReport(min(result.source for result in group))
        index = _find_boring(folder, boring_name, borings, report)
        if index is not None:
            assigned[index] += group
        problems += report.problems
    return assigned, problems


def _find_boring(folder: str, boring_name: str, borings: Sequence[BoringFile], report: ProblemReport) -> int | None:
    """Return the index of the boring that lab results belong to, or None if there is no such boring.

    BRGnnnn belongs to BEDnnnn, unless the results bear the name of another boring: real jobs are misnumbered.
    """
    by_number = _match_by_number(folder, borings)
    by_name = _match_by_name(boring_name, borings)
    by_both = set(by_number) & set(by_name)
    if len(by_both) == 1:
        return by_both.pop()

    label = excerpt(f"{boring_name} {folder}".strip())
    # A SIT folder is of a site that is no boring, whatever its name.
    if len(by_name) == 1 and not folder.startswith("SIT"):
        if by_number:
            report.warn(
                f"土質試験「{label}」のフォルダ名と地点名が別のボーリングを指しています。地点名に従います。",
                f'The folder and the name of the lab results "{label}" point at different borings. The name counts.',
            )
        return by_name[0]

    if len(by_number) == 1:
        index = by_number[0]
        other_name = excerpt(borings[index].name)
        if boring_name and other_name:
            report.warn(
                f"土質試験「{label}」は、フォルダ名に従ってボーリング「{other_name}」の試料とします。",
                f'The lab results "{label}" are joined to the boring "{other_name}" by their folder.',
            )
        return index

    report.warn(
        f"土質試験「{label}」に対応するボーリングが同じ納品の中にないため、使いません。",
        f'The lab results "{label}" belong to no boring of the same delivery, and are not used.',
    )
    return None


def _match_by_number(folder: str, borings: Sequence[BoringFile]) -> list[int]:
    """Return the indices of the borings whose file BEDnnnn has the number of the folder BRGnnnn."""
    folder_match = _LAB_FOLDER.fullmatch(folder)
    if folder_match is None:
        return []
    indices = []
    for index, boring in enumerate(borings):
        file_match = _BORING_FILE.search(boring.source)
        if file_match and file_match["number"] == folder_match["number"]:
            indices.append(index)
    return indices


def _match_by_name(name: str, borings: Sequence[BoringFile]) -> list[int]:
    """Return the indices of the borings that have this name, whatever its case, width and punctuation."""
    if not name:
        return []
    wanted = normalise_name(name)
    return [index for index, boring in enumerate(borings) if normalise_name(boring.name) == wanted]


def normalise_name(name: str) -> str:
    """Return one spelling for the names of a boring that differ only in case, width and punctuation."""
    return _NAME_PUNCTUATION.sub("", normalise_text(name).lower())


def add_samples(log: Log, results: Sequence[LabResult], report: ProblemReport) -> Log:
    """Return the log with the samples that its lab results describe.

    A summary list and its data sheets describe the same samples, so the results at one depth are merged.
    """
    results_by_depth = defaultdict(list)
    for result in sorted(results, key=_sheets_first):
        middle_m = round((result.top_m + result.bottom_m) / 2, 6)
        results_by_depth[middle_m].append(result)

    samples = []
    for depth_m, group in sorted(results_by_depth.items()):
        has_possible_depths = all(0 <= result.top_m <= result.bottom_m for result in group)
        if has_possible_depths and depth_m <= log.bottom_m + _BELOW_THE_LOG_M:
            samples.append(_merge_results(depth_m, group, report))
        else:
            _warn_outside_log(group[0], report)
    return replace(log, samples=tuple(samples))


def _sheets_first(result: LabResult) -> tuple[bool, list[tuple[str, float]]]:
    """Sort data sheets before lists, and then by value, so that the order of the files does not matter."""
    return not result.from_sheet, sorted(result.values.items())


def _warn_outside_log(result: LabResult, report: ProblemReport) -> None:
    report.warn(
        f"試料（{result.top_m:g}～{result.bottom_m:g} m、{result.source}）の深度が柱状図と合わないため、使いません。",
        f"The sample of {result.top_m:g}–{result.bottom_m:g} m ({result.source}) does not lie "
        "within the log, and is not used.",
    )


def _merge_results(depth_m: float, results: list[LabResult], report: ProblemReport) -> Sample:
    """Return one sample from all the results at its depth, which are sorted with the data sheets first."""
    candidates = defaultdict(list)
    for result in results:
        for name, value in result.values.items():
            candidates[name].append(value)
    chosen = {name: _choose_value(name, values, depth_m, report) for name, values in candidates.items()}
    return Sample(depth_m, SoilValues(**chosen))


def _choose_value(name: str, values: list[float], depth_m: float, report: ProblemReport) -> float:
    """Return the first value, which is the data sheet's, if the others differ from it only by rounding.

    If they differ by more, warn and return the lowest, which is the cautious one.
    """
    low = min(values)
    high = max(values)
    rounding = 1.0  # per cent, or kN/m³
    if name in ("d50", "d10"):
        rounding = 0.1 * high + 0.001  # mm
    if high - low <= rounding:
        return values[0]
    _, _, label = VALUE_RANGES[name]
    report.warn(
        f"深度 {depth_m:g} m の{label.ja} が、土質試験のファイルによって {low:g} と {high:g} に分かれています。"
        "小さいほうを使います。",
        f"The lab files give both {low:g} and {high:g} as the {label.en} at {depth_m:g} m. The lower is used.",
    )
    return low
