"""From members to logs: the one way in for the command, the page and the API."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from boreholes.logs import checks
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.readers import boring_xml, deliveries, file_types, lab_xml, sounding_xml, xml_document
from boreholes.readers.file_types import Kind
from boreholes.readers.lab_xml import Specimen
from boreholes.readers.table import reader as table_reader
from boreholes.readers.walk import Member
from ekijoka.positions import Position
from ekijoka.problems import Problem, Refusal, Report, Severity
from ekijoka.text import NO_TEXT, Text, excerpt

logger = logging.getLogger(__name__)


class Reading(NamedTuple):
    """One boring as one file has it."""

    source: str
    place: Text  # where in the file, for a file of many borings
    log: Log
    problems: list[Problem]
    file: int = 0  # the member's position among those read; two may have one path

    @property
    def defective(self) -> bool:
        return any(problem.severity is Severity.ERROR for problem in self.problems)


class _Delivery:
    def __init__(self) -> None:
        self.borings: list[tuple[Reading, list[Specimen]]] = []  # each with the samples of its own file
        self.specimens: list[Specimen] = []
        self.listed: dict[str, str] = {}  # the names of boring files, and the index that lists each
        self.present: set[str] = set()


def read(
    members: Iterable[Member], book: SoilBook, unplaced_at: Position | None = None
) -> tuple[list[Reading], list[Problem]]:
    """Every boring that the members hold, in their order, and the problems that belong to no boring.

    Lab results are joined only to borings that are read in the same call. A table or a sounding without a
    position is refused, unless `unplaced_at` gives it one.
    """
    readings, problems = [], []
    by_delivery: dict[str, _Delivery] = defaultdict(_Delivery)
    for file, member in enumerate(members):
        report = Report(member.source)
        try:
            if member.kind is Kind.TABLE:
                readings += list(_table(member, file, book, report, unplaced_at))
            elif member.kind is Kind.SOUNDING:
                log = sounding_xml.read(xml_document.parse(member.content), report, unplaced_at)
                readings.append(_checked(Reading(member.source, NO_TEXT, log, report.take(), file), book))
            else:
                _add(by_delivery[deliveries.delivery_of(member.source)], member, file, report)
        except Refusal as refusal:
            report.refuse(refusal)
        except Exception as error:  # a fault of ours must not cost the files beside this one
            logger.exception("%s could not be read", member.source)
            report.refuse(_internal_fault(error))
        problems += report.problems
    for delivery in by_delivery.values():
        joined, unjoined = _joined(delivery, book)
        readings += joined
        problems += unjoined + _missing(delivery)
    return sorted(readings, key=lambda reading: reading.file), problems


def _add(delivery: _Delivery, member: Member, file: int, report: Report) -> None:
    delivery.present.add(member.source.rpartition("/")[2].upper())
    root = xml_document.parse(member.content)
    if member.kind is Kind.INDEX:
        names = ((name.text or "").strip().upper() for name in root.iter("ボーリング交換用データファイル名"))
        delivery.listed |= dict.fromkeys(filter(None, names), member.source)
    elif member.kind is Kind.LAB:
        delivery.specimens += lab_xml.read(root, report)
    else:
        log, own = boring_xml.read(root, report), lab_xml.read_within_boring(root, report)
        delivery.borings.append((Reading(member.source, NO_TEXT, log, report.take(), file), own))


def _joined(delivery: _Delivery, book: SoilBook) -> tuple[list[Reading], list[Problem]]:
    if delivery.specimens and not delivery.borings:
        message = Text(
            "土質試験の結果だけでは取り込めません。同じ納品のボーリング（BORING フォルダ全体）と"
            "一緒に取り込んでください。",
            "Lab results cannot go in alone. Upload them with the borings of their delivery: its whole BORING folder.",
        )
        return [], [Problem(delivery.specimens[0].source, NO_TEXT, Severity.ERROR, message)]
    assigned, problems = deliveries.assign(delivery.specimens, [(r.source, r.log) for r, _ in delivery.borings])
    readings = []
    for position, (reading, own) in enumerate(delivery.borings):
        report = Report(reading.source)
        log = deliveries.with_samples(reading.log, own + assigned[position], report)
        readings.append(_checked(reading._replace(log=log, problems=reading.problems + report.problems), book))
    return readings, problems


def _missing(delivery: _Delivery) -> list[Problem]:
    missing = sorted(delivery.listed.keys() - delivery.present)
    if not missing:
        return []
    names = excerpt(", ".join(missing), 200)
    message = Text(
        f"管理ファイルに載っている {names} が納品の中にありません。",
        f"The delivery's index lists {names}, which it does not hold.",
    )
    return [Problem(delivery.listed[missing[0]], NO_TEXT, Severity.WARNING, message)]


def _checked(reading: Reading, book: SoilBook) -> Reading:
    found = [_problem(reading.source, NO_TEXT, finding) for finding in checks.findings(reading.log, book)]
    return reading._replace(problems=reading.problems + found)


def _table(
    member: Member, file: int, book: SoilBook, report: Report, unplaced_at: Position | None
) -> Iterator[Reading]:
    try:
        entries = table_reader.read(member.source, member.content, report, unplaced_at)
    except table_reader.NotOurTable:
        if member.named or (file_types.may_hold_borings(member.source) and not file_types.in_delivery(member.source)):
            raise
        report.warn(
            "ボーリングの表ではないため、読みませんでした。", "This is not a table of borings, and was passed over."
        )
        return
    for entry in entries:
        found = [
            _problem(member.source, entry.place_of(finding.spot), finding)
            for finding in checks.findings(entry.log, book)
        ]
        yield Reading(member.source, entry.place, entry.log, entry.problems + found, file)


def _problem(source: str, place: Text, finding: checks.Finding) -> Problem:
    severity = Severity.ERROR if finding.concern.blocking else Severity.WARNING
    return Problem(source, place, severity, finding.message)


def _internal_fault(error: Exception) -> Refusal:
    cause = type(error).__name__
    return Refusal(
        f"読み取り中に内部エラー（{cause}）が起きました。このファイルを添えて保守担当者に連絡してください。",
        f"An internal error ({cause}) occurred while reading. Please report it, with this file.",
    )
