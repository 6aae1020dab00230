"""What a finished edition shows, kept in memory by a layer's key: it never changes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

import shapely
from shapely.geometry.base import BaseGeometry

from .assembling import boundary_of
from .city.kinds import Kind
from .models import Edition, Layer
from .zoning.cells import NO_CELLS, Cells

_KEPT = 8
_ONE_AT_A_TIME = threading.Lock()  # GEOS's prepared geometries must not be shared between threads


class Ground(NamedTuple):
    boundary: BaseGeometry | None
    districts: shapely.STRtree
    tendencies: dict[int, BaseGeometry]


@lru_cache(_KEPT)
def cells_of(key: UUID) -> Cells:
    stored = Layer.objects.values_list("cells", flat=True).get(key=key)
    return Cells.from_bytes(bytes(stored)) if stored else NO_CELLS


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
