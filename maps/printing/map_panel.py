"""Draws one map on the page: its theme, its streets, its symbols and its names."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.figures.scene import INK
from evaluation.engine.ranks import RANKS, Rank
from maps.city.overlays import RoadKind
from maps.drawing import styles
from maps.drawing.styles import Symbol, to_hex
from maps.printing import base_map, labels, lines
from maps.printing.content import Geography, RankedBorehole, Town
from maps.printing.labels import LabelPlacer
from maps.printing.paper import BASELINE_DROP, WHITE, Box, Paper
from maps.printing.themes import NOT_ASSESSED, OUTLINE_MM_PER_PX, Theme
from maps.printing.viewport import Viewport

_DISTRICTS_UP_TO_SCALE = 75_000  # from farther away, their lines would bury the zones
_SMALL_PATCH_MM2 = 25  # about what one name covers
_SYMBOL_REACH = 1.4  # how far a symbol extends from its middle, in radii


class _Sizes(NamedTuple):
    """How large things are drawn."""

    borehole_radius: float
    shelter_radius: float
    history_radius: float
    line_thickness: float  # a factor
    town_name: float
    name_gap: float  # between two names


_STREET_SIZES = _Sizes(
    borehole_radius=1.2, shelter_radius=1.5, history_radius=1.6, line_thickness=1, town_name=2.8, name_gap=0.4
)
_OVERVIEW_SIZES = _Sizes(
    borehole_radius=0.7, shelter_radius=0.6, history_radius=0.9, line_thickness=0.55, town_name=2.4, name_gap=3.5
)
_SHELTER_NAME_SIZE = 2.2


class MapPanel:
    """A map of the geography in a viewport."""

    def __init__(self, paper: Paper, viewport: Viewport, ground: Geography) -> None:
        self._paper = paper
        self._viewport = viewport
        self._ground = ground
        self._sizes = _OVERVIEW_SIZES if viewport.is_overview else _STREET_SIZES
        self._placer = LabelPlacer(viewport.box.grown(-0.5))

    def keep_clear(self, boxes: Sequence[Box]) -> None:
        """Write no name in these boxes, in which the caller will draw."""
        self._placer.reserve(boxes)

    def draw(self, theme: Theme, chosen: BaseGeometry | None = None, with_symbols: bool = True) -> None:
        """Draw the map with a theme. The rest of the city is shown as not assessed, and `chosen` is outlined."""
        frame = self._paper.rectangle(self._viewport.box)
        with self._paper.clipped_to(frame):
            self._draw_areas(theme)
            self._draw_streets()
            if self._ground.boundary:
                self._draw_city_limits(self._ground.boundary)
            if chosen:
                self._draw_lines(lines.CHOSEN_DISTRICT, [chosen])
            if with_symbols:
                self._draw_symbols(theme)
            self._write_town_names(theme, chosen)
            if with_symbols and not self._viewport.is_overview:
                self._write_shelter_names()
        self._paper.draw(frame, stroke=INK, width=0.3)

    def _draw_areas(self, theme: Theme) -> None:
        city = self._ground.boundary or shapely.box(*self._viewport.extent)
        for style, area in [(NOT_ASSESSED, city), *theme.fills]:
            parts = self._viewport.visible_parts([area])
            if len(parts):
                self._paper.paint(self._paper.outline(parts), style, Box(*shapely.total_bounds(parts)))
        for style, area in theme.outlines:
            assert style.outline
            width = style.outline_width * OUTLINE_MM_PER_PX
            self._draw_lines(lines.LineStyle([lines.Stroke(to_hex(style.outline), width)]), [area])

    def _draw_lines(self, style: lines.LineStyle, shapes: list[BaseGeometry]) -> None:
        style.draw(self._paper, self._viewport.visible_parts(shapes), self._sizes.line_thickness)

    def _draw_streets(self) -> None:
        """Draw the base map, or else the city's roads, or else its districts, by which readers find their way."""
        ground = self._ground
        if ground.base_map:
            self._paper.overprint(base_map.build_picture(ground.base_map, self._viewport), self._viewport.box)
            return
        roads = ground.roads.within(self._viewport.extent)
        for kind in list_road_kinds(ground, self._viewport):
            self._draw_lines(lines.ROADS[kind], [road.shape for road in roads if road.kind is kind])
        if shows_districts(ground, self._viewport):
            districts = ground.districts.within(self._viewport.extent)
            self._draw_lines(lines.DISTRICT, [district.shape for district in districts])

    def _draw_city_limits(self, boundary: BaseGeometry) -> None:
        """Fade the streets outside the city, and draw its boundary."""
        outside = shapely.box(*self._viewport.extent).difference(boundary)
        self._paper.draw(self._paper.outline(self._viewport.visible_parts([outside])), fill=WHITE, opacity=0.55)
        self._draw_lines(lines.BOUNDARY, [boundary])

    def _draw_symbols(self, theme: Theme) -> None:
        """Draw shelters, then boreholes with the most severe on top, and past liquefaction over them all."""
        extent = self._viewport.extent
        history = [self._to_point_if_small(place.shape) for place in self._ground.history.within(extent)]
        self._draw_lines(lines.HISTORY, [shape for shape in history if not isinstance(shape, shapely.Point)])

        for shelter in self._ground.shelters.within(extent):
            box = self._draw_symbol(styles.SHELTER, shelter.shape, self._sizes.shelter_radius)
            self._placer.reserve([box])
        self._draw_boreholes(theme.boreholes.within(extent))
        for shape in history:
            if isinstance(shape, shapely.Point):
                self._placer.reserve([self._draw_symbol(styles.HISTORY, shape, self._sizes.history_radius)])

    def _to_point_if_small(self, shape: BaseGeometry) -> BaseGeometry:
        """Return a point in place of a line or an area that would print smaller than the symbol of a point."""
        on_page = Box(*self._viewport.to_page(shape).bounds)
        if max(on_page.width, on_page.height) < 2 * self._sizes.history_radius:
            return shape.representative_point()
        return shape

    def _draw_boreholes(self, boreholes: list[RankedBorehole]) -> None:
        radius = self._sizes.borehole_radius
        uncoverable = []
        for borehole in order_for_drawing(boreholes, self._viewport, spacing=radius):
            symbol = styles.rank_symbol(
                borehole.rank, borehole.basis, water_assumed=borehole.water_assumed, doubted=borehole.doubted
            )
            box = self._draw_symbol(symbol, borehole.shape, radius)
            # On an overview, a city's centre would have no names at all if they had to avoid every borehole.
            if borehole.rank is Rank.C or not self._viewport.is_overview:
                uncoverable.append(box)
        self._placer.reserve(uncoverable)

    def _draw_symbol(self, symbol: Symbol, point: shapely.Point, radius: float) -> Box:
        """Draw a symbol, and return the box that it covers."""
        x, y = self._viewport.position_of(point)
        self._paper.draw_symbol(symbol, x, y, radius)
        return Box(x, y, x, y).grown(radius * _SYMBOL_REACH)

    def _write_town_names(self, theme: Theme, chosen: BaseGeometry | None) -> None:
        """Write the name of each town that has room for it."""
        towns = self._ground.towns.within(self._viewport.extent)
        if self._viewport.is_overview:
            towns = labels.merge_chome(towns)
        self._keep_worst_patches_clear(theme)
        if chosen:  # Its towns come first, so that they are the last to be crowded out.
            towns.sort(key=lambda town: not chosen.intersects(town.shape))
        for town in towns:
            self._write_town_name(town)

    def _keep_worst_patches_clear(self, theme: Theme) -> None:
        """Keep names off the patches of the most severe class that a name could hide."""
        if not theme.outlines:
            return
        _, worst = theme.outlines[-1]
        patches = self._viewport.visible_parts([worst])
        small_patches = patches[shapely.area(patches) < _SMALL_PATCH_MM2]
        self._placer.reserve(Box(*patch.bounds) for patch in small_patches)

    def _write_town_name(self, town: Town) -> None:
        size = self._sizes.town_name
        x, y = self._viewport.position_of(town.shape)
        candidates = labels.boxes_over(x, y, self._paper.text_width(town.name, size), size)
        box = self._placer.place(candidates, self._sizes.name_gap)
        if box:
            self._write_name(box, town.name, INK)

    def _write_shelter_names(self) -> None:
        clearance = self._sizes.shelter_radius * _SYMBOL_REACH + 0.1
        for shelter in self._ground.shelters.within(self._viewport.extent):
            x, y = self._viewport.position_of(shelter.shape)
            width = self._paper.text_width(shelter.name, _SHELTER_NAME_SIZE)
            candidates = labels.boxes_beside(x, y, width, _SHELTER_NAME_SIZE, clearance)
            box = self._placer.place(candidates, self._sizes.name_gap)
            if box:
                self._write_name(box, shelter.name, to_hex(styles.SHELTER.outline))

    def _write_name(self, box: Box, name: str, colour: str) -> None:
        _, middle = box.centre
        self._paper.write(box.left, middle - box.height * BASELINE_DROP, name, box.height, colour=colour, halo=WHITE)


def list_road_kinds(ground: Geography, viewport: Viewport) -> list[RoadKind]:
    """Return the kinds of the city's own roads that a map draws. An overview keeps to the main roads, if any."""
    if ground.base_map:
        return []
    kinds = {road.kind for road in ground.roads.within(viewport.extent)}
    if viewport.is_overview and RoadKind.MAIN_ROAD in kinds:
        kinds.discard(RoadKind.ROAD)
    return [kind for kind in lines.ROADS if kind in kinds]


def shows_districts(ground: Geography, viewport: Viewport) -> bool:
    """Return whether a map draws the districts. Among streets, their outlines would be taken for more streets."""
    if ground.base_map or not ground.districts or viewport.scale > _DISTRICTS_UP_TO_SCALE:
        return False
    return RoadKind.ROAD not in list_road_kinds(ground, viewport)


def order_for_drawing(boreholes: list[RankedBorehole], viewport: Viewport, spacing: float) -> list[RankedBorehole]:
    """Return the boreholes with the most severe last. Of those in one square of `spacing` mm, only it is kept."""
    mildest_first = sorted(
        boreholes, key=lambda borehole: (RANKS.index(borehole.rank), borehole.doubted, borehole.basis)
    )
    positions = shapely.get_coordinates(viewport.to_page(shapely.MultiPoint([each.shape for each in mildest_first])))
    squares = [tuple(square) for square in (positions // spacing).tolist()]
    last_in_square = {square: index for index, square in enumerate(squares)}
    return [mildest_first[index] for index in sorted(last_in_square.values())]
