"""The cells of ground that has liquefied before (液状化履歴), which are never shown as level A."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.arrays import Ints
from maps.zoning import mesh

# A record marks where sand came up, and old ones are placed roughly. The ground within one cell of it counts too.
MARGIN_M = 50


def keys_of(shapes: Sequence[BaseGeometry]) -> Ints:
    """Return the sorted keys of the cells that lie wholly or partly within `MARGIN_M` of a point, line or area."""
    keys = [mesh.NO_KEYS]
    for part in shapely.get_parts(np.array(shapes, dtype=object)):
        if part.is_empty:
            continue
        ground = mesh.widen(part, MARGIN_M)
        keys.append(mesh.keep_touching(mesh.keys_in_bounds(*ground.bounds), ground))
    return mesh.unique_keys(*keys)
