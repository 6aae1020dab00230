"""Reads J-SHIS's surface ground CSV (表層地盤), which gives a landform and an AVS30 for each mesh square.

The national file is over 200 MB, so it is read line by line and only the city's squares are kept.
"""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka import limits
from ekijoka.archives import ZIP_ERRORS
from ekijoka.mesh_codes import parse_mesh_code
from ekijoka.problems import InputError
from ekijoka.text import Text
from maps.city.landforms import BY_JCODE
from maps.city.layer_content import Feature

_HEADER = re.compile(rb"^(?:\xef\xbb\xbf)?#\s*CODE\s*,\s*JCODE\s*,\s*AVS\b", re.MULTILINE)
_HEADER_WITHIN_BYTES = 8192
_MAX_LINE_BYTES = 4096
_MAX_AVS30 = 10_000  # m/s


class _Bounds(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    def overlaps(self, other: "_Bounds") -> bool:
        return (
            self.west < other.east and self.east > other.west and self.south < other.north and self.north > other.south
        )


class _Record(NamedTuple):
    """One line of the file."""

    bounds: _Bounds
    landform: str
    avs30: float | None  # m/s


def is_surface_file(stream: IO[bytes]) -> bool:
    """Return whether the stream is a surface ground CSV, or a zip that holds one or more. It is left rewound."""
    try:
        with _open_surface_files(stream) as files:
            return bool(files)
    except (*ZIP_ERRORS, RuntimeError):
        return False
    finally:
        stream.seek(0)


def read_features_within(stream: IO[bytes], boundary: BaseGeometry) -> list[Feature]:
    """Return a feature for each of the file's mesh squares that touches the boundary.

    Raise InputError if none does, or if a line for the city's surroundings cannot be read.
    """
    city_bounds = _Bounds(*boundary.bounds)
    features_by_bounds = {}  # a square that is listed twice is kept once
    try:
        with _open_surface_files(stream) as files:
            for file in files:
                for record in _read_records(file, city_bounds):
                    shape = shapely.box(*record.bounds)
                    features_by_bounds[record.bounds] = Feature(shape, record.landform, avs30=record.avs30)
    except ZIP_ERRORS as error:
        raise InputError("ZIP が壊れているか、途中で切れています。", "The zip is damaged or cut off.") from error

    shapely.prepare(boundary)
    features = [feature for feature in features_by_bounds.values() if boundary.intersects(feature.shape)]
    if not features:
        raise InputError("市域にかかるメッシュが入っていません。", "None of its meshes touches the city.")
    return features


@contextmanager
def _open_surface_files(stream: IO[bytes]) -> Iterator[list[IO[bytes]]]:
    """Yield the surface ground files that the stream is or holds, each open at its start."""
    if not zipfile.is_zipfile(stream):
        yield [stream] if _has_header(stream) else []
        return
    with zipfile.ZipFile(stream) as archive:
        entries = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".csv")]
        if sum(entry.file_size for entry in entries) > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large_error(limits.MAX_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")
        files = (archive.open(entry) for entry in entries)
        yield [file for file in files if _has_header(file)]


def _has_header(file: IO[bytes]) -> bool:
    file.seek(0)
    start = file.read(_HEADER_WITHIN_BYTES)
    file.seek(0)
    return bool(_HEADER.search(start))


def _read_records(file: IO[bytes], city_bounds: _Bounds) -> Iterator[_Record]:
    """Yield the records whose squares overlap the city's bounds."""
    wanted_prefixes = _first_mesh_codes(city_bounds)
    lines = iter(partial(file.readline, _MAX_LINE_BYTES), b"")
    for line_number, line in enumerate(lines, 1):
        # Nearly every line is passed over by its first four bytes, without being parsed.
        if line.lstrip()[:4] in wanted_prefixes:
            record = _parse_line(line, line_number)
            if record.bounds.overlaps(city_bounds):
                yield record


def _first_mesh_codes(bounds: _Bounds) -> set[bytes]:
    """Return the codes of the squares of 40′ by 1° that cover the bounds. These four digits start every mesh code."""
    codes = set()
    for row in range(int(bounds.south * 1.5), int(bounds.north * 1.5) + 1):
        for longitude in range(int(bounds.west), int(bounds.east) + 1):
            codes.add(b"%02d%02d" % (row, longitude - 100))
    return codes


def _parse_line(line: bytes, line_number: int) -> _Record:
    try:
        mesh_code, jcode, avs30, _ = (part.strip() for part in line.decode("ascii").split(",", 3))
        return _Record(
            bounds=_Bounds(*parse_mesh_code(mesh_code).bounds),
            landform=BY_JCODE[int(jcode)].name.ja,
            avs30=_parse_avs30(avs30),
        )
    except (ValueError, KeyError) as error:
        raise InputError(
            "メッシュコード、微地形区分（0～24）、AVS の並びとして読めません。",
            "This is not a mesh code, a landform (0 to 24) and an AVS.",
            Text(f"{line_number}行目", f"line {line_number}"),
        ) from error


def _parse_avs30(text: str) -> float | None:
    """Return the AVS30 in m/s, or None for a dash, a zero, or a value that no ground has."""
    if text == "-":
        return None
    avs30 = float(text)
    if 0 < avs30 < _MAX_AVS30:
        return avs30
    return None
