"""Cells under a scenario whose acceleration varies by mesh. A borehole was judged at its own mesh's, not the cell's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from evaluation.engine.pga_mesh import PgaMesh
from maps.zoning import mesh
from maps.zoning.cells import Cells
from maps.zoning.sites import A, B, C, Located

_NEIGHBOURS = 16


def at_their_own_pga(cells: Cells, boreholes: Sequence[Located], pga: PgaMesh, range_m: float) -> Cells:
    """A cell with no acceleration is not assessed. One that is shaken harder than a borehole in range is not A if
    that borehole would then not be, and is C if the nearest would then be.
    """
    cells = cells.take(~np.isnan(pga.at(*mesh.centres(cells.key))))
    usable = [(lat, lon, v.least_fl, v.critical_gal) for lat, lon, v in boreholes if v.rank and not v.water_assumed]
    if not (len(cells) and usable):
        return cells
    lat, lon, least_fl, critical_gal = np.nan_to_num(np.array(usable, dtype=float), nan=np.inf, posinf=np.inf).T
    judged_gal, cell_gal = pga.at(lat, lon), pga.at(*mesh.centres(cells.key))[:, None]
    wanted = range(1, min(_NEIGHBOURS, lat.size) + 1)
    distance, near = KDTree(mesh.in_space(lat, lon)).query(mesh.in_space(*mesh.centres(cells.key)), wanted)
    harder = (np.asarray(distance) <= range_m) & (cell_gal > judged_gal[near])
    loses_a = harder & (least_fl[near] > 1) & ((least_fl * judged_gal)[near] <= cell_gal)
    turns_c = harder & (judged_gal[near] < critical_gal[near]) & (critical_gal[near] <= cell_gal)
    floor = np.where(turns_c[:, 0], C, np.where((loses_a | turns_c).any(axis=1), B, A))
    return replace(cells, level=np.maximum(cells.level, floor))
