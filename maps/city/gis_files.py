"""GeoJSON, zipped Shapefiles, GeoPackages and tables, each as rows of text with their shapes."""

import io
import json
import re
import struct
import tempfile
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import CRS
from pyproj.exceptions import CRSError

from boreholes.readers.table.sheets import sheets
from ekijoka import limits
from ekijoka.archives import ZIP_DAMAGE, entry_name, is_litter, suffix_of
from ekijoka.decoding import decode, decode_start
from ekijoka.positions import JGD2011
from ekijoka.problems import Refusal
from ekijoka.text import Text
from maps.city.coordinate_systems import Shapes

FILE_BYTES = 100 * limits.MB
_UNPACKED_BYTES = 3 * FILE_BYTES
_SHAPEFILE_MAGIC, _SQLITE_MAGIC = b"\x00\x00\x27\x0a", b"SQLite format 3\x00"


@dataclass
class Table:
    name: str
    columns: list[str]
    rows: list[list[str]]
    shapes: Shapes | None = None  # None for a plain table
    crs: CRS | None = None  # as the file states it
    row_numbers: list[int] | None = None

    def __post_init__(self) -> None:
        """A blank or repeated name gets its column's number, so that each can be chosen."""
        self.columns = [
            name if name and self.columns.count(name) == 1 else f"{name} ({number})".strip()
            for number, name in enumerate(self.columns, 1)
        ]

    def place(self, position: int) -> Text:
        if self.row_numbers:
            return Text(f"{self.row_numbers[position]}行目", f"row {self.row_numbers[position]}")
        return Text(f"{position + 1}番目の図形", f"feature {position + 1}")


def tables(name: str, content: bytes) -> list[Table]:
    """At least one, and none without rows. Raises Refusal."""
    if len(content) > FILE_BYTES:
        raise limits.too_large(FILE_BYTES, "地図ファイル", "a map file")
    is_zip = content.startswith(b"PK") and suffix_of(name) not in (".xlsx", ".xlsm")
    found = [table for table in (_zipped(content) if is_zip else _single(name, content)) if table.rows]
    if not found:
        raise Refusal(
            "図形も表も入っていません。GeoJSON、シェープファイルの ZIP、GeoPackage、CSV を読めます。",
            "This holds no shapes and no table. GeoJSON, zipped Shapefiles, GeoPackage and CSV are read.",
        )
    return found


def _single(name: str, content: bytes) -> Iterator[Table]:
    if content.startswith(_SHAPEFILE_MAGIC) or suffix_of(name) in (".dbf", ".shx", ".prj"):
        raise Refusal(
            "シェープファイルは、.shp、.shx、.dbf、.prj を1つの ZIP にまとめて取り込んでください。",
            "Put a Shapefile's .shp, .shx, .dbf and .prj into one zip.",
        )
    start = decode_start(content).lstrip()
    # GDAL goes by content, and some of its formats point at other files: it is handed only the two that we name.
    if content.startswith(_SQLITE_MAGIC) and content[68:70] == b"GP":
        yield from _by_gdal(name, {".gpkg": content})
    elif start.startswith(("{", "[")):
        yield _geojson(name, decode(content))
    elif not start.startswith("<"):
        yield from _plain(name, content)


def _zipped(content: bytes) -> Iterator[Table]:
    wanted = (".shp", ".shx", ".dbf", ".prj", ".gpkg", ".geojson", ".json", ".csv")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = {entry_name(entry): entry for entry in archive.infolist()}
            names = [name for name in sorted(entries) if suffix_of(name) in wanted and not is_litter(name)]
            if sum(entries[name].file_size for name in names) > _UNPACKED_BYTES:
                raise limits.too_large(_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")
            files = {name: archive.read(entries[name]) for name in names}
    except (*ZIP_DAMAGE, RuntimeError) as error:
        raise Refusal(
            "ZIP が壊れているか、パスワードが付いています。", "The zip is damaged, or has a password."
        ) from error
    by_lower_name = {name.lower(): held for name, held in files.items()}
    for name, held in files.items():
        if suffix_of(name) == ".shp":
            parts = {suffix: by_lower_name.get(name[:-4].lower() + suffix) for suffix in wanted[:4]}
            if missing := ", ".join(suffix for suffix in wanted[:3] if not parts[suffix]):
                raise Refusal(f"{name} に対応する {missing} がありません。", f"{name} lacks its {missing}.")
            if not _is_whole(held, parts[".dbf"] or b""):
                raise _damaged(name)
            yield from _by_gdal(name, {suffix: part for suffix, part in parts.items() if part})
        elif suffix_of(name) in wanted[4:]:
            yield from _single(name, held)


def _damaged(name: str) -> Refusal:
    return Refusal(f"{name} が壊れているか、途中で切れています。", f"{name} is damaged or cut off.")


def _by_gdal(name: str, parts: dict[str, bytes]) -> Iterator[Table]:
    is_shapefile = ".shp" in parts
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for suffix, content in parts.items():
            Path(folder, f"layer{suffix}").write_bytes(content)
        path = Path(folder, "layer.shp" if is_shapefile else "layer.gpkg")
        try:
            for layer in (layer for layer, geometry_type in pyogrio.list_layers(path) if geometry_type):
                about, _, shapes, values = pyogrio.raw.read(
                    path, layer, "ISO-8859-1" if is_shapefile else None, force_2d=True, datetime_as_string=True
                )
                lines = [
                    list(about["fields"]),
                    *([_text(each[row]) for each in values] for row in range(len(shapes))),
                ]
                columns, *rows = _recoded(lines) if is_shapefile else lines
                crs = _crs(about["crs"])
                yield Table(
                    name if is_shapefile else layer,
                    columns,
                    rows,
                    _damage_kept(shapes, shapely.from_wkb(shapes, "fix")),
                    crs,
                )
        except (DataSourceError, DataLayerError, ValueError) as error:
            raise _damaged(name) from error


def _damage_kept(written: Iterable[Any], shapes: Any) -> Shapes:
    """A shape that is there but cannot be read becomes an empty one, so that it is refused rather than left out."""
    shapes[shapely.is_missing(shapes) & np.array([each is not None for each in written], bool)] = shapely.Point()
    return np.asarray(shapes)


def _is_whole(shp: bytes, dbf: bytes) -> bool:
    """By the sizes in their headers: GDAL reads what is there of a file that was cut off."""
    if len(shp) < 100 or len(dbf) < 32 or not shp.startswith(_SHAPEFILE_MAGIC):
        return False
    records, header_size, record_size = struct.unpack("<IHH", dbf[4:12])
    return len(shp) >= 2 * int.from_bytes(shp[24:28]) and len(dbf) >= header_size + records * record_size


def _recoded(lines: list[list[str]]) -> list[list[str]]:
    """By its bytes, since a Shapefile's word on its encoding is often missing or wrong."""
    raw = [[cell.encode("latin-1") for cell in line] for line in lines]
    sample = b"\n".join(islice((cell for line in raw for cell in line if not cell.isascii()), 5000))
    faults = sample.decode("utf-8", "replace").count("\ufffd")
    # A value may be cut off inside its last character.
    encoding = "utf-8" if faults <= len(sample) / 10 else "cp932"
    return [[cell.decode(encoding, "replace").rstrip("\ufffd").strip() for cell in line] for line in raw]


def _crs(stated: str | None) -> CRS | None:
    try:
        crs = CRS(stated) if stated else None
    except CRSError:
        return None
    return crs if crs and crs.geodetic_crs and not re.match("undefined|unknown", crs.name, re.I) else None


def _text(value: Any) -> str:
    if value is None or value != value:
        return ""
    text = f"{value:.15g}" if isinstance(value, float | np.floating) else str(value)
    return text.replace("\x00", "").encode(errors="replace").decode().strip(" \t\r\n")


def _geojson(name: str, text: str) -> Table:
    try:
        whole = json.loads(text)
        features = whole.get("features", [whole if whole["type"] == "Feature" else {"geometry": whole}])
        properties = [dict(feature.get("properties") or {}) for feature in features]
        written = [feature["geometry"] and json.dumps(feature["geometry"]) for feature in features]
        shapes = _damage_kept(written, shapely.from_geojson(np.array(written, dtype=object), "ignore"))
        stated = str((whole.get("crs") or {}).get("properties", {}).get("name", ""))
    except json.JSONDecodeError as error:
        place = Text(f"{error.lineno}行目 {error.colno}文字目", f"line {error.lineno}, character {error.colno}")
        raise _damaged(name).at(place) from error
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError) as error:
        raise Refusal("GeoJSON ではない JSON です。", "This JSON is not GeoJSON.") from error
    if code := re.search(r"EPSG:[\d.:]*?(\d{4,6})$", stated):
        crs = _crs(f"EPSG:{code[1]}")
    else:
        crs = CRS(JGD2011) if np.abs(shapely.get_coordinates(shapes)).max(initial=0) <= 180 else None
    columns = list(dict.fromkeys(column for each in properties for column in each))
    rows = [[_text(each.get(column)) for column in columns] for each in properties]
    return Table(name, list(map(_text, columns)), rows, shapely.force_2d(shapes), crs)


def _plain(name: str, content: bytes) -> Iterator[Table]:
    for sheet in sheets(content):
        if (header := next(sheet.rows, None)) is None:
            continue
        columns, rows = header.cells, list(sheet.rows)
        for row in rows:
            if any(row.cells[len(columns) :]):
                raise Refusal(
                    "見出しより列が多くなっています。1行目を見出しにし、カンマを含む値は引用符で囲んでください。",
                    "It has more columns than the header. The header comes first; a value with a comma needs quotes.",
                    Text(f"{row.number}行目", f"row {row.number}"),
                )
        padded = [(row.cells + [""] * len(columns))[: len(columns)] for row in rows]
        yield Table(sheet.name or name, columns, padded, row_numbers=[row.number for row in rows])
