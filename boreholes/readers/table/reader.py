"""Read a file of our table into logs. The package's docstring describes the steps."""

from pathlib import PurePosixPath

from boreholes.readers.table.grouping import BoreholeLines, Grouping
from boreholes.readers.table.header_search import read_lines
from boreholes.readers.table.log_builder import TableLog, build_log
from boreholes.readers.table.rows import Sheet
from boreholes.readers.table.sheets import read_sheets
from boreholes.readers.table.site import Site, position_place
from ekijoka.positions import Datum, Position
from ekijoka.problems import InputError, ProblemReport, Severity
from ekijoka.text import excerpt

# What our Excel template holds besides the user's own rows.
TEMPLATE_EXAMPLE_PREFIX = "記入例-"  # of the names of its boreholes
TEMPLATE_GUIDE_SHEET = "説明"


class NoHeaderFound(InputError):
    """No sheet of a file has a header of ours, so the file is probably some other table."""

    def __init__(self) -> None:
        super().__init__(
            "見出し行が見つかりません。孔名、緯度、経度、土質名、深度、N値などの列名が必要です。",
            "No header row was found. It needs column names such as name, lat, lon, soil, depth_m and n.",
        )


def read(source: str, content: bytes, report: ProblemReport, unplaced_at: Position | None = None) -> list[TableLog]:
    """Return the log of each borehole in a table. A bad cell refuses its own borehole, and the others go in.

    A borehole without a position is refused, unless `unplaced_at` gives it one.
    """
    boreholes = _read_boreholes(source, content, report, needs_position=unplaced_at is None)
    has_errors = any(problem.severity is Severity.ERROR for problem in report.problems)
    if not boreholes and not has_errors:
        raise InputError("見出しの下にデータの行がありません。", "There is no row of data under the header.")

    # The template's example goes in only where it is all there is.
    own_boreholes = [borehole for borehole in boreholes if not borehole.name.startswith(TEMPLATE_EXAMPLE_PREFIX)]
    if own_boreholes or has_errors:
        boreholes = own_boreholes
    else:
        report.warn(
            "ひな形の記入例（架空のデータ）だけが入っています。試しに取り込んだのなら、後で取り消してください。",
            "This holds only the template's invented example. If it was a trial, withdraw it afterwards.",
        )

    logs = []
    for borehole in boreholes:
        try:
            logs.append(_build_borehole_log(borehole, report.source, unplaced_at))
        except InputError as refusal:
            report.refuse(_left_out(borehole, refusal))
    return logs


def _read_boreholes(source: str, content: bytes, report: ProblemReport, needs_position: bool) -> list[BoreholeLines]:
    """Return the lines of all visible sheets, by borehole. A sheet that is refused does not cost the others."""
    grouping = Grouping(PurePosixPath(source).stem, report)
    sheet_count = 0
    sheets_without_header = []
    for sheet in read_sheets(content):
        sheet_count += 1
        try:
            lines = read_lines(sheet, report, needs_position)
            if lines is None:
                sheets_without_header.append(sheet)
            elif sheet.hidden:
                report.warn("非表示のシートは読みません。", "A hidden sheet is not read.", sheet.place)
            else:
                grouping.add_sheet(lines)
        except InputError as refusal:
            report.refuse(refusal.with_place(sheet.place))
    if len(sheets_without_header) == sheet_count:
        raise NoHeaderFound
    _warn_of_sheets_without_header(sheets_without_header, report)
    return grouping.boreholes


def _warn_of_sheets_without_header(unread_sheets: list[Sheet], report: ProblemReport) -> None:
    for sheet in unread_sheets:
        if sheet.name != TEMPLATE_GUIDE_SHEET:
            report.warn("見出し行がないシートは読みません。", "A sheet without a header row is not read.", sheet.place)


def _build_borehole_log(borehole: BoreholeLines, source: str, unplaced_at: Position | None) -> TableLog:
    if borehole.refusal is not None:
        raise borehole.refusal
    site = borehole.site
    if site is None:
        if unplaced_at is None:
            raise InputError("位置が空欄です。", "The position is blank.", position_place(borehole.lines[0]))
        site = Site(unplaced_at, Datum.WORLD)
    # The borehole has a report of its own, so that its warnings stay with its log.
    return build_log(borehole.name, site, borehole.lines, ProblemReport(source))


def _left_out(borehole: BoreholeLines, refusal: InputError) -> InputError:
    """Return a refusal with a sentence added that names the borehole which it costs."""
    name = excerpt(borehole.name)
    return InputError(
        f"{refusal.message.ja}「{name}」は取り込みません。",
        f'{refusal.message.en} Borehole "{name}" is left out.',
        refusal.place,
    )
