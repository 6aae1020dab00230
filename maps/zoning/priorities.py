"""The table of priorities: each district's area and population in each level."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Floats
from evaluation.engine.ranks import Level
from maps.zoning.polygons import Zone, hectares

NOT_ASSESSED = "none"
LEVEL_COLUMNS = ("C", "B", "A", NOT_ASSESSED)  # the keys of `District.by_level`, in the order of the table's columns


class District(Struct, frozen=True):
    """A district's row in the table of priorities. It is stored with the edition."""

    name: str
    population: int | None
    households: int | None
    area_ha: float
    by_level: dict[str, float]  # the hectares in each level, and those not assessed
    by_pl10: dict[str, float]  # the hectares in each level that are of basis 10

    def people(self, level: str) -> float | None:
        """Return how many people live in a level if they are spread evenly, or None if the population is unknown."""
        if self.population is None:
            return None
        return self.population * self.by_level[level] / self.area_ha


def tabulate_districts(
    districts: Sequence[tuple[str, int | None, int | None, BaseGeometry]], zones: Sequence[Zone]
) -> list[District]:
    """Cut the districts by the zones, and return each one's area in each level.

    A district is given as its name, population, households and shape.
    """
    if not districts:
        return []
    shapes = np.array([shape for _, _, _, shape in districts], dtype=object)
    overlaps_ha: dict[tuple[Level, int], Floats] = defaultdict(lambda: np.zeros(len(districts)))
    for zone in zones:
        overlaps_ha[zone.level, zone.basis] += _overlaps_ha(shapes, zone)

    rows = []
    for position, (name, population, households, shape) in enumerate(districts):
        area_ha = hectares(np.array([shape], dtype=object)).item()
        by_level = {}
        by_pl10 = {}
        for level in Level:
            deep_ha = overlaps_ha[level, 20][position]
            shallow_ha = overlaps_ha[level, 10][position]
            by_level[level.value] = float(deep_ha + shallow_ha)
            by_pl10[level.value] = float(shallow_ha)
        by_level[NOT_ASSESSED] = max(area_ha - sum(by_level.values()), 0.0)
        district = District(
            name=name,
            population=population,
            households=households,
            area_ha=area_ha,
            by_level=by_level,
            by_pl10=by_pl10,
        )
        rows.append(district)
    return rows


def _overlaps_ha(shapes: np.ndarray, zone: Zone) -> Floats:
    """Return how many hectares of each shape lie in the zone."""
    parts = shapely.get_parts(zone.area)
    shape_positions, part_positions = shapely.STRtree(parts).query(shapes, "intersects")
    pieces = shapely.intersection(shapes[shape_positions], parts[part_positions])
    return np.bincount(shape_positions, weights=hectares(pieces), minlength=len(shapes)).astype(float)


def sort_by_priority(districts: Sequence[District], level: str = "C", by_people: bool = True) -> list[District]:
    """Return the districts sorted by their people in the level, or by their area in it, with the most first.

    A tie is broken by the other of the two measures, and then by the levels from C down.
    """

    def sort_key(district: District) -> list[float]:
        key = []
        for compared_level in (level, *LEVEL_COLUMNS):
            people = round(district.people(compared_level) or 0, 6)
            area_ha = round(district.by_level[compared_level], 6)
            if by_people:
                key += [people, area_ha]
            else:
                key += [area_ha, people]
        return key

    return sorted(districts, key=sort_key, reverse=True)
