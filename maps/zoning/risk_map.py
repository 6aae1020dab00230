"""Makes the risk map from judged boreholes, both for an edition and for `ekijoka judge`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Ints
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.scenario import Method
from maps.zoning import history, mesh
from maps.zoning.cells import Cells
from maps.zoning.classifier import Classifier, shipped_classifier
from maps.zoning.coverage import Coverage, measure_coverage
from maps.zoning.levels import Rule, estimate_cells, nearest_usable_m
from maps.zoning.polygons import Zone, build_zones
from maps.zoning.population import PopulationGrid
from maps.zoning.predictor import Predictor
from maps.zoning.reach import Reach, find_reach
from maps.zoning.scores import Score
from maps.zoning.sites import LocatedVerdict, SiteGroups, Sites, group_sites
from maps.zoning.study_area import StudyArea
from maps.zoning.terrain import Terrain
from maps.zoning.trials import Exposure
from maps.zoning.validation import validate
from maps.zoning.varying_pga import adjust_to_cell_pga

_MAX_SAMPLED_CELLS = 5000


class RiskMap(NamedTuple):
    """The risk map (宅地の液状化危険度マップ) for one method and earthquake."""

    cells: Cells
    zones: list[Zone]
    validation: dict[int, list[Score]]  # by basis; a basis with fewer than two usable boreholes has no entry
    coverage: Coverage

    def sample_positions(self) -> list[tuple[float, float]]:
        """Return the latitude and longitude of an even sample of the cells, enough to frame the map by."""
        step = len(self.cells) // _MAX_SAMPLED_CELLS + 1
        lat, lon = mesh.centres(self.cells.key[::step])
        return list(zip(lat.tolist(), lon.tolist(), strict=True))


class Evidence(NamedTuple):
    """A city's boreholes, the cells that they reach, and the terrain and the residents of those cells."""

    groups: SiteGroups
    reach: Reach
    terrain: Terrain
    people: PopulationGrid

    def sites_by_basis(self) -> dict[int, Sites]:
        """Return the sites from which each basis is estimated, leaving out a basis that has none."""
        candidates = {20: self.groups.deep, 10: self.groups.by_pl10}
        return {basis: sites for basis, sites in candidates.items() if len(sites)}

    def exposure(self, basis: int) -> Exposure:
        """Return how far the people on this basis live from a usable borehole. Without people, each cell counts."""
        keys = self._keys_on(basis)
        people = self.people.count_in(keys)
        if not people.any():
            people = np.ones(keys.size)
        return Exposure(nearest_usable_m(self.sites_by_basis()[basis], keys), people)

    def _keys_on(self, basis: int) -> Ints:
        keys: Ints = self.reach.key[self.reach.basis == basis]
        if keys.size:
            return keys
        return self.reach.key  # The basis may still take over single cells of the other.


def build_risk_map(
    boreholes: Sequence[LocatedVerdict],
    method: Method,
    range_m: float,
    area: StudyArea,
    with_pl10: bool = True,
    pga: PgaMesh | None = None,
    classifier: Classifier | None = None,
) -> RiskMap:
    """Validate the rule on the boreholes, estimate the cells within `range_m` of them, and dissolve those into zones.

    Without `with_pl10`, there are no zones of basis 10. `pga` is given for a scenario whose acceleration varies from
    mesh to mesh. `classifier` replaces the shipped one, to try curves on ground that they were not fitted to.
    """
    classifier = classifier or shipped_classifier()
    boreholes = _drop_far_outside(boreholes, area.boundary, range_m)
    evidence = gather_evidence(boreholes, method, range_m, area, with_pl10)

    rules = {}
    scores = {}
    for basis, sites in evidence.sites_by_basis().items():
        predictor = Predictor(sites, evidence.terrain, classifier.curves, range_m)
        validation = validate(predictor, classifier.thresholds, evidence.exposure(basis))
        rules[basis] = Rule(basis, predictor, validation.thresholds)
        if validation.scores:
            scores[basis] = validation.scores

    liquefied_keys = history.keys_of(area.liquefied)
    cells = estimate_cells(evidence.reach, rules, evidence.groups, liquefied_keys)
    if pga:
        cells = adjust_to_cell_pga(cells, boreholes, pga, range_m)
    zones = build_zones(cells, area.boundary)
    return RiskMap(
        cells=cells,
        zones=zones,
        validation=scores,
        coverage=measure_coverage(cells, zones, evidence.people, area.boundary),
    )


def gather_evidence(
    boreholes: Sequence[LocatedVerdict], method: Method, range_m: float, area: StudyArea, with_pl10: bool = True
) -> Evidence:
    """Group the boreholes, and look up the cells that they reach."""
    groups = group_sites(boreholes, method, with_pl10)
    reach = find_reach(groups, range_m, area.boundary)
    terrain = Terrain.from_area(area, mesh.unique_keys(reach.key, groups.deep.key, groups.shallow.key))
    return Evidence(groups, reach, terrain, PopulationGrid.of_city(area.districts, area.boundary))


def _drop_far_outside(
    boreholes: Sequence[LocatedVerdict], boundary: BaseGeometry | None, range_m: float
) -> Sequence[LocatedVerdict]:
    """Return the boreholes in the city or within range of it, so that those beyond change nothing in its map."""
    if boundary is None:
        return boreholes
    lat = [borehole.lat for borehole in boreholes]
    lon = [borehole.lon for borehole in boreholes]
    is_in_range = shapely.intersects_xy(mesh.widen(boundary, range_m), lon, lat)
    return [borehole for borehole, is_kept in zip(boreholes, is_in_range, strict=True) if is_kept]
