"""Reads an uploaded map file into tables. It may be GeoJSON, a GeoPackage, a plain table, or a zip of such files.

A Shapefile is several files, so it is read only from a zip.
"""

import io
import zipfile
from collections.abc import Iterable, Iterator

from boreholes.readers.table.sheets import read_sheets
from ekijoka import limits
from ekijoka.archives import ZIP_ERRORS, entry_name, file_suffix, is_system_file
from ekijoka.decoding import decode, decode_start
from ekijoka.problems import InputError
from ekijoka.text import Text
from maps.city import gdal_files
from maps.city.geojson_files import read_geojson
from maps.city.gis_table import Table
from maps.city.layer_copies import ZippedTable, drop_copies

MAX_FILE_BYTES = 100 * limits.MB  # the largest file that is read
_MAX_UNPACKED_BYTES = 3 * MAX_FILE_BYTES
_SINGLE_FILE_SUFFIXES = (".gpkg", ".geojson", ".json", ".csv")  # of the files in a zip that are read on their own
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")  # a workbook is a zip too


def read_tables(name: str, content: bytes) -> list[Table]:
    """Return those of the file's tables that have rows.

    Raise InputError if there is none, or the file is unreadable.
    """
    if len(content) > MAX_FILE_BYTES:
        raise limits.too_large_error(MAX_FILE_BYTES, "地図ファイル", "a map file")
    is_zip = content.startswith(b"PK") and file_suffix(name) not in _WORKBOOK_SUFFIXES
    all_tables = _read_zip(content) if is_zip else _read_single_file(name, content)
    tables_with_rows = [table for table in all_tables if table.rows]
    if not tables_with_rows:
        raise InputError(
            "図形も表も入っていません。GeoJSON、シェープファイルの ZIP、GeoPackage、CSV を読めます。",
            "This holds no shapes and no table. GeoJSON, zipped Shapefiles, GeoPackage and CSV are read.",
        )
    return tables_with_rows


def _read_single_file(name: str, content: bytes) -> Iterator[Table]:
    """Yield the tables of a file, whose format is told by its content. XML yields none."""
    if gdal_files.is_shp(content) or file_suffix(name) in (".dbf", ".shx", ".prj"):
        raise InputError(
            "シェープファイルは、.shp、.shx、.dbf、.prj を1つの ZIP にまとめて取り込んでください。",
            "Put a Shapefile's .shp, .shx, .dbf and .prj into one zip.",
        )
    opening_text = decode_start(content).lstrip()
    if gdal_files.is_geopackage(content):
        yield from gdal_files.read_geopackage(name, content)
    elif opening_text.startswith(("{", "[")):
        yield read_geojson(name, decode(content))
    elif not opening_text.startswith("<"):
        yield from _read_plain_tables(name, content)


def _read_zip(content: bytes) -> list[Table]:
    """Return the tables of the files in a zip. A layer that it holds in several formats counts once."""
    files = _unpack(content)
    files_by_lower_name = {name.lower(): file_content for name, file_content in files.items()}
    zipped_tables = []
    for name, file_content in files.items():
        tables: Iterable[Table] = ()
        if file_suffix(name) == ".shp":
            tables = gdal_files.read_shapefile(name, _find_shapefile_parts(name, files_by_lower_name))
        elif file_suffix(name) in _SINGLE_FILE_SUFFIXES:
            tables = _read_single_file(name, file_content)
        zipped_tables += [ZippedTable(name, table) for table in tables]
    return drop_copies(zipped_tables)


def _unpack(content: bytes) -> dict[str, bytes]:
    """Return the content of each map file in a zip, in the order of their names."""
    wanted_suffixes = (*gdal_files.SHAPEFILE_PARTS, *_SINGLE_FILE_SUFFIXES)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = {entry_name(entry): entry for entry in archive.infolist()}
            names = [
                name for name in sorted(entries) if file_suffix(name) in wanted_suffixes and not is_system_file(name)
            ]
            if sum(entries[name].file_size for name in names) > _MAX_UNPACKED_BYTES:
                raise limits.too_large_error(_MAX_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")
            return {name: archive.read(entries[name]) for name in names}
    except (*ZIP_ERRORS, RuntimeError) as error:  # zipfile raises RuntimeError for a password
        raise InputError(
            "ZIP が壊れているか、パスワードが付いています。",
            "The zip is damaged, or has a password.",
        ) from error


def _find_shapefile_parts(shp_name: str, files_by_lower_name: dict[str, bytes]) -> dict[str, bytes]:
    """Return, by suffix, the files that belong to a .shp, in whatever case they are named. An empty one is left out."""
    stem = shp_name[: -len(".shp")].lower()
    parts = {}
    for suffix in gdal_files.SHAPEFILE_PARTS:
        part = files_by_lower_name.get(stem + suffix)
        if part:
            parts[suffix] = part
    return parts


def _read_plain_tables(name: str, content: bytes) -> Iterator[Table]:
    """Yield a table for a CSV file, or for each sheet of a workbook. The first row is the header."""
    for sheet in read_sheets(content):
        header = next(sheet.rows, None)
        if header is None:
            continue
        width = len(header.cells)
        rows = list(sheet.rows)
        padded_rows = []
        for row in rows:
            if any(row.cells[width:]):
                raise InputError(
                    "見出しより列が多くなっています。1行目を見出しにし、カンマを含む値は引用符で囲んでください。",
                    "It has more columns than the header. The header comes first; a value with a comma needs quotes.",
                    Text(f"{row.number}行目", f"row {row.number}"),
                )
            padding = [""] * (width - len(row.cells))
            padded_rows.append(row.cells[:width] + padding)
        yield Table(sheet.name or name, header.cells, padded_rows, row_numbers=[row.number for row in rows])
