"""The boreholes that zones rest on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.spatial import KDTree

from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank, rank_of
from evaluation.engine.scenario import Method
from maps.zoning import mesh

A, B, C = 0, 1, 2
NOT_ASSESSED = -1
_LEVEL_OF_RANK = np.array([A, B, B, B, C])
FL_RANGE = (0.5, 2.5)  # the upper end also stands for ground with nothing to judge


def level_of(h1_m: Floats, index: Floats) -> Ints:
    return _LEVEL_OF_RANK[rank_of(h1_m, index)]


class Judged(Protocol):
    """A verdict, fresh or stored."""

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


Located = tuple[float, float, Judged]  # lat, lon


@dataclass(frozen=True)
class Sites:
    """Boreholes of one basis."""

    lat: Floats
    lon: Floats
    h1_m: Floats
    index: Floats  # PL, or Dcy
    least_fl: Floats  # within 5 m, held to FL_RANGE

    @classmethod
    def of(cls, boreholes: Iterable[Located], index: str) -> "Sites":
        """`index` names the one to rank by. They take an order of their own, whatever that of the uploads."""
        rows = [
            (lat, lon, v.h1_m, getattr(v, index) or 0.0, FL_RANGE[1] if v.least_fl is None else v.least_fl)
            for lat, lon, v in boreholes
        ]
        table = np.round(np.array(rows, dtype=np.float64).reshape(-1, 5), 9)
        table[:, 4] = np.clip(table[:, 4], *FL_RANGE)
        return cls(*table[np.lexsort(table.T)].T)

    def __len__(self) -> int:
        return self.lat.size

    def take(self, chosen: Ints | Flags) -> "Sites":
        return Sites(self.lat[chosen], self.lon[chosen], self.h1_m[chosen], self.index[chosen], self.least_fl[chosen])

    @cached_property
    def level(self) -> Ints:
        return level_of(self.h1_m, self.index)

    @cached_property
    def signs(self) -> Floats:
        """What is kriged. The last three tell how far from a limit a borehole is, which its level does not."""
        depth, index = np.log(np.clip(self.h1_m, 1, 20)), np.log1p(self.index)
        return np.column_stack([self.level == A, self.level == C, depth, index, np.log(self.least_fl)])

    @cached_property
    def space(self) -> Floats:
        return mesh.in_space(self.lat, self.lon)

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.space, balanced_tree=False)

    @cached_property
    def worst_at_each_position(self) -> "Sites":
        """Twenty boreholes at one spot must not outvote, or crowd out, their neighbours."""
        order = np.lexsort((self.h1_m, -self.index, -self.level))
        positions = np.rint(self.lat[order] * 1e5).astype(np.int64) * 2**25 + np.rint(self.lon[order] * 1e5)
        return self.take(order[np.unique(positions, return_index=True)[1]])

    def floors(self, keys: Ints, without: Ints | None = None) -> Ints:
        """The worst level among the sites in each cell, else NOT_ASSESSED; `without` one site for each."""
        touched = mesh.keys_touching(self.lat, self.lon)
        floor = np.full(keys.size, NOT_ASSESSED)
        for level in (A, B, C):
            corners = np.sort(touched[self.level == level].ravel())
            found = np.searchsorted(corners, keys, "right") - np.searchsorted(corners, keys)
            if without is not None:
                found -= (touched[without] == keys[:, None]).sum(axis=1) * (self.level[without] == level)
            floor[found > 0] = level
        return floor


@dataclass(frozen=True)
class Evidence:
    deep: Sites  # basis 20
    by_pl10: Sites  # all that have a PL10, deep ones too, ranked by it
    shallow: Sites  # those of them that are of basis 10
    thin_crust: Sites  # ranked or not, logs whose H1 is shown to be 5 m or less; and any of rank C
    shallow_c: Sites  # of basis 10 and rank C, even where PL10 is left out


def evidence_of(boreholes: Iterable[Located], method: Method, with_pl10: bool = True) -> Evidence:
    """A borehole whose water level is assumed is no evidence, but as a C it keeps its own cell from A."""
    boreholes = list(boreholes)
    rank_c = [each for each in boreholes if each[2].rank == Rank.C]
    measured = [(lat, lon, verdict) for lat, lon, verdict in boreholes if not verdict.water_assumed]
    shallow = [each for each in measured if with_pl10 and each[2].basis == 10]
    deep = [each for each in measured if each[2].basis == 20]
    unproven = {Note.H1_OPEN, Note.LACKS_N}
    thin = [
        (lat, lon, v) for lat, lon, v in measured if v.h1_m is not None and v.h1_m <= 5 and unproven.isdisjoint(v.notes)
    ]
    return Evidence(
        deep=Sites.of(deep, "dcy_cm" if method is Method.AIJ2019_DCY else "pl20"),
        by_pl10=Sites.of(deep + shallow if shallow else [], "pl10"),
        shallow=Sites.of(shallow, "pl10"),
        thin_crust=Sites.of(thin + rank_c, "pl10"),
        shallow_c=Sites.of([each for each in rank_c if each[2].basis == 10 and not each[2].water_assumed], "pl10"),
    )
