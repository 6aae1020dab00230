"""J-SHIS's background grids (ACT_…_CV_SM), which give the rate of earthquakes that belong to no known fault."""

from collections import defaultdict
from typing import NamedTuple

from ekijoka.problems import InputError
from evaluation.hazard.jshis import file_names
from evaluation.hazard.jshis.files import ParameterFile
from evaluation.hazard.occurrence import Occurrence
from evaluation.hazard.sources import (
    B_VALUE_RANGE,
    DEPTH_RANGE_KM,
    MIN_MAGNITUDE,
    Extent,
    Kind,
    Magnitudes,
    Patch,
    Pattern,
    Source,
)

UPPER_MAGNITUDE_RANGE = (5.5, 9.0)  # what a user may give as a grid's upper magnitude

# The fields of a cell's line after its position. The header calls them FRQ, BVL, MMN and DEP.
_ANNUAL_RATE = 5
_B_VALUE = 6
_LEAST_MAGNITUDE = 7
_DEPTH = 9

_ANNUAL_RATE_RANGE = (0, 100)


class UpperMagnitudes(NamedTuple):
    """The upper magnitudes of the background grids. Their files do not give them, so the user does."""

    crustal: float | None = None
    subduction: float | None = None


class _Cell(NamedTuple):
    point: Patch
    annual_rate: float


def read_grid(file: ParameterFile, upper_magnitudes: UpperMagnitudes) -> Source:
    """Return a grid as one Poisson source, with a pattern for each range of magnitudes in it. Raises InputError."""
    kind = file_names.grid_kind(file)
    if kind is None:
        raise InputError(
            "ファイル名に CRUST、INTER、INTRA がなく、地震の種類が分かりません。",
            "Its file name holds none of CRUST, INTER and INTRA, so its kind is not known.",
        )
    upper_magnitude = _choose_upper_magnitude(file, kind, upper_magnitudes)
    cells_by_magnitudes = _read_cells(file, kind, upper_magnitude)
    if not cells_by_magnitudes:
        raise InputError("発生頻度のあるセルがありません。", "No cell has a rate.")

    patterns = tuple(_pattern(magnitudes, cells) for magnitudes, cells in cells_by_magnitudes.items())
    total_rate = sum(pattern.weight for pattern in patterns)
    return Source(
        name=file_names.grid_code(file),
        kind=kind,
        occurrence=Occurrence(is_poisson=True, annual_rate=total_rate),
        patterns=patterns,
    )


def _choose_upper_magnitude(file: ParameterFile, kind: Kind, upper_magnitudes: UpperMagnitudes) -> float:
    """Return a grid's upper magnitude. A subduction grid falls back on the crustal one, with a warning."""
    if kind is not Kind.CRUSTAL and upper_magnitudes.subduction:
        return upper_magnitudes.subduction
    crustal = upper_magnitudes.crustal
    if crustal is None:
        raise InputError(
            "背景地震のファイルには最大マグニチュードがありません。指定してください。",
            "A background grid has no upper magnitude. State one.",
        )
    if kind is not Kind.CRUSTAL and upper_magnitudes.subduction is None:
        file.report.warn(
            f"海溝型の最大マグニチュードの指定がないため、地殻内と同じ {crustal:g} としました。",
            f"No upper magnitude is stated for subduction grids, so the crustal {crustal:g} is used.",
        )
    return crustal


def _read_cells(file: ParameterFile, kind: Kind, upper_magnitude: float) -> dict[Magnitudes, list[_Cell]]:
    """Return the cells whose rate is above 0, grouped by their range of magnitudes. Raises InputError."""
    cells: dict[Magnitudes, list[_Cell]] = defaultdict(list)
    for line in file.lines:
        annual_rate = line.value(_ANNUAL_RATE, *_ANNUAL_RATE_RANGE)
        if not annual_rate:
            continue
        magnitudes = Magnitudes(
            least=line.value(_LEAST_MAGNITUDE, MIN_MAGNITUDE, upper_magnitude),
            most=upper_magnitude,
            b_value=line.value(_B_VALUE, *B_VALUE_RANGE),
            inland_mj=kind is Kind.CRUSTAL,
        )
        lat, lon = line.position()
        point = Patch(lat, lon, line.value(_DEPTH, *DEPTH_RANGE_KM))
        cells[magnitudes].append(_Cell(point, annual_rate))
    return cells


def _pattern(magnitudes: Magnitudes, cells: list[_Cell]) -> Pattern:
    """Return cells as one pattern, whose weight is their total annual rate."""
    rates = tuple(cell.annual_rate for cell in cells)
    return Pattern(
        magnitudes=magnitudes,
        patches=tuple(cell.point for cell in cells),
        extent=Extent.CELLS,
        weight=sum(rates),
        cell_weights=rates,
    )
