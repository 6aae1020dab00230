"""The legends of the printed maps, each of which is added to a column."""

from collections.abc import Sequence

import numpy as np
import shapely

from ekijoka.figures.scene import INK
from ekijoka.text import Text, join_texts, untranslated
from evaluation.engine.ranks import Level, Rank
from maps.city.landforms import TENDENCY_LABELS
from maps.city.overlays import RoadKind
from maps.drawing import styles
from maps.drawing.rank_key import draw_rank_key
from maps.drawing.styles import AreaStyle, Symbol, to_hex
from maps.exports.feature_tables import NOT_ASSESSED_LABEL
from maps.printing import lines, map_panel, themes
from maps.printing.column import Column, split_into_columns
from maps.printing.content import Geography, PrintContent
from maps.printing.paper import BASELINE_DROP, Box, Paper
from maps.printing.viewport import Viewport
from maps.zoning.support import NEAR_M, Support

_SIZE = 3.0
_SMALL_SIZE = 2.6
_SYMBOL_RADIUS = 1.6
_RANK_KEY_WIDTH = 66
_MAX_EARTHQUAKES = 3

_ROAD_LABELS = {
    RoadKind.RIVER: Text("河川", "River"),
    RoadKind.ROAD: Text("道路", "Road"),
    RoadKind.MAIN_ROAD: Text("主要道路", "Main road"),
    RoadKind.RAILWAY: Text("鉄道", "Railway"),
}
_FAR_SUPPORT = Text(
    f"点模様: {Support.FAR.label.ja}（{NEAR_M} m 以内に使える調査がありません）",
    f"Dotted: {Support.FAR.label.en.lower()} (no usable one within {NEAR_M} m)",
)


def add_risk_legends(column: Column, content: PrintContent) -> None:
    """Add the legend of the risk map, and that of PL10 in a box of its own if the map has any."""
    _add_basis_20_legend(column, content)
    if any(zone.basis == 10 for zone in content.zones) or any(each.basis == 10 for each in content.boreholes):
        _add_basis_10_legend(column, content)


def _add_basis_20_legend(column: Column, content: PrintContent) -> None:
    method = content.about.scenario.method
    name = method.short_name()
    with column.boxed(Text(f"宅地の液状化危険度（{name.ja}）", f"Risk to homes ({name.en})")) as box:
        _add_zones(box, content, basis=20)
        _add_area(box, themes.NOT_ASSESSED, NOT_ASSESSED_LABEL, _SMALL_SIZE)
        box.skip(1)
        box.add_paragraph(Text("調査地点（ボーリング）の5つのランク", "The five ranks of a boring"), _SIZE)
        box.add_figure(draw_rank_key(method, 20, box.paper.language), margin=(box.width - _RANK_KEY_WIDTH) / 2)
        box.skip(0.5)
        if any(borehole.water_assumed for borehole in content.boreholes):
            words = Text("破線の縁: 地下水位を仮定した地点", "Broken outline: water level assumed")
            _add_symbol(box, styles.rank_symbol(Rank.B1, water_assumed=True), words)
        if any(borehole.doubted for borehole in content.boreholes):
            words = Text("A の判定に疑義がある地点", "A boring whose rank of A is in doubt")
            _add_symbol(box, styles.rank_symbol(Rank.A, doubted=True), words)


def _add_basis_10_legend(column: Column, content: PrintContent) -> None:
    with column.boxed(Text("PL10（深さ10m程度までの調査）", "PL10 (surveys of about 10 m)")) as box:
        _add_zones(box, content, basis=10)
        box.skip(0.5)
        _add_rank_row(box, basis=10)
        name = content.about.scenario.method.short_name(basis=10)
        caveat = Text(
            f"斜線と白抜きの記号は{name.ja}によります。深い地盤を考慮しておらず、確からしさは劣ります。",
            f"Hatching and open symbols are by the {name.en}. Deeper ground is not counted, so they are less certain.",
        )
        box.add_paragraph(caveat, _SMALL_SIZE, max_height=8)


def _add_zones(column: Column, content: PrintContent, basis: int) -> None:
    for level in reversed(Level):
        words = Text(f"{level}　{level.meaning.ja}", f"{level}: {level.meaning.en}")
        _add_area(column, themes.zone_style(level, basis), words, _SIZE)
    if any(zone.support is Support.FAR for zone in content.zones):
        words = _FAR_SUPPORT if basis == 20 else Support.FAR.label
        far_styles = [themes.zone_style(level, basis, Support.FAR) for level in reversed(Level)]
        _paint_swatch(column.paper, column.add_legend_entry(words, _SMALL_SIZE), far_styles)


def _add_rank_row(column: Column, basis: int) -> None:
    """Add the symbols of all five ranks side by side."""
    for rank, cell in zip(reversed(Rank), split_into_columns(column.take(5), len(Rank), gutter=0), strict=True):
        _, y = cell.centre
        column.paper.draw_symbol(styles.rank_symbol(rank, basis), cell.left + 3, y, _SYMBOL_RADIUS)
        column.paper.write(cell.left + 6.2, y - _SIZE * BASELINE_DROP, rank, _SIZE)
    column.skip(0.5)


def add_tendency_legend(column: Column, content: PrintContent) -> None:
    """Add the classes of the tendency map, each with the names of the city's landforms in it."""
    comma = column.paper.localise(Text("、", ", "))
    for tendency, meaning in TENDENCY_LABELS.items():
        words = f"{tendency}　{column.paper.localise(meaning)}"
        landform_names = content.landforms.get(tendency)
        if landform_names:
            words += f": {comma.join(landform_names)}"
        _add_area(column, styles.TENDENCIES[tendency], words, _SIZE)
    _add_area(column, themes.NOT_ASSESSED, NOT_ASSESSED_LABEL, _SIZE)


def add_geography_legend(column: Column, ground: Geography, viewport: Viewport) -> None:
    """Add what a map shows besides its theme: past liquefaction, shelters, roads and boundaries."""
    if ground.history:
        swatch = column.add_legend_entry(_describe_history(ground), _SMALL_SIZE)
        symbol_part, area_part = split_into_columns(swatch, 2, gutter=0.5)
        column.paper.draw_symbol(styles.HISTORY, *symbol_part.centre, _SYMBOL_RADIUS)
        lines.HISTORY.draw(column.paper, np.array([shapely.box(*area_part.grown(-0.6))]), thickness=0.7)
    if ground.shelters:
        _add_symbol(column, styles.SHELTER, Text("避難場所", "Shelter"))

    entries = [(lines.ROADS[kind], _ROAD_LABELS[kind]) for kind in map_panel.list_road_kinds(ground, viewport)]
    if map_panel.shows_districts(ground, viewport):
        entries.append((lines.DISTRICT, Text("地区の境界", "District")))
    for start in range(0, len(entries), 2):
        halves = split_into_columns(column.take(4.6), 2, gutter=0)
        for half, (style, words) in zip(halves, entries[start : start + 2], strict=False):
            _add_line(Column.filling(column.paper, half), style, words)
    if ground.boundary:
        _add_line(
            column,
            lines.BOUNDARY,
            Text("市町村の境界（外側は対象外です）", "City limits (nothing outside is assessed)"),
        )


def _describe_history(ground: Geography) -> Text:
    """Return the legend's words for past liquefaction, with the names of its earthquakes if there is room for all."""
    words = Text("過去に液状化した場所", "Where the ground has liquefied before")
    names = sorted({place.name for place in ground.history})
    if not all(names) or len(names) > _MAX_EARTHQUAKES:
        return words
    listed = join_texts(untranslated(name) for name in names)
    return Text(f"{words.ja}（{listed.ja}）", f"{words.en} ({listed.en})")


def _add_area(column: Column, style: AreaStyle, words: Text | str, size: float) -> None:
    swatch = column.add_legend_entry(words, size)
    _paint_swatch(column.paper, swatch, [style])
    if style.outline:
        width = style.outline_width * themes.OUTLINE_MM_PER_PX
        column.paper.draw(column.paper.rectangle(swatch), stroke=to_hex(style.outline), width=width)


def _paint_swatch(paper: Paper, swatch: Box, side_by_side: Sequence[AreaStyle]) -> None:
    for style, part in zip(side_by_side, split_into_columns(swatch, len(side_by_side), gutter=0), strict=True):
        paper.paint(paper.rectangle(part), style, swatch)
    paper.draw(paper.rectangle(swatch), stroke=INK, width=0.08)


def _add_symbol(column: Column, symbol: Symbol, words: Text) -> None:
    swatch = column.add_legend_entry(words, _SMALL_SIZE)
    column.paper.draw_symbol(symbol, *swatch.centre, _SYMBOL_RADIUS)


def _add_line(column: Column, style: lines.LineStyle, words: Text) -> None:
    swatch = column.add_legend_entry(words, _SMALL_SIZE)
    _, y = swatch.centre
    style.draw(column.paper, np.array([shapely.LineString([(swatch.left, y), (swatch.right, y)])]))
