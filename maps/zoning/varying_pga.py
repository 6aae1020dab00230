"""Corrects the cells under a scenario whose acceleration (PGA) varies from mesh to mesh.

Each borehole was judged at the PGA of its own mesh, and a cell near it may be shaken harder.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from evaluation.engine.pga_mesh import PgaMesh
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.sites import A, B, C, LocatedVerdict

_NEIGHBOURS = 16


def adjust_to_cell_pga(cells: Cells, boreholes: Sequence[LocatedVerdict], pga: PgaMesh, range_m: float) -> Cells:
    """Return the cells with their levels raised where they are shaken harder than their boreholes were.

    The boreholes in range of such a cell are reconsidered at the cell's PGA. If one of them would then lose level A,
    or turn to C, the cell is at least B. If the nearest would turn to C, the cell is C. A cell for which the mesh
    gives no PGA is not assessed.
    """
    has_pga = ~np.isnan(pga.at(*mesh.centres(cells.key)))
    cells = cells.take(has_pga)
    usable = []
    for borehole in boreholes:
        verdict = borehole.verdict
        if verdict.rank and not verdict.water_assumed:
            usable.append((borehole.lat, borehole.lon, verdict.least_fl, verdict.critical_gal))
    if not len(cells) or not usable:
        return cells

    # A missing FL or critical acceleration means that no shaking is enough, so it becomes infinite.
    lat, lon, least_fl, critical_gal = np.nan_to_num(np.array(usable, dtype=float), nan=np.inf, posinf=np.inf).T
    judged_gal = pga.at(lat, lon)
    # FL is inversely proportional to the PGA, so the least FL falls to 1 at this acceleration.
    onset_gal = least_fl * judged_gal

    # From here on, the arrays have a row for each cell and a column for each of its neighbours, the nearest first.
    neighbour_count = min(_NEIGHBOURS, lat.size)
    tree = KDTree(mesh.geocentric(lat, lon))
    distance_m, neighbours = tree.query(mesh.geocentric_centres(cells.key), range(1, neighbour_count + 1))
    cell_gal = pga.at(*mesh.centres(cells.key))[:, None]
    shaken_harder = (np.asarray(distance_m) <= range_m) & (cell_gal > judged_gal[neighbours])

    was_safe = least_fl[neighbours] > 1
    loses_a = shaken_harder & was_safe & (onset_gal[neighbours] <= cell_gal)
    was_below_c = judged_gal[neighbours] < critical_gal[neighbours]
    turns_c = shaken_harder & was_below_c & (critical_gal[neighbours] <= cell_gal)

    min_level = np.where((loses_a | turns_c).any(axis=1), B, A)
    min_level = np.where(turns_c[:, 0], C, min_level)
    return replace(cells, level=np.maximum(cells.level, min_level))
