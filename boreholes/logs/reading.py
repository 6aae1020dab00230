"""From members to logs: the one way in for the command, the page and the API."""

import logging
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import boring_xml, checks, kinds, xml_document
from .kinds import Kind
from .members import Member
from .model import Log
from .problems import Problem, Refusal, Report, Severity
from .soil_book import SoilBook
from .table import reader as table_reader
from .text import NO_TEXT, Text

logger = logging.getLogger(__name__)


class Reading(NamedTuple):
    """One boring as one file has it."""

    source: str
    place: Text  # where in the file, for a file of many borings
    log: Log
    problems: list[Problem]

    @property
    def defective(self) -> bool:
        return any(problem.severity is Severity.ERROR for problem in self.problems)


def read(members: Iterable[Member], book: SoilBook) -> Iterator[Reading | Problem]:
    """Every boring that the members hold, and a problem for whatever gave no boring."""
    for member in members:
        report = Report(member.source)
        try:
            if member.kind is Kind.TABLE:
                yield from _table(member, book, report)
            else:
                yield _boring(member, book)
        except Refusal as refusal:
            report.refuse(refusal)
        except Exception as error:  # a fault of ours must not cost the files beside this one
            logger.exception("%s could not be read", member.source)
            report.refuse(_internal_fault(error))
        yield from report.problems


def _boring(member: Member, book: SoilBook) -> Reading:
    report = Report(member.source)
    log = boring_xml.read(xml_document.parse(member.content), report)
    found = [_problem(member.source, NO_TEXT, finding) for finding in checks.findings(log, book)]
    return Reading(member.source, NO_TEXT, log, report.problems + found)


def _table(member: Member, book: SoilBook, report: Report) -> Iterator[Reading]:
    try:
        entries = table_reader.read(member.source, member.content, report)
    except table_reader.NotOurTable as refusal:
        if member.named or (kinds.may_hold_borings(member.source) and not kinds.in_delivery(member.source)):
            raise
        report.warn(
            "ボーリングの表ではないため、読みませんでした。",
            "This is not a table of borings, and was passed over.",
            refusal.place,
        )
        return
    for entry in entries:
        found = [
            _problem(member.source, entry.place_of(finding.spot), finding)
            for finding in checks.findings(entry.log, book)
        ]
        yield Reading(member.source, entry.place, entry.log, entry.problems + found)


def _problem(source: str, place: Text, finding: checks.Finding) -> Problem:
    severity = Severity.ERROR if finding.concern.blocking else Severity.WARNING
    return Problem(source, place, severity, finding.message)


def _internal_fault(error: Exception) -> Refusal:
    cause = type(error).__name__
    return Refusal(
        f"読み取り中に内部エラー（{cause}）が起きました。このファイルを添えて保守担当者に連絡してください。",
        f"An internal error ({cause}) occurred while reading. Please report it, with this file.",
    )
