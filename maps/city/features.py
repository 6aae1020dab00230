"""Turns a table, with the user's choice of its columns, into the features of one kind of layer."""

import re
from dataclasses import dataclass, field

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from ekijoka import numbers
from ekijoka.mesh_codes import parse_mesh_code
from ekijoka.problems import InputError
from ekijoka.text import Text, excerpt, join_texts, untranslated
from maps.city import landforms, road_kinds
from maps.city.coordinate_systems import to_jgd2011
from maps.city.gis_table import Table
from maps.city.layer_content import Feature, LayerContent, Omission, OmittedShape
from maps.city.layer_kinds import BASE_MAP_KINDS, ColumnRole, LayerKind, ShapeType
from maps.city.overlays import RoadKind
from maps.city.shapes import clean_shape
from maps.zoning.polygons import to_multipolygon

_MAX_SLOPE = 2
# On a fan or a valley floor, a greater number with no unit is more likely to be in per cent or in degrees.
_MAX_SLOPE_WITHOUT_UNIT = 0.1
_MAX_COUNT = 10**8  # of people or households
_WITHHELD_MARKS = ("x", "*", "…", "...", "秘匿")  # what the census writes for a count that it does not give
_THOUSANDS_SEPARATOR = r"(?<=\d),(?=\d{3}\b)"
# How lists of shelters say whether a place is for a kind of disaster. △ means only in some cases, so it is a no.
_YES_MARKS = ("1", "○", "〇", "◯", "◎", "●", "true", "yes", "可", "有", "あり", "指定", "対象")
_NO_MARKS = ("0", "×", "✕", "x", "△", "false", "no", "否", "不可", "無", "なし", "対象外")


@dataclass
class ReadOptions:
    """How the user wants a table to be read."""

    columns: dict[ColumnRole, str] = field(default_factory=dict)  # the name of the column for each role
    epsg: int | None = None  # None takes the coordinate system that the file states
    only: tuple[str, str] | None = None  # a column and a value: only the rows that have that value are read


def read_features(table: Table, kind: LayerKind, choice: ReadOptions) -> LayerContent:
    """Read the table's rows as features. The rows of a boundary are merged into one feature.

    A layer is read whole or not at all, so the first row that cannot be read raises InputError. A row that has no
    position at all is only left out.
    """
    crs = CRS(choice.epsg) if choice.epsg else table.crs
    if crs is None:
        raise InputError("ファイルに座標系の記載がありません。", "The file does not state its coordinate system.")

    rows = []
    left_out = []
    for row_index in _select_rows(table, choice):
        row = _RowReader(table, row_index, choice)
        if row.has_position():
            rows.append(row)
        else:
            left_out.append(join_texts([row.location, untranslated(row.text(ColumnRole.NAME))]))
    if not rows:
        raise InputError("位置の入っている行がありません。", "No row has a position.")

    features, omitted = _read_rows(rows, kind, crs)
    if kind is LayerKind.BOUNDARY:
        whole_city = shapely.union_all([feature.shape for feature in features])
        features = [Feature(to_multipolygon(whole_city))]
    if kind is LayerKind.LANDFORMS:
        features = landforms.name_hollows_in_dunes(features)
    return LayerContent(features, left_out, omitted)


def _read_rows(rows: list["_RowReader"], kind: LayerKind, crs: CRS) -> tuple[list[Feature], list[OmittedShape]]:
    shapes = to_jgd2011(np.array([row.read_shape() for row in rows]), crs)
    features = []
    omitted = []
    for row, shape in zip(rows, shapes, strict=True):
        try:
            feature = row.read_feature(kind, clean_shape(shape, kind))
        except InputError as refusal:
            raise refusal.with_place(row.location) from None
        if reason := row.find_omission(kind, feature.shape):
            omitted.append(OmittedShape(feature.shape, reason))
        else:
            features.append(feature)
    return features, omitted


def list_roles(table: Table, kind: LayerKind) -> dict[ColumnRole, bool]:
    """Return the roles for which a column of this table is chosen, each with whether it is required."""
    roles = kind.roles
    # A list that says which places are for earthquakes must not be read as if all of them were.
    if kind is LayerKind.SHELTERS and ColumnRole.FOR_EARTHQUAKES.guess(table.columns):
        roles[ColumnRole.FOR_EARTHQUAKES] = True
    if table.shapes is not None:
        return roles
    if _gives_coordinates(table, kind):
        return roles | {ColumnRole.NORTH: True, ColumnRole.EAST: True}
    return roles | {ColumnRole.SHAPE: True}


def _gives_coordinates(table: Table, kind: LayerKind) -> bool:
    """Return whether a plain table holds its shapes as two coordinates, and not as WKT or mesh codes."""
    shape_column = ColumnRole.SHAPE.guess(table.columns).lower()
    if kind.shape_type is ShapeType.POINT:
        return shape_column != "wkt"
    if kind.shape_type is ShapeType.ANY:
        has_coordinates = bool(ColumnRole.NORTH.guess(table.columns))
        return not shape_column or (has_coordinates and shape_column not in ("wkt", "geometry"))
    return False


def guess_options(table: Table, kind: LayerKind) -> ReadOptions:
    """Return the options that take the column with the most usual name for each role, and every row."""
    return ReadOptions({role: role.guess(table.columns) for role in list_roles(table, kind)})


def _select_rows(table: Table, choice: ReadOptions) -> list[int]:
    """Return the indices of the rows that pass the user's filter. Raise InputError if none does."""
    if not choice.only:
        return list(range(len(table.rows)))
    column_name, value = choice.only
    column = table.columns.index(column_name)
    wanted = numbers.normalise_text(value)
    selected = [index for index, row in enumerate(table.rows) if numbers.normalise_text(row[column]) == wanted]
    if not selected:
        column_name = excerpt(column_name)
        value = excerpt(value)
        raise InputError(
            f"列「{column_name}」が「{value}」の行はありません。",
            f'No row has "{value}" in the column "{column_name}".',
        )
    return selected


@dataclass
class _RowReader:
    """Reads the values of one row, each from the column that the user chose for its role."""

    table: Table
    row_index: int
    choice: ReadOptions

    @property
    def location(self) -> Text:
        """Where the row is in the file, for a message."""
        return self.table.locate(self.row_index)

    def column_name(self, role: ColumnRole) -> str:
        return self.choice.columns.get(role, "")

    def cell_location(self, role: ColumnRole) -> Text:
        return join_texts([self.location, untranslated(self.column_name(role))])

    def text(self, role: ColumnRole) -> str:
        """Return the cell's text, which is blank if no column was chosen for the role."""
        column_name = self.column_name(role)
        if not column_name:
            return ""
        cells = self.table.rows[self.row_index]
        return cells[self.table.columns.index(column_name)]

    def has_position(self) -> bool:
        if self.table.shapes is not None:
            return self.table.shapes[self.row_index] is not None
        return not all(
            numbers.is_blank(self.text(role)) for role in (ColumnRole.SHAPE, ColumnRole.NORTH, ColumnRole.EAST)
        )

    def read_shape(self) -> BaseGeometry | None:
        """Return the row's shape in the file's own coordinates, or None if it cannot be read.

        A plain table gives it as two coordinates, as a mesh code, or as WKT.
        """
        if self.table.shapes is not None:
            shape: BaseGeometry = self.table.shapes[self.row_index]
            return shape
        if not self.column_name(ColumnRole.SHAPE):
            return shapely.Point(self.read_number(ColumnRole.EAST), self.read_number(ColumnRole.NORTH))
        text = self.text(ColumnRole.SHAPE)
        try:
            return shapely.box(*parse_mesh_code(text).bounds)
        except ValueError:  # it is not a mesh code
            return shapely.force_2d(shapely.from_wkt(text, on_invalid="ignore"))

    def read_feature(self, kind: LayerKind, shape: BaseGeometry) -> Feature:
        if kind is LayerKind.LANDFORMS:
            return Feature(shape, name=self.read_landform())
        if kind is LayerKind.ARTIFICIAL:
            return Feature(shape, name=landforms.artificial_name(self.read_landform_name(ColumnRole.WORKS)))
        if kind is LayerKind.HISTORY:
            return Feature(shape, name=self.text(ColumnRole.EARTHQUAKE))
        if kind in BASE_MAP_KINDS:
            return Feature(shape, name=self.read_road_kind(kind).value)
        return Feature(
            shape,
            name=self.text(ColumnRole.NAME),
            population=self.read_count(ColumnRole.POPULATION),
            households=self.read_count(ColumnRole.HOUSEHOLDS),
        )

    def find_omission(self, kind: LayerKind, shape: BaseGeometry) -> Omission | None:
        """Return why the row is no part of a layer of this kind, or None if it is."""
        if kind is LayerKind.SHELTERS and not self.is_for_earthquakes():
            return Omission.NOT_FOR_EARTHQUAKES
        if kind.shape_type is ShapeType.LINE and shapely.get_dimensions(shape) == 0:
            return Omission.POINT
        return None

    def is_for_earthquakes(self) -> bool:
        """Return whether a shelter is designated for earthquakes. In a list that does not say, all are."""
        if not self.column_name(ColumnRole.FOR_EARTHQUAKES):
            return True
        text = self.text(ColumnRole.FOR_EARTHQUAKES)
        mark = numbers.normalise_text(text).lower()
        if mark in _YES_MARKS:
            return True
        if numbers.is_blank(mark) or mark in _NO_MARKS:
            return False
        text = excerpt(text)
        refusal = InputError(
            f"「{text}」では、地震の指定の有無が分かりません。指定があれば 1、なければ空欄にしてください。",
            f'"{text}" does not say whether it is for earthquakes. Write 1 if it is, and nothing if it is not.',
        )
        raise refusal.with_place(self.cell_location(ColumnRole.FOR_EARTHQUAKES))

    def read_road_kind(self, kind: LayerKind) -> RoadKind:
        if kind is LayerKind.RAILWAYS:
            return RoadKind.RAILWAY
        if kind is LayerKind.RIVERS:
            return RoadKind.RIVER
        return road_kinds.classify(self.text(ColumnRole.ROAD_KIND), self.column_name(ColumnRole.ROAD_KIND))

    def read_number(self, role: ColumnRole) -> float:
        text = re.sub(_THOUSANDS_SEPARATOR, "", self.text(role))
        try:
            return numbers.parse_number(text)
        except InputError as refusal:
            raise refusal.with_place(self.cell_location(role)) from None

    def read_count(self, role: ColumnRole) -> int | None:
        """Return a number of people or households, or None if it is blank or withheld."""
        text = self.text(role)
        if numbers.is_blank(text) or numbers.normalise_text(text).lower() in _WITHHELD_MARKS:
            return None
        count = self.read_number(role)
        if not 0 <= count < _MAX_COUNT:
            refusal = InputError(f"{count:g} は人口や世帯数になりません。", f"{count:g} is no count.")
            raise refusal.with_place(self.cell_location(role))
        return round(count)

    def read_landform_name(self, role: ColumnRole) -> str:
        return landforms.decode(self.text(role), self.column_name(role))

    def read_landform(self) -> str:
        """Return the landform's standard name, which says so if it is a steep fan or valley floor."""
        name = landforms.standard_name(self.read_landform_name(ColumnRole.LANDFORM))
        if landforms.depends_on_slope(name):
            return landforms.name_with_slope(name, self.read_slope())
        return name

    def read_slope(self) -> float | None:
        """Return the slope as rise over run, or None if it is blank."""
        text = numbers.normalise_text(self.text(ColumnRole.SLOPE))
        if numbers.is_blank(text):
            return None
        header_says_percent = "%" in numbers.normalise_text(self.column_name(ColumnRole.SLOPE))
        if header_says_percent and numbers.parse_number_or_none(text) is not None:
            text += "%"
        slope = _parse_slope(text)
        if slope is None:
            text = excerpt(text)
            refusal = InputError(
                f"「{text}」を勾配として読めません。1/100、1%、0.01 の形で書いてください。",
                f'"{text}" is not a slope. Write it as 1/100, 1% or 0.01.',
            )
            raise refusal.with_place(self.cell_location(ColumnRole.SLOPE))
        return slope


def _parse_slope(text: str) -> float | None:
    """Return a slope as rise over run, or None if it cannot be read or is too steep to be believed.

    >>> [_parse_slope(text) for text in ("1/100", "1%", "10‰", "0.01", "0.5")]
    [0.01, 0.01, 0.01, 0.01, None]
    """
    # Every form is made a fraction. The added "/1" is the denominator of one that has no other.
    fraction = text.replace("%", "/100").replace("‰", "/1000") + "/1"
    numerator, denominator, *_ = fraction.split("/")
    rise = numbers.parse_number_or_none(numerator)
    run = numbers.parse_number_or_none(denominator)
    if rise is None or not run:
        return None
    slope = rise / run
    has_unit = numbers.parse_number_or_none(text) is None
    limit = _MAX_SLOPE if has_unit else _MAX_SLOPE_WITHOUT_UNIT
    if 0 <= slope < limit:
        return slope
    return None
