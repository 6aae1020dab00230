"""Reads one XML file of 基盤地図情報 数値標高モデル into a grid."""

import io
import math
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from boreholes.readers import xml_document
from boreholes.readers.xml_document import Element
from ekijoka.arrays import Floats
from ekijoka.decoding import decode_start
from ekijoka.positions import in_japan
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt, untranslated
from maps.city.dem.grid import HIGHEST_M, LOWEST_M, Grid, Product
from maps.zoning import mesh

_NO_VALUE = -9999.0
_MAX_POINTS = 4_000_000  # the largest real files, of 1 m and of 10 m, have 843,750
# These differ by a few metres at most, which is nothing to a cell of 50 m.
_COORDINATE_SYSTEMS = ("fguuid:jgd2000.bl", "fguuid:jgd2011.bl", "fguuid:jgd2024.bl")
_POINT_ORDER = "+x-y"  # eastwards, and then southwards
_PRINTING_ERROR_CELLS = 0.01  # a corner this close to the edge of a cell is that edge, printed with few decimals

_LIST_START = re.compile(rb"<(?:\w+:)?tupleList\b[^<>]*(?<!/)>")
_PRODUCT_IN_NAME = re.compile(r"DEM(?:1A|5[ABC]|10[AB])(?=[^/]*\Z)", re.IGNORECASE)
_PRODUCT_BY_TYPE = {
    "1mメッシュ(標高)": Product.DEM1A,
    "5mメッシュ(標高)": Product.DEM5A,
    "5mメッシュ(数値地形)": Product.DEM5B,  # DEM5C says the same, so only its name tells it apart
    "10mメッシュ(火山標高)": Product.DEM10A,
    "10mメッシュ(標高)": Product.DEM10B,
}
_DATE = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")


class _PointList(NamedTuple):
    """The text of `tupleList`, which has a line such as `地表面,12.25` for each point."""

    text: bytes
    first_line: int  # in the file, counted from 1


def read_grid(source: str, content: bytes) -> Grid:
    """Return the grid of the file at the path `source`, or raise InputError with the place and the cause."""
    markup, point_list = _split_off_points(content)
    dem = _find_dem(xml_document.parse(markup, ProblemReport(source)))
    if point_list is None:
        raise _error_at("tupleList", "標高値の並びがありません。", "The list of heights is missing.")

    row_count, column_count = _read_shape(dem)
    lat_edges, lon_edges = _read_edges(dem, row_count, column_count)
    first_point = _read_first_point(dem, row_count, column_count)
    listed_m = _read_heights(point_list)

    # The points before the first listed one, and after the last, have no value.
    height_m = np.full(row_count * column_count, np.nan)
    room = height_m.size - first_point
    if listed_m.size > room:
        raise _error_at(
            "tupleList",
            f"標高値が {listed_m.size:,} 点あり、格子に入る {room:,} 点を超えています。",
            f"It lists {listed_m.size:,} heights, but the grid has room for {room:,}.",
        )
    height_m[first_point : first_point + listed_m.size] = np.where(listed_m == _NO_VALUE, np.nan, listed_m)
    return Grid(
        height_m=height_m.reshape(row_count, column_count),
        lat_edges=lat_edges,
        lon_edges=lon_edges,
        product=_read_product(source, dem),
        date=_read_date(dem),
    )


def _split_off_points(content: bytes) -> tuple[bytes, _PointList | None]:
    """Return the file with its points blanked out, and those points. They are too many for the XML parser.

    They need no decoding, since neither UTF-8 nor Shift_JIS has a comma, a "<" or a line end within a character.
    """
    start_tag = _LIST_START.search(content)
    if start_tag is None:
        return content, None
    start = start_tag.end()
    end = content.find(b"<", start)
    if end < 0:  # The file is cut off, which the XML parser will report.
        end = len(content)
    point_list = _PointList(content[start:end], first_line=content.count(b"\n", 0, start) + 1)
    blank_lines = b"\n" * point_list.text.count(b"\n")
    return content[:start] + blank_lines + content[end:], point_list


def _find_dem(root: Element) -> Element:
    dems = root.findall("DEM")
    if not dems:
        raise InputError(
            "数値標高モデルのファイルではありません（DEM 要素がありません）。",
            "This is not a file of the elevation model: it has no DEM element.",
        )
    point_lists = root.findall(".//tupleList")
    if len(dems) > 1 or len(point_lists) > 1:
        raise _error_at("DEM", "1つのファイルに複数の格子があります。", "The file holds more than one grid.")
    # Only the text up to the first markup was split off, so any that is left would be lost.
    if point_lists and (len(point_lists[0]) or (point_lists[0].text or "").strip()):
        raise _error_at("tupleList", "標高値以外のものが混じっています。", "It holds something besides heights.")
    return dems[0]


def _read_pair(dem: Element, path: str) -> tuple[float, float]:
    """Return the two numbers of the element at a path under the DEM."""
    text = xml_document.find_text(dem, f".//{path}")
    with suppress(ValueError):
        first, second = map(float, text.split())
        if math.isfinite(first) and math.isfinite(second):
            return first, second
    raise _error_at(
        path, f"数値が2つ必要ですが、「{excerpt(text)}」です。", f'It needs two numbers, but has "{excerpt(text)}".'
    )


def _read_column_and_row(dem: Element, path: str) -> tuple[int, int]:
    column, row = _read_pair(dem, path)
    if min(column, row) < 0 or not (column.is_integer() and row.is_integer()):
        raise _error_at(path, "列と行は 0 以上の整数です。", "A column and a row are whole numbers from 0.")
    return int(column), int(row)


def _read_shape(dem: Element) -> tuple[int, int]:
    """Return the number of rows and the number of columns."""
    if dem.find(".//GridEnvelope/low") is not None and _read_pair(dem, "GridEnvelope/low") != (0, 0):
        raise _error_at("GridEnvelope/low", "格子が 0 0 から始まっていません。", "The grid does not begin at 0 0.")
    last_column, last_row = _read_column_and_row(dem, "GridEnvelope/high")
    if (last_column + 1) * (last_row + 1) > _MAX_POINTS:
        raise _error_at(
            "GridEnvelope/high",
            f"格子の点数が上限（{_MAX_POINTS:,}）を超えています。",
            f"The grid is over the limit of {_MAX_POINTS:,} points.",
        )
    return last_row + 1, last_column + 1


def _read_edges(dem: Element, row_count: int, column_count: int) -> tuple[Floats, Floats]:
    """Return the latitudes of the rows' edges from the north, and the longitudes of the columns' from the west."""
    south, west = _read_pair(dem, "Envelope/lowerCorner")
    north, east = _read_pair(dem, "Envelope/upperCorner")
    _check_coordinate_system(dem)
    is_in_japan = in_japan(south, west) and in_japan(north, east)
    if not (is_in_japan and south < north and west < east):
        raise _error_at(
            "Envelope",
            "範囲が、日本国内の南西端と北東端（緯度、経度の順）になっていません。",
            "The corners are not a south-west and a north-east one in Japan, each with its latitude first.",
        )

    height_in_cells = (north - south) * mesh.ROWS_PER_DEGREE
    width_in_cells = (east - west) * mesh.COLUMNS_PER_DEGREE
    if max(height_in_cells - row_count, width_in_cells - column_count) > _PRINTING_ERROR_CELLS:
        raise _error_at(
            "GridEnvelope/high",
            "点の間隔が、地図のセル（約50 m）より粗くなっています。",
            "The points lie farther apart than the map's cells of about 50 m.",
        )
    lat_edges = np.linspace(_snap(north, mesh.ROWS_PER_DEGREE), _snap(south, mesh.ROWS_PER_DEGREE), row_count + 1)
    lon_edges = np.linspace(
        _snap(west, mesh.COLUMNS_PER_DEGREE), _snap(east, mesh.COLUMNS_PER_DEGREE), column_count + 1
    )
    return lat_edges, lon_edges


def _snap(degrees: float, cells_per_degree: int) -> float:
    """Return the edge of a cell if the angle is one but for its rounding, and otherwise the angle itself."""
    in_cells = degrees * cells_per_degree
    if abs(in_cells - round(in_cells)) < _PRINTING_ERROR_CELLS:
        return round(in_cells) / cells_per_degree
    return degrees


def _check_coordinate_system(dem: Element) -> None:
    for envelope in dem.iter("Envelope"):
        name = envelope.get("srsName", "")
        if name.lower() not in _COORDINATE_SYSTEMS:
            raise _error_at(
                "Envelope srsName",
                f"座標系「{excerpt(name)}」には対応していません。JGD2000、JGD2011、JGD2024 の緯度・経度を読めます。",
                f'The coordinate system "{excerpt(name)}" is not degrees of JGD2000, JGD2011 or JGD2024.',
            )


def _read_first_point(dem: Element, row_count: int, column_count: int) -> int:
    """Return the position in the grid of the first listed point, counted row by row from the north-west."""
    for rule in dem.iter("sequenceRule"):
        order = rule.get("order", _POINT_ORDER)
        if order.replace(" ", "") != _POINT_ORDER:
            raise _error_at(
                "sequenceRule",
                f"点の並び順「{excerpt(order)}」には対応していません。読めるのは {_POINT_ORDER} です。",
                f'The points are in the order "{excerpt(order)}", and only {_POINT_ORDER} can be read.',
            )
    if dem.find(".//startPoint") is None:
        return 0
    column, row = _read_column_and_row(dem, "startPoint")
    if column >= column_count or row >= row_count:
        raise _error_at("startPoint", "開始点が格子の外にあります。", "The first point lies outside the grid.")
    return row * column_count + column


def _read_heights(point_list: _PointList) -> Floats:
    """Return the listed heights in metres, with -9999 for no value."""
    text = point_list.text.strip()
    if not text:
        return np.zeros(0)
    with suppress(ValueError):
        height_m = np.loadtxt(io.BytesIO(text), delimiter=",", usecols=1, comments=None, encoding="latin-1", ndmin=1)
        is_possible = (height_m == _NO_VALUE) | ((height_m >= LOWEST_M) & (height_m <= HIGHEST_M))
        # Two points on one line would move every later point to the west.
        if is_possible.all() and height_m.size == text.count(b","):
            return height_m
    return _read_heights_one_by_one(point_list)


def _read_heights_one_by_one(point_list: _PointList) -> Floats:
    """Return the heights however they are spaced, or refuse the first that is wrong. This is several times slower."""
    heights_m = []
    for line_number, line in enumerate(io.BytesIO(point_list.text), start=point_list.first_line):
        for point in line.split():
            heights_m.append(_read_point(point, line_number))
    return np.array(heights_m)


def _read_point(point: bytes, line_number: int) -> float:
    with suppress(ValueError):
        _kind, number = point.split(b",")
        height_m = float(number)
        if height_m == _NO_VALUE or LOWEST_M <= height_m <= HIGHEST_M:
            return height_m
    quoted = excerpt(decode_start(point))
    raise InputError(
        f"「{quoted}」は「種別,標高」の形でないか、あり得ない標高です。",
        f'"{quoted}" is not a kind of point and a possible height, with a comma between them.',
        Text(f"{line_number}行目 tupleList", f"line {line_number}, tupleList"),
    )


def _read_product(source: str, dem: Element) -> Product:
    """Return the product that the file's name gives, or else its `type`."""
    in_name = _PRODUCT_IN_NAME.search(source)
    if in_name:
        return Product[in_name[0].upper()]
    type_name = unicodedata.normalize("NFKC", xml_document.find_text(dem, "type"))
    return _PRODUCT_BY_TYPE.get(type_name, Product.DEM)


def _read_date(dem: Element) -> int:
    """Return the day on which the data was made as YYYYMMDD, or 0 if the file does not say."""
    date = _DATE.match(xml_document.find_text(dem, "devDate/timePosition"))
    if date is None:
        return 0
    return int("".join(date.groups()))


def _error_at(tag: str, ja: str, en: str) -> InputError:
    return InputError(ja, en, untranslated(tag))
