"""An edition's maps by mesh, beside its zones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from uuid import UUID

import numpy as np

from boreholes.logs.text import Text
from evaluation.engine.critical import Critical
from evaluation.engine.ragged import Floats, Ints

from .drawing.looks import GRADES, Look
from .models import Layer
from .zoning.squares import Squares

_CRITICAL_LIMITS_GAL = (150, 200, 300, 500, 1000)


@dataclass(frozen=True)
class Theme:
    title: Text
    explanation: Text
    labels: list[Text]  # one for each of GRADES: from the most severe to "never"
    squares: Squares  # an infinite value stands for "never"
    grade: Ints
    column: str  # the value's name in a file
    words: Callable[[float], Text]
    public: bool = False

    @property
    def legend(self) -> list[tuple[Look, Text]]:
        return list(zip(GRADES, self.labels, strict=True))

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        return self.squares.cells()

    def at(self, lat: float, lon: float) -> tuple[Look, int, Text] | None:
        """The look, the basis and the value in words."""
        if (found := self.squares.find(lat, lon)) is None:
            return None
        return GRADES[self.grade[found]], int(self.squares.basis[found]), self.words(float(self.squares.value[found]))


def _usable(layer: Layer, *fields: str) -> tuple[Floats, Floats, Ints, list[tuple[float | None, ...]]]:
    """The boreholes that zones rest on: position, basis, and the fields."""
    points = layer.points.filter(basis__in=layer.counts.keys(), rank__isnull=False, water_assumed=False)
    rows = list(points.exclude(critical_is=Critical.UNKNOWN).values_list("position", "basis", *fields))
    lon, lat = np.reshape([row[0].coords for row in rows], (-1, 2)).T
    return lat, lon, np.array([row[1] for row in rows], dtype=np.int64), [row[2:] for row in rows]


def _critical(layer: Layer) -> Theme | None:
    lat, lon, basis, rows = _usable(layer, "critical_gal")
    if not rows:
        return None
    gal = np.nan_to_num(np.array(rows, dtype=float)[:, 0], nan=np.inf)
    squares = Squares.of(lat, lon, gal, -gal, basis, 250)
    return Theme(
        title=Text("限界加速度", "Critical acceleration"),
        explanation=Text(
            "判定が C になる最小の地表面最大加速度です。250 m メッシュごとに、その中のボーリングの最小値を示します。",
            "The least surface acceleration that gives rank C. Each 250 m mesh shows the least of its boreholes.",
        ),
        labels=[*(Critical.AT_MOST.words(limit) for limit in _CRITICAL_LIMITS_GAL), Critical.OVER.words(None)],
        squares=squares,
        grade=np.searchsorted(_CRITICAL_LIMITS_GAL, squares.value),
        column="pga_gal",
        words=lambda value: (Critical.EXACT if np.isfinite(value) else Critical.OVER).words(value),
    )


MAKERS: dict[str, Callable[[Layer], Theme | None]] = {"critical": _critical}


@lru_cache(32)
def theme_of(key: UUID, name: str) -> Theme | None:
    return MAKERS[name](Layer.objects.select_related("edition").get(key=key))


def themes_of(layer: Layer, for_staff: bool) -> dict[str, Theme]:
    found = {name: theme_of(layer.key, name) for name in MAKERS if for_staff}
    return {name: theme for name, theme in found.items() if theme}
