"""Corrects the cells under a scenario whose acceleration (PGA) varies from mesh to mesh.

Each borehole was judged at the PGA of its own mesh, and a cell near it may be shaken harder.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ekijoka.arrays import Flags, Floats
from evaluation.engine.pga_mesh import PgaMesh
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.predictor import split_into_chunks
from maps.zoning.sites import A, B, C, LocatedVerdict

_EQUALLY_NEAR_M = 1.0


class _Limits(NamedTuple):
    """The accelerations at which boreholes would get worse. One is infinite where harder shaking changes nothing."""

    xyz: Floats
    doubted: Flags
    loses_a_gal: Floats
    turns_c_gal: Floats


def adjust_to_cell_pga(cells: Cells, boreholes: Sequence[LocatedVerdict], pga: PgaMesh, range_m: float) -> Cells:
    """Return the cells with their levels raised where they are shaken harder than their boreholes were.

    The boreholes in range of such a cell are reconsidered at the cell's PGA. If one of them would then lose level A,
    or turn to C, the cell is at least B. If the nearest usable one would turn to C, or a doubted one that is no
    farther, the cell is C. A cell for which the mesh gives no PGA is not assessed.
    """
    has_pga = ~np.isnan(pga.at(*mesh.centres(cells.key)))
    cells = cells.take(has_pga)
    ranked = [borehole for borehole in boreholes if borehole.verdict.rank and not borehole.verdict.water_assumed]
    if not len(cells) or not ranked:
        return cells

    limits = _find_limits(ranked, pga)
    centres = mesh.geocentric_centres(cells.key)
    cell_gal = pga.at(*mesh.centres(cells.key))
    level = cells.level.copy()

    is_a = level == A
    worsens_gal = np.minimum(limits.loses_a_gal, limits.turns_c_gal)
    whole_range_m = np.full(np.count_nonzero(is_a), range_m)
    worsens = cell_gal[is_a] >= _least_within(limits.xyz, worsens_gal, centres[is_a], whole_range_m)
    level[is_a] = np.where(worsens, B, A)

    nearest_m, _ = KDTree(limits.xyz[~limits.doubted]).query(centres)
    as_near_m = np.minimum(nearest_m + _EQUALLY_NEAR_M, range_m)
    level[cell_gal >= _least_within(limits.xyz, limits.turns_c_gal, centres, as_near_m)] = C
    return replace(cells, level=level)


def _find_limits(boreholes: Sequence[LocatedVerdict], pga: PgaMesh) -> _Limits:
    rows = []
    for borehole in boreholes:
        rows.append((borehole.lat, borehole.lon, borehole.verdict.least_fl, borehole.verdict.critical_gal))
    # A missing FL or critical acceleration means that no shaking is enough, so it becomes infinite.
    lat, lon, least_fl, critical_gal = np.nan_to_num(np.array(rows, dtype=float), nan=np.inf, posinf=np.inf).T
    judged_gal = pga.at(lat, lon)
    return _Limits(
        xyz=mesh.geocentric(lat, lon),
        doubted=np.array([borehole.doubted for borehole in boreholes]),
        # FL is inversely proportional to the PGA, so the least FL falls to 1 at this acceleration.
        loses_a_gal=np.where(least_fl > 1, least_fl * judged_gal, np.inf),
        turns_c_gal=np.where(critical_gal > judged_gal, critical_gal, np.inf),
    )


def _least_within(xyz: Floats, limit_gal: Floats, centres: Floats, radius_m: Floats) -> Floats:
    """Return the least limit, in gal, among the boreholes within each centre's radius. It is infinite without any."""
    tree = KDTree(xyz)
    least_gal = np.full(len(centres), np.inf)
    for chunk in split_into_chunks(np.arange(len(centres))):
        for position, found in zip(chunk, tree.query_ball_point(centres[chunk], radius_m[chunk]), strict=True):
            least_gal[position] = limit_gal[found].min(initial=np.inf)
    return least_gal
