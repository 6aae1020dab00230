"""What a finished edition shows, kept in memory by a layer's key: it never changes."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple, TypeVar
from uuid import UUID

import numpy as np
import shapely
from django.db.models import Q
from shapely.geometry.base import BaseGeometry

from boreholes.models import LAT_LON
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine.notes import Note
from evaluation.engine.ranks import RANKS
from maps.city.layer_kinds import Kind
from maps.models import Edition, Layer
from maps.services.edition_job import boundary_of
from maps.zoning.cells import NO_CELLS, Cells

Content = TypeVar("Content")
_KEPT = 8
_ONE_AT_A_TIME = threading.Lock()  # GEOS's prepared geometries must not be shared between threads


def _kept(load: Callable[[UUID], Content]) -> Callable[[UUID], Content]:
    """When everyone asks at once for a new edition, one thread loads it."""
    lock, cached = threading.Lock(), lru_cache(_KEPT)(load)

    def once(key: UUID) -> Content:
        with lock:
            return cached(key)

    return once


class Ground(NamedTuple):
    boundary: BaseGeometry | None
    districts: shapely.STRtree
    tendencies: dict[int, BaseGeometry]


class Points(NamedTuple):
    """The boreholes that residents may see, from south to north."""

    lat: Floats
    lon: Floats
    pk: Ints
    rank: Ints  # a position in RANKS
    basis: Ints
    water_assumed: Flags
    volcanic: Flags

    def within(self, bounds: tuple[float, float, float, float]) -> Ints:
        west, south, east, north = bounds
        first, end = np.searchsorted(self.lat, [south, north])
        return np.asarray(first + np.flatnonzero((self.lon[first:end] >= west) & (self.lon[first:end] <= east)))


@_kept
def cells_of(key: UUID) -> Cells:
    stored = Layer.objects.values_list("cells", flat=True).get(key=key)
    return Cells.from_bytes(bytes(stored)) if stored else NO_CELLS


@_kept
def points_of(key: UUID) -> Points:
    shown = Layer.objects.get(key=key).points.shown().annotate(volcanic=Q(notes__contains=[Note.VOLCANIC.value]))
    rows = shown.values_list(*LAT_LON, "pk", "basis", "water_assumed", "volcanic", "rank")
    positions = {rank.value: at for at, rank in enumerate(RANKS)}
    table = np.array([(*row[:-1], positions[row[-1]]) for row in rows], dtype=float).reshape(-1, 7)
    lat, lon, *others = np.ascontiguousarray(table[np.argsort(table[:, 0])].T)
    pk, basis, assumed, volcanic, rank = (each.astype(np.int64) for each in others)
    return Points(lat, lon, pk, rank, basis, assumed > 0, volcanic > 0)


@contextmanager
def ground_of(key: UUID) -> Iterator[Ground]:
    with _ONE_AT_A_TIME:
        yield _ground(key)


@lru_cache(_KEPT)
def _ground(key: UUID) -> Ground:
    edition = Edition.objects.get(layers__key=key)
    tendencies = edition.tendency_areas()
    shapely.prepare(list(tendencies.values()))
    districts = shapely.STRtree([district.shape for district in edition.features(Kind.DISTRICTS)])
    return Ground(boundary_of(edition), districts, tendencies)
