"""The boreholes that the zones rest on, held as arrays and grouped by the part that they play."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from scipy.spatial import KDTree

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank, rank_positions
from evaluation.engine.scenario import Method
from maps.zoning import mesh

# The levels as numbers. A greater one is more severe, so the worse of two is their maximum.
A = 0
B = 1
C = 2
NOT_ASSESSED = -1
# A table by level has four places: A, B, C, and not assessed. `level % LEVEL_SLOTS` is a level's place in it.
LEVEL_SLOTS = 4
C_FEATURE = 1  # the column of `Sites.features` that says whether a site is C

_LEVEL_BY_RANK = np.array([A, B, B, B, C])  # A, B1, B2, B3, C
_MIN_FL = 0.5
_MAX_FL = 2.5  # also stands for ground that has no slice to judge
_THIN_CRUST_M = 5
_H1_UNPROVEN = frozenset({Note.H1_OPEN, Note.LACKS_N})


def levels_on_chart(h1_m: Floats, index: Floats) -> Ints:
    """Return the level that the guidance's chart gives to each pair of H1 and PL, or of H1 and Dcy."""
    return _LEVEL_BY_RANK[rank_positions(h1_m, index)]


class VerdictLike(Protocol):
    """What zoning reads of a borehole's verdict. A fresh verdict and a stored row both have these fields."""

    @property
    def water_assumed(self) -> bool: ...
    @property
    def basis(self) -> int | None: ...
    @property
    def h1_m(self) -> float | None: ...
    @property
    def pl20(self) -> float | None: ...
    @property
    def pl10(self) -> float | None: ...
    @property
    def dcy_cm(self) -> float | None: ...
    @property
    def least_fl(self) -> float | None: ...
    @property
    def critical_gal(self) -> float | None: ...
    @property
    def rank(self) -> str | None: ...
    @property
    def notes(self) -> Sequence[str]: ...


class LocatedVerdict(NamedTuple):
    """A judged borehole, as zoning takes it."""

    lat: float
    lon: float
    verdict: VerdictLike
    collar_m: float | None = None  # the elevation of its collar
    doubted: bool = False  # whether its rank of A is in doubt


@dataclass(frozen=True)
class Sites:
    """Boreholes that are all ranked by the same index. Each array has one entry for each borehole."""

    lat: Floats
    lon: Floats
    h1_m: Floats
    index: Floats  # PL, or Dcy in cm
    least_fl: Floats  # the least FL within 5 m of the surface, clipped to between _MIN_FL and _MAX_FL
    collar_m: Floats  # NaN where it is not known
    doubted: Flags

    @classmethod
    def from_boreholes(
        cls, boreholes: Iterable[LocatedVerdict], get_index: Callable[[VerdictLike], float | None]
    ) -> "Sites":
        """Return the boreholes as sites, ranked by the index that `get_index` reads from a verdict.

        The sites are sorted by their values, so that the map does not depend on the order of the uploads.
        """
        rows = []
        for borehole in boreholes:
            verdict = borehole.verdict
            top_fl = _MAX_FL if verdict.least_fl is None else verdict.least_fl
            ground = (verdict.h1_m, get_index(verdict) or 0.0, top_fl)
            rows.append((borehole.lat, borehole.lon, *ground, borehole.collar_m, borehole.doubted))
        table = np.round(np.array(rows, dtype=np.float64).reshape(-1, len(fields(cls))), 9)
        lat, lon, h1_m, index, least_fl, collar_m, doubted = table[np.lexsort(table.T)].T
        return cls(lat, lon, h1_m, index, np.clip(least_fl, _MIN_FL, _MAX_FL), collar_m, doubted > 0)

    def __len__(self) -> int:
        return self.lat.size

    def take(self, selection: Ints | Flags) -> "Sites":
        """Return the sites that an array of positions, or a mask, selects."""
        return Sites(**{field.name: getattr(self, field.name)[selection] for field in fields(self)})

    @cached_property
    def usable(self) -> "Sites":
        """These sites without the doubted ones."""
        return self.take(~self.doubted)

    @cached_property
    def key(self) -> Ints:
        """The key of each site's cell."""
        return mesh.key_at(self.lat, self.lon)

    @cached_property
    def touched_keys(self) -> Ints:
        """A row for each site with the keys of the cells that it touches."""
        return mesh.keys_touching(self.lat, self.lon)

    @cached_property
    def level(self) -> Ints:
        """The level of each site: A, B or C."""
        return levels_on_chart(self.h1_m, self.index)

    @cached_property
    def features(self) -> Floats:
        """The five features that are kriged, with a row for each site.

        The first two are indicators of the level. The other three tell how far a site is from the limits of its
        level, which the level alone does not.
        """
        is_a = self.level == A
        is_c = self.level == C
        log_h1 = np.log(np.clip(self.h1_m, 1, 20))
        log_index = np.log1p(self.index)
        log_least_fl = np.log(self.least_fl)
        return np.column_stack([is_a, is_c, log_h1, log_index, log_least_fl])

    @cached_property
    def xyz(self) -> Floats:
        """The geocentric coordinates of each site, in metres."""
        return mesh.geocentric(self.lat, self.lon)

    @cached_property
    def tree(self) -> KDTree:
        """A search tree over `xyz`."""
        return KDTree(self.xyz, balanced_tree=False)

    @cached_property
    def worst_at_each_position(self) -> "Sites":
        """These sites, with only the worst one kept where several share a position to about a metre.

        Twenty boreholes at one spot must not outvote their neighbours, or crowd them out of a neighbourhood.
        """
        worst_first = np.lexsort((self.h1_m, -self.index, -self.level))
        rounded_lat = np.rint(self.lat[worst_first] * 1e5).astype(np.int64)
        rounded_lon = np.rint(self.lon[worst_first] * 1e5)
        position_keys = rounded_lat * 2**25 + rounded_lon
        _, first_at_position = np.unique(position_keys, return_index=True)
        return self.take(worst_first[first_at_position])

    def worst_levels_in(self, keys: Ints) -> Ints:
        """Return the worst level among the sites that touch each cell, or NOT_ASSESSED where none does."""
        worst = np.full(keys.size, NOT_ASSESSED)
        for level in (A, B, C):
            worst[np.isin(keys, self.touched_keys[self.level == level])] = level
        return worst

    def distances_to(self, keys: Ints) -> Floats:
        """Return the distance in metres from each cell's centre to the nearest site, which is infinite without any."""
        if not len(self) or not keys.size:
            return np.full(keys.size, np.inf)
        distance_m, _ = self.tree.query(mesh.geocentric_centres(keys), workers=2)
        return np.asarray(distance_m)


@dataclass(frozen=True)
class SiteGroups:
    """The boreholes of one map, by the part that they play in it. A borehole may be in several groups."""

    deep: Sites  # of basis 20
    by_pl10: Sites  # all that have a PL10, the deep ones too, ranked by PL10; empty if there is no shallow one
    shallow: Sites  # those of `by_pl10` that are of basis 10
    not_a: Sites  # logs, ranked or not, that prove an H1 of 5 m or less; and every borehole of rank C
    shallow_c: Sites  # of basis 10 and rank C, even in a map that leaves PL10 out
    assumed_c: Sites  # of rank C under an assumed water level


def group_sites(boreholes: Iterable[LocatedVerdict], method: Method, with_pl10: bool = True) -> SiteGroups:
    """Sort judged boreholes into the groups from which the cells are estimated.

    A borehole whose water level is assumed takes no part in any estimate. If it has rank C, it still keeps the
    cells that are nearest to it from being A.
    """
    deep = []
    shallow = []
    not_a = []
    shallow_c = []
    assumed_c = []
    for borehole in boreholes:
        verdict = borehole.verdict
        is_c = verdict.rank == Rank.C
        if is_c and verdict.water_assumed:
            assumed_c.append(borehole)
        if verdict.water_assumed:
            continue
        if is_c or _proves_thin_crust(verdict):
            not_a.append(borehole)
        if verdict.basis == 20:
            deep.append(borehole)
        if verdict.basis == 10 and with_pl10:
            shallow.append(borehole)
        if verdict.basis == 10 and is_c:
            shallow_c.append(borehole)

    get_deep_index = _get_dcy if method is Method.AIJ2019_DCY else _get_pl20
    by_pl10 = (deep + shallow) if shallow else []
    return SiteGroups(
        deep=Sites.from_boreholes(deep, get_deep_index),
        by_pl10=Sites.from_boreholes(by_pl10, _get_pl10),
        shallow=Sites.from_boreholes(shallow, _get_pl10),
        not_a=Sites.from_boreholes(not_a + assumed_c, _get_pl10),
        shallow_c=Sites.from_boreholes(shallow_c, _get_pl10),
        assumed_c=Sites.from_boreholes(assumed_c, _get_pl10),
    )


def _proves_thin_crust(verdict: VerdictLike) -> bool:
    """Return whether the log shows that H1 is 5 m or less, which rules out level A however short the log is."""
    if verdict.h1_m is None:
        return False
    return verdict.h1_m <= _THIN_CRUST_M and _H1_UNPROVEN.isdisjoint(verdict.notes)


def _get_pl20(verdict: VerdictLike) -> float | None:
    return verdict.pl20


def _get_pl10(verdict: VerdictLike) -> float | None:
    return verdict.pl10


def _get_dcy(verdict: VerdictLike) -> float | None:
    return verdict.dcy_cm
