"""Makes the risk map from judged boreholes, both for an edition and for `ekijoka judge`."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.scenario import Method
from maps.zoning import mesh
from maps.zoning.cells import Cells, estimate_cells
from maps.zoning.polygons import Zone, build_zones
from maps.zoning.sites import LocatedVerdict, SiteGroups, group_sites
from maps.zoning.validation import Score, cross_validate
from maps.zoning.varying_pga import adjust_to_cell_pga

_MAX_SAMPLED_CELLS = 5000


class RiskMap(NamedTuple):
    """The risk map (宅地の液状化危険度マップ) for one method and earthquake."""

    cells: Cells
    zones: list[Zone]
    validation: dict[int, list[Score]]  # by basis; a basis with fewer than two boreholes has no entry

    def sample_positions(self) -> list[tuple[float, float]]:
        """Return the latitude and longitude of an even sample of the cells, enough to frame the map by."""
        step = len(self.cells) // _MAX_SAMPLED_CELLS + 1
        lat, lon = mesh.centres(self.cells.key[::step])
        return list(zip(lat.tolist(), lon.tolist(), strict=True))


def build_risk_map(
    boreholes: Sequence[LocatedVerdict],
    method: Method,
    range_m: float,
    boundary: BaseGeometry | None = None,
    with_pl10: bool = True,
    pga: PgaMesh | None = None,
) -> RiskMap:
    """Estimate the cells within `range_m` of the boreholes, dissolve them into zones, and cross-validate the result.

    The zones are cut to `boundary`. Without `with_pl10`, there are no zones of basis 10. `pga` is given for a
    scenario whose acceleration varies from mesh to mesh.
    """
    groups = group_sites(boreholes, method, with_pl10)
    cells = estimate_cells(groups, range_m, boundary)
    if pga:
        cells = adjust_to_cell_pga(cells, boreholes, pga, range_m)
    # The zones and the cross-validation do not depend on each other, so they are worked out side by side.
    with ThreadPoolExecutor(1) as pool:
        zones = pool.submit(build_zones, cells, boundary)
        validation = _validate_each_basis(groups, range_m)
    return RiskMap(cells, zones.result(), validation)


def _validate_each_basis(groups: SiteGroups, range_m: float) -> dict[int, list[Score]]:
    scores_by_basis = {}
    for basis, sites in ((20, groups.deep), (10, groups.by_pl10)):
        scores = cross_validate(sites.worst_at_each_position, range_m)
        if scores:
            scores_by_basis[basis] = scores
    return scores_by_basis
