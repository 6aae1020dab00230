"""Lays out the two sides of the A3 sheet.

The front has the tendency map, or the risk map if the city has no tendency map, beside its legend and the cautions.
The back has the risk map above its legend, and the lessons on its right.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.city.landforms import TENDENCY_LABELS
from maps.drawing import styles
from maps.drawing.legend import CAUTIONS
from maps.drawing.styles import AreaStyle
from maps.exports.feature_tables import NOT_ASSESSED_LABEL, RISK_MAP_TITLE, MapMetadata, zone_label
from maps.printing.column import LEGEND_TEXT_INDENT, NAVY, Column
from maps.printing.map_panel import NOT_ASSESSED_LOOK, Geography, MapPanel, StyledArea
from maps.printing.paper import WHITE, Box, Paper
from maps.zoning.polygons import Zone

_PAGE_WIDTH = 420
_PAGE_HEIGHT = 297
_BODY = Box(left=10, bottom=20, right=410, top=267)  # between the banner and the footer
_BANNER = _BODY._replace(bottom=271, top=288)
_COLUMNS_TOP = _BODY.top + 1  # a heading leaves some room above itself
_GUTTER = 6
_FRONT_MAP = _BODY._replace(right=310)
_BACK_LEGEND_TOP = 70
_BACK_MAP = _BODY._replace(bottom=_BACK_LEGEND_TOP + 2, right=262)

_FRONT_LESSON = "maps"  # the slug of the lesson on reading the maps; the others go on the back
_LESSON_COLUMNS = 2
_LESSON_WIDTH = 68

_TENDENCY_MAP_TITLE = Text("地域の液状化発生傾向図", "Tendency to liquefy, by landform")

# On a screen, A and B are about equally light. These colours set them apart, for a copier that has no colour.
_PRINT_COLOURS = {"A": (212, 237, 255), "B": (255, 172, 84), "C": (240, 62, 0)}
_PRINT_LETTER_COLOURS = {"A": (0, 0, 0), "B": (0, 0, 0), "C": (255, 255, 255)}


def _for_print(style: AreaStyle, level: str) -> AreaStyle:
    return style._replace(colour=_PRINT_COLOURS[level], letter_colour=_PRINT_LETTER_COLOURS[level])


PRINTED_ZONE_STYLES = {(level, basis): _for_print(style, level) for (level, basis), style in styles.ZONES.items()}


class PrintedLesson(NamedTuple):
    """What is printed of a lesson."""

    title: str
    lead: str  # its first paragraph
    figure: Scene


class SheetContent(NamedTuple):
    """Everything that a sheet shows. The strings are in the sheet's language, and a blank one is left out."""

    about: MapMetadata
    city: str
    district: str  # blank on the sheet for the whole city
    contact: str
    credits: str  # the sources of the data
    ground: Geography
    zones: Sequence[Zone]
    tendencies: Mapping[int, BaseGeometry]  # the area of each class; empty if there is no tendency map
    landforms: Mapping[int, Sequence[str]]  # the names of the city's landforms in each class
    validation: Text  # the sentence on how often the map is right
    lessons: Mapping[str, PrintedLesson]  # by slug
    milder: Text | None = None  # the caution that its scenario is milder than the standard earthquake


def render_a3_pdf(content: SheetContent, language: str) -> bytes:
    """Return the sheet as a PDF of two A3 pages in landscape."""
    map_name = Text("液状化ハザードマップ", "Liquefaction hazard map").in_language(language)
    title = f"{content.city} {map_name} {content.district}".strip()
    paper = Paper(_PAGE_WIDTH, _PAGE_HEIGHT, title, language)
    if content.about.is_demo:
        title += Text("（デモ・架空の町）", " (demo: an invented town)").in_language(language)

    _draw_banner(paper, title, _TENDENCY_MAP_TITLE if content.tendencies else RISK_MAP_TITLE)
    _draw_footer(paper, content)
    _draw_front(paper, content)

    paper.next_page()
    _draw_banner(paper, title, RISK_MAP_TITLE)
    _draw_footer(paper, content)
    _draw_back(paper, content)
    return paper.finish()


def _draw_banner(paper: Paper, sheet_title: str, side_title: Text) -> None:
    paper.draw(paper.rectangle(_BANNER), fill=NAVY)
    paper.write_heading(_BANNER.left + 5, 276.3, sheet_title, size=9, max_width=245, colour=WHITE)
    paper.write(
        _BANNER.right - 5, 277.2, side_title.in_language(paper.language), size=6, colour=WHITE, anchor="end", bold=True
    )


def _draw_footer(paper: Paper, content: SheetContent) -> None:
    edition = content.about.edition
    date = content.about.date
    facts = [
        Text(
            f"第{edition}版（{date.year}年{date.month}月{date.day}日時点のデータ）",
            f"Edition {edition}, with the data of {date}",
        ),
        Text(
            "国土交通省の「液状化ハザードマップ作成の手引き」に基づき作成",
            "Made following MLIT's guidance on liquefaction hazard maps",
        ),
    ]
    if content.credits:
        facts.append(Text(f"出典: {content.credits}", f"Sources: {content.credits}"))
    if content.contact:
        facts.append(Text(f"お問い合わせ: {content.contact}", f"Contact: {content.contact}"))
    text = "　｜　".join(fact.in_language(paper.language) for fact in facts)
    paper.write_paragraph(_BODY.left, _BODY.bottom - 2, _BODY.right - _BODY.left, text, size=2.9, max_height=9)


def _zone_areas(content: SheetContent) -> list[StyledArea]:
    return [(PRINTED_ZONE_STYLES[zone.level, zone.basis], zone.area) for zone in content.zones]


def _tendency_areas(content: SheetContent) -> list[StyledArea]:
    return [(styles.TENDENCIES[tendency], area) for tendency, area in content.tendencies.items()]


def _draw_front(paper: Paper, content: SheetContent) -> None:
    panel = MapPanel(paper, _FRONT_MAP, content.ground)
    left = _FRONT_MAP.right + _GUTTER
    column = Column(paper, left=left, width=_BODY.right - left, y=_COLUMNS_TOP)
    if content.tendencies:
        panel.draw(_tendency_areas(content))
        _add_tendency_legend(column, content)
    else:
        panel.draw(_zone_areas(content))
        _add_front_risk_legend(column, content)

    lesson = content.lessons[_FRONT_LESSON]
    column.skip(3)
    column.add_heading(lesson.title)
    column.add_figure(lesson.figure, margin=5)
    column.skip(1)
    column.add_paragraph(lesson.lead, size=3.6, max_height=34)

    column.skip(3)
    _add_cautions(column, content)


def _add_tendency_legend(column: Column, content: SheetContent) -> None:
    column.add_heading(Text("凡例", "Legend"))
    comma = Text("、", ", ").in_language(column.paper.language)
    for tendency, meaning in TENDENCY_LABELS.items():
        column.add_legend_entry(styles.TENDENCIES[tendency], meaning, size=3.5)
        landform_names = content.landforms.get(tendency)
        if landform_names:
            column.skip(-1.8)
            column.add_paragraph(comma.join(landform_names), size=2.7, indent=LEGEND_TEXT_INDENT, max_height=9)
            column.skip(1)
    column.add_legend_entry(NOT_ASSESSED_LOOK, NOT_ASSESSED_LABEL, size=3.5)
    explanation = Text(
        "地形の区分ごとに、過去の地震での液状化の起こりやすさを示した図です。"
        "特定の地震は想定していません。細い線は地区の境界です。",
        "By landform, this shows how readily such ground has liquefied in the past. "
        "It assumes no particular earthquake. Thin lines bound the districts.",
    )
    column.skip(1)
    column.add_paragraph(explanation, size=3.5)


def _add_front_risk_legend(column: Column, content: SheetContent) -> None:
    column.add_heading(Text("凡例", "Legend"))
    bases = (20, 10) if _has_basis_10(content) else (20,)
    for basis in bases:
        for level in reversed(Level):
            column.add_legend_entry(PRINTED_ZONE_STYLES[level, basis], zone_label(level, basis), size=3.1)
    column.add_legend_entry(NOT_ASSESSED_LOOK, NOT_ASSESSED_LABEL, size=3.1)
    explanation = Text(
        "液状化発生傾向図は作成していないため、裏面の危険度マップを大きく載せています。",
        "There is no tendency map, so this is the risk map of the other side, enlarged.",
    )
    column.skip(1)
    column.add_paragraph(explanation, size=3.3)


def _has_basis_10(content: SheetContent) -> bool:
    return any(zone.basis == 10 for zone in content.zones)


def _add_cautions(column: Column, content: SheetContent) -> None:
    """Add the cautions. Each may take an equal share of the height that is left, so that all of them fit."""
    column.add_heading(Text("ご注意", "Please note"))
    cautions = [*CAUTIONS, content.milder] if content.milder else CAUTIONS
    for position, caution in enumerate(cautions):
        cautions_left = len(cautions) - position
        column.add_bullet(caution, size=3.6, max_height=(column.y - _BODY.bottom) / cautions_left)


def _draw_back(paper: Paper, content: SheetContent) -> None:
    MapPanel(paper, _BACK_MAP, content.ground).draw(_zone_areas(content))

    # Under the map, the legend runs from left to right in two or three columns.
    column = Column(paper, left=_BODY.left, width=78, y=_BACK_LEGEND_TOP)
    _add_basis_20_legend(column)
    if _has_basis_10(content):
        column = Column(paper, left=column.left + column.width + _GUTTER, width=70, y=_BACK_LEGEND_TOP)
        _add_basis_10_legend(column, content)
    left = column.left + column.width + _GUTTER
    _add_method(Column(paper, left=left, width=_BACK_MAP.right - left, y=_BACK_LEGEND_TOP), content)

    _draw_lesson_grid(paper, [lesson for slug, lesson in content.lessons.items() if slug != _FRONT_LESSON])


def _add_basis_20_legend(column: Column) -> None:
    column.add_heading(Text("液状化による宅地被害の可能性", "Chance of damage"))
    for level in reversed(Level):
        column.add_legend_entry(PRINTED_ZONE_STYLES[level, 20], level.meaning, size=3.3)
    column.add_legend_entry(NOT_ASSESSED_LOOK, NOT_ASSESSED_LABEL, size=3.2)


def _add_basis_10_legend(column: Column, content: SheetContent) -> None:
    column.add_heading(Text("斜線: 深さ10m程度までの調査", "Hatched: surveys of about 10 m"))
    for level in reversed(Level):
        column.add_legend_entry(PRINTED_ZONE_STYLES[level, 10], level.chance, size=3.3)
    method_name = content.about.scenario.method.name_by_pl10
    caveat = Text(
        f"{method_name.ja}によります。それより深い地盤は考慮しておらず、確からしさは劣ります。",
        f"By the {method_name.en}. Deeper ground is not counted, so these are less certain.",
    )
    column.add_paragraph(caveat, size=2.9)


def _add_method(column: Column, content: SheetContent) -> None:
    """Add the earthquake that is assumed, the method, and how the zones were estimated and checked."""
    scenario = content.about.scenario
    range_m = content.about.range_m
    soil_values = content.about.book.defaults_statement()
    estimation = Text(
        f"調査地点から {range_m} m 以内を、約50m四方ごとに推定しています。{content.validation.ja}",
        f"Squares of 50 m are estimated, within {range_m} m of a boring. {content.validation.en}",
    )
    column.add_heading(Text("想定する地震と判定手法", "Earthquake and method"))
    for words in (scenario.earthquake(), scenario.method.full_name(), soil_values, estimation):
        column.add_paragraph(words, size=3.3, max_height=column.y - _BODY.bottom)
        column.skip(1)


def _draw_lesson_grid(paper: Paper, lessons: Sequence[PrintedLesson]) -> None:
    row_count = math.ceil(len(lessons) / _LESSON_COLUMNS)
    row_height = (_BODY.top - _BODY.bottom + 3) / row_count
    for position, lesson in enumerate(lessons):
        grid_row, grid_column = divmod(position, _LESSON_COLUMNS)
        left = _BACK_MAP.right + _GUTTER + grid_column * (_LESSON_WIDTH + _GUTTER)
        top = _COLUMNS_TOP - grid_row * row_height
        bottom = top - row_height

        column = Column(paper, left=left, width=_LESSON_WIDTH, y=top)
        column.add_heading(lesson.title)
        column.add_figure(lesson.figure)
        column.skip(1.5)
        column.add_paragraph(lesson.lead, size=3.7, max_height=column.y - bottom - 2)
