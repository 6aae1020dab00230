"""J-SHIS's surface ground CSV. The national file has over 200 MB, so it is read line by line."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka import limits
from ekijoka.archives import ZIP_DAMAGE
from ekijoka.mesh_codes import square_of
from ekijoka.problems import Refusal
from ekijoka.text import Text
from maps.city.features import Feature
from maps.city.landforms import BY_JCODE

_HEADER = re.compile(rb"^(?:\xef\xbb\xbf)?#\s*CODE\s*,\s*JCODE\s*,\s*AVS\b", re.MULTILINE)
_LONGEST_LINE = 4096


@contextmanager
def _surface_files(stream: IO[bytes]) -> Iterator[list[IO[bytes]]]:
    def is_one(candidate: IO[bytes]) -> bool:
        candidate.seek(0)
        start = candidate.read(8192)
        candidate.seek(0)
        return bool(_HEADER.search(start))

    if not zipfile.is_zipfile(stream):
        yield [stream] if is_one(stream) else []
        return
    with zipfile.ZipFile(stream) as archive:
        entries = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".csv")]
        if sum(entry.file_size for entry in entries) > limits.UNPACKED_BYTES:
            raise limits.too_large(limits.UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")
        yield list(filter(is_one, map(archive.open, entries)))


def is_surface_file(stream: IO[bytes]) -> bool:
    """Plain, or one or more in a zip."""
    try:
        with _surface_files(stream) as files:
            return bool(files)
    except (*ZIP_DAMAGE, RuntimeError):
        return False
    finally:
        stream.seek(0)


def features_within(stream: IO[bytes], boundary: BaseGeometry) -> list[Feature]:
    west, south, east, north = boundary.bounds
    # The first four digits of a code name a square of 40′ by 1°.
    squares = {
        b"%02d%02d" % (row, column - 100)
        for row in range(int(south * 1.5), int(north * 1.5) + 1)
        for column in range(int(west), int(east) + 1)
    }
    shapely.prepare(boundary)
    found = {}
    try:
        with _surface_files(stream) as files:
            for file in files:
                for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):  # noqa: B023
                    if line.lstrip()[:4] in squares:
                        bounds, name, avs30 = _cell(line, number)
                        if bounds[0] < east and bounds[2] > west and bounds[1] < north and bounds[3] > south:
                            found[bounds] = Feature(shapely.box(*bounds), name, avs30=avs30)
    except ZIP_DAMAGE as error:
        raise Refusal("ZIP が壊れているか、途中で切れています。", "The zip is damaged or cut off.") from error
    if inside := [feature for feature in found.values() if boundary.intersects(feature.shape)]:
        return inside
    raise Refusal("市域にかかるメッシュが入っていません。", "None of its meshes touches the city.")


def _cell(line: bytes, number: int) -> tuple[tuple[float, float, float, float], str, float | None]:
    try:
        code, jcode, avs, _ = (part.strip() for part in line.decode("ascii").split(",", 3))
        avs30 = None if avs == "-" else float(avs)
        return square_of(code).bounds, BY_JCODE[int(jcode)].name.ja, avs30 if avs30 and 0 < avs30 < 1e4 else None
    except (ValueError, KeyError) as error:
        raise Refusal(
            "メッシュコード、微地形区分（0～24）、AVS の並びとして読めません。",
            "This is not a mesh code, a landform (0 to 24) and an AVS.",
            Text(f"{number}行目", f"line {number}"),
        ) from error
