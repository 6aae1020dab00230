"""Find the titles and headers of a sheet, and turn the rows of data under them into Lines.

The sheet is read once, from the top. Each row is the first of these that fits:

1. A row of titles, such as `孔名,B-1,緯度,36.06`. They hold for the data below.
2. A row of headings. If all are of the site, they are the labels of titles whose values are in the next row.
   Otherwise they are a header, to which the rows above and below it may belong.
3. Before the first header: free text, in which only a mention of the Tokyo datum counts.
4. After it: data.

Titles and headers may come again, on every printed page or over each borehole.
"""

from collections.abc import Iterator
from typing import NamedTuple

from boreholes.readers.table import cell_text, multirow_headers, title_block
from boreholes.readers.table.columns import Column
from boreholes.readers.table.layout import Layout
from boreholes.readers.table.lines import Line
from boreholes.readers.table.rows import HEADER_SEARCH_ROWS, MAX_COLUMNS, Row, Sheet
from boreholes.readers.table.title_block import Title
from ekijoka.problems import InputError, ProblemReport


def read_lines(sheet: Sheet, report: ProblemReport, needs_position: bool) -> list[Line] | None:
    """Return the lines of data in a sheet, or None if it has no header of ours."""
    return _SheetScanner(sheet, report, needs_position).scan()


class _Window(NamedTuple):
    """A row, with the nearest rows above and below it that are not empty."""

    above: Row | None
    row: Row
    below: Row | None


def _slide_window(rows: Iterator[Row]) -> Iterator[_Window]:
    above = None
    row = next(rows, None)
    while row is not None:
        below = next(rows, None)
        yield _Window(above, row, below)
        above = row
        row = below


class _SheetScanner:
    """Goes down the rows of one sheet, and remembers the titles and the header that are in force."""

    def __init__(self, sheet: Sheet, report: ProblemReport, needs_position: bool) -> None:
        self._sheet = sheet
        self._report = report
        self._needs_position = needs_position
        self._lines: list[Line] = []

        self._titles: dict[Column, Title] = {}
        self._header: Row | None = None
        # Made from those two at the first row of data, and dropped when either changes.
        self._layout: Layout | None = None

        # The last row that was read together with the row above it, and so is not read again.
        self._row_read_ahead: Row | None = None
        # The number of the last row of data or titles, which cannot also be the upper row of a header.
        self._last_used_number = 0
        # The last text in each column under this header, for which a ditto mark stands.
        self._last_texts: dict[Column, str] = {}
        # The number of cells in the shortest row of data so far.
        self._fewest_cells = MAX_COLUMNS

    def scan(self) -> list[Line] | None:
        """Return the lines of data, or None if there is no header."""
        for rows_seen, window in enumerate(_slide_window(self._sheet.rows)):
            if self._header is None and rows_seen >= HEADER_SEARCH_ROWS:
                return None
            if window.row is not self._row_read_ahead:
                self._read_row(window)

        # A position in the titles shows that the sheet was meant for us, even though it has no header.
        has_position_titles = Column.LAT in self._titles and Column.LON in self._titles
        if self._header is None and not has_position_titles:
            return None
        if not self._lines:
            # There was no row to make a layout for. Make one now, to report what is wrong with the header.
            self._make_layout()
        return self._lines

    def _read_row(self, window: _Window) -> None:
        """Decide what a row is, and read it as that."""
        titles = title_block.read_labelled_titles(window.row)
        if titles:
            self._add_titles(titles, window.row)
        elif multirow_headers.is_header(window.row):
            self._read_headings(window)
        else:
            self._read_text_or_data(window)

    # Titles and headers

    def _read_headings(self, window: _Window) -> None:
        """Read a row of headings as a header, or as labels over the values of titles."""
        upper_row = self._find_upper_header_row(window)
        lower_row = self._find_lower_header_row(window)
        header = multirow_headers.merge_header(upper_row, window.row, lower_row)

        titles = None
        if window.below is not None and lower_row is None:
            titles = title_block.read_titles_under_labels(header, window.below)
        if titles is None:
            self._row_read_ahead = lower_row
            self._start_header(header)
            return

        self._row_read_ahead = window.below
        if titles:
            self._add_titles(titles, window.row)
        else:
            # The row below ends before the first label.
            self._read_text_or_data(window)

    def _find_upper_header_row(self, window: _Window) -> Row | None:
        if window.above is not None and window.above.number != self._last_used_number:
            return window.above
        return None

    def _find_lower_header_row(self, window: _Window) -> Row | None:
        if window.below is not None and multirow_headers.continues_header(window.row, window.below):
            return window.below
        return None

    def _start_header(self, header: Row) -> None:
        self._header = header
        self._layout = None
        self._last_texts = {}

    def _add_titles(self, titles: list[Title], row: Row) -> None:
        """Put the titles of a row in force. Titles that follow data begin the next borehole."""
        if self._layout is not None:
            self._start_next_borehole()
        self._remember_titles(titles)
        # Titles under labels end in the row that was read ahead.
        last_used_row = self._row_read_ahead or row
        self._last_used_number = last_used_row.number

    def _start_next_borehole(self) -> None:
        """Forget the titles of the last borehole. Only the datum, which is usually given once, still holds."""
        self._titles = {column: title for column, title in self._titles.items() if column is Column.DATUM}
        self._layout = None

    def _remember_titles(self, titles: list[Title]) -> None:
        """Keep each title by its column, in place of any earlier one."""
        for title in titles:
            self._titles[title.heading.column] = title

    def _make_layout(self) -> Layout:
        header = self._header or Row(number=1, cells=[])
        layout = Layout(self._sheet, header, self._titles, self._report)
        layout.check_needed_columns(self._needs_position)
        return layout

    # Free text and data

    def _read_text_or_data(self, window: _Window) -> None:
        if self._header is None:
            self._remember_titles(title_block.read_datum_mentions(window.row))
        else:
            self._read_data(window.row, is_last=window.below is None)

    def _read_data(self, row: Row, is_last: bool) -> None:
        """Add a row of data to the lines, unless it holds nothing but a remark."""
        if self._layout is None:
            self._layout = self._make_layout()
        layout = self._layout

        texts = self._read_texts(layout, row)
        defect = self._find_defect(layout, row, is_last)
        layout.warn_of_unnamed_columns(row)
        self._fewest_cells = min(self._fewest_cells, len(row.cells))
        self._last_used_number = row.number

        if any(text for column, text in texts.items() if column is not Column.REMARK):
            title_texts = {column: title.text for column, title in layout.titles.items()}
            self._lines.append(Line(layout, row.number, title_texts | texts, defect))

    def _read_texts(self, layout: Layout, row: Row) -> dict[Column, str]:
        """Return the texts of a row by column, with ditto marks replaced and an angle's three cells joined."""
        texts = {}
        for column, index in layout.indices.items():
            if index >= len(row.cells):
                continue
            text = row.cells[index]
            if text and cell_text.is_ditto(text):
                text = self._last_texts.get(column, text)
            elif column in layout.split_angles:
                text = " ".join(row.cells[index : index + 3]).strip()
            texts[column] = text
            if text:
                self._last_texts[column] = text
        return texts

    def _find_defect(self, layout: Layout, row: Row, is_last: bool) -> InputError | None:
        """Return the refusal of a row of a text file whose cells are shifted or cut off."""
        width = len(layout.header.cells)
        # In a text file, a cell too many means that an unquoted delimiter has shifted the others.
        if self._sheet.delimiter and any(row.cells[width:]):
            return InputError(
                f"見出し（{width}列）より列が多く、値がずれているおそれがあります。",
                f"The row has more cells than the header's {width}, so its values may be shifted.",
                layout.cell_place(row.number, width),
            )
        if is_last and self._is_cut_off(row, width):
            return InputError(
                "ファイルが行の途中で切れています。",
                "The file is cut off in the middle of this row.",
                layout.place(row.number),
            )
        return None

    def _is_cut_off(self, last_row: Row, header_width: int) -> bool:
        """Return whether the last row has no line end, and is shorter than the header and all other data."""
        is_shortest = len(last_row.cells) < min(self._fewest_cells, header_width)
        # A single cell is more likely a note under the table.
        filled_cells = [cell for cell in last_row.cells if cell]
        return self._sheet.unterminated and is_shortest and len(filled_cells) > 1
