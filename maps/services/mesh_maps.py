"""An edition's maps by mesh, beside its zones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from uuid import UUID

import numpy as np

from boreholes.models import LAT_LON
from ekijoka.arrays import Floats, Ints
from ekijoka.text import NO_TEXT, Text
from evaluation.engine.critical import Critical
from maps.drawing.styles import GRADES, Look
from maps.models import Edition, HazardMaps, Layer
from maps.zoning.squares import Squares

_CRITICAL_LIMITS_GAL = (150, 200, 300, 500, 1000)
_SETTLEMENTS_CM = (0, 5, 10, 20, 30)
_PERIODS_YR = (100, 300, 1000, 3000)
_NOT_BY_THESE_YR = 1e9


@dataclass(frozen=True)
class Theme:
    title: Text
    explanation: Text
    labels: list[Text]  # one for each of GRADES: from the most severe to "never"
    squares: Squares  # an infinite value stands for "never"
    grade: Ints
    column: str  # the value's name in a file
    words: Callable[[float], Text] | None  # None: its grade's label, since a figure would give a hidden borehole away
    public: bool = False
    caution: Text = NO_TEXT  # beside its mildest grades

    @property
    def legend(self) -> list[tuple[Look, Text]]:
        return list(zip(GRADES, self.labels, strict=True))

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        return self.squares.cells()

    def at(self, lat: float, lon: float) -> tuple[Look, int, Text] | None:
        """The look, the basis and the value in words."""
        return self.of_square(self.squares.find(lat, lon))

    def of_square(self, position: int | None) -> tuple[Look, int, Text] | None:
        if position is None:
            return None
        grade, value = self.grade[position], float(self.squares.value[position])
        return GRADES[grade], int(self.squares.basis[position]), self.words(value) if self.words else self.labels[grade]


def _usable(layer: Layer, *fields: str) -> tuple[Floats, Floats, Ints, list[tuple[float | None, ...]]]:
    """The boreholes that zones rest on: position, basis, and the fields."""
    points = layer.points.filter(basis__in=layer.counts.keys(), rank__isnull=False, water_assumed=False)
    rows = list(points.exclude(critical_is=Critical.UNKNOWN).values_list(*LAT_LON, "basis", *fields))
    lat, lon = np.reshape([row[:2] for row in rows], (-1, 2)).T
    return lat, lon, np.array([row[2] for row in rows], dtype=np.int64), [row[3:] for row in rows]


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


def _by_mesh(edition: Edition, field: str, severity: Callable[[Floats], Floats]) -> Squares:
    assert edition.hazard is not None
    points = edition.settlement_points.order_by("pk")
    if field != "at_period_cm":  # a shallow log that falls short says nothing: deeper ground may make up the rest
        points = points.exclude(basis=10, can_reach=False)
    rows = list(points.values_list(*LAT_LON, "basis", "can_reach", field))
    lat, lon, basis, can_reach, value = np.array(rows, dtype=float).reshape(-1, 5).T
    if field != "at_period_cm":  # what the ground cannot do is set apart from what these sources do not cause
        value = np.where(
            can_reach, np.nan_to_num(value, nan=_NOT_BY_THESE_YR), np.inf if field == "return_period_yr" else -1
        )
    return Squares.of(lat, lon, value, severity(value), basis.astype(np.int64), edition.hazard.mesh_m)


def _explanation(hazard: HazardMaps, ja: str, en: str) -> Text:
    return Text(
        f"{ja}{hazard.mesh_m} m メッシュごとに、その中で最も厳しい調査地点の値を示します。"
        "市が想定した震源による地盤の沈下量の推定で、建物の沈下量ではありません。",
        f"{en} Each {hazard.mesh_m} m mesh shows its most severe boring. It is an estimate for the ground, "
        "not for a house, from the earthquakes that the city has assumed.",
    )


def _settlement(layer: Layer) -> Theme | None:
    if (hazard := layer.edition.hazard) is None:
        return None
    squares, period = _by_mesh(layer.edition, "at_period_cm", lambda cm: cm), f"{hazard.question.return_period_yr:,g}"
    steps = [Text(f"{low}～{high} cm", f"Over {low}, up to {high} cm") for low, high in pairwise(_SETTLEMENTS_CM)]
    return Theme(
        title=Text(f"{period}年に一度の沈下量", f"Settlement once in {period} years"),
        explanation=_explanation(
            hazard,
            f"液状化による沈下量のうち、平均して{period}年に一度超える値です。",
            f"The settlement by liquefaction that is exceeded once in {period} years on average.",
        ),
        labels=[
            Text("30 cm 超", "Over 30 cm"),
            *reversed(steps),
            Text("この頻度では沈下なし", "No settlement at this return period"),
        ],
        squares=squares,
        grade=len(_SETTLEMENTS_CM) - np.searchsorted(_SETTLEMENTS_CM, squares.value),
        column="settle_cm",
        caution=Text(
            "調査地点での値です。よりまれな大地震では、もっと大きく沈下することがあります。下の判定もご覧ください。",
            "This holds at the borings only, and a rarer earthquake can cause much more. See the result below too.",
        ),
        words=None,
        public=hazard.public,
    )


def _return_period(layer: Layer) -> Theme | None:
    if (hazard := layer.edition.hazard) is None:
        return None
    squares, asked = _by_mesh(layer.edition, "return_period_yr", np.negative), f"{hazard.question.settlement_cm:g} cm"
    return Theme(
        title=Text(f"{asked} 沈下する頻度", f"How often it settles {asked}"),
        explanation=_explanation(
            hazard,
            f"液状化による沈下が {asked} を超える頻度を、1年当たりの確率から求めたものです。",
            f"The return period of more than {asked} of settlement by liquefaction, from its chance in one year.",
        ),
        labels=[
            Text("100年に一度以上", "Once in 100 years or more often"),
            *(
                Text(f"{low:,}～{high:,}年に一度", f"Once in {low:,} to {high:,} years")
                for low, high in pairwise(_PERIODS_YR)
            ),
            Text("3,000年に一度未満", "Less than once in 3,000 years"),
            Text(f"計算上の沈下は {asked} 以下", f"At most {asked}, as calculated"),
        ],
        squares=squares,
        grade=np.searchsorted(_PERIODS_YR, squares.value) + np.isinf(squares.value),
        column="period_yr",
        caution=Text(
            "調査地点での値です。地盤の沈下が小さくても、家が傾くことはあります。下の判定もご覧ください。",
            "This holds at the borings only, and a house can tilt where the ground settles little. "
            "See the result below too.",
        ),
        words=None,
        public=hazard.public,
    )


MAKERS: dict[str, Callable[[Layer], Theme | None]] = {
    "settlement": _settlement,
    "period": _return_period,
    "critical": _critical,
}
_MAY_BE_PUBLIC = ("settlement", "period")


@lru_cache(32)
def theme_of(key: UUID, name: str) -> Theme | None:
    return MAKERS[name](Layer.objects.select_related("edition").get(key=key))


def themes_of(layer: Layer, for_staff: bool) -> dict[str, Theme]:
    public = _MAY_BE_PUBLIC if layer.edition.hazard and layer.edition.hazard.public else ()
    found = {name: theme_of(layer.key, name) for name in (MAKERS if for_staff else public)}
    return {name: theme for name, theme in found.items() if theme}


@lru_cache(8)
def chances_of(key: UUID) -> Squares:
    """Of exceeding the edition's settlement within its years; −1 where the ground cannot settle so much."""
    return _by_mesh(Edition.objects.get(layers__key=key), "chance", lambda chance: chance)
