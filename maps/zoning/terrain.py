"""How alike the terrain of two places is, which decides how much a borehole at one tells of the other.

Each place gets a terrain class: a whole number that stands for its landform group and its step of height. Either of
the two may be unknown. Tables by class then give the likeness of any two places.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ekijoka.arrays import Flags, Floats, Ints
from maps.zoning import mesh
from maps.zoning.elevation import Elevation
from maps.zoning.study_area import LandformGroup, StudyArea

UNKNOWN_GROUP = len(LandformGroup)
GROUP_COUNT = UNKNOWN_GROUP + 1
NO_TENDENCY = 0

# Heights are compared as g = ln(height + 5 m), so that 3 m count for much on a plain and for little in the hills.
_HEIGHT_OFFSET_M = 5
_STEP_OF_G = 0.05
_UNKNOWN_STEP = 135  # the steps below it reach the top of Mount Fuji
_STEP_COUNT = _UNKNOWN_STEP + 1
CLASS_COUNT = GROUP_COUNT * _STEP_COUNT

_OTHER_GROUP_FACTOR = 0.5
_G_TO_UNKNOWN = 1.0  # the difference of g that is assumed between a known height and an unknown one
_MEAN_HEIGHT_POWER = 3  # a mean rests on many boreholes, so it can afford to ask for a closer likeness

_MAX_G_ABOVE_CELL = 0.4  # 4 m above a cell at 3 m, or 12 m above one at 20 m
_STRONGEST_TENDENCY = 1
_COLLAR_MARGIN_M = 3
_LOWLAND_BELOW_M = 15  # where the landform is not known


@dataclass(frozen=True)
class Terrain:
    """The landforms of the cells with these sorted keys, and the city's elevation."""

    key: Ints
    group: Ints  # a LandformGroup, or UNKNOWN_GROUP
    tendency: Ints  # the class on the tendency map, or NO_TENDENCY
    elevation: Elevation

    @classmethod
    def from_area(cls, area: StudyArea, keys: Ints) -> "Terrain":
        """Look up the landform at the centre of each cell. The other methods can be asked only about these cells."""
        group = np.full(keys.size, UNKNOWN_GROUP)
        tendency = np.full(keys.size, NO_TENDENCY)
        if area.landforms:
            lat, lon = mesh.centres(keys)
            centres = shapely.STRtree(np.asarray(shapely.points(lon, lat)))
            for landform in reversed(area.landforms):  # so that the earlier of two is written last
                inside = centres.query(landform.shape, "intersects")
                group[inside] = UNKNOWN_GROUP if landform.group is None else landform.group
                tendency[inside] = landform.tendency or NO_TENDENCY
        elevation = area.elevation or Elevation(key=mesh.NO_KEYS, height_m=np.zeros(0))
        return cls(keys, group, tendency, elevation)

    def classes_of_cells(self, keys: Ints) -> Ints:
        """Return the terrain class of each cell."""
        return _classify(self._groups_at(keys), self.elevation.at(keys))

    def classes_of_boreholes(self, keys: Ints, collar_m: Floats) -> Ints:
        """Return the terrain class of boreholes, from the keys of their cells and the heights of their collars.

        Some collars are measured from a temporary benchmark, so a collar is held to within 3 m of the heights in and
        around its cell. A missing collar takes the cell's height. Where the cell has none, the collar is not used.
        """
        around_m = self.elevation.at(mesh.keys_with_neighbours(keys))
        lowest_m = np.fmin.reduce(around_m, axis=1) - _COLLAR_MARGIN_M
        highest_m = np.fmax.reduce(around_m, axis=1) + _COLLAR_MARGIN_M
        cell_m = self.elevation.at(keys)
        is_usable = ~np.isnan(collar_m) & ~np.isnan(cell_m)
        height_m = np.where(is_usable, np.clip(collar_m, lowest_m, highest_m), cell_m)
        return _classify(self._groups_at(keys), height_m)

    def allows_distant_a(self, keys: Ints) -> Flags:
        """Return whether each cell may be A on the word of distant boreholes.

        Its landform or its height must be known, or nothing would keep the A of a hill from running down onto the
        plain. Nor may it be of the strongest tendency, such as reclaimed land, which is unlike the lowland around it.
        """
        is_known = ~np.isnan(self.elevation.at(keys)) | (self._groups_at(keys) != UNKNOWN_GROUP)
        return np.asarray(is_known & (self.tendencies_at(keys) != _STRONGEST_TENDENCY))

    def is_lowland(self, keys: Ints) -> Flags:
        """Return whether each cell is lowland: by its landform, or where that is unknown, by lying below 15 m."""
        groups = self._groups_at(keys)
        is_low = self.elevation.at(keys) < _LOWLAND_BELOW_M
        return np.where(groups == UNKNOWN_GROUP, is_low, groups == LandformGroup.LOWLAND)

    def tendencies_at(self, keys: Ints) -> Ints:
        """Return the class of each cell on the tendency map, or NO_TENDENCY."""
        return self.tendency[np.searchsorted(self.key, keys)]

    def _groups_at(self, keys: Ints) -> Ints:
        return self.group[np.searchsorted(self.key, keys)]


def _classify(groups: Ints, height_m: Floats) -> Ints:
    g_above_sea = np.log1p(np.maximum(height_m, 0) / _HEIGHT_OFFSET_M)
    steps = np.minimum(np.rint(g_above_sea / _STEP_OF_G), _UNKNOWN_STEP - 1)
    return groups * _STEP_COUNT + np.nan_to_num(steps, nan=_UNKNOWN_STEP).astype(np.int64)


def groups_of(classes: Ints) -> Ints:
    """Return the landform group of each terrain class."""
    return classes // _STEP_COUNT


def stands_above(site_classes: Ints, cell_classes: Ints) -> Flags:
    """Return whether each site stands well above its cell, or may do. Above a cell of unknown height, none does."""
    site_steps = site_classes % _STEP_COUNT
    cell_steps = cell_classes % _STEP_COUNT
    return np.asarray(site_steps - cell_steps > round(_MAX_G_ABOVE_CELL / _STEP_OF_G))


@cache
def covariance_factors() -> Floats:
    """Return the factor on the covariance of two places, by their classes: exp(−|Δg|), halved between groups."""
    between_groups = np.full((GROUP_COUNT, GROUP_COUNT), _OTHER_GROUP_FACTOR)
    np.fill_diagonal(between_groups, 1)
    return np.kron(between_groups, _height_likeness()).astype(float)


@cache
def mean_weights() -> Floats:
    """Return a borehole's weight in the mean at a place, by their classes: exp(−3|Δg|), and none between groups."""
    return np.kron(np.eye(GROUP_COUNT), _height_likeness() ** _MEAN_HEIGHT_POWER).astype(float)


def _height_likeness() -> Floats:
    g = np.arange(_STEP_COUNT) * _STEP_OF_G
    difference = abs(g[:, None] - g)
    difference[_UNKNOWN_STEP, :] = _G_TO_UNKNOWN
    difference[:, _UNKNOWN_STEP] = _G_TO_UNKNOWN
    difference[_UNKNOWN_STEP, _UNKNOWN_STEP] = 0
    return np.asarray(np.exp(-difference))
