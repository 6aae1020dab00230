"""Turns a table, with the user's choice of its columns, into the features of one kind of layer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from ekijoka import numbers
from ekijoka.mesh_codes import parse_mesh_code
from ekijoka.positions import in_japan
from ekijoka.problems import InputError
from ekijoka.text import Text, excerpt, join_texts, untranslated
from maps.city import landforms
from maps.city.coordinate_systems import to_jgd2011
from maps.city.gis_table import Table
from maps.city.layer_kinds import ColumnRole, LayerKind
from maps.zoning.polygons import to_multipolygon

_MAX_SLOPE = 2
# On a fan or a valley floor, a greater number with no unit is more likely to be in per cent or in degrees.
_MAX_SLOPE_WITHOUT_UNIT = 0.1
_MAX_COUNT = 10**8  # of people or households
_WITHHELD_MARKS = ("x", "*", "…", "...", "秘匿")  # what the census writes for a count that it does not give
_THOUSANDS_SEPARATOR = r"(?<=\d),(?=\d{3}\b)"


class Feature(NamedTuple):
    """One shape of a city layer, with those attributes that its kind of layer has."""

    shape: BaseGeometry  # in JGD2011 degrees
    name: str = ""  # of the district, town or landform
    population: int | None = None
    households: int | None = None
    avs30: float | None = None  # the average shear-wave velocity of the top 30 m, in m/s


@dataclass
class ReadOptions:
    """How the user wants a table to be read."""

    columns: dict[ColumnRole, str] = field(default_factory=dict)  # the name of the column for each role
    epsg: int | None = None  # None takes the coordinate system that the file states
    only: tuple[str, str] | None = None  # a column and a value: only the rows that have that value are read


class LayerContent(NamedTuple):
    """What was read from a layer's file."""

    features: list[Feature]
    left_out: Sequence[Text] = ()  # where in the file the rows are that have no position at all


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

    shapes = to_jgd2011(np.array([row.read_shape() for row in rows]), crs)
    features = []
    for row, shape in zip(rows, shapes, strict=True):
        try:
            features.append(row.read_feature(kind, _clean_shape(shape, kind)))
        except InputError as refusal:
            raise refusal.with_place(row.location) from None

    if kind is LayerKind.BOUNDARY:
        whole_city = shapely.union_all([feature.shape for feature in features])
        features = [Feature(to_multipolygon(whole_city))]
    return LayerContent(features, left_out)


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


def _clean_shape(shape: BaseGeometry | None, kind: LayerKind) -> BaseGeometry:
    """Return a point for a town, and a valid area for any other kind. Raise InputError if the shape cannot give one."""
    if shape is None or shape.is_empty:
        raise InputError("図形として読めません。", "Its shape cannot be read.")
    west, south, east, north = shape.bounds
    if not (in_japan(south, west) and in_japan(north, east)):
        raise InputError(
            "日本国内の位置になりません。座標系の指定を確かめてください。",
            "It does not lie in Japan. Check the coordinate system.",
        )
    if kind is LayerKind.TOWNS:
        return shapely.make_valid(shape).representative_point()
    area = to_multipolygon(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    if area.is_empty:
        raise InputError("面（ポリゴン）ではありません。", "It is not an area (a polygon).")
    return area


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
            return Feature(shape, name=landforms.artificial_name(self.text(ColumnRole.WORKS)))
        return Feature(
            shape,
            name=self.text(ColumnRole.NAME),
            population=self.read_count(ColumnRole.POPULATION),
            households=self.read_count(ColumnRole.HOUSEHOLDS),
        )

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

    def read_landform(self) -> str:
        """Return the landform's standard name, which says so if it is a steep fan or valley floor."""
        text = self.text(ColumnRole.LANDFORM)
        # Other maps number their landforms too, so a number is taken as J-SHIS's only in a column called JCODE.
        is_jcode = self.column_name(ColumnRole.LANDFORM).lower() == "jcode" and text.isdecimal()
        if is_jcode and int(text) in landforms.BY_JCODE:
            text = landforms.BY_JCODE[int(text)].name.ja
        name = landforms.standard_name(text)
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
