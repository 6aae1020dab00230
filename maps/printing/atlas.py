"""Lays out the atlas of the risk map: an index sheet, the numbered sheets, and an index of names."""

from collections.abc import Sequence
from itertools import product

import shapely

from ekijoka.figures.scene import INK
from ekijoka.text import Text
from maps.drawing.legend import CAUTIONS
from maps.printing import atlas_index, legends, page, scale_bar, sheet, themes
from maps.printing.atlas_grid import CORE, FRAME, SQUARE_LETTERS, SQUARE_ROWS, AtlasSheet
from maps.printing.column import Column, split_into_columns
from maps.printing.content import Geography, PrintContent
from maps.printing.map_panel import MapPanel
from maps.printing.page import BODY
from maps.printing.paper import NAVY, WHITE, Box, Paper
from maps.printing.viewport import Viewport

_TITLE = Text("詳細図", "Atlas")
_INDEX_SHEET_TITLE = Text("詳細図の索引図", "Index to the sheets")
_SIDE_COLUMN = BODY._replace(left=335)
_MARGIN_MIDDLE = 3.2  # from the frame to the middle of what stands in its margin
_LEAST_LOCATOR_HEIGHT = 14
_MAX_LOCATOR_HEIGHT = 45


def list_viewports(ground: Geography, sheets: Sequence[AtlasSheet]) -> list[Viewport]:
    """Return the viewports of the index sheet and of every numbered sheet."""
    return [_fit_all(sheet.RISK_MAP, ground, sheets), *[each.viewport for each in sheets]]


def render_atlas(content: PrintContent, sheets: Sequence[AtlasSheet], language: str) -> bytes:
    """Return the atlas as a PDF of A3 pages in landscape."""
    paper = page.start_document(content, _TITLE, language)
    theme = themes.build_risk_theme(content.zones, content.boreholes)
    _draw_index_sheet(paper, content, theme, sheets)
    for each in sheets:
        paper.next_page()
        _draw_sheet(paper, content, theme, each, sheets)
    atlas_index.add_index_pages(paper, content, sheets)
    return paper.finish()


def _fit_all(box: Box, ground: Geography, sheets: Sequence[AtlasSheet]) -> Viewport:
    """Return the viewport that shows the whole city and all its sheets in a box."""
    extents = [ground.extent, *[each.core for each in sheets]]
    return Viewport.fitting(box, shapely.MultiPolygon([shapely.box(*extent) for extent in extents]).bounds)


def _box_on(viewport: Viewport, atlas_sheet: AtlasSheet) -> Box:
    """Return where a sheet's ground lies on a map of the whole city."""
    return Box(*viewport.to_page(shapely.box(*atlas_sheet.core)).bounds)


def _draw_index_sheet(paper: Paper, content: PrintContent, theme: themes.Theme, sheets: Sequence[AtlasSheet]) -> None:
    paper.name_page("index", paper.localise(_INDEX_SHEET_TITLE))
    page.draw_banner_and_footer(paper, content, _INDEX_SHEET_TITLE)
    viewport = _fit_all(sheet.RISK_MAP, content.ground, sheets)
    boxes = [_box_on(viewport, each) for each in sheets]
    number_size = min([4.2, *[box.width / 3 for box in boxes]])
    tags = [Box(box.left, box.top - 1.4 * number_size, box.left + 2 * number_size, box.top) for box in boxes]

    panel = MapPanel(paper, viewport, content.ground)
    panel.keep_clear(tags)
    panel.draw(theme, with_symbols=False)
    for each, box, tag in zip(sheets, boxes, tags, strict=True):
        paper.draw(paper.rectangle(box), stroke=NAVY, width=0.45)
        paper.draw(paper.rectangle(tag), fill=NAVY)
        paper.write_centred(tag, str(each.number), number_size, WHITE, bold=True)
        paper.link(box, atlas_index.page_key(each))

    column = Column.filling(paper, sheet.SIDE_COLUMN)
    legends.add_risk_legends(column, content)
    scale_bar.add_scale_and_north(column, viewport.scale)
    page.add_web_address(column, content)
    column.skip(2)
    column.add_heading(Text("詳細図の使い方", "How to use the atlas"))
    column.add_bullets(_list_instructions(content), size=3.1, bottom=BODY.bottom)
    sheet.draw_notes(paper, sheet.UNDER_RISK_MAP, content)


def _list_instructions(content: PrintContent) -> list[Text]:
    instructions = [
        Text("お住まいの場所を含む枠の番号の図を開いてください。", "Open the sheet whose frame holds your home.")
    ]
    if content.ground.towns:
        instructions.append(Text("巻末の索引で、町名からも探せます。", "Or look up your town in the index at the end."))
    instructions.append(
        Text(
            "枠のない場所には詳細図がありません。安全という意味ではありません。",
            "Ground outside the frames has no sheet. This does not mean that it is safe.",
        )
    )
    return instructions


def _draw_sheet(
    paper: Paper, content: PrintContent, theme: themes.Theme, this: AtlasSheet, sheets: Sequence[AtlasSheet]
) -> None:
    title = Text(f"詳細図 {this.number}", f"Sheet {this.number}")
    paper.name_page(atlas_index.page_key(this), paper.localise(title))
    page.draw_banner_and_footer(paper, content, title)
    MapPanel(paper, this.viewport, content.ground).draw(theme)
    _draw_squares(paper)
    _draw_neighbours(paper, this, sheets)

    column = Column.filling(paper, _SIDE_COLUMN)
    legends.add_risk_legends(column, content)
    legends.add_geography_legend(column, content.ground, this.viewport)
    scale_bar.add_scale_and_north(column, this.viewport.scale)
    # A sheet may be handed out alone, so it repeats the cautions that matter most.
    no_promise, *_ = CAUTIONS
    cautions = [no_promise, content.milder] if content.milder else [no_promise]
    column.add_bullets(cautions, size=2.6, bottom=BODY.bottom)

    locator_height = min(column.y - BODY.bottom - 1, _MAX_LOCATOR_HEIGHT)
    if len(sheets) > 1 and locator_height >= _LEAST_LOCATOR_HEIGHT:
        _draw_locator(paper, _SIDE_COLUMN._replace(top=BODY.bottom + locator_height), content.ground, this, sheets)


def _draw_squares(paper: Paper) -> None:
    """Name the squares in the margins, and mark their edges there and their corners on the map."""
    columns = split_into_columns(CORE, len(SQUARE_LETTERS), gutter=0)
    row_height = CORE.height / SQUARE_ROWS
    for letter, square_column in zip(SQUARE_LETTERS, columns, strict=True):
        x, _ = square_column.centre
        for y in (FRAME.top + _MARGIN_MIDDLE, FRAME.bottom - _MARGIN_MIDDLE):
            paper.write_centred(Box(x, y, x, y), letter, 3.2, NAVY)
    for row in range(SQUARE_ROWS):
        y = CORE.top - (row + 0.5) * row_height
        for x in (FRAME.left - _MARGIN_MIDDLE, FRAME.right + _MARGIN_MIDDLE):
            paper.write_centred(Box(x, y, x, y), str(row + 1), 3.2, NAVY)

    edges_x = [square_column.left for square_column in columns[1:]]
    edges_y = [CORE.top - row * row_height for row in range(1, SQUARE_ROWS)]
    marks = []
    for x, y in product(edges_x, [FRAME.bottom, *edges_y, FRAME.top]):
        marks.append([(x, y - 2), (x, y + 2)])
    for x, y in product([FRAME.left, *edges_x, FRAME.right], edges_y):
        marks.append([(x - 2, y), (x + 2, y)])
    paper.draw(paper.path(marks, closed=False), stroke=NAVY, width=0.2)


def _draw_neighbours(paper: Paper, this: AtlasSheet, sheets: Sequence[AtlasSheet]) -> None:
    """Write the number of each neighbouring sheet in the margin, on the side or in the corner where it lies."""
    margin = FRAME.grown(_MARGIN_MIDDLE)
    middle_x, middle_y = margin.centre
    x_by_step = {-1: margin.left, 0: middle_x, 1: margin.right}
    y_by_step = {-1: margin.top, 0: middle_y, 1: margin.bottom}
    for other in sheets:
        across = other.column - this.column
        down = other.row - this.row
        if max(abs(across), abs(down)) != 1:
            continue
        x = x_by_step[across]
        y = y_by_step[down]
        if across and down:
            tag = Box.around(x, y, 5.6, 5.2)
            paper.draw(paper.rectangle(tag), stroke=NAVY)
            paper.write_centred(tag, str(other.number), 2.8, NAVY)
        else:
            tag = _draw_side_tag(paper, x, y, other.number, across, down)
        paper.link(tag, atlas_index.page_key(other))


def _draw_side_tag(paper: Paper, x: float, y: float, number: int, across: int, down: int) -> Box:
    """Draw a neighbour's number with an arrow towards it, and return their box."""
    if across:
        tag = Box.around(x, y, 5.8, 14)
        paper.draw(paper.rectangle(tag), fill=NAVY)
        paper.write_centred(tag._replace(bottom=y), "→" if across > 0 else "←", 3.8, WHITE, bold=True)
        paper.write_centred(tag._replace(top=y), str(number), 3.8 if number < 100 else 3, WHITE, bold=True)
    else:
        tag = Box.around(x, y, 16, 5.2)
        paper.draw(paper.rectangle(tag), fill=NAVY)
        paper.write_centred(tag, f"{'↓' if down > 0 else '↑'} {number}", 3.8, WHITE, bold=True)
    return tag


def _draw_locator(paper: Paper, box: Box, ground: Geography, this: AtlasSheet, sheets: Sequence[AtlasSheet]) -> None:
    """Draw a small map of all the sheets, on which this one is filled in."""
    viewport = _fit_all(box.grown(3), ground, sheets)
    if ground.boundary:
        paper.draw(paper.outline(viewport.visible_parts([ground.boundary])), fill="#e4e4e4", stroke=INK, width=0.1)
    for each in sheets:
        fill = NAVY if each.number == this.number else ""
        paper.draw(paper.rectangle(_box_on(viewport, each)), fill=fill, stroke=NAVY, width=0.1)
    paper.link(box, "index")
