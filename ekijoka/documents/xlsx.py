"""Reports as a workbook, with a worksheet for each."""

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

from ekijoka.documents.blocks import LIQUEFIED_TINT, Block, Cell, Facts, Figure, Grid, Number, Report, Row
from ekijoka.figures.scene import text_width
from ekijoka.figures.to_png import png

_COLUMNS, _COLUMN_WIDTH, _ROW_PX = 26, 10, 20
_BOLD, _WARNING = Font(bold=True), Font(color="A82C00")
_HEAD_FILL, _MARKED_FILL = PatternFill("solid", fgColor="EEF0F3"), PatternFill("solid", fgColor=LIQUEFIED_TINT[1:])
_SIDE = Side("thin", color="999999")
_BORDER = Border(_SIDE, _SIDE, _SIDE, _SIDE)
_WRAPPED = Alignment(wrap_text=True, vertical="center", horizontal="center")


def xlsx_of(reports: Sequence[Report]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, fill, alignment in (
        ("plain", None, None),
        ("marked", _MARKED_FILL, None),
        ("head", _HEAD_FILL, _WRAPPED),
    ):
        book.add_named_style(NamedStyle(name, DEFAULT_FONT, fill, _BORDER, alignment))
    for position, report in enumerate(reports, 1):
        name = re.sub(r"[^\w .()-]", "_", f"{position} {report.subject}")[:30].strip()
        _Writer(book.create_sheet(name)).write(report)
    stored = io.BytesIO()
    book.save(stored)
    return stored.getvalue()


class _Writer:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.row = sheet, 1
        for column in range(1, _COLUMNS + 1):
            sheet.column_dimensions[get_column_letter(column)].width = _COLUMN_WIDTH
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = "landscape", 9, 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]

    def write(self, report: Report) -> None:
        self._line(f"{report.title}　{report.subject}", Font(bold=True, size=14))
        for block in report.blocks:
            self._block(block)

    def _put(self, column: int, content: Cell) -> Any:
        cell: Any = self.sheet.cell(self.row, column)
        if isinstance(content, Number):
            cell.value = content.value
            digits = f"0.{'0' * content.decimals}".rstrip(".") + "E+00" * content.scientific
            cell.number_format = digits + f'" {content.tag}"' * bool(content.tag)
        elif content:
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", content)
            cell.data_type = "s"  # or "=1+1" would be a formula
            cell.quotePrefix = content.startswith(tuple("=+-@"))
        return cell

    def _line(self, words: str, font: Font | None = None) -> None:
        cell = self._put(1, words)
        if font:
            cell.font = font
        self.row += 1

    def _block(self, block: Block) -> None:
        if getattr(block, "lines", None) == []:
            return
        self.row += 1
        if block.title:
            self._line(block.title, _BOLD)
        if isinstance(block, Grid):
            self._grid(block)
        elif isinstance(block, Figure):
            image = Image(io.BytesIO(png(block.scene)))
            image.width, image.height = round(block.scene.width), round(block.scene.height)
            self.sheet.add_image(image, f"A{self.row}")
            self.row += math.ceil(block.scene.height / _ROW_PX) + 1
        elif isinstance(block, Facts):
            for label, words in block.pairs:
                self._put(3, words)
                self._line(label, _BOLD)
        else:
            for line in block.lines:
                self._line(line, _WARNING if block.warning else None)
        if isinstance(block, Grid | Figure) and block.note:
            self._line(block.note)

    def _grid(self, grid: Grid) -> None:
        """All columns of the sheet are alike, so long words take several."""
        count = len(grid.heads)
        longest = [
            max((text_width(str(row.cells[at]), 2) for row in grid.rows if at < len(row.cells) == count), default=0)
            for at in range(count)
        ]
        spans = [min(max(math.ceil(each / _COLUMN_WIDTH - 0.1), 1), 6) for each in longest]
        self.sheet.row_dimensions[self.row].height = 48 if max(text_width(head, 1) for head in grid.heads) > 10 else 32
        for line, (cells, marked) in enumerate([Row([*grid.heads]), *grid.rows]):
            column, is_head = 1, line == 0
            for at, content in enumerate(cells):
                span = sum(spans[at:]) if at == len(cells) - 1 else spans[at]
                style = "head" if is_head else "marked" if marked else "plain"
                for spanned in range(column, column + span):
                    self.sheet.cell(self.row, spanned).style = style
                self._put(column, content)
                if span > 1:  # `merge_cells` would take most of the time, restyling what is styled already
                    self.sheet.merged_cells.ranges.add(CellRange(None, column, self.row, column + span - 1, self.row))
                column += span
            self.row += 1
