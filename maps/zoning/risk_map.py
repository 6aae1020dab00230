"""Makes the risk map from judged boreholes, both for an edition and for `ekijoka judge`."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.scenario import Method
from maps.zoning import mesh
from maps.zoning.cells import Cells, estimate_cells
from maps.zoning.polygons import Zone, build_zones
from maps.zoning.sites import A, LocatedVerdict, SiteGroups, group_sites
from maps.zoning.study_area import StudyArea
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
    area: StudyArea,
    with_pl10: bool = True,
    pga: PgaMesh | None = None,
    doubted: Sequence[LocatedVerdict] = (),
) -> RiskMap:
    """Estimate the cells within `range_m` of the boreholes, dissolve them into zones, and cross-validate the result.

    The zones are cut to the city. Without `with_pl10`, there are no zones of basis 10. `pga` is given for a
    scenario whose acceleration varies from mesh to mesh.

    `doubted` holds the boreholes whose rank of A is in doubt, which are not among `boreholes`. They are no evidence
    for level A, and take no part in the validation. Yet no cell is milder than it would be with them.
    """

    def estimate(evidence: Sequence[LocatedVerdict], groups: SiteGroups) -> Cells:
        cells = estimate_cells(groups, range_m, area.boundary)
        if pga:
            return adjust_to_cell_pga(cells, evidence, pga, range_m)
        return cells

    groups = group_sites(boreholes, method, with_pl10)
    # The cross-validation does not depend on the cells and the zones, so they are worked out side by side.
    with ThreadPoolExecutor(1) as pool:
        validation = pool.submit(_validate_each_basis, groups, range_m)
        cells = estimate(boreholes, groups)
        if doubted:
            every_borehole = [*boreholes, *doubted]
            cells = _keep_more_severe(cells, estimate(every_borehole, group_sites(every_borehole, method, with_pl10)))
        zones = build_zones(cells, area.boundary)
    return RiskMap(cells, zones, validation.result())


def _keep_more_severe(cells: Cells, with_doubted: Cells) -> Cells:
    """Return the cells, with those of level B or C in `with_doubted` wherever they are worse or fill a blank."""
    is_worse = with_doubted.level > np.maximum(cells.levels_at(with_doubted.key), A)
    return cells.merge(with_doubted.take(is_worse))


def _validate_each_basis(groups: SiteGroups, range_m: float) -> dict[int, list[Score]]:
    scores_by_basis = {}
    for basis, sites in ((20, groups.deep), (10, groups.by_pl10)):
        scores = cross_validate(sites.worst_at_each_position, range_m)
        if scores:
            scores_by_basis[basis] = scores
    return scores_by_basis
