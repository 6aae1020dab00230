"""What differs between two layers, of one edition or of two: the boreholes' levels, and the area of each level."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from boreholes.models import Borehole
from ekijoka.arrays import Floats
from evaluation.engine.ranks import RANKS, Level, Rank
from maps.models import Edition, Layer, RankedPoint
from maps.services.edition_cache import get_cells
from maps.zoning import comparison

# The rows and columns of `comparison.transition_areas_ha`. None stands for "not assessed".
_MATRIX_ORDER = [Level.A, Level.B, Level.C, None]
_PAGE_ORDER = [Level.C, Level.B, Level.A, None]
_NOT_ASSESSED = _MATRIX_ORDER.index(None)


class ChangeKind(IntEnum):
    """How a borehole differs between two layers, in the order in which the kinds are listed."""

    LEVEL_CHANGED = 0
    NO_LONGER_USED = 1
    NEWLY_USED = 2


class BoreholeChange(NamedTuple):
    """One borehole in two layers. A side is None where that layer does not use the borehole."""

    before: RankedPoint | None
    after: RankedPoint | None

    @property
    def point(self) -> RankedPoint:
        """The later of the two sides that exists."""
        point = self.after or self.before
        assert point is not None
        return point

    @property
    def kind(self) -> ChangeKind:
        """How the borehole differs."""
        if self.before is None:
            return ChangeKind.NEWLY_USED
        if self.after is None:
            return ChangeKind.NO_LONGER_USED
        return ChangeKind.LEVEL_CHANGED

    def as_mark(self) -> list[Any]:
        """Return the point as static/js/map/points.js takes it, with a line such as "A → C" to describe it."""
        point = self.point
        old_rank = self.before.rank if self.before else None
        new_rank = self.after.rank if self.after else None
        description = f"{old_rank or '–'} → {new_rank or '–'}"
        return [point.position.y, point.position.x, new_rank, point.basis, point.water_assumed, [description]]


@dataclass(frozen=True)
class LayerComparison:
    """The differences between an earlier layer and a later one."""

    changes: list[BoreholeChange]
    matrix_ha: Floats  # by old level and then new, each in _MATRIX_ORDER

    def count_changes(self) -> dict[str, int]:
        """Return the number of boreholes of each ChangeKind, by its name in lower case."""
        counts = Counter(change.kind for change in self.changes)
        return {kind.name.lower(): counts[kind] for kind in ChangeKind}

    def area_rows(self) -> list[tuple[Level | None, list[float]]]:
        """Return each old level with its hectares in each new level. Both run C, B, A, not assessed."""
        order = [_MATRIX_ORDER.index(level) for level in _PAGE_ORDER]
        rows = self.matrix_ha[np.ix_(order, order)].tolist()
        return list(zip(_PAGE_ORDER, rows, strict=True))

    def area_totals(self) -> dict[str, float]:
        """Return the hectares that became worse, became milder, are newly assessed, and are no longer assessed."""
        assessed_in_both = self.matrix_ha[:_NOT_ASSESSED, :_NOT_ASSESSED]
        return {
            "worse": np.triu(assessed_in_both, 1).sum(),
            "milder": np.tril(assessed_in_both, -1).sum(),
            "assessed": self.matrix_ha[_NOT_ASSESSED].sum(),
            "dropped": self.matrix_ha[:, _NOT_ASSESSED].sum(),
        }


def choose_baseline(layer: Layer, edition: Edition) -> Layer:
    """Return the layer of `edition` that `layer` is compared with.

    Within one edition that is the main layer. In another it is the layer of the same scenario, if there is one.
    """
    if edition == layer.edition:
        return edition.main_layer
    return edition.layer_for(layer.scenario)


def compare(before: Layer, after: Layer) -> LayerComparison:
    """Return the differences between two layers."""
    changes = _list_borehole_changes(before, after)
    return LayerComparison(changes, comparison.transition_areas_ha(get_cells(before.key), get_cells(after.key)))


def _list_borehole_changes(before: Layer, after: Layer) -> list[BoreholeChange]:
    """Return the boreholes whose level differs, or that only one of the layers uses."""
    old_points = {point.borehole_id: point for point in before.used_points()}
    new_points = {point.borehole_id: point for point in after.used_points()}
    changes = []
    for borehole_id in sorted(old_points.keys() | new_points.keys()):
        old = old_points.get(borehole_id)
        new = new_points.get(borehole_id)
        if old is None or new is None or old.level != new.level:
            changes.append(BoreholeChange(old, new))
    return sorted(changes, key=_listing_order)


def _listing_order(change: BoreholeChange) -> tuple[ChangeKind, int]:
    """Sort by kind, and within a kind with the most severe rank first."""
    severity = RANKS.index(Rank(change.point.rank or ""))
    return change.kind, -severity


def find_existing_boreholes(changes: Iterable[BoreholeChange]) -> set[int]:
    """Return the ids of those of the boreholes that still exist, and so have a page to link to."""
    ids = [change.point.borehole_id for change in changes]
    return set(Borehole.objects.filter(pk__in=ids).values_list("pk", flat=True))
