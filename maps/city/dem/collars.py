"""Finds the borings whose collar lies far above or below the terrain. This rule is ours."""

from collections.abc import Sequence

import numpy as np

from boreholes.logs.findings import Concern
from boreholes.logs.neighbours import Collar, Oddity
from ekijoka.text import Text
from maps.zoning import mesh
from maps.zoning.elevation import Elevation

# On level ground. A levee, a road's fill or a river's bed, which a cell's median does not show, explains a few metres.
_TOLERANCE_M = 5.0
# A narrow ridge or valley lies beyond the median of every cell around it, and farther the steeper the ground is.
_SHARE_OF_RELIEF = 0.5
# Added to a cell's key, these give the cell itself and its eight neighbours.
_BLOCK_OFFSETS = np.add.outer([-mesh.ROW_STEP, 0, mesh.ROW_STEP], [-1, 0, 1]).ravel()


def find_collars_off_terrain(collars: Sequence[Collar], elevation: Elevation) -> list[Oddity]:
    """Return the collars that lie far above the highest, or below the lowest, of the nine cells around them.

    Far is more than 5 m plus half the difference between those two cells. So a boring on a slope or at the edge of a
    terrace passes, although its own cell's median may be far from it. A collar or a cell without a height passes too.
    """
    collar_m = np.array([collar.elevation_m for collar in collars], dtype=float)
    keys = mesh.key_at(np.array([collar.lat for collar in collars]), np.array([collar.lon for collar in collars]))
    own_cell_m = elevation.at(keys)
    block_m = elevation.at(keys[:, None] + _BLOCK_OFFSETS)
    # fmin and fmax pass over the cells that have no height.
    lowest_m = np.fmin.reduce(block_m, axis=1)
    highest_m = np.fmax.reduce(block_m, axis=1)
    tolerance_m = _TOLERANCE_M + _SHARE_OF_RELIEF * (highest_m - lowest_m)
    is_off = (collar_m < lowest_m - tolerance_m) | (collar_m > highest_m + tolerance_m)

    oddities = []
    for position in np.flatnonzero(is_off & ~np.isnan(own_cell_m)).tolist():
        message = _describe(collar_m[position], own_cell_m[position])
        oddities.append(Oddity(position, Concern.OFF_TERRAIN, message))
    return oddities


def _describe(collar_m: float, terrain_m: float) -> Text:
    return Text(
        f"孔口標高 {collar_m:g} m が、標高データによる地盤の高さ（約 {round(terrain_m)} m）と大きく異なります。"
        "位置と測地系、仮ベンチマークからの高さでないか、調査後の切土・盛土がないかを確かめてください。",
        f"Its collar elevation, {collar_m:g} m, is far from the terrain there (about {round(terrain_m)} m). Check its "
        "position and datum, whether it was levelled from a temporary benchmark, and whether the ground has since "
        "been cut or filled.",
    )
