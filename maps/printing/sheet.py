"""The two sides of the A3 sheet."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ekijoka.figures.scene import INK, Scene
from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.city.landforms import MEANINGS
from maps.drawing import styles
from maps.drawing.legend import CAUTIONS
from maps.drawing.styles import Look
from maps.exports.feature_tables import NOT_ASSESSED, About, zone_label
from maps.printing.map_panel import UNASSESSED, Ground, MapPanel
from maps.printing.paper import Paper
from maps.zoning.polygons import Zone

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 420, 297, 10, 410, 267, 20
_NAVY = "#12275e"
# On a screen A and B are about as light as each other. Here they are set apart, for a copier without colour.
_PRINTED = {"A": (212, 237, 255), "B": (255, 172, 84), "C": (240, 62, 0)}
ZONE_LOOKS = {
    (level, basis): look._replace(colour=_PRINTED[level], letter_colour=(255, 255, 255) if level == "C" else (0, 0, 0))
    for (level, basis), look in styles.ZONES.items()
}
_TENDENCY = Text("地域の液状化発生傾向図", "Tendency to liquefy, by landform")
_RISK = Text("宅地の液状化危険度マップ", "Liquefaction risk map for residential land")


class Lesson(NamedTuple):
    title: str
    lead: str
    figure: Scene


class Content(NamedTuple):
    about: About
    city: str
    district: str
    contact: str
    credits: str
    ground: Ground
    zones: Sequence[Zone]
    tendencies: Mapping[int, BaseGeometry]
    landforms: Mapping[int, Sequence[str]]  # by class
    validation: Text
    lessons: Mapping[str, Lesson]


def a3(content: Content, language: str) -> bytes:
    name = Text("液状化ハザードマップ", "Liquefaction hazard map").of(language)
    title = f"{content.city} {name} {content.district}".strip()
    paper = Paper(_WIDTH, _HEIGHT, title, language)
    _frame(paper, content, title, _TENDENCY if content.tendencies else _RISK)
    _front(paper, content)
    paper.turn()
    _frame(paper, content, title, _RISK)
    _back(paper, content)
    return paper.finished()


def _frame(paper: Paper, content: Content, title: str, side: Text) -> None:
    about, language = content.about, paper.language
    paper.draw(paper.rectangle((_LEFT, 271, _RIGHT, 288)), _NAVY)
    demo = Text("（デモ・架空の町）", " (demo: an invented town)").of(language) * about.is_demo
    paper.heading(_LEFT + 5, 276.3, title + demo, 9, 245, "#ffffff")
    paper.write(_RIGHT - 5, 277.2, side.of(language), 6, "#ffffff", "end", "#ffffff")
    date = about.date
    facts = [
        Text(
            f"第{about.edition}版（{date.year}年{date.month}月{date.day}日時点のデータ）",
            f"Edition {about.edition}, with the data of {date}",
        ),
        Text(
            "国土交通省の「液状化ハザードマップ作成の手引き」に基づき作成",
            "Made following MLIT's guidance on liquefaction hazard maps",
        ),
        *([Text(f"出典: {content.credits}", f"Sources: {content.credits}")] if content.credits else []),
        *([Text(f"お問い合わせ: {content.contact}", f"Contact: {content.contact}")] if content.contact else []),
    ]
    paper.paragraph(_LEFT, _BOTTOM - 2, _RIGHT - _LEFT, "　｜　".join(fact.of(language) for fact in facts), 2.9, room=9)


def _section(paper: Paper, left: float, top: float, width: float, words: str) -> float:
    paper.heading(left, top - 4.6, words, 4.3, width, _NAVY)
    paper.draw(paper.rectangle((left, top - 6.8, left + width, top - 6.4)), _NAVY)
    return top - 8.5


def _key(paper: Paper, left: float, top: float, look: Look, words: str, width: float, size: float = 3.5) -> float:
    box = (left, top - 6, left + 11, top)
    paper.paint(paper.rectangle(box), look, box)
    paper.draw(paper.rectangle(box), stroke=INK)
    paper.letter(left + 5.5, top - 3, look, 4)
    return min(paper.paragraph(left + 13, top - 1, width - 13, words, size), top - 6) - 1.5


def _zone_areas(content: Content) -> list[tuple[Look, BaseGeometry]]:
    return [(ZONE_LOOKS[zone.level, zone.basis], zone.area) for zone in content.zones]


def _tendency_legend(paper: Paper, content: Content, left: float, y: float, width: float) -> float:
    language = paper.language
    for tendency, meaning in MEANINGS.items():
        y = _key(paper, left, y, styles.TENDENCIES[tendency], meaning.of(language), width)
        if names := content.landforms.get(tendency):
            y = (
                paper.paragraph(left + 13, y + 1.8, width - 13, Text("、", ", ").of(language).join(names), 2.7, room=9)
                - 1
            )
    y = _key(paper, left, y, UNASSESSED, NOT_ASSESSED.of(language), width)
    how = Text(
        "地形の区分ごとに、過去の地震での液状化の起こりやすさを示した図です。"
        "特定の地震は想定していません。細い線は地区の境界です。",
        "By landform, this shows how readily such ground has liquefied in the past. "
        "It assumes no particular earthquake. Thin lines bound the districts.",
    )
    return paper.paragraph(left, y - 1, width, how.of(language), 3.5)


def _risk_legend(paper: Paper, content: Content, left: float, y: float, width: float) -> float:
    for basis in sorted({20, *(zone.basis for zone in content.zones)}, reverse=True):
        for level in reversed(Level):
            y = _key(paper, left, y, ZONE_LOOKS[level, basis], zone_label(level, basis).of(paper.language), width, 3.1)
    y = _key(paper, left, y, UNASSESSED, NOT_ASSESSED.of(paper.language), width, 3.1)
    why = Text(
        "液状化発生傾向図は作成していないため、裏面の危険度マップを大きく載せています。",
        "There is no tendency map, so this is the risk map of the other side, enlarged.",
    )
    return paper.paragraph(left, y - 1, width, why.of(paper.language), 3.3)


def _front(paper: Paper, content: Content) -> None:
    language, left, width = paper.language, 316, _RIGHT - 316
    by_class = [(styles.TENDENCIES[tendency], area) for tendency, area in content.tendencies.items()]
    MapPanel(paper, (_LEFT, _BOTTOM, 310, _TOP), content.ground).draw(by_class or _zone_areas(content))
    y = _section(paper, left, _TOP + 1, width, Text("凡例", "Legend").of(language))
    y = (_tendency_legend if by_class else _risk_legend)(paper, content, left, y, width)
    lesson = content.lessons["maps"]
    y = _section(paper, left, y - 3, width, lesson.title)
    y = paper.paragraph(left, paper.scene(lesson.figure, left + 5, y, width - 10) - 1, width, lesson.lead, 3.6, room=34)
    y = _section(paper, left, y - 3, width, Text("ご注意", "Please note").of(language))
    for number, caution in enumerate(CAUTIONS):
        paper.write(left, y - 3.6, "・", 3.6)
        y = (
            paper.paragraph(
                left + 3.5, y, width - 3.5, caution.of(language), 3.6, (y - _BOTTOM) / (len(CAUTIONS) - number)
            )
            - 0.6
        )


def _back(paper: Paper, content: Content) -> None:
    language, scenario, split, top = paper.language, content.about.scenario, 262, 70
    MapPanel(paper, (_LEFT, top + 2, split, _TOP), content.ground).draw(_zone_areas(content))
    y = _section(paper, _LEFT, top, 78, Text("液状化による宅地被害の可能性", "Chance of damage").of(language))
    for level in reversed(Level):
        y = _key(paper, _LEFT, y, ZONE_LOOKS[level, 20], level.meaning.of(language), 78, 3.3)
    _key(paper, _LEFT, y, UNASSESSED, NOT_ASSESSED.of(language), 78, 3.2)
    left = 94
    if any(zone.basis == 10 for zone in content.zones):
        y = _section(
            paper, left, top, 70, Text("斜線: 深さ10m程度までの調査", "Hatched: surveys of about 10 m").of(language)
        )
        for level in reversed(Level):
            y = _key(paper, left, y, ZONE_LOOKS[level, 10], level.chance.of(language), 70, 3.3)
        name = scenario.method.name_by_pl10
        by_pl10 = Text(
            f"{name.ja}によります。それより深い地盤は考慮しておらず、確からしさは劣ります。",
            f"By the {name.en}. Deeper ground is not counted, so these are less certain.",
        )
        paper.paragraph(left, y, 70, by_pl10.of(language), 2.9)
        left += 76
    y = _section(paper, left, top, split - left, Text("想定する地震と判定手法", "Earthquake and method").of(language))
    reach = content.about.range_m
    estimated = Text(
        f"調査地点から {reach} m 以内を、約50m四方ごとに推定しています。",
        f"Squares of 50 m are estimated, within {reach} m of a boring. ",
    )
    for words in (
        scenario.earthquake(),
        scenario.method.full_name(),
        Text(estimated.ja + content.validation.ja, estimated.en + content.validation.en),
    ):
        y = paper.paragraph(left, y, split - left, words.of(language), 3.3, room=y - _BOTTOM) - 1

    others = [lesson for slug, lesson in content.lessons.items() if slug != "maps"]
    width, height = 68, (_TOP - _BOTTOM + 3) / 3
    for position, lesson in enumerate(others):
        left, top_y = split + 6 + position % 2 * (width + 6), _TOP + 1 - position // 2 * height
        y = paper.scene(lesson.figure, left, _section(paper, left, top_y, width, lesson.title), width) - 1.5
        paper.paragraph(left, y, width, lesson.lead, 3.7, room=y - (top_y - height) - 2)
