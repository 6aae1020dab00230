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

from ekijoka.documents.blocks import LIQUEFIED_TINT, Block, DataTable, Facts, Figure, Number, Remarks, Report
from ekijoka.figures import to_pdf
from ekijoka.figures.scene import Scene
from ekijoka.figures.to_pdf import font
from ekijoka.text import excerpt

_PAGE_WIDTH, _PAGE_HEIGHT = landscape(A4)
_MARGIN = 12 * mm
_FOOTER_BASELINE = 8 * mm
_FOOTER_GAP = 2 * mm
_BODY_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_BODY_HEIGHT = _PAGE_HEIGHT - 2 * _MARGIN - _FOOTER_GAP

_HEADING_SIZE = 13
_TITLE_SIZE = 9.5
_TEXT_SIZE = 7.5
_NOTE_SIZE = 7

_TEXT_COLOUR = HexColor("#1a1a1a")
_WARNING_COLOUR = HexColor("#a82c00")
_BORDER_COLOUR = HexColor("#999999")
_HEADER_FILL = HexColor("#eef0f3")

_POINTS_PER_SCENE_UNIT = 0.72
_MAX_FIGURE_HEIGHT = _BODY_HEIGHT - 30  # which leaves room for a title

_CELL_PADDING = 2.5  # on the left and on the right
_MANY_COLUMNS = 10  # with more than these, a header's unit goes on a second line
_MIN_WRAP_WIDTH = 40  # text columns are not narrowed any further once they are below this
_MAX_TABLE_STRETCH = 1.25

_IDEOGRAPHIC_SPACE = "\u3000"  # Japanese characters follow it in Unicode

# One command of a ReportLab table style: its name, its first and last cell as (column, row), and its arguments.
# An index of -1 means the last column or row.
_StyleCommand = Any


class _SceneFlowable(Flowable):
    """A scene, scaled down if it would not fit on a page."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        scale = min(_POINTS_PER_SCENE_UNIT, _BODY_WIDTH / scene.width, _MAX_FIGURE_HEIGHT / scene.height)
        self.scene = scene
        self.width = scene.width * scale
        self.height = scene.height * scale

    def draw(self) -> None:
        to_pdf.draw(self.canv, self.scene, left=0, top=self.height, width=self.width)


class _DocumentTemplate(BaseDocTemplate):
    """Adds a bookmark for each report, and a footer with the report's subject and the page number."""

    subject = ""

    def afterFlowable(self, flowable: Flowable) -> None:
        # Only the heading of a report has a subject; see `_report_heading`.
        subject = getattr(flowable, "subject", None)
        if subject is None:
            return
        self.subject = excerpt(subject, 80)
        bookmark = str(self.page)
        self.canv.bookmarkPage(bookmark)
        self.canv.addOutlineEntry(self.subject or "–", bookmark)

    def afterPage(self) -> None:
        self.canv.setFont(font(), _TEXT_SIZE)
        self.canv.drawString(_MARGIN, _FOOTER_BASELINE, self.subject)
        self.canv.drawRightString(_PAGE_WIDTH - _MARGIN, _FOOTER_BASELINE, str(self.page))


def render_pdf(reports: Sequence[Report], language: str) -> bytes:
    """Return a PDF in which each report begins a new page. There must be at least one report."""
    story: list[Flowable] = []
    for report in reports:
        if story:
            story.append(PageBreak())
        story.append(_report_heading(report))
        for block in report.blocks:
            story.extend(_block_flowables(block))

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


def _report_heading(report: Report) -> Paragraph:
    heading = _paragraph(f"{report.title}　{excerpt(report.subject, 60)}", _HEADING_SIZE, spaceAfter=4)
    heading.subject = report.subject  # type: ignore[attr-defined]
    return heading


def _paragraph(text: str, size: float = _TEXT_SIZE, **style_options: Any) -> Paragraph:
    """Return plain text as a paragraph. The options are those of ReportLab's ParagraphStyle."""
    # Japanese has no spaces to break lines at, so it needs ReportLab's CJK wrapping.
    japanese_characters = [char for char in text if char > _IDEOGRAPHIC_SPACE]
    word_wrap = "CJK" if len(japanese_characters) > len(text) / 5 else None
    style = ParagraphStyle("", fontName=font(), fontSize=size, leading=size * 1.35, wordWrap=word_wrap, **style_options)
    markup = escape(excerpt(text, 2000)).replace(_IDEOGRAPHIC_SPACE, "&#160;&#160;")
    return Paragraph(markup, style)


def _block_flowables(block: Block) -> Iterator[Flowable]:
    """Yield a block's title, its content, its note and the gap after it."""
    if isinstance(block, Remarks) and not block.lines:
        return
    content = _block_content(block)
    if block.title:
        yield _page_break_before_title(block, content[0])
        yield _paragraph(block.title, _TITLE_SIZE, spaceBefore=4, spaceAfter=2)
    yield from content
    if isinstance(block, DataTable | Figure) and block.note:
        yield _paragraph(block.note, _NOTE_SIZE, spaceBefore=2)
    yield Spacer(0, 4)


def _block_content(block: Block) -> Sequence[Flowable]:
    if isinstance(block, DataTable):
        return [_data_table(block)]
    if isinstance(block, Figure):
        return [_SceneFlowable(block.scene)]
    if isinstance(block, Facts):
        return [_facts_table(block)]
    return _bullet_points(block)


def _page_break_before_title(block: Block, content: Flowable) -> CondPageBreak:
    """Return a conditional page break that keeps a title on the same page as its table or figure."""
    needed_height = 14 * mm
    if isinstance(block, DataTable | Figure):
        _, content_height = content.wrap(_BODY_WIDTH, _BODY_HEIGHT)
        needed_height += content_height
    if needed_height >= _BODY_HEIGHT:
        # The table runs over several pages anyway, so room for its first rows is enough.
        needed_height = 40 * mm
    return CondPageBreak(needed_height)


def _bullet_points(remarks: Remarks) -> list[Paragraph]:
    colour = _WARNING_COLOUR if remarks.warning else _TEXT_COLOUR
    paragraphs = []
    for line in remarks.lines:
        paragraphs.append(_paragraph(f"・{line}", textColor=colour, leftIndent=_TEXT_SIZE, firstLineIndent=-_TEXT_SIZE))
    return paragraphs


def _common_table_style(font_size: float) -> list[_StyleCommand]:
    first = (0, 0)
    last = (-1, -1)
    return [
        ("FONT", first, last, font(), font_size, font_size * 1.2),
        ("VALIGN", first, last, "MIDDLE"),
        ("GRID", first, last, 0.3, _BORDER_COLOUR),
        ("LEFTPADDING", first, last, _CELL_PADDING),
        ("RIGHTPADDING", first, last, _CELL_PADDING),
        ("TOPPADDING", first, last, 1),
        ("BOTTOMPADDING", first, last, 1.5),
    ]


def _facts_table(facts: Facts) -> Table:
    """Return the facts as a table with two pairs of label and value in each row."""
    cells: list[Paragraph | str] = []
    for label, value in facts.pairs:
        cells += [_paragraph(label), _paragraph(value)]
    if len(facts.pairs) % 2:
        cells += ["", ""]
    rows = [cells[start : start + 4] for start in range(0, len(cells), 4)]

    label_width = _BODY_WIDTH * 0.09
    value_width = _BODY_WIDTH * 0.41
    style = _common_table_style(_TEXT_SIZE)
    for label_column in (0, 2):
        style.append(("BACKGROUND", (label_column, 0), (label_column, -1), _HEADER_FILL))
    return Table(rows, [label_width, value_width, label_width, value_width], style=style)


def _data_table(table: DataTable) -> Table:
    """Return a table that fits the width of the page.

    Text columns are narrowed first, and their text wraps. Numbers never wrap: if the table is still too wide, all of
    it is scaled down.
    """
    headers = table.headers
    if len(headers) > _MANY_COLUMNS:
        headers = [header.replace(" (", "\n(") for header in headers]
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
    return Table(rows, scaled_widths, style=style, repeatRows=1, hAlign="LEFT")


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
    style = _common_table_style(font_size)
    style.append(("BACKGROUND", (0, 0), (-1, 0), _HEADER_FILL))
    style.append(("ALIGN", (0, 0), (-1, 0), "CENTER"))
    for column, is_numeric in enumerate(numeric_columns):
        if is_numeric:
            style.append(("ALIGN", (column, 1), (column, -1), "RIGHT"))

    for row_number, row in enumerate(table.rows, start=1):  # row 0 holds the headers
        row_end = (-1, row_number)
        if len(row.cells) < len(table.headers):
            last_cell = (len(row.cells) - 1, row_number)
            style.append(("SPAN", last_cell, row_end))
            style.append(("ALIGN", last_cell, last_cell, "CENTER"))
        if row.marked:
            style.append(("BACKGROUND", (0, row_number), row_end, HexColor(LIQUEFIED_TINT)))
    return style
