"""Rendering reports as a PDF on landscape A4, with ReportLab. Lengths are in points."""

import io
from collections.abc import Iterator, Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    PageBreak,
    PageTemplate,
    Paragraph,
    Spacer,
    Table,
)

from ekijoka.documents.blocks import (
    LIQUEFIED_TINT,
    Block,
    Callout,
    DataTable,
    Facts,
    Figure,
    Number,
    Remarks,
    Report,
    SignOff,
)
from ekijoka.figures import to_pdf
from ekijoka.figures.scene import Scene
from ekijoka.figures.to_pdf import font
from ekijoka.text import excerpt

_PAGE_WIDTH, _PAGE_HEIGHT = landscape(A4)
_MARGIN = 12 * mm
_FOOTER_BASELINE = 8 * mm
_FOOTER_GAP = 2 * mm
_PAGE_NUMBER_WIDTH = 12 * mm
_BODY_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_BODY_HEIGHT = _PAGE_HEIGHT - 2 * _MARGIN - _FOOTER_GAP

_HEADING_SIZE = 13
_TITLE_SIZE = 9.5
_CALLOUT_SIZE = 9
_TEXT_SIZE = 7.5
_NOTE_SIZE = 7

_TEXT_COLOUR = HexColor("#1a1a1a")
_WARNING_COLOUR = HexColor("#a82c00")
_LABEL_COLOUR = HexColor("#666666")
_BORDER_COLOUR = HexColor("#999999")
_HEADER_FILL = HexColor("#eef0f3")

_POINTS_PER_SCENE_UNIT = 0.72
_MAX_FIGURE_HEIGHT = _BODY_HEIGHT - 30  # which leaves room for a title
_MIN_FIGURE_SHRINK = 0.7  # a figure that would have to be smaller to fit on its page goes on the next one

_BLOCK_GAP = 4
_COLUMN_GAP = 6 * mm  # between two tables that stand side by side
_MAX_BLANK_HEIGHT = _BODY_HEIGHT / 2  # a table or a list is split over two pages rather than leave more than this blank
_MIN_SPLIT_ROWS = 4  # on either page, with the header

_SIGN_OFF_BOX_WIDTH = 38 * mm
_SEAL_HEIGHT = 15 * mm  # a dated seal is about 13 mm across
_DATE_HEIGHT = 6 * mm
_SIGN_OFF_GAP = 3 * mm
_FACT_LABEL_WIDTH = 22 * mm

_CELL_PADDING = 2.5  # on the left and on the right
_MANY_COLUMNS = 10  # with more than these, a header may take two lines
_MAX_SMALL_TABLE_ROWS = 16
_MIN_WRAP_WIDTH = 40  # text columns are not narrowed any further once they are below this
_MAX_TABLE_STRETCH = 1.1

_IDEOGRAPHIC_SPACE = "\u3000"  # Japanese characters follow it in Unicode

# One command of a ReportLab table style: its name, its first and last cell as (column, row), and its arguments.
# An index of -1 means the last column or row.
_StyleCommand = Any


class _SceneFlowable(Flowable):
    """A scene, scaled down if it would not fit on a page, and a little further if it then fits on the current one."""

    def __init__(self, scene: Scene, room_below: float) -> None:
        super().__init__()
        self.scene = scene
        self.room_below = room_below  # for its note
        self.full_scale = min(_POINTS_PER_SCENE_UNIT, _BODY_WIDTH / scene.width, _MAX_FIGURE_HEIGHT / scene.height)

    def wrap(self, _available_width: float, available_height: float) -> tuple[float, float]:
        scale = min(self.full_scale, (available_height - self.room_below) / self.scene.height)
        scale = max(scale, _MIN_FIGURE_SHRINK * self.full_scale)
        self.width = self.scene.width * scale
        self.height = self.scene.height * scale
        return self.width, self.height

    def draw(self) -> None:
        to_pdf.draw(self.canv, self.scene, left=0, top=self.height, width=self.width)


class _DocumentTemplate(BaseDocTemplate):
    """Adds a bookmark for each report, and a footer with the report's subject, its own footer and the page number."""

    subject = ""
    footer = ""

    def afterFlowable(self, flowable: Flowable) -> None:
        # Only the heading of a report refers to it; see `_report_flowables`.
        report = getattr(flowable, "report", None)
        if report is None:
            return
        self.subject = excerpt(report.subject, 50)
        self.footer = report.footer
        bookmark = str(self.page)
        self.canv.bookmarkPage(bookmark)
        self.canv.addOutlineEntry(self.subject or "–", bookmark)

    def afterPage(self) -> None:
        self.canv.setFont(font(), _TEXT_SIZE)
        self.canv.drawString(_MARGIN, _FOOTER_BASELINE, self.subject)
        self.canv.drawRightString(_PAGE_WIDTH - _MARGIN, _FOOTER_BASELINE, str(self.page))
        self.canv.setFillColor(_LABEL_COLOUR)
        self.canv.drawRightString(_PAGE_WIDTH - _MARGIN - _PAGE_NUMBER_WIDTH, _FOOTER_BASELINE, self.footer)


def render_pdf(reports: Sequence[Report], language: str) -> bytes:
    """Return a PDF in which each report begins a new page. There must be at least one report."""
    story: list[Flowable] = []
    for report in reports:
        if story:
            story.append(PageBreak())
        story.extend(_report_flowables(report))

    body = Frame(
        x1=_MARGIN,
        y1=_MARGIN + _FOOTER_GAP,
        width=_BODY_WIDTH,
        height=_BODY_HEIGHT,
        leftPadding=0,
        bottomPadding=0,
        rightPadding=0,
        topPadding=0,
    )
    stream = io.BytesIO()
    document = _DocumentTemplate(
        stream,
        pagesize=(_PAGE_WIDTH, _PAGE_HEIGHT),
        pageTemplates=[PageTemplate(frames=[body])],
        initialFontName=font(),
        lang=language,
        invariant=1,  # no timestamp or random id, so that the same reports give the same bytes
        title=reports[0].title,
    )
    document.build(story)
    return stream.getvalue()


def _report_flowables(report: Report) -> Iterator[Flowable]:
    """Yield a report's heading and its blocks. A sign-off stands beside the heading and the facts that follow it."""
    blocks = [block for block in report.blocks if not (isinstance(block, Remarks) and not block.lines)]
    heading: Flowable = _paragraph(f"{report.title}　{excerpt(report.subject, 60)}", _HEADING_SIZE, spaceAfter=4)
    if report.sign_off:
        facts = None
        if blocks and isinstance(blocks[0], Facts):
            facts = blocks[0]
            del blocks[0]
        heading = _title_block(heading, facts, report.sign_off)
    heading.report = report  # type: ignore[attr-defined]
    yield heading
    while blocks:
        pair = _side_by_side(blocks[:2])
        if pair:
            yield pair
            del blocks[:2]
        else:
            yield from _kept_together(blocks.pop(0))


def _title_block(heading: Flowable, facts: Facts | None, sign_off: SignOff) -> Table:
    sign_off_width = _SIGN_OFF_BOX_WIDTH * len(sign_off.roles) + _SIGN_OFF_GAP
    heading_width = _BODY_WIDTH - sign_off_width
    left = [heading]
    if facts:
        left.append(_facts_table(facts, heading_width))
    return _two_columns(left, [_sign_off_table(sign_off)], left_width=heading_width + _SIGN_OFF_GAP)


def _side_by_side(blocks: Sequence[Block]) -> Table | None:
    """Return two small titled tables in one row, or None if the blocks are anything else or do not fit."""
    tables = [block for block in blocks if isinstance(block, DataTable) and block.title]
    if len(tables) != 2 or any(len(table.rows) > _MAX_SMALL_TABLE_ROWS for table in tables):
        return None
    left, right = tables
    left_width, _ = _data_table(left).wrap(_BODY_WIDTH, _BODY_HEIGHT)
    right_width, _ = _data_table(right).wrap(_BODY_WIDTH, _BODY_HEIGHT)
    if left_width + _COLUMN_GAP + right_width > _BODY_WIDTH:
        return None
    return _two_columns(_block_flowables(left), _block_flowables(right), left_width + _COLUMN_GAP)


def _two_columns(left: list[Flowable], right: list[Flowable], left_width: float) -> Table:
    style: list[_StyleCommand] = [("VALIGN", (0, 0), (-1, 0), "TOP")]
    for side in ("LEFT", "RIGHT", "TOP", "BOTTOM"):
        style.append((f"{side}PADDING", (0, 0), (-1, 0), 0))
    return Table([[left, right]], [left_width, _BODY_WIDTH - left_width], style=style)


def _paragraph(text: str, size: float = _TEXT_SIZE, **style_options: Any) -> Paragraph:
    """Return plain text as a paragraph. The options are those of ReportLab's ParagraphStyle."""
    # Japanese has no spaces to break lines at, so it needs ReportLab's CJK wrapping.
    japanese_characters = [char for char in text if char > _IDEOGRAPHIC_SPACE]
    word_wrap = "CJK" if len(japanese_characters) > len(text) / 5 else None
    style = ParagraphStyle("", fontName=font(), fontSize=size, leading=size * 1.35, wordWrap=word_wrap, **style_options)
    markup = escape(excerpt(text, 2000)).replace(_IDEOGRAPHIC_SPACE, "&#160;&#160;")
    markup = markup.replace("  ", "&#160;&#160; ")  # two spaces set one formula apart from the next
    return Paragraph(markup, style)


def _kept_together(block: Block) -> list[Flowable]:
    """Return a block's flowables, after a page break that applies if they do not fit on the current page."""
    flowables = _block_flowables(block)
    needed_height = _least_height(flowables)
    if not isinstance(block, Figure):
        needed_height = min(needed_height, _MAX_BLANK_HEIGHT)
    return [CondPageBreak(needed_height), *flowables]


def _block_flowables(block: Block) -> list[Flowable]:
    """Return a gap, and then a block's title, its content and a figure's note."""
    title = []
    if block.title:
        title.append(_paragraph(block.title, _TITLE_SIZE, spaceBefore=4, spaceAfter=2))
    note = []
    if isinstance(block, Figure) and block.note:
        note.append(_paragraph(block.note, _NOTE_SIZE, spaceBefore=2))
    content = _block_content(block, note_height=_least_height(note))
    return [Spacer(0, _BLOCK_GAP), *title, *content, *note]


def _block_content(block: Block, note_height: float) -> Sequence[Flowable]:
    if isinstance(block, DataTable):
        return [_data_table(block)]
    if isinstance(block, Figure):
        return [_SceneFlowable(block.scene, room_below=note_height + 1)]
    if isinstance(block, Facts):
        return [_facts_table(block, _BODY_WIDTH)]
    if isinstance(block, Callout):
        return [_callout_box(block)]
    return _bullet_points(block)


def _least_height(flowables: Sequence[Flowable]) -> float:
    """Return the height that the flowables need one under another, with any figure at its smallest."""
    total = 0.0
    for flowable in flowables:
        available_height = 0 if isinstance(flowable, _SceneFlowable) else _BODY_HEIGHT
        _, height = flowable.wrap(_BODY_WIDTH, available_height)
        total += flowable.getSpaceBefore() + height + flowable.getSpaceAfter()
    return total


def _bullet_points(remarks: Remarks) -> list[Paragraph]:
    colour = _WARNING_COLOUR if remarks.warning else _TEXT_COLOUR
    paragraphs = []
    for line in remarks.lines:
        paragraphs.append(_paragraph(f"・{line}", textColor=colour, leftIndent=_TEXT_SIZE, firstLineIndent=-_TEXT_SIZE))
    return paragraphs


def _common_table_style(font_size: float, last_ruled_row: int = -1) -> list[_StyleCommand]:
    first = (0, 0)
    last = (-1, -1)
    return [
        ("FONT", first, last, font(), font_size, font_size * 1.2),
        ("VALIGN", first, last, "MIDDLE"),
        ("GRID", first, (-1, last_ruled_row), 0.3, _BORDER_COLOUR),
        ("LEFTPADDING", first, last, _CELL_PADDING),
        ("RIGHTPADDING", first, last, _CELL_PADDING),
        # Noto Sans JP sits low on its line, so a cell needs more room below its text than above.
        ("TOPPADDING", first, last, 0.6),
        ("BOTTOMPADDING", first, last, 2),
    ]


def _facts_table(facts: Facts, width: float) -> Table:
    """Return the facts as a table with two pairs of label and value in each row."""
    cells: list[Paragraph | str] = []
    for label, value in facts.pairs:
        cells += [_paragraph(label), _paragraph(value)]
    if len(facts.pairs) % 2:
        cells += ["", ""]
    rows = [cells[start : start + 4] for start in range(0, len(cells), 4)]

    value_width = width / 2 - _FACT_LABEL_WIDTH
    style = _common_table_style(_TEXT_SIZE)
    for label_column in (0, 2):
        style.append(("BACKGROUND", (label_column, 0), (label_column, -1), _HEADER_FILL))
    return Table(rows, [_FACT_LABEL_WIDTH, value_width] * 2, style=style, hAlign="LEFT")


def _sign_off_table(sign_off: SignOff) -> Table:
    """Return a box for each role, with room for a name and a seal above a line for the date."""
    count = len(sign_off.roles)
    roles = []
    for role in sign_off.roles:
        roles += [role, ""]
    rows = [roles, [sign_off.name, sign_off.seal] * count, [sign_off.date, ""] * count]
    style = _common_table_style(_TEXT_SIZE)
    style += [
        ("BACKGROUND", (0, 0), (-1, 0), _HEADER_FILL),
        ("ALIGN", (0, 0), (-1, 0), "CENTER"),
        ("TEXTCOLOR", (0, 1), (-1, -1), _LABEL_COLOUR),
        ("VALIGN", (0, 1), (-1, 1), "TOP"),
    ]
    for column in range(0, 2 * count, 2):
        style.append(("SPAN", (column, 0), (column + 1, 0)))
        style.append(("SPAN", (column, 2), (column + 1, 2)))
    widths = [_SIGN_OFF_BOX_WIDTH - _SEAL_HEIGHT, _SEAL_HEIGHT] * count
    return Table(rows, widths, [None, _SEAL_HEIGHT, _DATE_HEIGHT], style=style, hAlign="LEFT")


def _callout_box(callout: Callout) -> Table:
    colour = _WARNING_COLOUR if callout.warning else _TEXT_COLOUR
    paragraphs = [_paragraph(callout.statement, _CALLOUT_SIZE, textColor=colour)]
    paragraphs += [_paragraph(detail) for detail in callout.details]
    cell = (0, 0)
    style: list[_StyleCommand] = [
        ("BOX", cell, cell, 0.8, colour),
        ("LINEBEFORE", cell, cell, 3, colour, "butt"),
        ("TOPPADDING", cell, cell, 2.5),
        ("BOTTOMPADDING", cell, cell, 4),
    ]
    return Table([[paragraphs]], [_BODY_WIDTH], style=style)


def _data_table(table: DataTable) -> Table:
    """Return a table that fits the width of the page.

    Text columns are narrowed first, and their text wraps. Numbers never wrap: if the table is still too wide, all of
    it is scaled down.
    """
    headers = table.headers
    if len(headers) > _MANY_COLUMNS:
        headers = _two_line_headers(table)
    natural_widths = _natural_column_widths(headers, table)
    numeric_columns = [column.is_numeric for column in table.numeric()]
    widths, wrap_width = _narrow_text_columns(natural_widths, numeric_columns)
    scale = min(_BODY_WIDTH / sum(widths), _MAX_TABLE_STRETCH)
    font_size = _TEXT_SIZE * min(scale, 1)

    rows: list[list[Any]] = [headers]
    for row in table.rows:
        single_cell_count = _count_single_cells(len(row.cells), len(headers))
        cells: list[Paragraph | str] = []
        for index, cell in enumerate(row.cells):
            if not isinstance(cell, Number) and index < single_cell_count and natural_widths[index] > wrap_width:
                cells.append(_paragraph(cell, font_size))  # only a paragraph wraps
            else:
                cells.append(excerpt(str(cell), 200))
        cells += [""] * (len(headers) - len(cells))
        rows.append(cells)

    scaled_widths = [width * scale for width in widths]
    style = _data_table_style(table, numeric_columns, font_size)
    if table.note:
        # As the table's last row, the note cannot be left alone on the next page.
        rows.append([_paragraph(table.note, _NOTE_SIZE)] + [""] * (len(headers) - 1))
        style.append(("SPAN", (0, -1), (-1, -1)))
        style.append(("LEFTPADDING", (0, -1), (0, -1), 0))
        style.append(("TOPPADDING", (0, -1), (0, -1), 2))
    split_range = (_MIN_SPLIT_ROWS, 1 - _MIN_SPLIT_ROWS)
    return Table(rows, scaled_widths, style=style, repeatRows=1, hAlign="LEFT", rowSplitRange=split_range)


def _two_line_headers(table: DataTable) -> list[str]:
    """Return the headers, each broken into two lines if it has a unit or is wider than its column's cells."""
    cell_widths = _natural_column_widths([""] * len(table.headers), table)
    headers = []
    for header, cell_width in zip(table.headers, cell_widths, strict=True):
        if " (" in header or _cell_width(header) > cell_width:
            headers.append(_break_in_two(header))
        else:
            headers.append(header)
    return headers


def _break_in_two(text: str) -> str:
    """Return the text with a line break at the space that makes it narrowest."""
    candidates = [text]
    for index, char in enumerate(text):
        if char == " ":
            candidates.append(f"{text[:index]}\n{text[index + 1 :]}")
    return min(candidates, key=_cell_width)


def _count_single_cells(cell_count: int, column_count: int) -> int:
    """Return how many of a row's cells take one column each. In a short row, the last cell spans the rest."""
    if cell_count < column_count:
        return cell_count - 1
    return column_count


def _natural_column_widths(headers: list[str], table: DataTable) -> list[float]:
    """Return the width that each column needs if nothing wraps. Cells that span columns are not counted."""
    widths = [_cell_width(header) for header in headers]
    for row in table.rows:
        for index in range(_count_single_cells(len(row.cells), len(headers))):
            widths[index] = max(widths[index], _cell_width(str(row.cells[index])))
    return widths


def _cell_width(text: str) -> float:
    longest_line = max(stringWidth(line, font(), _TEXT_SIZE) for line in text.split("\n"))
    return longest_line + 2 * _CELL_PADDING + 2


def _narrow_text_columns(natural_widths: list[float], numeric_columns: list[bool]) -> tuple[list[float], float]:
    """Lower a limit on the width of text columns until the table fits. Return the widths and that limit."""
    wrap_width = _BODY_WIDTH
    while True:
        widths = []
        for width, is_numeric in zip(natural_widths, numeric_columns, strict=True):
            widths.append(width if is_numeric else min(width, wrap_width))
        if sum(widths) <= _BODY_WIDTH or wrap_width <= _MIN_WRAP_WIDTH:
            return widths, wrap_width
        wrap_width *= 0.93


def _data_table_style(table: DataTable, numeric_columns: list[bool], font_size: float) -> list[_StyleCommand]:
    style = _common_table_style(font_size, last_ruled_row=len(table.rows))
    style.append(("BACKGROUND", (0, 0), (-1, 0), _HEADER_FILL))
    style.append(("ALIGN", (0, 0), (-1, 0), "CENTER"))
    for column, is_numeric in enumerate(numeric_columns):
        if is_numeric:
            style.append(("ALIGN", (column, 1), (column, -1), "RIGHT"))
    if len(table.rows) == 1:  # its figures have none to line up with
        style.append(("ALIGN", (0, 1), (-1, 1), "CENTER"))

    for row_number, row in enumerate(table.rows, start=1):  # row 0 holds the headers
        row_end = (-1, row_number)
        if len(row.cells) < len(table.headers):
            last_cell = (len(row.cells) - 1, row_number)
            style.append(("SPAN", last_cell, row_end))
            style.append(("ALIGN", last_cell, last_cell, "CENTER"))
        if row.marked:
            style.append(("BACKGROUND", (0, row_number), row_end, HexColor(LIQUEFIED_TINT)))
    return style
