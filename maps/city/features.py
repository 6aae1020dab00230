"""A table and the user's choice of columns, as the features of one kind of layer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from ekijoka import numbers
from ekijoka.mesh_codes import square_of
from ekijoka.positions import in_japan
from ekijoka.problems import Refusal
from ekijoka.text import Text, excerpt, joined, verbatim
from maps.city import landforms
from maps.city.coordinate_systems import in_degrees
from maps.city.gis_files import Table
from maps.city.layer_kinds import Kind, Role
from maps.zoning.polygons import polygons_in

_BARE_SLOPE = 0.1  # on a fan or a valley floor, a larger number is more likely per cent or degrees
_WITHHELD = ("x", "*", "…", "...", "秘匿")  # the census's marks for a count that it does not give


class Feature(NamedTuple):
    shape: BaseGeometry  # in degrees
    name: str = ""  # of the district, town or landform
    population: int | None = None
    households: int | None = None
    avs30: float | None = None  # m/s


@dataclass
class Choice:
    columns: dict[Role, str] = field(default_factory=dict)
    epsg: int | None = None  # None: as the file states
    only: tuple[str, str] | None = None  # a column, and the value of the rows to take


class Found(NamedTuple):
    features: list[Feature]
    left_out: Sequence[Text] = ()  # the places of rows that have no position at all


def features_of(table: Table, kind: Kind, choice: Choice) -> Found:
    """All of them or none: raises Refusal at the first that cannot be read."""
    crs = CRS(choice.epsg) if choice.epsg else table.crs
    if crs is None:
        raise Refusal("ファイルに座標系の記載がありません。", "The file does not state its coordinate system.")
    taken = [_Row(table, position, choice) for position in _taken(table, choice)]
    if not (rows := [row for row in taken if row.is_placed]):
        raise Refusal("位置の入っている行がありません。", "No row has a position.")
    features = []
    for row, shape in zip(rows, in_degrees(np.array([row.shape() for row in rows]), crs), strict=True):
        try:
            features.append(row.feature(kind, _checked(shape, kind)))
        except Refusal as refusal:
            raise refusal.at(table.place(row.position)) from None
    if kind is Kind.BOUNDARY:
        features = [Feature(polygons_in(shapely.union_all([feature.shape for feature in features])))]
    unplaced = (row for row in taken if not row.is_placed)
    return Found(features, [joined([table.place(row.position), verbatim(row.text(Role.NAME))]) for row in unplaced])


def _taken(table: Table, choice: Choice) -> list[int]:
    if not choice.only:
        return list(range(len(table.rows)))
    column, value = table.columns.index(choice.only[0]), numbers.plain(choice.only[1])
    if taken := [position for position, row in enumerate(table.rows) if numbers.plain(row[column]) == value]:
        return taken
    name, value = map(excerpt, choice.only)
    raise Refusal(f"列「{name}」が「{value}」の行はありません。", f'No row has "{value}" in the column "{name}".')


def _checked(shape: BaseGeometry | None, kind: Kind) -> BaseGeometry:
    if shape is None or shape.is_empty:
        raise Refusal("図形として読めません。", "Its shape cannot be read.")
    west, south, east, north = shape.bounds
    if not (in_japan(south, west) and in_japan(north, east)):
        raise Refusal(
            "日本国内の位置になりません。座標系の指定を確かめてください。",
            "It does not lie in Japan. Check the coordinate system.",
        )
    if kind is Kind.TOWNS:
        return shapely.make_valid(shape).representative_point()
    area = polygons_in(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    if area.is_empty:
        raise Refusal("面（ポリゴン）ではありません。", "It is not an area (a polygon).")
    return area


class _Row(NamedTuple):
    table: Table
    position: int
    choice: Choice

    def text(self, role: Role) -> str:
        column = self.choice.columns.get(role)
        return self.table.rows[self.position][self.table.columns.index(column)] if column else ""

    def placed(self, refusal: Refusal, role: Role) -> Refusal:
        return refusal.at(joined([self.table.place(self.position), verbatim(self.choice.columns.get(role, ""))]))

    def number(self, role: Role) -> float:
        try:
            return numbers.number(re.sub(r"(?<=\d),(?=\d{3}\b)", "", self.text(role)))
        except Refusal as refusal:
            raise self.placed(refusal, role) from None

    @property
    def is_placed(self) -> bool:
        if self.table.shapes is not None:
            return self.table.shapes[self.position] is not None
        return not all(numbers.is_blank(self.text(role)) for role in (Role.SHAPE, Role.NORTH, Role.EAST))

    def shape(self) -> Any:
        if self.table.shapes is not None:
            return self.table.shapes[self.position]
        if not self.choice.columns.get(Role.SHAPE):
            return shapely.Point(self.number(Role.EAST), self.number(Role.NORTH))
        try:
            return shapely.box(*square_of(self.text(Role.SHAPE)).bounds)
        except ValueError:
            return shapely.force_2d(shapely.from_wkt(self.text(Role.SHAPE), "ignore"))

    def feature(self, kind: Kind, shape: BaseGeometry) -> Feature:
        if kind is Kind.LANDFORMS:
            return Feature(shape, self.landform())
        if kind is Kind.ARTIFICIAL:
            return Feature(shape, landforms.artificial_name(self.text(Role.WORKS)))
        return Feature(shape, self.text(Role.NAME), self.whole(Role.POPULATION), self.whole(Role.HOUSEHOLDS))

    def whole(self, role: Role) -> int | None:
        if numbers.is_blank(self.text(role)) or numbers.plain(self.text(role)).lower() in _WITHHELD:
            return None
        if not 0 <= (count := self.number(role)) < 10**8:
            raise self.placed(Refusal(f"{count:g} は人口や世帯数になりません。", f"{count:g} is no count."), role)
        return round(count)

    def landform(self) -> str:
        """Other maps number their landforms too, so a number is J-SHIS's only in a column called JCODE."""
        written = self.text(Role.LANDFORM)
        if self.choice.columns.get(Role.LANDFORM, "").lower() == "jcode" and written.isdecimal():
            known = landforms.BY_JCODE.get(int(written))
            written = known.name.ja if known else written
        name = landforms.standard_name(written)
        return landforms.with_slope(name, self.slope()) if landforms.goes_by_slope(name) else name

    def slope(self) -> float | None:
        if numbers.is_blank(written := numbers.plain(self.text(Role.SLOPE))):
            return None
        if numbers.number_or_none(written) is not None and "%" in numbers.plain(self.choice.columns[Role.SLOPE]):
            written += "%"
        is_bare = numbers.number_or_none(written) is not None
        fraction = written.replace("%", "/100").replace("‰", "/1000") + "/1"
        found = [numbers.number_or_none(part) for part in fraction.split("/")[:2]]
        if found[0] is None or not found[1] or not 0 <= found[0] / found[1] < (_BARE_SLOPE if is_bare else 2):
            shown = excerpt(written)
            refusal = Refusal(
                f"「{shown}」を勾配として読めません。1/100、1%、0.01 の形で書いてください。",
                f'"{shown}" is not a slope. Write it as 1/100, 1% or 0.01.',
            )
            raise self.placed(refusal, Role.SLOPE)
        return found[0] / found[1]
