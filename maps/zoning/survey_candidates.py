"""Finds the places where a new boring would tell the most people something about their ground.

The measure is our own.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats, Ints
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.population import PopulationGrid
from maps.zoning.sites import NOT_ASSESSED
from maps.zoning.squares import CELL_M, corner_keys

_SQUARE_M = 250
_CELLS_PER_SIDE = _SQUARE_M // CELL_M
_CORNER_TO_CENTRE = _CELLS_PER_SIDE // 2 * (mesh.ROW_STEP + 1)  # as a difference of keys
_MIN_UNCERTAINTY_ON_BASIS_10 = 0.5


class SurveyCandidate(NamedTuple):
    """A 250 m mesh square that is proposed for a new boring."""

    lat: float  # of its centre
    lon: float
    mesh_code: int
    district: int  # the position of the district that has the most of its people
    people: float
    unassessed: float  # the people whose cell is not assessed
    in_doubt: float  # the people, each weighted by the uncertainty of their cell's level


def find_survey_candidates(
    people: PopulationGrid, cells: Cells, upland: BaseGeometry | None, most: int
) -> list[SurveyCandidate]:
    """Return up to `most` squares, those with the most people in doubt first. No two of them are side by side.

    `upland` is ground that seldom liquefies. The people who live on it are not counted as in doubt.
    """
    corners, square_of_cell = np.unique(corner_keys(people.key, _SQUARE_M), return_inverse=True)

    def sum_by_square(cell_values: Floats) -> Floats:
        return np.bincount(square_of_cell, weights=cell_values, minlength=corners.size).astype(float)

    is_unassessed = cells.levels_at(people.key) == NOT_ASSESSED
    population = sum_by_square(people.count)
    unassessed = sum_by_square(np.where(is_unassessed, people.count, 0.0))
    in_doubt = sum_by_square(people.count * _uncertainty(people.key, cells, upland))

    candidates = []
    for square in _choose_squares(corners, in_doubt, most):
        corner = corners[[square]]
        lat, lon = mesh.centres(corner + _CORNER_TO_CENTRE)
        in_square = square_of_cell == square
        people_by_district = np.bincount(people.district[in_square], weights=people.count[in_square])
        candidate = SurveyCandidate(
            lat=lat.item(),
            lon=lon.item(),
            mesh_code=mesh.codes(corner).item() // 100,  # without the cell's own two digits
            district=int(people_by_district.argmax()),
            people=float(population[square]),
            unassessed=float(unassessed[square]),
            in_doubt=float(in_doubt[square]),
        )
        candidates.append(candidate)
    return candidates


def _uncertainty(keys: Ints, cells: Cells, upland: BaseGeometry | None) -> Floats:
    """Return, for each key, the chance that a boring in that cell would not give the cell's likeliest level.

    It is 1 in a cell that is not assessed, and 0 on the upland.
    """
    p_b = 1 - cells.p_a - cells.p_c
    p_likeliest = np.maximum.reduce([cells.p_a, cells.p_c, p_b])
    minimum = np.where(cells.basis == 10, _MIN_UNCERTAINTY_ON_BASIS_10, 0.0)
    by_cell = np.maximum(1 - p_likeliest, minimum)
    # The position -1 of a cell that is not assessed picks the appended entry.
    uncertainty = np.append(by_cell, 1.0)[cells.find(keys)]
    if upland is not None:
        lat, lon = mesh.centres(keys)
        uncertainty[shapely.contains_xy(upland, lon, lat)] = 0.0
    return np.asarray(uncertainty)


def _choose_squares(corners: Ints, in_doubt: Floats, most: int) -> list[int]:
    """Return the positions of the squares with the most people in doubt, passing over the neighbours of each."""
    chosen: list[int] = []
    blocked_corners: set[int] = set()
    for square in np.argsort(-in_doubt, kind="stable").tolist():
        if len(chosen) == most or in_doubt[square] < 1:
            break
        corner = int(corners[square])
        if corner in blocked_corners:
            continue
        chosen.append(square)
        for north in (-1, 0, 1):
            for east in (-1, 0, 1):
                blocked_corners.add(corner + _CELLS_PER_SIDE * (north * mesh.ROW_STEP + east))
    return chosen
