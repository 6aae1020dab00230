"""Districts by their area and population in each level."""

from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from evaluation.engine.ranks import Level
from maps.zoning.polygons import Zone, hectares

NOT_ASSESSED = "none"
SHARES = ("C", "B", "A", NOT_ASSESSED)


class District(Struct, frozen=True):
    name: str
    population: int | None
    households: int | None
    area_ha: float
    by_level: dict[str, float]  # hectares, by SHARES
    by_pl10: dict[str, float]  # the part of those that rests on PL10

    def people(self, level: str) -> float | None:
        """As if they were spread evenly over the district."""
        return None if self.population is None else self.population * self.by_level[level] / self.area_ha


def districts_of(
    districts: Sequence[tuple[str, int | None, int | None, BaseGeometry]], zones: Sequence[Zone]
) -> list[District]:
    """Each is given as name, population, households and shape."""
    shapes = np.array([district[3] for district in districts], dtype=object)
    covered = {(level, basis): np.zeros(len(districts)) for level in Level for basis in (20, 10)}
    for zone in zones if districts else ():
        parts = shapely.get_parts(zone.area)
        district, part = shapely.STRtree(parts).query(shapes, "intersects")
        overlaps = hectares(shapely.intersection(shapes[district], parts[part]))
        covered[zone.level, zone.basis] = np.bincount(district, overlaps, len(districts)).astype(float)
    found = []
    for position, (name, population, households, _) in enumerate(districts):
        whole = float(hectares(shapes[position : position + 1])[0])
        by_level = {level.value: float(covered[level, 20][position] + covered[level, 10][position]) for level in Level}
        by_level[NOT_ASSESSED] = max(whole - sum(by_level.values()), 0.0)
        by_pl10 = {level.value: float(covered[level, 10][position]) for level in Level}
        found.append(District(name, population, households, whole, by_level, by_pl10))
    return found


def ranked(districts: Sequence[District], level: str = "C", by_people: bool = True) -> list[District]:
    """Ties go by area, and then by the levels from C down."""

    def weight(district: District) -> list[float]:
        people = [(district.people(each) or 0, district.by_level[each]) for each in (level, *SHARES)]
        return [round(figure, 6) for pair in people for figure in (pair if by_people else pair[::-1])]

    return sorted(districts, key=weight, reverse=True)
