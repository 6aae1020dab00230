"""Reads Shapefiles and GeoPackages, through GDAL.

GDAL chooses its driver by a file's content, and some of its formats can point at other files. It is therefore given
only content that has been recognised here as one of these two formats.
"""

import struct
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path

import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from ekijoka.problems import InputError
from maps.city.gis_table import Table, cell_text, damaged_file, mark_unreadable, parse_crs

_REQUIRED_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf")
SHAPEFILE_PARTS = (*_REQUIRED_SHAPEFILE_PARTS, ".prj")

_SHP_MAGIC = b"\x00\x00\x27\x0a"
_SHP_HEADER_BYTES = 100
_DBF_HEADER_BYTES = 32
_SQLITE_MAGIC = b"SQLite format 3\x00"
_SQLITE_APPLICATION_ID_OFFSET = 68
_ENCODING_SAMPLE_CELLS = 5000
_REPLACEMENT_CHARACTER = "\ufffd"


def is_shp(content: bytes) -> bool:
    """Return whether the content starts as a Shapefile's .shp or .shx does."""
    return content.startswith(_SHP_MAGIC)


def is_geopackage(content: bytes) -> bool:
    """Return whether the content is an SQLite database that calls itself a GeoPackage."""
    return content.startswith(_SQLITE_MAGIC) and content.startswith(b"GP", _SQLITE_APPLICATION_ID_OFFSET)


def read_geopackage(name: str, content: bytes) -> list[Table]:
    """Return a table for each of the GeoPackage's layers that has shapes. Raise InputError if it is damaged."""
    with _temporary_files(name, {".gpkg": content}) as stem:
        path = stem.with_suffix(".gpkg")
        return [_read_layer(path, layer, table_name=layer) for layer in _spatial_layers(path)]


def read_shapefile(name: str, parts: dict[str, bytes]) -> list[Table]:
    """Return the table of a Shapefile, whose parts are given by suffix. Raise InputError if it is not whole."""
    missing = ", ".join(suffix for suffix in _REQUIRED_SHAPEFILE_PARTS if suffix not in parts)
    if missing:
        raise InputError(f"{name} に対応する {missing} がありません。", f"{name} lacks its {missing}.")
    if not _is_complete(parts[".shp"], parts[".dbf"]):
        raise damaged_file(name)
    with _temporary_files(name, parts) as stem:
        path = stem.with_suffix(".shp")
        return [_read_layer(path, layer, table_name=name) for layer in _spatial_layers(path)]


def _is_complete(shp: bytes, dbf: bytes) -> bool:
    """Return whether both files are as long as their headers say. GDAL would read what is left of a shorter one."""
    if len(shp) < _SHP_HEADER_BYTES or len(dbf) < _DBF_HEADER_BYTES or not is_shp(shp):
        return False
    shp_size = 2 * int.from_bytes(shp[24:28])  # the header counts 16-bit words
    record_count, header_size, record_size = struct.unpack("<IHH", dbf[4:12])
    dbf_size = header_size + record_count * record_size
    return len(shp) >= shp_size and len(dbf) >= dbf_size


@contextmanager
def _temporary_files(name: str, content_by_suffix: dict[str, bytes]) -> Iterator[Path]:
    """Write the files where GDAL can read them, and yield their path without a suffix.

    Inside the block, GDAL's warnings are silenced, and its errors are raised as an InputError of the file `name`.
    """
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        stem = Path(folder, "layer")
        for suffix, content in content_by_suffix.items():
            stem.with_suffix(suffix).write_bytes(content)
        try:
            yield stem
        except (DataSourceError, DataLayerError, ValueError) as error:
            raise damaged_file(name) from error


def _spatial_layers(path: Path) -> list[str]:
    return [layer for layer, geometry_type in pyogrio.list_layers(path) if geometry_type]


def _read_layer(path: Path, layer: str, table_name: str) -> Table:
    is_shapefile = path.suffix == ".shp"
    # Latin-1 passes a Shapefile's bytes through unchanged, so that they can be decoded below.
    encoding = "ISO-8859-1" if is_shapefile else None
    metadata, _, wkb_shapes, values_by_column = pyogrio.raw.read(
        path, layer, encoding, force_2d=True, datetime_as_string=True
    )
    lines = [list(metadata["fields"])]
    for row_index in range(len(wkb_shapes)):
        lines.append([cell_text(values[row_index]) for values in values_by_column])
    if is_shapefile:
        lines = _decode_again(lines)
    columns, *rows = lines
    shapes = mark_unreadable(wkb_shapes, shapely.from_wkb(wkb_shapes, on_invalid="fix"))
    return Table(table_name, columns, rows, shapes=shapes, crs=parse_crs(metadata["crs"]))


def _decode_again(lines: list[list[str]]) -> list[list[str]]:
    """Decode cells that were read as Latin-1 in the encoding that their bytes show.

    What a Shapefile says of its own encoding is often missing or wrong.
    """
    encoding = _detect_encoding(lines)

    def decode(cell: str) -> str:
        text = cell.encode("latin-1").decode(encoding, "replace")
        # A column has a fixed width, so a value may be cut off inside its last character.
        return text.rstrip(_REPLACEMENT_CHARACTER).strip()

    return [list(map(decode, line)) for line in lines]


def _detect_encoding(lines: list[list[str]]) -> str:
    """Return UTF-8 if a sample of the cells' bytes is nearly all valid in it, and otherwise CP932."""
    non_ascii_cells = (cell for cell in chain.from_iterable(lines) if not cell.isascii())
    sample = "\n".join(islice(non_ascii_cells, _ENCODING_SAMPLE_CELLS)).encode("latin-1")
    errors = sample.decode("utf-8", "replace").count(_REPLACEMENT_CHARACTER)
    if errors <= len(sample) / 10:
        return "utf-8"
    return "cp932"
