"""Read files into checked logs. This is the one way in for the command, the page and the API."""

import logging
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from boreholes.logs import checks
from boreholes.logs.findings import Finding
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.readers import boring_xml, deliveries, file_types, lab_xml, sounding_xml, xml_document
from boreholes.readers.file_types import FileKind
from boreholes.readers.lab_xml import LabResult
from boreholes.readers.table import reader as table_reader
from boreholes.readers.walk import Member
from ekijoka.positions import Position
from ekijoka.problems import InputError, Problem, ProblemReport, Severity
from ekijoka.text import NO_TEXT, Text, excerpt

logger = logging.getLogger(__name__)

_LISTED_FILE_TAG = "ボーリング交換用データファイル名"  # in a delivery's index
_MISSING_NAMES_LENGTH = 200  # how many characters of a list of missing files are shown


class Reading(NamedTuple):
    """One boring as one file has it, with the problems that concern it."""

    source: str
    place: Text  # where in the file, for a file of many borings
    log: Log
    problems: list[Problem]
    file: int = 0  # the member's index among those read, since two members may have one path

    @property
    def has_errors(self) -> bool:
        """Whether an error keeps the log from being judged."""
        return any(problem.severity is Severity.ERROR for problem in self.problems)


class _PendingBoring(NamedTuple):
    """A boring that waits for the lab results of its delivery."""

    reading: Reading
    own_results: list[LabResult]  # those in the boring's own file


class _HeaderlessTable(NamedTuple):
    """A file in which no table of borings was found. Whether it belongs to a delivery may show only later."""

    error: Problem
    named: bool


@dataclass
class _Delivery:
    """The boring files, lab files and indexes of one job, which are joined once all have been read."""

    borings: list[_PendingBoring] = field(default_factory=list)
    lab_results: list[LabResult] = field(default_factory=list)
    listed_files: dict[str, str] = field(default_factory=dict)  # a boring file's name → the index that lists it
    present_files: set[str] = field(default_factory=set)


def read_members(
    members: Iterable[Member], book: SoilBook, unplaced_at: Position | None = None
) -> tuple[list[Reading], list[Problem]]:
    """Return every boring that the members hold, in their order, and the problems that belong to no boring.

    Lab results are joined only to borings that are read in the same call. A table or a sounding without a
    position is refused, unless `unplaced_at` gives it one.
    """
    readings = []
    problems = []
    deliveries_by_folder: dict[str, _Delivery] = defaultdict(_Delivery)
    delivery_folders = file_types.DeliveryFolders()
    headerless_tables = []
    for file_index, member in enumerate(members):
        report = ProblemReport(member.source)
        delivery_folders.note_file(member.source, member.kind)
        try:
            if member.kind is FileKind.TABLE:
                readings += _read_table(member, file_index, book, report, unplaced_at)
            elif member.kind is FileKind.SOUNDING:
                readings.append(_read_sounding(member, file_index, book, report, unplaced_at))
            else:
                delivery = deliveries_by_folder[deliveries.delivery_folder(member.source)]
                _add_to_delivery(delivery, member, file_index, report)
        except table_reader.NoHeaderFound as refusal:
            headerless_tables.append(_HeaderlessTable(refusal.to_problem(member.source), member.named))
        except InputError as refusal:
            report.refuse(refusal)
        except Exception as error:  # a fault of ours must not cost the files beside this one
            logger.exception("%s could not be read", member.source)
            report.refuse(_internal_error(error))
        problems += report.problems

    problems += [_headerless_problem(table, delivery_folders) for table in headerless_tables]
    for delivery in deliveries_by_folder.values():
        delivery_readings, lab_problems = _join_lab_results(delivery, book)
        readings += delivery_readings
        problems += lab_problems
        problems += _missing_file_problems(delivery)
    readings.sort(key=lambda reading: reading.file)
    return readings, problems


def _read_table(
    member: Member, file_index: int, book: SoilBook, report: ProblemReport, unplaced_at: Position | None
) -> list[Reading]:
    table_logs = table_reader.read(member.source, member.content, report, unplaced_at)
    readings = []
    for table_log in table_logs:
        problems = list(table_log.problems)
        for finding in checks.check_log(table_log.log, book):
            problems.append(_finding_to_problem(finding, member.source, table_log.cell_place(finding.log_field)))
        readings.append(
            Reading(source=member.source, place=table_log.place, log=table_log.log, problems=problems, file=file_index)
        )
    return readings


def _headerless_problem(table: _HeaderlessTable, delivery_folders: file_types.DeliveryFolders) -> Problem:
    """Return the error of a table without a header, or only a warning if it is not likely to be meant for us."""
    source = table.error.source
    may_lose_data = file_types.may_hold_borings(source) and source not in delivery_folders
    if table.named or may_lose_data:
        return table.error
    message = Text(
        "ボーリングの表ではないため、読みませんでした。", "This is not a table of borings, and was passed over."
    )
    return Problem(source, NO_TEXT, Severity.WARNING, message)


def _read_sounding(
    member: Member, file_index: int, book: SoilBook, report: ProblemReport, unplaced_at: Position | None
) -> Reading:
    root = xml_document.parse(member.content, report)
    log = sounding_xml.read(root, report, unplaced_at)
    reading = Reading(source=member.source, place=NO_TEXT, log=log, problems=report.pop_problems(), file=file_index)
    return _add_findings(reading, book)


def _add_to_delivery(delivery: _Delivery, member: Member, file_index: int, report: ProblemReport) -> None:
    """Read an index, a lab file or a boring file into its delivery."""
    # A file that turns out to be unreadable has an error of its own, and is not reported as missing too.
    _, _, file_name = member.source.rpartition("/")
    delivery.present_files.add(file_name.upper())

    root = xml_document.parse(member.content, report)
    if member.kind is FileKind.INDEX:
        for element in root.iter(_LISTED_FILE_TAG):
            listed_name = (element.text or "").strip().upper()
            if listed_name:
                delivery.listed_files[listed_name] = member.source
    elif member.kind is FileKind.LAB:
        delivery.lab_results += lab_xml.read(root, report)
    else:
        log = boring_xml.read(root, report)
        own_results = lab_xml.read_within_boring(root, report)
        reading = Reading(source=member.source, place=NO_TEXT, log=log, problems=report.pop_problems(), file=file_index)
        delivery.borings.append(_PendingBoring(reading, own_results))


def _join_lab_results(delivery: _Delivery, book: SoilBook) -> tuple[list[Reading], list[Problem]]:
    """Return a delivery's borings, checked and with their samples, and the problems of its lab files."""
    if delivery.lab_results and not delivery.borings:
        message = Text(
            "土質試験の結果だけでは取り込めません。同じ納品のボーリング（BORING フォルダ全体）と"
            "一緒に取り込んでください。",
            "Lab results cannot go in alone. Upload them with the borings of their delivery: its whole BORING folder.",
        )
        return [], [Problem(delivery.lab_results[0].source, NO_TEXT, Severity.ERROR, message)]

    files = [deliveries.BoringFile(boring.reading.source, boring.reading.log.name) for boring in delivery.borings]
    assigned_results, problems = deliveries.assign_results(delivery.lab_results, files)
    readings = []
    for boring, results in zip(delivery.borings, assigned_results, strict=True):
        report = ProblemReport(boring.reading.source)
        log = deliveries.add_samples(boring.reading.log, boring.own_results + results, report)
        reading = boring.reading._replace(log=log, problems=boring.reading.problems + report.problems)
        readings.append(_add_findings(reading, book))
    return readings, problems


def _missing_file_problems(delivery: _Delivery) -> list[Problem]:
    """Return a warning if a delivery's index lists boring files that it does not hold."""
    missing = sorted(delivery.listed_files.keys() - delivery.present_files)
    if not missing:
        return []
    names = excerpt(", ".join(missing), _MISSING_NAMES_LENGTH)
    message = Text(
        f"管理ファイルに載っている {names} が納品の中にありません。",
        f"The delivery's index lists {names}, which it does not hold.",
    )
    index_source = delivery.listed_files[missing[0]]
    return [Problem(index_source, NO_TEXT, Severity.WARNING, message)]


def _add_findings(reading: Reading, book: SoilBook) -> Reading:
    """Return the reading with a problem added for each thing that the checks find in its log."""
    findings = checks.check_log(reading.log, book)
    problems = [_finding_to_problem(finding, reading.source, NO_TEXT) for finding in findings]
    return reading._replace(problems=reading.problems + problems)


def _finding_to_problem(finding: Finding, source: str, place: Text) -> Problem:
    severity = Severity.ERROR if finding.concern.blocking else Severity.WARNING
    return Problem(source, place, severity, finding.message)


def _internal_error(error: Exception) -> InputError:
    cause = type(error).__name__
    return InputError(
        f"読み取り中に内部エラー（{cause}）が起きました。このファイルを添えて保守担当者に連絡してください。",
        f"An internal error ({cause}) occurred while reading. Please report it, with this file.",
    )
