"""Putting into words what reading the originals again did to each borehole, for the change log and the report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from boreholes.logs.differences import Difference
from boreholes.logs.model import Log
from boreholes.logs.reread_differences import compare_readings, find_overridden
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, Change
from boreholes.services import change_log
from boreholes.services.reread import RereadBorehole
from ekijoka.problems import Problem
from ekijoka.text import NO_TEXT, Text, join_texts, untranslated
from evaluation.engine.scenario import Method
from evaluation.engine.verdicts import judge_logs
from evaluation.services.reread_report import Entry, Grade, Outcome, RankChange
from evaluation.services.results import STANDARD_SCENARIOS

_MAX_ERRORS_QUOTED = 3
_ACTIONS = {
    Outcome.REFUSED: Text(
        "原本を再読込（読み取れないため、以前の内容のまま）",
        "Read the original again: it is now refused, so the old reading is kept",
    ),
    Outcome.OVERRIDDEN: Text(
        "原本を再読込（職員の修正を優先し、この内容は未反映）",
        "Read the original again: not applied, because a correction lies over it",
    ),
    Outcome.CHANGED: Text("原本を再読込", "Read the original again"),
    Outcome.CREATED: Text("原本の再読込で追加", "Added on reading the original again"),
}
_FILE = Text("ファイル", "File")
_NOT_FOUND = Text("このボーリングがファイルの中に見つかりません。", "This boring is no longer found in the file.")


class Finding(NamedTuple):
    """One thing to tell staff about a borehole, with the two logs whose ranks show how much it matters."""

    outcome: Outcome
    borehole: Borehole
    differences: list[Difference]
    before: Log | None
    after: Log


def list_findings(reread: Sequence[RereadBorehole]) -> list[Finding]:
    """Return what there is to tell, which is nothing of a borehole that has gained only annotations."""
    children = defaultdict(list)
    for each in reread:
        for parent in each.parents:
            children[parent.pk].append(each.borehole)

    findings: list[Finding] = []
    for each in reread:
        findings.extend(_find(each, children[each.borehole.pk]))
    return findings


def write_entries(findings: Sequence[Finding], book: SoilBook) -> list[Entry]:
    """Write the findings to the change log, and return them as entries of the report."""
    changes = []
    logs: set[Log] = set()
    for finding in findings:
        borehole = finding.borehole
        action = _ACTIONS[finding.outcome]
        changes.append(change_log.build_entry(None, action, str(borehole), finding.differences, borehole))
        logs.update(log for log in (finding.before, finding.after) if log)
    Change.objects.bulk_create(changes, batch_size=500)

    # The old logs are judged afresh. Their stored ranks may be by other soil values, which is not the reader's doing.
    grades = _grade(list(logs), book)
    entries = []
    for finding, change in zip(findings, changes, strict=True):
        entries.append(Entry(finding.outcome, change.pk, _compare_ranks(finding, grades)))
    return entries


def _find(reread: RereadBorehole, children: list[Borehole]) -> Iterator[Finding]:
    borehole = reread.borehole
    if reread.old_log is None or reread.old_source is None:
        yield Finding(Outcome.CREATED, borehole, _describe_origin(reread), None, borehole.log)
        return

    if reread.errors is not None:
        yield Finding(
            Outcome.REFUSED, borehole, _describe_refusal(reread.record.file.path, reread.errors), None, borehole.log
        )

    differences = compare_readings(reread.old_log, borehole.log)
    if children:
        label = Text("別のボーリングとして分離", "Separated from it, as another borehole")
        differences.append(Difference(label, NO_TEXT, _list_names(children)))
    if differences:
        yield Finding(Outcome.CHANGED, borehole, differences, reread.old_log, borehole.log)

    new_source = reread.record.version.log
    overridden = find_overridden(reread.old_source, new_source, reread.old_log, borehole.log)
    if overridden:
        yield Finding(Outcome.OVERRIDDEN, borehole, overridden, borehole.log, new_source)


def _describe_origin(reread: RereadBorehole) -> list[Difference]:
    """Return where a new borehole comes from, and whether it starts out hidden or excluded."""
    borehole = reread.borehole
    facts = {
        _FILE: untranslated(reread.record.file.path),
        Text("分離元のボーリング", "Separated from"): _list_names(reread.parents),
        Text("住民への表示", "For residents"): NO_TEXT if borehole.is_public else Text("非公開", "Hidden"),
        Text("除外の理由", "Reason for excluding"): untranslated(borehole.excluded_reason),
    }
    return [Difference(label, NO_TEXT, fact) for label, fact in facts.items() if fact]


def _describe_refusal(path: str, errors: list[Problem]) -> list[Difference]:
    causes = [error.one_line for error in errors[:_MAX_ERRORS_QUOTED]]
    if not causes:
        causes = [Text(f"{path}: {_NOT_FOUND.ja}", f"{path}: {_NOT_FOUND.en}")]
    return [Difference(Text("読み取れない理由", "Why it is refused"), NO_TEXT, cause) for cause in causes]


def _list_names(boreholes: list[Borehole]) -> Text:
    return join_texts(untranslated(str(borehole)) for borehole in boreholes)


def _grade(logs: list[Log], book: SoilBook) -> dict[tuple[Method, Log], Grade]:
    """Return the grade of each log by each method of the guidance."""
    grades: dict[tuple[Method, Log], Grade] = {}
    if not logs:
        return grades
    for scenario in STANDARD_SCENARIOS:
        for log, verdict in zip(logs, judge_logs(logs, scenario, book), strict=True):
            grades[scenario.method, log] = Grade(verdict.rank, verdict.basis, verdict.water_assumed)
    return grades


def _compare_ranks(finding: Finding, grades: dict[tuple[Method, Log], Grade]) -> list[RankChange]:
    """Return the ranks by the standard method, and by each other method under which they differ."""
    ranks = []
    for scenario in STANDARD_SCENARIOS:
        method = scenario.method
        before = grades[method, finding.before] if finding.before else None
        rank = RankChange(method, before, grades[method, finding.after])
        if method is Method.JRA2017_PL or rank.differs:
            ranks.append(rank)
    return ranks
