"""How much of a city's ground, and how many of its residents, the map puts in each level."""

from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from ekijoka.text import Text
from evaluation.engine.ranks import Level
from maps.zoning.cells import Cells
from maps.zoning.polygons import Zone, hectares
from maps.zoning.population import PopulationGrid
from maps.zoning.support import Support

_NOT_ASSESSED = Text("未評価", "Not assessed")


class CoverageRow(Struct, frozen=True):
    """The ground of one level and support, on either basis."""

    level: Level
    support: Support
    area_ha: float
    residents: float


class CoverageShare(NamedTuple):
    """One line of the table that pages show."""

    label: Text
    residents_percent: float
    area_percent: float


class Coverage(Struct, frozen=True):
    """The rows, and the city's totals. It is stored with the edition, under these field names."""

    rows: list[CoverageRow]
    city_area_ha: float | None  # None without a boundary
    city_residents: float | None  # None without a population

    @property
    def percent_of_residents_assessed(self) -> float | None:
        """The percentage of the residents who have a level, or None without a population."""
        if not self.city_residents:
            return None
        return 100 * sum(row.residents for row in self.rows) / self.city_residents

    @property
    def shares(self) -> list[CoverageShare]:
        """The percentages of each row, with C first, and then those of the rest of the city if that is known."""
        assessed_ha = sum(row.area_ha for row in self.rows)
        total_ha = self.city_area_ha or assessed_ha
        shares = []
        for row in sorted(self.rows, key=lambda row: row.level, reverse=True):
            label = Text(f"{row.level}（{row.support.label.ja}）", f"{row.level}: {row.support.label.en}")
            residents_percent = _percent(row.residents, self.city_residents)
            area_percent = _percent(row.area_ha, total_ha)
            shares.append(CoverageShare(label, residents_percent, area_percent))
        if self.city_area_ha or self.city_residents:
            residents_percent = 100 - sum(share.residents_percent for share in shares)
            area_percent = _percent(total_ha - assessed_ha, total_ha)
            shares.append(CoverageShare(_NOT_ASSESSED, max(residents_percent, 0), max(area_percent, 0)))
        return shares


def _percent(part: float, whole: float | None) -> float:
    if not whole:
        return 0
    return 100 * part / whole


def measure_coverage(
    cells: Cells, zones: list[Zone], people: PopulationGrid, boundary: BaseGeometry | None
) -> Coverage:
    """Return the area and the residents of each level and support. `people` holds the city's own residents."""
    residents_by_cell = people.count_in(cells.key)
    rows = []
    for (level_number, level), support in product(enumerate(Level), Support):
        area_ha = sum(zone.hectares for zone in zones if zone.level is level and zone.support is support)
        residents = residents_by_cell[(cells.level == level_number) & cells.has_support(support)].sum()
        rows.append(CoverageRow(level, support, round(float(area_ha), 2), round(float(residents), 1)))

    city_area_ha = None
    if boundary is not None:
        city_area_ha = round(float(hectares(np.asarray(shapely.get_parts(boundary))).sum()), 2)
    city_residents = round(float(people.count.sum()), 1) or None
    return Coverage(rows, city_area_ha, city_residents)
