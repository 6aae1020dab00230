"""From judged boreholes to the risk map, for an edition and for `ekijoka judge` alike."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.scenario import Method
from maps.zoning import mesh
from maps.zoning.cells import Cells, cells_of
from maps.zoning.polygons import Zone, zones_of
from maps.zoning.sites import Located, evidence_of
from maps.zoning.validation import Score, validate
from maps.zoning.varying_pga import at_their_own_pga


class RiskMap(NamedTuple):
    cells: Cells
    zones: list[Zone]
    validation: dict[int, list[Score]]  # by basis, of those that have two boreholes or more

    def spread(self) -> list[tuple[float, float]]:
        """Latitude and longitude of enough cells to frame the map by."""
        lat, lon = mesh.centres(self.cells.key[:: len(self.cells) // 5000 + 1])
        return list(zip(lat.tolist(), lon.tolist(), strict=True))


def risk_map(
    boreholes: Sequence[Located],
    method: Method,
    range_m: float,
    boundary: BaseGeometry | None = None,
    with_pl10: bool = True,
    pga: PgaMesh | None = None,
) -> RiskMap:
    evidence = evidence_of(boreholes, method, with_pl10)
    cells = cells_of(evidence, range_m, boundary)
    if pga:
        cells = at_their_own_pga(cells, boreholes, pga, range_m)
    with ThreadPoolExecutor(1) as pool:
        zones = pool.submit(zones_of, cells, boundary)
        validation = {
            basis: scores
            for basis, sites in ((20, evidence.deep), (10, evidence.by_pl10))
            if (scores := validate(sites.worst_at_each_position, range_m))
        }
    return RiskMap(cells, zones.result(), validation)
