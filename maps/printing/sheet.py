"""Lays out the two sides of the A3 sheet.

The front has the risk map, with its legends on the right and the cautions below. The back has the tendency map and
the lessons, or the lessons alone. A city whose risk map is empty has the two sides the other way round.
"""

import math
from collections.abc import Sequence

from ekijoka.text import Text
from maps.drawing.legend import CAUTIONS
from maps.exports.feature_tables import RISK_MAP_TITLE
from maps.printing import legends, page, scale_bar, themes
from maps.printing.column import Column, split_into_columns
from maps.printing.content import District, PrintContent, PrintedLesson
from maps.printing.map_panel import MapPanel
from maps.printing.page import BODY, GUTTER
from maps.printing.paper import Box, Paper
from maps.printing.viewport import Extent, Viewport

RISK_MAP = BODY._replace(bottom=70, right=322)
SIDE_COLUMN = BODY._replace(left=RISK_MAP.right + GUTTER)
UNDER_RISK_MAP = RISK_MAP._replace(bottom=BODY.bottom, top=RISK_MAP.bottom - 3)
_TENDENCY_MAP = BODY._replace(bottom=84, right=262)
_UNDER_TENDENCY_MAP = _TENDENCY_MAP._replace(bottom=BODY.bottom, top=_TENDENCY_MAP.bottom - 3)
_BESIDE_TENDENCY_MAP = BODY._replace(left=_TENDENCY_MAP.right + GUTTER)

_TENDENCY_MAP_TITLE = Text("地域の液状化発生傾向図", "Tendency to liquefy, by landform")
_LESSONS_TITLE = Text("液状化を知り、備える", "Understanding and preparing")


def list_viewports(extent: Extent) -> list[Viewport]:
    """Return the viewports of both maps of a sheet that shows an extent."""
    return [Viewport.fitting(box, extent) for box in (RISK_MAP, _TENDENCY_MAP)]


def render_sheet(content: PrintContent, language: str, district: District | None = None) -> bytes:
    """Return a PDF of two A3 pages in landscape, for one district or for the whole city."""
    paper = page.start_document(content, RISK_MAP_TITLE, language)
    draw_front = _draw_risk_side
    draw_back = _draw_tendency_side if content.tendencies else _draw_lesson_side
    if content.tendencies and not content.zones:
        draw_front, draw_back = draw_back, draw_front

    draw_front(paper, content, district)
    paper.next_page()
    draw_back(paper, content, district)
    return paper.finish()


def _start_side(paper: Paper, content: PrintContent, title: Text, district: District | None) -> None:
    subject = paper.localise(title)
    if district:
        subject += f"　{district.name}"
    page.draw_banner_and_footer(paper, content, subject)


def _draw_map(
    paper: Paper, box: Box, content: PrintContent, theme: themes.Theme, district: District | None
) -> Viewport:
    """Draw a map of the district or of the whole city into a box, and return its viewport."""
    viewport = Viewport.fitting(box, district.shape.bounds if district else content.ground.extent)
    MapPanel(paper, viewport, content.ground).draw(theme, chosen=district.shape if district else None)
    return viewport


def _draw_risk_side(paper: Paper, content: PrintContent, district: District | None) -> None:
    _start_side(paper, content, RISK_MAP_TITLE, district)
    theme = themes.build_risk_theme(content.zones, content.boreholes)
    viewport = _draw_map(paper, RISK_MAP, content, theme, district)

    column = Column.filling(paper, SIDE_COLUMN)
    legends.add_risk_legends(column, content)
    legends.add_geography_legend(column, content.ground, viewport)
    scale_bar.add_scale_and_north(column, viewport.scale)
    page.add_web_address(column, content)
    draw_notes(paper, UNDER_RISK_MAP, content)


def draw_notes(paper: Paper, box: Box, content: PrintContent) -> None:
    """Draw the cautions, how the risk map was made, and how often it is right, side by side in a box."""
    about = content.about
    cautions = [*CAUTIONS, content.milder] if content.milder else CAUTIONS
    estimation = Text(
        f"調査地点から {about.range_m:,} m 以内を、約50m四方ごとに推定しています。",
        f"Squares of 50 m are estimated, within {about.range_m:,} m of a boring.",
    )
    method = [
        about.scenario.earthquake(),
        about.scenario.method.full_name(),
        about.book.defaults_statement(),
        estimation,
    ]
    sections = [
        (Text("ご注意", "Please note"), cautions),
        (Text("想定する地震と判定手法", "Earthquake and method"), method),
    ]
    if content.reliability:
        sections.append((Text("このマップの確からしさ", "How far the map can be trusted"), list(content.reliability)))

    for part, (heading, items) in zip(split_into_columns(box, len(sections), GUTTER), sections, strict=True):
        column = Column.filling(paper, part)
        column.add_heading(heading)
        column.add_bullets(items, size=3.2, bottom=box.bottom)


def _draw_tendency_side(paper: Paper, content: PrintContent, district: District | None) -> None:
    _start_side(paper, content, _TENDENCY_MAP_TITLE, district)
    viewport = _draw_map(paper, _TENDENCY_MAP, content, themes.build_tendency_theme(content.tendencies), district)

    left_part = _UNDER_TENDENCY_MAP._replace(right=_UNDER_TENDENCY_MAP.right - 80 - GUTTER)
    column = Column.filling(paper, left_part)
    column.add_heading(Text("液状化の発生傾向", "Tendency to liquefy"))
    legends.add_tendency_legend(column, content)
    explanation = Text(
        "地形の区分ごとに、過去の地震での液状化の起こりやすさを示した図です。特定の地震は想定していません。",
        "By landform, this shows how readily such ground has liquefied in the past. "
        "It assumes no particular earthquake.",
    )
    column.skip(1)
    column.add_paragraph(explanation, size=3.2, max_height=column.y - BODY.bottom)

    column = Column.filling(paper, _UNDER_TENDENCY_MAP._replace(left=left_part.right + GUTTER))
    legends.add_geography_legend(column, content.ground, viewport)
    scale_bar.add_scale_and_north(column, viewport.scale)
    _draw_lessons(paper, _BESIDE_TENDENCY_MAP, content.lessons, column_count=2, size=3.3)


def _draw_lesson_side(paper: Paper, content: PrintContent, district: District | None) -> None:
    _start_side(paper, content, _LESSONS_TITLE, district)
    _draw_lessons(paper, BODY, content.lessons, column_count=4, size=5)


def _draw_lessons(paper: Paper, box: Box, lessons: Sequence[PrintedLesson], column_count: int, size: float) -> None:
    row_count = math.ceil(len(lessons) / column_count)
    grid_columns = split_into_columns(box, column_count, GUTTER)
    for position, lesson in enumerate(lessons):
        grid_row, grid_column = divmod(position, column_count)
        top = box.top - grid_row * box.height / row_count
        bottom = top - box.height / row_count

        column = Column.filling(paper, grid_columns[grid_column]._replace(top=top))
        column.add_heading(lesson.title)
        column.add_figure(lesson.figure, margin=2)
        column.skip(0.5)
        column.add_paragraph(lesson.lead, size, max_height=column.y - bottom - 1)
