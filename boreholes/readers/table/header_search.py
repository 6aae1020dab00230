"""Find the titles and headers of a sheet, and turn the rows of data under them into Lines.

The sheet is read once, from the top. Each row is the first of these that fits:

1. A row of titles, such as `孔名,B-1,緯度,36.06`. They hold for the data below.
2. A row of headings. If all are of the site, they are the labels of titles whose values are in the next row.
   Otherwise they are a header, to which the rows above and below it may belong.
3. Before the first header: free text, in which `mentions` looks for a datum or a dynamic cone test.
4. After it: data.

Titles and headers may come again, on every printed page or over each borehole. A datum or a water level under
the last row of data is a footnote to the rows above it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from boreholes.readers.table import cell_text, keywords, mentions, multirow_headers, title_block, water_text
from boreholes.readers.table.columns import FREE_TEXT_COLUMNS, MEASURED_COLUMNS, POSITION_COLUMNS, Column
from boreholes.readers.table.layout import Layout
from boreholes.readers.table.lines import Line
from boreholes.readers.table.rows import HEADER_SEARCH_ROWS, MAX_COLUMNS, Row, Sheet
from boreholes.readers.table.statements import Statement
from boreholes.readers.table.title_block import TitleRow
from ekijoka.numbers import parse_number_or_none
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt

# A blank in one of these continues the row above, and so must not fall back on a title.
_CONTINUED_COLUMNS = (Column.NAME, *POSITION_COLUMNS, Column.ZONE, Column.DATUM)
_CHARTED_COLUMNS = (Column.WSW, Column.NSW, Column.N, Column.CONVERTED_N)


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

        self._titles: list[Statement] = []
        self._header: Row | None = None
        # Made from those two at the first row of data, and dropped when either changes.
        self._layout: Layout | None = None
        self._titles_have_data = False
        # The index of the first line that the latest titles with data hold for.
        self._first_line_of_titles = 0
        # The datum of earlier titles, which is usually given once and holds until another is.
        self._earlier_datum: list[Statement] = []
        # The datum in notes since the last row of data.
        self._datum_notes: list[Statement] = []
        # The cells that look like titles but are not read. They are reported if the sheet turns out to be ours.
        self._unread_cells: list[tuple[Row, int]] = []

        # The last row that was read together with the row above it, and so is not read again.
        self._row_read_ahead: Row | None = None
        # The number of the last row of data or titles, which cannot also be the upper row of a header.
        self._last_used_number = 0
        # The last text at each index under this header and these titles, for which a ditto mark stands.
        self._last_texts: dict[int, str] = {}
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
        has_position_titles = {Column.LAT, Column.LON} <= {title.column for title in self._titles}
        if self._header is None and not has_position_titles:
            return None
        if self._lines:
            self._read_footnotes()
        else:
            # There was no row to make a layout for. Make one now, to report what is wrong with the header.
            self._make_layout()
        self._warn_of_unread_cells()
        return self._lines

    def _read_row(self, window: _Window) -> None:
        """Decide what a row is, and read it as that."""
        row = window.row
        title_row = title_block.read_labelled_titles(row)
        if title_row is not None and not self._is_data(row, title_row):
            self._add_titles(title_row, row)
        elif multirow_headers.is_header(row) or title_block.is_short_row_of_labels(row, window.below):
            self._read_headings(window)
        elif self._header is None:
            self._titles += self._read_free_text(row, list(range(len(row.cells))))
        else:
            self._read_data(row, is_last=window.below is None)

    def _is_data(self, row: Row, title_row: TitleRow) -> bool:
        """Return whether a row under a header is data, in which a name or a remark only looks like a title."""
        if self._header is None:
            return False
        columns = multirow_headers.columns_by_index(self._header)
        title_indices = {index for index, cell in enumerate(row.cells) if cell} - set(title_row.other_indices)
        for title in title_row.titles:
            # 北緯35度 under 緯度 is a value that repeats its heading.
            if columns.get(title.column_index) is title.column and title.text != row.cell(title.column_index):
                title_indices.discard(title.column_index)
        title_columns = {columns.get(index) for index in title_indices}
        if title_columns <= set(FREE_TEXT_COLUMNS):
            return True
        if not title_columns <= {None, Column.NAME, *FREE_TEXT_COLUMNS}:
            return False
        measured = [row.cell(index) for index, column in columns.items() if column in MEASURED_COLUMNS]
        return any(parse_number_or_none(text) is not None for text in measured)

    # Titles and headers

    def _read_headings(self, window: _Window) -> None:
        """Read a row of headings as a header, or as labels over the values of titles."""
        upper_row = self._find_upper_header_row(window)
        lower_row = self._find_lower_header_row(window)
        header = multirow_headers.merge_header(upper_row, window.row, lower_row)

        values = window.below
        title_row = None
        if values is not None and lower_row is None:
            title_row = title_block.read_titles_under_labels(header, values)
        if values is None or title_row is None:
            self._row_read_ahead = lower_row
            self._start_header(header)
        elif title_row.titles:
            self._row_read_ahead = values
            self._add_titles(title_row, values)
            for index in title_row.other_indices:
                pair = Row(values.number, [""] * index + [f"{header.cell(index)} {values.cell(index)}"])
                if mentions.looks_like_a_title(pair, index):
                    self._unread_cells.append((pair, index))
        # Otherwise nothing stands under the labels, and the row below is read for itself.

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
        # Two datums in the row above head a position each, and are now part of the headings.
        above = [title for title in self._titles if title.row_number == header.number - 1 and title.heading.guessed]
        datums = [title for title in above if title.column is Column.DATUM]
        is_merged = all(keywords.find_datum(header.cell(title.column_index)) for title in datums)
        if is_merged and len({title.text for title in datums}) > 1:
            self._titles = [title for title in self._titles if title not in datums]
        # What looked like a title may have been the header's upper row.
        self._unread_cells = [
            (row, index)
            for row, index in self._unread_cells
            if row.number != header.number - 1 or row.cell(index) not in header.cell(index)
        ]

    def _add_titles(self, title_row: TitleRow, row: Row) -> None:
        """Put the titles of a row in force. Titles that follow data begin the next borehole."""
        if self._titles_have_data:
            self._start_next_borehole()
        elif self._names_another_borehole(title_row.titles):
            self._warn_of_titles_without_data(self._titles)
            self._start_next_borehole()
        self._warn_of_water_between_boreholes(title_row.titles)
        has_position = any(title.column in POSITION_COLUMNS for title in title_row.titles)
        self._titles += title_row.titles + self._read_free_text(row, title_row.other_indices, has_position)
        self._layout = None
        self._last_used_number = row.number

    def _names_another_borehole(self, titles: list[Statement]) -> bool:
        names = {title.heading: title.text for title in self._titles if title.column is Column.NAME}
        return any(names.get(title.heading, title.text) != title.text for title in titles)

    def _start_next_borehole(self) -> None:
        """Forget the titles of the last borehole, and what its ditto marks stood for."""
        self._earlier_datum = self._datum_titles()
        self._titles = []
        self._titles_have_data = False
        self._last_texts = {}

    def _datum_titles(self) -> list[Statement]:
        return [title for title in self._titles if title.column is Column.DATUM] or self._earlier_datum

    def _make_layout(self) -> Layout:
        header = self._header or Row(number=1, cells=[])
        titles = [title for title in self._titles if title.column is not Column.DATUM] + self._datum_titles()
        layout = Layout(self._sheet, header, titles, self._report)
        layout.check_needed_columns(self._needs_position)
        return layout

    # Free text and footnotes

    def _read_free_text(self, row: Row, indices: list[int], beside_position: bool = False) -> list[Statement]:
        """Return what some cells outside the data mention, and remember those that look like unknown titles."""
        indices = [index for index in indices if row.cell(index)]
        found = mentions.read_datum_mentions(row, indices, beside_position)
        found += mentions.read_method_mentions(row, indices)
        for index in indices:
            if not mentions.looks_like_a_title(row, index) and not self._continues_water_title(row, index):
                continue
            rest_of_row = [row.cell(later) for later in indices if later >= index]
            level = mentions.read_water_mention(":".join(rest_of_row), row, index)
            if level is None:
                self._unread_cells.append((row, index))
            else:
                found.append(level._replace(is_title=True))
        return found

    def _continues_water_title(self, row: Row, index: int) -> bool:
        """Return whether a cell holds a figure without a label, directly under a water level."""
        if any(row.cells[:index]) or not water_text.begins_as_level(row.cell(index)):
            return False
        above = [title for title in self._titles if title.row_number == row.number - 1]
        return any(title.column is Column.WATER and title.column_index == index for title in above)

    def _read_footnotes(self) -> None:
        """Give a datum or a water level that stands under the data to the lines above it."""
        trailing = [] if self._titles_have_data else self._titles
        if any(title.column is Column.NAME for title in trailing):
            self._warn_of_titles_without_data(trailing)
            trailing = []
        for note in self._datum_notes + trailing:
            first = 0 if note.column is Column.DATUM else self._first_line_of_titles
            if note.column in POSITION_COLUMNS:
                self._warn_of_titles_without_data([note])
                continue
            self._lines[first:] = [line.with_statements([note]) for line in self._lines[first:]]
            if note.column in (Column.DATUM, Column.WATER):
                self._report.warn(
                    f"表の下にある「{excerpt(note.text)}」は、その上の行の{note.heading.words}として読みます。",
                    f'"{excerpt(note.text)}" stands under the table, and is applied to the rows above it.',
                    self._sheet.cell_place(note.row_number, note.column_index),
                )

    def _warn_of_titles_without_data(self, titles: list[Statement]) -> None:
        named = next((title for title in titles if title.column is Column.NAME), titles[0])
        self._report.warn(
            f"「{excerpt(named.text)}」の下にデータの行がないため、読みません。",
            f'"{excerpt(named.text)}" has no row of data under it, and is not read.',
            self._sheet.cell_place(named.row_number, named.column_index, named.heading.words),
        )

    def _warn_of_water_between_boreholes(self, titles: list[Statement]) -> None:
        """Warn of a water level between one borehole's data and the next one's name. It may be either's."""
        if not self._lines or not any(title.column is Column.NAME for title in titles):
            return
        above = self._lines[-1]
        for title in self._titles:
            if title.column is Column.WATER and not above.has_value(Column.WATER):
                self._report.warn(
                    "この地下水位は、下のボーリングのものとして読みます。"
                    "上のボーリングのものなら、その見出しの上に移してください。",
                    "This water level is read as the next borehole's. "
                    "If it is the last one's, move it above that header.",
                    self._sheet.cell_place(title.row_number, title.column_index, title.heading.words),
                )

    def _warn_of_unread_cells(self) -> None:
        for row, index in self._unread_cells:
            words = excerpt(row.cell(index))
            self._report.warn(
                f"「{words}」は位置や水位などの記載に見えますが、読んでいません。必要なら、専用の列か項目に書いてください。",
                f'"{words}" seems to speak of the site or its water level, but is not read. '
                "If it matters, give it a column or a title of its own.",
                self._sheet.cell_place(row.number, index),
            )

    # Data

    def _read_data(self, row: Row, is_last: bool) -> None:
        """Add a row of data to the lines, unless it holds nothing but free text."""
        if self._layout is None:
            self._layout = self._make_layout()
        layout = self._layout
        self._last_used_number = row.number

        row_mentions = self._read_mentions_in_data(layout, row)
        if row_mentions and sum(1 for cell in row.cells if cell) == 1:
            self._datum_notes += row_mentions
            return
        if self._datum_notes and multirow_headers.has_numbers(row):
            self._put_datum_notes_in_force()
            layout = self._layout = self._make_layout()

        cells = self._read_cells(layout, row)
        if self._is_chart_scale(layout, row, cells):
            return
        defect = self._find_defect(layout, row, is_last)
        layout.warn_of_unnamed_columns(row)
        self._fewest_cells = min(self._fewest_cells, len(row.cells))

        row_mentions += self._read_water_in_data(layout, row)
        if all(cell.column in FREE_TEXT_COLUMNS for cell in cells):
            if cells and self._titles_have_data:
                # A description may run on over several rows.
                self._lines[-1] = self._lines[-1].with_statements(
                    [cell for cell in cells if cell.column is Column.DESCRIPTION]
                )
            return
        if not self._titles_have_data:
            self._titles_have_data = True
            self._first_line_of_titles = len(self._lines)
        self._lines.append(self._make_line(layout, row, cells, defect).with_statements(row_mentions))

    def _is_chart_scale(self, layout: Layout, row: Row, cells: list[Statement]) -> bool:
        """Return whether a row just under the header has figures only under the repeated headings of bar charts."""
        if not cells or row.number > layout.header.number + 2 or self._titles_have_data:
            return False
        under_charts = [cell for cell in cells if cell.column in _CHARTED_COLUMNS]
        return cells == [cell for cell in under_charts if layout.indices[cell.column] != cell.column_index]

    def _put_datum_notes_in_force(self) -> None:
        """Let the notes between two rows of data hold for those below, unless these have a datum of their own."""
        if self._titles_have_data:
            self._titles = [title for title in self._titles if title.column is not Column.DATUM]
        note = self._datum_notes[0]
        if self._lines:
            self._report.warn(
                f"表の途中にある「{note.text}」は、その下の行だけの測地系として読みます。",
                f'"{note.text}" stands between rows of data, and is applied only to those below it.',
                self._sheet.cell_place(note.row_number, note.column_index),
            )
        self._earlier_datum = self._datum_notes
        self._datum_notes = []

    def _read_mentions_in_data(self, layout: Layout, row: Row) -> list[Statement]:
        """Return the datum that a row's remarks or unread cells name."""
        if not mentions.may_mention_something(row):
            return []
        value_indices = {source.column_index for source in layout.columns if source.column not in FREE_TEXT_COLUMNS}
        filled = [index for index, cell in enumerate(row.cells) if cell]
        if len(filled) > 1:
            filled = [index for index in filled if index not in value_indices]
        return mentions.read_datum_mentions(row, filled)

    def _read_water_in_data(self, layout: Layout, row: Row) -> list[Statement]:
        """Return the water levels that a row's remarks give for certain, and remember any other word of water."""
        if not mentions.may_mention_something(row):
            return []
        columns = {source.column_index: source.column for source in layout.columns}
        # Without a depth or a test, a row may be a note on any borehole.
        is_measured = any(row.cell(index) for index, column in columns.items() if column in MEASURED_COLUMNS)
        levels = []
        for index, text in enumerate(row.cells):
            if index in columns and columns[index] not in FREE_TEXT_COLUMNS:
                continue
            has_unread_water = False
            for sentence in text.split("。"):
                level = mentions.read_water_mention(sentence, row, index)
                if level is not None and is_measured and index in columns:
                    levels.append(level)
                elif mentions.mentions_water_level(sentence, row.cell(index + 1)):
                    has_unread_water = True
            if has_unread_water:
                self._unread_cells.append((row, index))
        return levels

    def _read_cells(self, layout: Layout, row: Row) -> list[Statement]:
        """Return the filled cells of a row, with ditto marks replaced and an angle's three cells joined."""
        cells = []
        for source in layout.columns:
            index = source.column_index
            text = row.cell(index)
            if text and cell_text.is_ditto(text):
                text = self._last_texts.get(index, text)
            elif index in layout.split_angles:
                text = " ".join(row.cells[index : index + 3]).strip()
            if text:
                self._last_texts[index] = text
                cells.append(Statement(source.heading, text, row.number, index))
        return cells

    def _make_line(self, layout: Layout, row: Row, cells: list[Statement], defect: InputError | None) -> Line:
        texts = {}
        further: dict[Column, list[Statement]] = {}
        for cell in cells:
            if layout.indices[cell.column] == cell.column_index:
                texts[cell.column] = cell.text
            elif any(char.isalnum() for char in cell.text):  # a report draws its bar charts under repeated headings
                further.setdefault(cell.column, []).append(cell)
        for column, titles in layout.titles.items():
            continues_above = column not in texts and layout.indices.get(column) in self._last_texts
            if not (column in _CONTINUED_COLUMNS and continues_above):
                further[column] = further[column] + titles if column in further else titles
        return Line(layout, row.number, texts, further, defect)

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
