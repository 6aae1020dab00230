"""J-SHIS's shape files (SHP), which give the magnitude and the geometry of each earthquake of one group.

The first line has the group's code and its number of earthquakes. Each earthquake then has a heading line, followed by
numbered lines for its parts:

    TYPE1, fault planes      heading: code, magnitude, number of planes, name
                             part:    number, position, top depth, length, width, strike, dip
    TYPE2, a cloud of points heading: code, magnitude, mean depth, number of points, name
                             part:    number, position, depth

A position takes four fields. A negative magnitude is Mw, and a positive one is Mj.
"""

from itertools import pairwise
from typing import NamedTuple

from ekijoka.problems import InputError
from ekijoka.text import excerpt
from evaluation.hazard.jshis import file_names
from evaluation.hazard.jshis.files import Line, Origin, ParameterFile
from evaluation.hazard.sources import (
    DEPTH_RANGE_KM,
    DIP_RANGE,
    MAX_MAGNITUDE,
    MIN_MAGNITUDE,
    SIZE_RANGE_KM,
    STRIKE_RANGE,
    Kind,
    Magnitudes,
    Patch,
    Pattern,
)

# The fields of the first line.
_EARTHQUAKE_COUNT = 1
_FIRST_LINE_FIELD_COUNT = 2
# The fields of an earthquake's heading: in both types, in TYPE1, and in TYPE2.
_MAGNITUDE = 1
_PLANE_COUNT, _PLANES_NAME = range(2, 4)
_CLOUD_DEPTH, _POINT_COUNT, _CLOUD_NAME = range(2, 5)
# The fields of a part after its position. A point has only the depth.
_DEPTH, _LENGTH, _WIDTH, _STRIKE, _DIP = range(5, 10)
_POINT_FIELD_COUNT = 6

_MAX_COUNT = 1e6


class Shape(NamedTuple):
    """The magnitude and the geometry of one earthquake, or of one pattern of its group's earthquake."""

    code: str
    group: str  # such as "PLE_ANNKI"
    kind: Kind
    pattern: Pattern | None  # None where it could not be read
    origin: Origin


class _Entry(NamedTuple):
    """The lines of one earthquake."""

    heading: Line
    parts: list[Line]

    @property
    def is_cloud(self) -> bool:
        """Whether the parts are points. The lines themselves tell, whatever the file's name."""
        return bool(self.parts) and len(self.parts[0].fields) == _POINT_FIELD_COUNT

    @property
    def name(self) -> str:
        return self.heading.name_from(_CLOUD_NAME if self.is_cloud else _PLANES_NAME)


def read_shapes(file: ParameterFile, group_kinds: dict[str, Kind]) -> list[Shape]:
    """Return the shapes of a file. Raises InputError where the file as a whole cannot be read.

    A shape that cannot be read is refused in the file's report. It is still returned, without a pattern, so that its
    earthquake is not built from its other patterns alone.
    """
    first_line = file.lines[0]
    group = first_line.code
    if len(first_line.fields) != _FIRST_LINE_FIELD_COUNT or file_names.has_unread_shape_type(file):
        raise InputError(
            f"{excerpt(group)} の形状は読み取れない形式です。読めるのは TYPE1 と TYPE2 です。",
            f"The shapes of {excerpt(group)} are of a type that is not read. TYPE1 and TYPE2 are.",
        )
    kind = group_kinds.get(group) or _assume_kind(group, file)

    shapes = []
    for entry in _split_entries(file):
        origin = Origin(entry.name, file.report, entry.heading.place)
        try:
            pattern = _read_pattern(entry, kind)
        except InputError as refusal:
            pattern = None
            origin._replace(place=refusal.place).refuse(refusal.message.ja, refusal.message.en)
        shapes.append(Shape(code=entry.heading.code, group=group, kind=kind, pattern=pattern, origin=origin))
    return shapes


def _assume_kind(group: str, file: ParameterFile) -> Kind:
    """Return the kind of a group that no ATTENUATION_FORMULA file lists: crustal on land, and otherwise interface."""
    if group.startswith("LND"):
        return Kind.CRUSTAL
    file.report.warn(
        f"{excerpt(group)} はプレート間地震としました。プレート内地震であれば揺れを小さく見積もるため、"
        "ATTENUATION_FORMULA のファイルも取り込んでください。",
        f"{excerpt(group)} is taken as interface, which shakes less than intraslab. "
        "Add the ATTENUATION_FORMULA file, which gives its kind.",
    )
    return Kind.INTERFACE


def _split_entries(file: ParameterFile) -> list[_Entry]:
    """Split a file into its earthquakes. Raises InputError unless they are as many as its first line says."""
    first_line, *lines = file.lines
    # A part starts with its number, and a heading with a code.
    heading_indices = [index for index, line in enumerate(lines) if not line.code.isdecimal()]
    expected_count = first_line.value(_EARTHQUAKE_COUNT, 0, _MAX_COUNT)
    has_part_before_heading = bool(heading_indices) and heading_indices[0] > 0
    if len(heading_indices) != expected_count or has_part_before_heading:
        raise InputError(
            "震源の数が、この行の数と合いません。ファイルが途中で切れているかもしれません。",
            "The number of sources is not as this line says. The file may be cut off.",
            first_line.place,
        )
    bounds = pairwise([*heading_indices, len(lines)])
    return [_Entry(heading=lines[start], parts=lines[start + 1 : end]) for start, end in bounds]


def _read_pattern(entry: _Entry, kind: Kind) -> Pattern:
    heading = entry.heading
    count_field = _POINT_COUNT if entry.is_cloud else _PLANE_COUNT
    if heading.value(count_field, 1, _MAX_COUNT) != len(entry.parts):
        raise InputError(
            "面または点の数が合いません。", "Its planes or points are not as many as it says.", heading.place
        )

    magnitudes = _read_magnitude(heading, kind)
    if entry.is_cloud:
        points = tuple(_read_point(line) for line in entry.parts)
        return Pattern(magnitudes, points, depth_km=heading.value(_CLOUD_DEPTH, *DEPTH_RANGE_KM))
    planes = tuple(_read_plane(line) for line in entry.parts)
    return Pattern(magnitudes, planes)


def _read_magnitude(heading: Line, kind: Kind) -> Magnitudes:
    """Return an earthquake's magnitude. Only a crustal Mj needs converting: any other Mj is taken as equal to Mw."""
    signed_magnitude = heading.value(_MAGNITUDE, -MAX_MAGNITUDE, MAX_MAGNITUDE)
    if abs(signed_magnitude) < MIN_MAGNITUDE:
        raise InputError("マグニチュードが小さすぎます。", "Its magnitude is too small.", heading.place)
    is_mj = signed_magnitude > 0
    return Magnitudes(abs(signed_magnitude), inland_mj=is_mj and kind is Kind.CRUSTAL)


def _read_point(line: Line) -> Patch:
    lat, lon = line.position()
    return Patch(lat, lon, line.value(_DEPTH, *DEPTH_RANGE_KM))


def _read_plane(line: Line) -> Patch:
    lat, lon = line.position()
    return Patch(
        lat=lat,
        lon=lon,
        depth_km=line.value(_DEPTH, *DEPTH_RANGE_KM),
        length_km=line.value(_LENGTH, *SIZE_RANGE_KM),
        width_km=line.value(_WIDTH, *SIZE_RANGE_KM),
        strike=line.value(_STRIKE, *STRIKE_RANGE),
        dip=line.value(_DIP, *DIP_RANGE),
    )
