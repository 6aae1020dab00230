"""The cells, points and shapes of finished editions, which each process keeps in memory by a layer's key.

A finished edition never changes, so nothing here goes stale. Nothing here checks access either: first get the layer,
from `editions.public_layer` if it is for the public.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar
from uuid import UUID

import numpy as np
import shapely
from django.db.models import Q
from shapely.geometry.base import BaseGeometry

from boreholes.models import LAT_LON
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine.notes import Note
from evaluation.engine.ranks import RANKS
from maps.city.layer_kinds import LayerKind
from maps.models import Edition, Layer
from maps.services.city_layers import get_edition_boundary
from maps.zoning.cells import NO_CELLS, Cells

Content = TypeVar("Content")

_CACHED_LAYERS = 8
_SHAPES_LOCK = threading.Lock()


class EditionShapes(NamedTuple):
    """The shapes of an edition that tiles and answers are tested against, in degrees."""

    boundary: BaseGeometry | None
    districts: shapely.STRtree
    tendencies: dict[int, BaseGeometry]  # the area of each class of the tendency map


class PublicPoints(NamedTuple):
    """The boreholes of a layer that residents may see, as parallel arrays in order from south to north."""

    lat: Floats
    lon: Floats
    pk: Ints  # of the RankedPoint
    rank: Ints  # an index into RANKS
    basis: Ints
    water_assumed: Flags
    volcanic: Flags  # whether the log has volcanic soil
    doubted: Flags  # whether its rank of A is in doubt
    doubt_names: dict[int, list[str]]  # of those that are doubted, by `pk`

    def within(self, bounds: tuple[float, float, float, float]) -> Ints:
        """Return the indices of the points within west, south, east and north."""
        west, south, east, north = bounds
        start, end = np.searchsorted(self.lat, [south, north])
        lon = self.lon[start:end]
        return np.asarray(start + np.flatnonzero((lon >= west) & (lon <= east)))


def _cached_under_lock(load: Callable[[UUID], Content]) -> Callable[[UUID], Content]:
    """Cache a loader so that, when everyone asks for a new edition at once, one thread loads it and the rest wait."""
    lock = threading.Lock()
    cached_load = lru_cache(_CACHED_LAYERS)(load)

    def load_once(key: UUID) -> Content:
        with lock:
            return cached_load(key)

    return load_once


@_cached_under_lock
def get_cells(key: UUID) -> Cells:
    """Return the assessed cells of the layer with this key."""
    stored = Layer.objects.values_list("cells", flat=True).get(key=key)
    if not stored:
        return NO_CELLS
    return Cells.from_bytes(bytes(stored))


@_cached_under_lock
def get_public_points(key: UUID) -> PublicPoints:
    """Return the boreholes that residents may see in the layer with this key."""
    points = Layer.objects.get(key=key).points.shown()
    doubt_names = {}
    for point_id, doubts in points.exclude(doubts=[]).values_list("pk", "doubts"):
        doubt_names[point_id] = [doubt["concern"] for doubt in doubts]

    points = points.annotate(volcanic=Q(notes__contains=[Note.VOLCANIC.value]))
    fields: list[Any] = [*LAT_LON, "pk", "basis", "water_assumed", "volcanic", "rank"]
    rank_indices = {rank.value: index for index, rank in enumerate(RANKS)}
    rows = [(*numbers, rank_indices[rank]) for *numbers, rank in points.values_list(*fields)]

    columns = np.array(rows, dtype=float).reshape(-1, len(fields)).T
    south_to_north = np.argsort(columns[0])
    lat, lon, pk, basis, water_assumed, volcanic, rank = np.ascontiguousarray(columns[:, south_to_north])
    return PublicPoints(
        lat=lat,
        lon=lon,
        pk=pk.astype(np.int64),
        rank=rank.astype(np.int64),
        basis=basis.astype(np.int64),
        water_assumed=water_assumed > 0,
        volcanic=volcanic > 0,
        doubted=np.isin(pk, list(doubt_names)),
        doubt_names=doubt_names,
    )


@contextmanager
def locked_shapes(key: UUID) -> Iterator[EditionShapes]:
    """Yield the shapes of the edition that has the layer with this key, to one thread at a time.

    GEOS's prepared geometries must not be shared between threads, so use them only inside the `with` block.
    """
    with _SHAPES_LOCK:
        yield _load_shapes(key)


@lru_cache(_CACHED_LAYERS)
def _load_shapes(key: UUID) -> EditionShapes:
    edition = Edition.objects.get(layers__key=key)
    tendencies = edition.tendency_areas()
    shapely.prepare(list(tendencies.values()))
    districts = shapely.STRtree([district.shape for district in edition.features(LayerKind.DISTRICTS)])
    return EditionShapes(get_edition_boundary(edition), districts, tendencies)
