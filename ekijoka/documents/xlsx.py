"""Rendering reports as an Excel workbook, with one worksheet for each report."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.drawing.image import Image
from openpyxl.styles import DEFAULT_FONT, Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from ekijoka.documents.blocks import (
    LIQUEFIED_TINT,
    Block,
    Callout,
    Cell,
    DataTable,
    Facts,
    Figure,
    Number,
    Remarks,
    Report,
    SignOff,
)
from ekijoka.figures.scene import text_width
from ekijoka.figures.to_png import render_png

# Several tables share a worksheet, so all its columns have one width, and a long text takes several of them.
_COLUMN_COUNT = 32
_COLUMN_WIDTH = 10  # in half-width characters
_MAX_SPAN = 6
_PROSE_SPAN = 15  # the columns across which a sentence runs before it wraps
_SIGN_OFF_SPANS = [1, 3, 2, 1]  # of the role, the name, the date and the seal
_ROW_HEIGHT_PX = 20
_LINE_HEIGHT_PT = 16
_SEAL_HEIGHT_PT = 48
_A4_PAPER_CODE = 9
_MAX_SHEET_NAME_LENGTH = 30

_HEADING_FONT = Font(bold=True, size=14)
_BOLD_FONT = Font(bold=True)
_WARNING_FONT = Font(color="A82C00")
_BOLD_WARNING_FONT = Font(bold=True, color="A82C00")
_WRAPPED = Alignment(wrap_text=True, vertical="top")

# The names of the workbook's styles for the cells of a table.
_PLAIN_STYLE = "plain"
_MARKED_STYLE = "marked"
_HEADER_STYLE = "head"


def render_xlsx(reports: Sequence[Report]) -> bytes:
    """Return a workbook with one worksheet for each report, named by its number and subject."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    _add_table_styles(workbook)
    for number, report in enumerate(reports, start=1):
        sheet = workbook.create_sheet(_sheet_name(number, report.subject))
        _set_up_sheet(sheet)
        _SheetWriter(sheet).write_report(report)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _add_table_styles(workbook: Workbook) -> None:
    side = Side("thin", color="999999")
    border = Border(left=side, right=side, top=side, bottom=side)
    marked_fill = PatternFill("solid", fgColor=LIQUEFIED_TINT.removeprefix("#"))
    header_fill = PatternFill("solid", fgColor="EEF0F3")
    centred = Alignment(wrap_text=True, vertical="center", horizontal="center")
    styles = [
        NamedStyle(_PLAIN_STYLE, font=DEFAULT_FONT, border=border),
        NamedStyle(_MARKED_STYLE, font=DEFAULT_FONT, border=border, fill=marked_fill),
        NamedStyle(_HEADER_STYLE, font=DEFAULT_FONT, border=border, fill=header_fill, alignment=centred),
    ]
    for style in styles:
        workbook.add_named_style(style)


def _sheet_name(number: int, subject: str) -> str:
    """Return a name that Excel accepts. The number in front keeps it unique."""
    name = re.sub(r"[^\w .()-]", "_", f"{number} {subject}")
    return name[:_MAX_SHEET_NAME_LENGTH].strip()


def _set_up_sheet(sheet: Worksheet) -> None:
    """Give all columns one width, and have the sheet print one landscape A4 page wide."""
    for column in range(1, _COLUMN_COUNT + 1):
        sheet.column_dimensions[get_column_letter(column)].width = _COLUMN_WIDTH
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = _A4_PAPER_CODE
    sheet.page_setup.fitToHeight = 0  # as many pages long as it takes
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]


def _number_format(number: Number) -> str:
    """Return the Excel format that displays a number as a page or a PDF does."""
    number_format = "0"
    if number.decimals > 0:
        number_format += "." + "0" * number.decimals
    if number.scientific:
        number_format += "E+00"
    if number.tag:
        number_format += f'" {number.tag}"'
    return number_format


def _column_spans(table: DataTable) -> list[int]:
    """Return how many columns of the worksheet each column of the table needs for its longest cell."""
    full_rows = [row for row in table.rows if len(row.cells) == len(table.headers)]
    spans = []
    for index in range(len(table.headers)):
        # At size 2, the width comes out in half-width characters.
        widths = [text_width(str(row.cells[index]), size=2) for row in full_rows]
        needed = math.ceil(max(widths, default=0) / _COLUMN_WIDTH - 0.1)
        spans.append(min(max(needed, 1), _MAX_SPAN))
    return spans


def _count_lines(text: str, span: int) -> int:
    """Return how many lines a text takes when it wraps across so many columns of the worksheet."""
    return math.ceil(text_width(text, size=2) / (span * _COLUMN_WIDTH))


class _SheetWriter:
    """Writes a report into a worksheet, from the top down."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.row = 1  # the next row to write

    def write_report(self, report: Report) -> None:
        self._write_line(f"{report.title}　{report.subject}", _HEADING_FONT)
        if report.sign_off:
            self._write_sign_off(report.sign_off)
        for block in report.blocks:
            self._write_block(block)
        if report.footer:
            self.row += 1
            self._write_prose(report.footer)

    def _write_sign_off(self, sign_off: SignOff) -> None:
        self.row += 1
        self._write_table_row(["", sign_off.name, sign_off.date, sign_off.seal], _SIGN_OFF_SPANS, _HEADER_STYLE)
        for role in sign_off.roles:
            self.sheet.row_dimensions[self.row].height = _SEAL_HEIGHT_PT
            self._write_table_row([role, "", "", ""], _SIGN_OFF_SPANS, _PLAIN_STYLE)

    def _write_block(self, block: Block) -> None:
        if isinstance(block, Remarks) and not block.lines:
            return
        self.row += 1  # an empty row between blocks
        if block.title:
            self._write_line(block.title, _BOLD_FONT)
        if isinstance(block, DataTable):
            self._write_table(block)
        elif isinstance(block, Figure):
            self._write_figure(block)
        elif isinstance(block, Facts):
            self._write_facts(block)
        elif isinstance(block, Callout):
            self._write_callout(block)
        else:
            self._write_remarks(block)
        if isinstance(block, DataTable | Figure) and block.note:
            self._write_prose(block.note)

    def _write_figure(self, figure: Figure) -> None:
        image = Image(io.BytesIO(render_png(figure.scene)))
        image.width = round(figure.scene.width)
        image.height = round(figure.scene.height)
        self.sheet.add_image(image, f"A{self.row}")
        self.row += math.ceil(figure.scene.height / _ROW_HEIGHT_PX) + 1

    def _write_facts(self, facts: Facts) -> None:
        for label, value in facts.pairs:
            self._write_cell(column=3, content=value)
            self._write_line(label, _BOLD_FONT)

    def _write_remarks(self, remarks: Remarks) -> None:
        font = _WARNING_FONT if remarks.warning else None
        for line in remarks.lines:
            self._write_prose(line, font)

    def _write_callout(self, callout: Callout) -> None:
        self._write_prose(callout.statement, _BOLD_WARNING_FONT if callout.warning else _BOLD_FONT)
        for detail in callout.details:
            self._write_prose(detail)

    def _write_table(self, table: DataTable) -> None:
        spans = _column_spans(table)
        header_lines = max(_count_lines(header, span) for header, span in zip(table.headers, spans, strict=True))
        self.sheet.row_dimensions[self.row].height = _LINE_HEIGHT_PT * max(header_lines, 2)
        self._write_table_row(table.headers, spans, _HEADER_STYLE)
        for row in table.rows:
            style = _MARKED_STYLE if row.marked else _PLAIN_STYLE
            self._write_table_row(row.cells, spans, style)

    def _write_table_row(self, cells: Sequence[Cell], spans: list[int], style: str) -> None:
        first_column = 1
        for index, content in enumerate(cells):
            is_last = index == len(cells) - 1
            span = sum(spans[index:]) if is_last else spans[index]
            last_column = first_column + span - 1
            for column in range(first_column, last_column + 1):
                self.sheet.cell(self.row, column).style = style
            self._write_cell(first_column, content)
            if span > 1:
                self._merge(first_column, last_column)
            first_column += span
        self.row += 1

    def _merge(self, first_column: int, last_column: int) -> None:
        # `merge_cells` would style these cells again, which would take most of the time.
        merged = CellRange(min_col=first_column, min_row=self.row, max_col=last_column, max_row=self.row)
        self.sheet.merged_cells.ranges.add(merged)

    def _write_prose(self, text: str, font: Font | None = None) -> None:
        """Write a sentence, wrapped if it is long. Excel does not fit a row to a merged cell, so its height is set."""
        line_count = _count_lines(text, _PROSE_SPAN)
        if line_count > 1:
            self._merge(1, _PROSE_SPAN)
            self.sheet.cell(self.row, 1).alignment = _WRAPPED
            self.sheet.row_dimensions[self.row].height = _LINE_HEIGHT_PT * line_count
        self._write_line(text, font)

    def _write_line(self, text: str, font: Font | None = None) -> None:
        """Write text into the first column, and move to the next row."""
        cell = self._write_cell(column=1, content=text)
        if font:
            cell.font = font
        self.row += 1

    def _write_cell(self, column: int, content: Cell) -> Any:
        """Write into a column of the current row, and return the worksheet's cell."""
        cell: Any = self.sheet.cell(self.row, column)
        if isinstance(content, Number):
            cell.value = content.value
            cell.number_format = _number_format(content)
        elif content:
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", content)
            cell.data_type = "s"  # a string; "=1+1" would otherwise become a formula
            cell.quotePrefix = content.startswith(("=", "+", "-", "@"))
        return cell
