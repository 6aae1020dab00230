"""What each file says: the zones, the tendency map and the cells, as columns, with their legend."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from shapely.geometry.base import BaseGeometry

from ekijoka.text import Text
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario
from maps.city.landforms import MEANINGS
from maps.drawing import styles as looks
from maps.drawing.styles import Look
from maps.zoning.polygons import Zone

NOT_ASSESSED = Text("未評価（安全という意味ではありません）", "Not assessed (this does not mean safe)")
_BY_LANDFORM = Text("微地形区分による液状化の発生傾向", "Tendency to liquefy, by landform")


class About(NamedTuple):
    scenario: Scenario
    date: datetime.date
    range_m: int
    edition: int | None = None
    is_demo: bool = False


class Sheet(NamedTuple):
    """Column names are ASCII, of at most 10 bytes, for the Shapefile's sake."""

    name: str
    shapes: Sequence[BaseGeometry]
    columns: Mapping[str, tuple[type, Sequence[Any]]]
    description: str
    styled_by: str = ""  # a column
    styles: Mapping[str, tuple[str, Look]] = {}  # by its values: a label and a look
    geometry_type: str = "MultiPolygon"


def zone_label(level: Level, basis: int) -> Text:
    if basis == 20:
        return Text(f"{level}: {level.meaning.ja}", f"{level}: {level.meaning.en}")
    return Text(
        f"{level}: {level.meaning.ja}（深さ10m程度までの調査・PL10による）",
        f"{level}: {level.meaning.en} (by PL10, from surveys of about 10 m)",
    )


def zone_sheet(zones: Sequence[Zone], about: About) -> Sheet:
    method, count = about.scenario.method, len(zones)
    labels = [zone_label(zone.level, zone.basis) for zone in zones]
    columns: dict[str, tuple[type, Sequence[Any]]] = {
        "level": (str, [zone.level.value for zone in zones]),
        "basis": (int, [zone.basis for zone in zones]),
        "symbol": (str, [f"{zone.level}{zone.basis}" for zone in zones]),
        "legend": (str, [label.ja for label in labels]),
        "legend_en": (str, [label.en for label in labels]),
        "area_ha": (float, [round(zone.hectares, 2) for zone in zones]),
        "method_id": (str, [method.value] * count),
        "method": (str, [method.full_name(zone.basis).ja for zone in zones]),
        "earthquake": (str, [about.scenario.earthquake().ja] * count),
    }
    styles = {
        f"{level}{basis}": (zone_label(Level(level), basis).ja, looks.ZONES[level, basis])
        for basis in (20, 10)
        for level in "CBA"
    }
    description = f"{method.full_name().ja}、{about.scenario.earthquake().ja}、{about.date}。区域外は{NOT_ASSESSED.ja}"
    return Sheet("zones", [zone.area for zone in zones], columns | _stamp(about, count), description, "symbol", styles)


def tendency_sheet(areas: Mapping[int, BaseGeometry], about: About) -> Sheet:
    columns: dict[str, tuple[type, Sequence[Any]]] = {
        "tendency": (int, list(areas)),
        "legend": (str, [MEANINGS[tendency].ja for tendency in areas]),
        "legend_en": (str, [MEANINGS[tendency].en for tendency in areas]),
        "method": (str, [_BY_LANDFORM.ja] * len(areas)),
    }
    styles = {str(each): (f"{each}: {meaning.ja}", looks.TENDENCIES[each]) for each, meaning in MEANINGS.items()}
    description = f"{_BY_LANDFORM.ja}、{about.date}。区域外は{NOT_ASSESSED.ja}"
    return Sheet("tendency", list(areas.values()), columns | _stamp(about, len(areas)), description, "tendency", styles)


def _stamp(about: About, count: int) -> dict[str, tuple[type, Sequence[Any]]]:
    return {"date": (str, [about.date.isoformat()] * count), "edition": (int, [about.edition] * count)}


def legend_text(about: About, with_tendency: bool) -> str:
    """For a person, in both languages."""
    method = about.scenario.method
    lines = [
        Text("宅地の液状化危険度マップ", "Liquefaction risk map for residential land"),
        *([Text("デモ（架空の町）", "Demo: an invented town")] if about.is_demo else []),
        Text(f"第{about.edition}版（{about.date} 時点）", f"Edition {about.edition}, with the data of {about.date}"),
        method.full_name(),
        about.scenario.earthquake(),
        Text("座標系: JGD2011 緯度経度（EPSG:6668）", "Coordinates: JGD2011 degrees (EPSG:6668)"),
        *(zone_label(level, basis) for basis in (20, 10) for level in reversed(Level)),
        Text(
            f"判定に使える調査地点が {about.range_m} m 以内にない場所: {NOT_ASSESSED.ja}",
            f"No usable boring within {about.range_m} m: {NOT_ASSESSED.en}",
        ),
    ]
    if with_tendency:
        lines += [_BY_LANDFORM, *(Text(f"{each}: {say.ja}", f"{each}: {say.en}") for each, say in MEANINGS.items())]
    return "\r\n\r\n".join("\r\n".join(line.of(language) for line in lines) for language in ("ja", "en")) + "\r\n"
