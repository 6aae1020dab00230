"""Reports on A4, lying."""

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

from ekijoka.documents.blocks import LIQUEFIED_TINT, Block, Facts, Figure, Grid, Number, Remarks, Report
from ekijoka.figures import to_pdf
from ekijoka.figures.scene import Scene
from ekijoka.figures.to_pdf import font
from ekijoka.text import excerpt

_PAGE = landscape(A4)
_MARGIN = 12 * mm
_WIDTH, _HEIGHT = _PAGE[0] - 2 * _MARGIN, _PAGE[1] - 2 * _MARGIN - 2 * mm
_SIZE, _PADDING = 7.5, 2.5
_POINTS_A_UNIT = 0.72  # of a scene
_RULE, _WASH = HexColor("#999999"), HexColor("#eef0f3")


class _Picture(Flowable):
    def __init__(self, scene: Scene) -> None:
        super().__init__()
        scale = min(_POINTS_A_UNIT, _WIDTH / scene.width, (_HEIGHT - 30) / scene.height)
        self.scene, self.width, self.height = scene, scene.width * scale, scene.height * scale

    def draw(self) -> None:
        to_pdf.draw(self.canv, self.scene, 0, self.height, self.width)


class _Document(BaseDocTemplate):
    """Every page names its report, and each report is a bookmark."""

    subject = ""

    def afterFlowable(self, flowable: Flowable) -> None:
        if (subject := getattr(flowable, "subject", None)) is not None:
            self.subject = excerpt(subject, 80)
            self.canv.bookmarkPage(str(self.page))
            self.canv.addOutlineEntry(self.subject or "–", str(self.page))

    def afterPage(self) -> None:
        self.canv.setFont(font(), _SIZE)
        self.canv.drawString(_MARGIN, 8 * mm, self.subject)
        self.canv.drawRightString(_PAGE[0] - _MARGIN, 8 * mm, str(self.page))


def pdf_of(reports: Sequence[Report], language: str) -> bytes:
    """At least one."""
    stored = io.BytesIO()
    frame = Frame(_MARGIN, _MARGIN + 2 * mm, _WIDTH, _HEIGHT, 0, 0, 0, 0)
    options: dict[str, Any] = {"initialFontName": font(), "lang": language, "invariant": 1, "title": reports[0].title}
    document = _Document(stored, pagesize=_PAGE, pageTemplates=[PageTemplate(frames=[frame])], **options)
    story: list[Flowable] = []
    for report in reports:
        heading = _words(f"{report.title}　{excerpt(report.subject, 60)}", 13, spaceAfter=4)
        heading.subject = report.subject  # type: ignore[attr-defined]
        story += [heading, *(part for block in report.blocks for part in _flowing(block)), PageBreak()]
    document.build(story[:-1])
    return stored.getvalue()


def _words(words: str, size: float = _SIZE, **style: Any) -> Paragraph:
    wrap = "CJK" if sum(char > "\u3000" for char in words) > len(words) / 5 else None
    look = ParagraphStyle("", fontName=font(), fontSize=size, leading=size * 1.35, wordWrap=wrap, **style)
    return Paragraph(escape(excerpt(words, 2000)).replace("\u3000", "&#160;&#160;"), look)


def _flowing(block: Block) -> Iterator[Flowable]:
    if isinstance(block, Remarks) and not block.lines:
        return
    body = _table(block) if isinstance(block, Grid) else _Picture(block.scene) if isinstance(block, Figure) else None
    if block.title:
        whole = (body.wrap(_WIDTH, _HEIGHT)[1] if body else 0) + 14 * mm
        yield CondPageBreak(whole if whole < _HEIGHT else 40 * mm)
        yield _words(block.title, 9.5, spaceBefore=4, spaceAfter=2)
    if body:
        yield body
    elif isinstance(block, Facts):
        yield _facts(block)
    elif isinstance(block, Remarks):
        colour = HexColor("#a82c00" if block.warning else "#1a1a1a")
        yield from (
            _words(f"・{line}", textColor=colour, leftIndent=_SIZE, firstLineIndent=-_SIZE) for line in block.lines
        )
    if isinstance(block, Grid | Figure) and block.note:
        yield _words(block.note, 7, spaceBefore=2)
    yield Spacer(0, 4)


def _style(size: float) -> list[Any]:
    whole = (0, 0), (-1, -1)
    paddings = {"LEFT": _PADDING, "RIGHT": _PADDING, "TOP": 1, "BOTTOM": 1.5}
    return [
        ("FONT", *whole, font(), size, size * 1.2),
        ("VALIGN", *whole, "MIDDLE"),
        ("GRID", *whole, 0.3, _RULE),
        *((f"{side}PADDING", *whole, padding) for side, padding in paddings.items()),
    ]


def _facts(facts: Facts) -> Table:
    cells = [_words(words) for pair in facts.pairs for words in pair]
    rows = [[*cells[at : at + 4], "", ""][:4] for at in range(0, len(cells), 4)]
    washed = [("BACKGROUND", (column, 0), (column, -1), _WASH) for column in (0, 2)]
    return Table(rows, [_WIDTH * share for share in (0.09, 0.41) * 2], style=_style(_SIZE) + washed)


def _table(grid: Grid) -> Table:
    """Words wrap where the page is too narrow; numbers never do."""
    count, numeric = len(grid.heads), [is_number for _, is_number in grid.numeric()]
    heads = [head.replace(" (", "\n(") if count > 10 else head for head in grid.heads]
    lines = [heads, *([str(cell) for cell in row.cells] for row in grid.rows)]

    def width(words: str) -> float:
        return max(stringWidth(line, font(), _SIZE) for line in words.split("\n")) + 2 * _PADDING + 2

    wanted = [max(width(line[at]) for line in lines if at < len(line) - (len(line) < count)) for at in range(count)]
    longest = _WIDTH
    while (
        sum(widths := [w if n else min(w, longest) for w, n in zip(wanted, numeric, strict=True)]) > _WIDTH
        and longest > 40
    ):
        longest *= 0.93
    scale = min(_WIDTH / sum(widths), 1.25)
    size, widths = _SIZE * min(scale, 1), [each * scale for each in widths]
    style = [*_style(size), ("BACKGROUND", (0, 0), (-1, 0), _WASH), ("ALIGN", (0, 0), (-1, 0), "CENTER")]
    style += [("ALIGN", (at, 1), (at, -1), "RIGHT") for at in range(count) if numeric[at]]
    rows: list[list[Any]] = [heads]
    for line, row in enumerate(grid.rows, 1):
        spanning = len(row.cells) - 1 if len(row.cells) < count else count
        cells = [
            _words(cell, size)
            if not isinstance(cell, Number) and at < spanning and wanted[at] > longest
            else excerpt(str(cell), 200)
            for at, cell in enumerate(row.cells)
        ]
        rows.append(cells + [""] * (count - len(cells)))
        if spanning < count:
            style += [("SPAN", (spanning, line), (-1, line)), ("ALIGN", (spanning, line), (spanning, line), "CENTER")]
        if row.marked:
            style.append(("BACKGROUND", (0, line), (-1, line), HexColor(LIQUEFIED_TINT)))
    return Table(rows, widths, style=style, repeatRows=1, hAlign="LEFT")
