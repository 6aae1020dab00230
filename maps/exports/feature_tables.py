"""What the GIS files say, whatever their format: the zones and the tendency map as tables, and their legend."""

import datetime
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from shapely.geometry.base import BaseGeometry

from boreholes.logs.soil_book import SoilBook
from ekijoka.text import Text
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario
from maps.city.landforms import TENDENCY_LABELS
from maps.drawing import styles
from maps.drawing.styles import AreaStyle
from maps.zoning.polygons import Zone
from maps.zoning.support import Support

NOT_ASSESSED_LABEL = Text("未評価（安全という意味ではありません）", "Not assessed (this does not mean safe)")
RISK_MAP_TITLE = Text("宅地の液状化危険度マップ", "Liquefaction risk map for residential land")
_TENDENCY_METHOD = Text("微地形区分による液状化の発生傾向", "Tendency to liquefy, by landform")

# A column's type (str, int or float), and its value in each row. A value may be None.
Column = tuple[type, Sequence[Any]]


class MapMetadata(NamedTuple):
    """The facts about a map that each of its files states."""

    scenario: Scenario
    book: SoilBook
    date: datetime.date  # on which its data were taken
    range_m: int  # how far from a borehole it assesses the ground
    edition: int | None = None  # None for the files of `ekijoka judge`
    is_demo: bool = False


class Category(NamedTuple):
    """One entry of a layer's legend, and how its shapes are drawn."""

    label: str
    style: AreaStyle


class FeatureTable(NamedTuple):
    """One layer of a GIS file: shapes in JGD2011 degrees, their attributes, and how they are drawn."""

    name: str
    shapes: Sequence[BaseGeometry]
    columns: Mapping[str, Column]  # a name that goes into a Shapefile must be ASCII, of at most 10 bytes
    description: str
    styled_by: Sequence[str] = ()  # the columns whose values choose a shape's category
    categories: Mapping[str, Category] = {}  # by those values, joined into one string
    geometry_type: str = "MultiPolygon"

    def category_of(self, row: int) -> Category:
        """Return the category of the shape in this row. A null adds nothing to its name, as in QGIS's concat()."""
        name = ""
        for column in self.styled_by:
            _, values = self.columns[column]
            if values[row] is not None:
                name += str(values[row])
        return self.categories[name]


def zone_label(level: Level, basis: int) -> Text:
    """Return what the legend says of a zone: its level, what that means, and whether it rests on PL10."""
    label = Text(f"{level}: {level.meaning.ja}", f"{level}: {level.meaning.en}")
    if basis == 20:
        return label
    return Text(
        f"{label.ja}（深さ10m程度までの調査・PL10による）",
        f"{label.en} (by PL10, from surveys of about 10 m)",
    )


def _tendency_label(tendency: int) -> Text:
    meaning = TENDENCY_LABELS[tendency]
    return Text(f"{tendency}: {meaning.ja}", f"{tendency}: {meaning.en}")


def zone_table(zones: Sequence[Zone], about: MapMetadata) -> FeatureTable:
    """Return the risk map as a table, with a row for each zone."""
    method = about.scenario.method
    earthquake = about.scenario.earthquake().ja
    soil_values = about.book.defaults_statement().ja
    labels = [zone_label(zone.level, zone.basis) for zone in zones]
    columns: dict[str, Column] = {
        "level": (str, [zone.level.value for zone in zones]),
        "basis": (int, [zone.basis for zone in zones]),
        "symbol": (str, [f"{zone.level}{zone.basis}" for zone in zones]),
        "legend": (str, [label.ja for label in labels]),
        "legend_en": (str, [label.en for label in labels]),
        "area_ha": (float, [round(zone.hectares, 2) for zone in zones]),
        "method_id": (str, [method.value] * len(zones)),
        "method": (str, [method.full_name(zone.basis).ja for zone in zones]),
        "earthquake": (str, [earthquake] * len(zones)),
        **_edition_columns(about, len(zones)),
        "soil_table": (str, [about.book.table.value] * len(zones)),
        "support": (str, [zone.support and zone.support.value for zone in zones]),
    }
    return FeatureTable(
        name="zones",
        shapes=[zone.area for zone in zones],
        columns=columns,
        description=f"{method.full_name().ja}、{earthquake}、{about.date}。{soil_values}。区域外は{NOT_ASSESSED_LABEL.ja}",
        styled_by=("symbol", "support"),
        categories=_zone_categories(with_support=all(zone.support for zone in zones)),
    )


def _zone_categories(with_support: bool) -> dict[str, Category]:
    """Return a category for each level and basis and, if the zones are split by support, for each support."""
    categories = {}
    for basis, level in product((20, 10), reversed(Level)):
        label = zone_label(level, basis).ja
        if not with_support:
            categories[f"{level}{basis}"] = Category(label, styles.zone_style(level, basis))
            continue
        for support in Support:
            style = styles.zone_style(level, basis, support)
            categories[f"{level}{basis}{support}"] = Category(f"{label}／{support.label.ja}", style)
    return categories


def tendency_table(areas: Mapping[int, BaseGeometry], about: MapMetadata) -> FeatureTable:
    """Return the tendency map as a table, with a row for the area of each class."""
    columns: dict[str, Column] = {
        "tendency": (int, list(areas)),
        "legend": (str, [TENDENCY_LABELS[tendency].ja for tendency in areas]),
        "legend_en": (str, [TENDENCY_LABELS[tendency].en for tendency in areas]),
        "method": (str, [_TENDENCY_METHOD.ja] * len(areas)),
        **_edition_columns(about, len(areas)),
    }
    categories = {}
    for tendency in TENDENCY_LABELS:
        categories[str(tendency)] = Category(_tendency_label(tendency).ja, styles.TENDENCIES[tendency])
    return FeatureTable(
        name="tendency",
        shapes=list(areas.values()),
        columns=columns,
        description=f"{_TENDENCY_METHOD.ja}、{about.date}。区域外は{NOT_ASSESSED_LABEL.ja}",
        styled_by=("tendency",),
        categories=categories,
    )


def _edition_columns(about: MapMetadata, row_count: int) -> dict[str, Column]:
    return {
        "date": (str, [about.date.isoformat()] * row_count),
        "edition": (int, [about.edition] * row_count),
    }


def legend_text(about: MapMetadata, with_tendency: bool) -> str:
    """Return the legend as plain text for a person to read, first in Japanese and then in English."""
    lines = _legend_lines(about, with_tendency)
    japanese = "\r\n".join(line.ja for line in lines)
    english = "\r\n".join(line.en for line in lines)
    return f"{japanese}\r\n\r\n{english}\r\n"


def _legend_lines(about: MapMetadata, with_tendency: bool) -> list[Text]:
    lines = [RISK_MAP_TITLE]
    if about.is_demo:
        lines.append(Text("デモ（架空の町）", "Demo: an invented town"))
    lines += [
        Text(f"第{about.edition}版（{about.date} 時点）", f"Edition {about.edition}, with the data of {about.date}"),
        about.scenario.method.full_name(),
        about.scenario.earthquake(),
        about.book.defaults_statement(),
        Text("座標系: JGD2011 緯度経度（EPSG:6668）", "Coordinates: JGD2011 degrees (EPSG:6668)"),
    ]
    for basis in (20, 10):
        lines += [zone_label(level, basis) for level in reversed(Level)]
    for support in Support:
        lines.append(Text(f"support {support}: {support.label.ja}", f"support {support}: {support.label.en}"))
    out_of_range = Text(
        f"判定に使える調査地点が {about.range_m} m 以内にない場所: {NOT_ASSESSED_LABEL.ja}",
        f"No usable boring within {about.range_m} m: {NOT_ASSESSED_LABEL.en}",
    )
    lines.append(out_of_range)
    if with_tendency:
        lines.append(_TENDENCY_METHOD)
        lines += [_tendency_label(tendency) for tendency in TENDENCY_LABELS]
    return lines
