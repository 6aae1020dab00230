"""How far a resident's house would sink, on a published boring, on typed layers, or on a survey file of their own.

Nothing that the resident gives is kept.
"""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.core.files.uploadedfile import UploadedFile
from msgspec.structs import replace

from boreholes.logs.ground_level import with_water_depth
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass
from boreholes.readers.walk import Walker
from boreholes.services.soils import current_book
from ekijoka import limits
from ekijoka.archives import ZIP_ERRORS, file_suffix
from ekijoka.problems import InputError, Problem, Severity
from evaluation.engine.ranks import Level
from evaluation.house import survey
from evaluation.house.sinking import Estimate, House, Sinking, estimate_sinking
from maps.models import Layer, RankedPoint
from maps.residents import lookup
from maps.services import editions
from maps.zoning.support import NEAR_M

# Anyone may send a file, so these limits are far below the staff's.
MAX_FILE_BYTES = 2 * limits.MB
_MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES
_MAX_SURVEY_POINTS = 20
_PDF_AND_PHOTO_SIGNATURES = (b"%PDF", b"\xff\xd8", b"\x89PNG")

_NEARBY_M = 1000
_NEARBY_LISTED = 5


class TypedLayer(NamedTuple):
    """One soil layer that a resident typed in."""

    bottom_m: float
    soil: SoilClass
    n: float


@dataclass(frozen=True)
class GroundInput:
    """The ground under the house. Exactly one of the three is given."""

    point_id: int | None = None  # of a RankedPoint of the published layer
    layers: Sequence[TypedLayer] = ()
    file: "UploadedFile[bytes] | None" = None


class Calculation(NamedTuple):
    """The result at each survey point, the worst first, with the problems met in reading them."""

    results: list[Sinking]
    problems: list[Problem]
    book: SoilBook

    @property
    def errors(self) -> list[Problem]:
        """The problems that kept a survey point from being calculated."""
        return [problem for problem in self.problems if problem.severity is Severity.ERROR]

    @property
    def is_complete(self) -> bool:
        """Whether every survey point has a result. If not, none may be shown: the missing one may be the worst."""
        return bool(self.results) and not self.errors


class NearbyBorings(NamedTuple):
    """The published borings that a resident can choose from at one position."""

    listed: list[tuple[RankedPoint, float]]  # each with its distance in metres
    default_id: int  # of the point that is chosen at first
    map_level: Level | None  # the map's own level at the position

    def distance_if_far(self, point_id: int | None) -> float | None:
        """Return the distance in metres to a listed boring that is too far away to speak for the position."""
        for point, distance_m in self.listed:
            if point.pk == point_id and distance_m > NEAR_M:
                return distance_m
        return None

    def is_milder_than_map(self, point_id: int | None) -> bool:
        """Return whether this is a listed boring whose level is milder than the map's."""
        for point, _distance_m in self.listed:
            if point.pk == point_id:
                return (self.map_level or "") > (point.level or "")
        return False


def find_nearby_borings(layer: Layer, lat: float, lon: float) -> NearbyBorings | None:
    """Return the nearest public borings and the one to start from, or None if there is none within 1 km.

    That one is the worst within NEAR_M, so that a lucky boring does not speak for bad ground, or else the nearest.
    """
    nearby = lookup.points_near(layer, lat, lon, _NEARBY_M)
    if not nearby:
        return None
    close_by = [point for point in nearby if point.distance_m <= NEAR_M]
    worst = max(close_by, key=_worst_and_best_measured, default=nearby[0])
    listed = nearby[:_NEARBY_LISTED]
    if worst not in listed:
        listed.append(worst)

    stored = layer.points.select_related("version").in_bulk([point.pk for point in listed])
    return NearbyBorings(
        listed=[(stored[point.pk], point.distance_m) for point in listed],
        default_id=worst.pk,
        map_level=lookup.answer_at(layer, lat, lon).level,
    )


def _worst_and_best_measured(point: lookup.NearbyPoint) -> tuple[Level, bool]:
    """Sort by level, and within a level put a measured water level above an assumed one."""
    return point.rank.level, not point.water_assumed


def build_house(fields: Mapping[str, Any]) -> House:
    """Return the house that the validated fields of the form, or of the API, describe."""
    return House(
        width_m=fields["width_m"],
        length_m=fields["length_m"],
        load=fields["load"],
        foundation_height_m=fields["foundation_height_m"],
        dense=fields["dense"],
        estimate=Estimate(fields["estimate"]),
    )


def calculate(house: House, ground: GroundInput, water_m: float | None) -> Calculation:
    """Return how the house sinks on this ground, or raise InputError. `water_m` overrides the survey's water level."""
    if ground.point_id is not None:
        return _calculate_on_boring(house, ground.point_id, water_m)
    if ground.file is not None:
        return _calculate_on_file(house, ground.file, water_m)
    book = current_book()
    log = survey.log_from_layers(ground.layers, water_m)
    return Calculation([estimate_sinking(log, house, book)], [], book)


def _calculate_on_boring(house: House, point_id: int, water_m: float | None) -> Calculation:
    layer = editions.published_layer()
    point = layer.points.shown().filter(pk=point_id).first() if layer else None
    if layer is None or point is None:
        raise InputError("その調査地点は、公開中のマップにありません。", "That boring is not on the published map.")
    log = replace(point.version.log, name="")  # A borehole's name is for staff alone.
    if water_m is not None:
        log = with_water_depth(log, water_m)
    book = layer.edition.book
    return Calculation([estimate_sinking(log, house, book)], [], book)


def _calculate_on_file(house: House, file: "UploadedFile[bytes]", water_m: float | None) -> Calculation:
    book = current_book()
    name = file.name or ""
    content = file.read(MAX_FILE_BYTES + 1)
    _check_file(name, content)
    walker = Walker()
    members = walker.walk_file(name, len(content), lambda: io.BytesIO(content), named=True)
    results, problems = survey.estimate_from_files(members, house, book, water_m, _MAX_SURVEY_POINTS)
    return Calculation(results, walker.problems + problems, book)


def refuse_large_file() -> InputError:
    """Return the refusal of a file that is over the limit."""
    return limits.too_large_error(MAX_FILE_BYTES, "ファイル", "a file")


def _check_file(name: str, content: bytes) -> None:
    """Raise InputError for a file that is too large, or of a kind that residents often send and that cannot be read."""
    if len(content) > MAX_FILE_BYTES:
        raise refuse_large_file()
    if file_suffix(name) == ".zip":
        raise InputError("ZIP は展開し、中のファイルを選んでください。", "Unpack the zip, and choose the file in it.")
    if content.startswith(_PDF_AND_PHOTO_SIGNATURES):
        raise InputError(
            "PDF や写真は読めません。「地層を入力する」を選び、報告書の値を入力してください。",
            'A PDF or a photo cannot be read. Choose "Type in the layers", and copy the figures from the report.',
        )
    if _unpacked_bytes(content) > _MAX_UNPACKED_BYTES:
        raise limits.too_large_error(_MAX_UNPACKED_BYTES, "展開後のサイズ", "the unpacked size")


def _unpacked_bytes(content: bytes) -> int:
    """Return the size to which a workbook, which is a zip, unpacks; or 0 for any other file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as workbook:
            return sum(entry.file_size for entry in workbook.infolist())
    except ZIP_ERRORS:
        return 0


def write_sounding_example() -> bytes:
    """Return a CSV of an invented screw weight sounding to 6 m, for residents to copy: 1 m of clay over sand."""
    steps_per_m = 4
    lines = ["地点名,地下水位,貫入深さ,荷重 Wsw (kN),Nsw,土質名"]
    for step in range(1, 6 * steps_per_m + 1):
        depth_m = step / steps_per_m
        steps_into_sand = step - steps_per_m
        if steps_into_sand > 0:
            lines.append(f"測点1,1.2,{depth_m},1,{steps_into_sand * 4},砂")
        else:
            lines.append(f"測点1,1.2,{depth_m},0.75,0,粘土")
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig")
