"""An edition's maps by mesh: the critical acceleration, the settlement, and the return period of a settlement.

Each square of such a map shows the most severe borehole in it. Nothing is estimated between boreholes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple
from uuid import UUID

import numpy as np
from django.db.models import QuerySet

from boreholes.models import LAT_LON
from ekijoka.arrays import Floats, Ints
from ekijoka.text import NO_TEXT, Text
from evaluation.engine.critical import CriticalStatus
from maps.drawing.styles import GRADES, AreaStyle
from maps.models import Edition, HazardMaps, Layer, SettlementPoint
from maps.zoning.squares import Squares

# The limits between the grades of each map.
_CRITICAL_LIMITS_GAL = (150, 200, 300, 500, 1000)
_SETTLEMENT_LIMITS_CM = (0, 5, 10, 20, 30)
_PERIOD_LIMITS_YR = (100, 300, 1000, 3000)

_CRITICAL_MESH_M = 250
# The return period where the ground could settle so much, but none of the sources makes it. It is finite, to set
# such ground apart from ground that cannot settle so much at all.
_NOT_CAUSED_YR = 1e9
_CANNOT_REACH_CHANCE = -1


class SquareValue(NamedTuple):
    """What a mesh map shows in one square."""

    style: AreaStyle
    basis: int
    text: Text  # the value in words

    @property
    def is_mild(self) -> bool:
        """Return whether its grade is "never" or the mildest of the others."""
        return self.style.letter in ("0", "1")


@dataclass(frozen=True)
class MeshMap:
    """A map by mesh, with its legend."""

    title: Text
    explanation: Text
    labels: list[Text]  # one for each of GRADES, from the most severe to "never"
    squares: Squares  # an infinite value stands for "never"
    grade: Ints  # of each square, as an index into GRADES
    column: str  # the name of the value's column in a file
    # Puts a square's value into words. Without it only the grade's label is shown, as it must be on a map that can be
    # public, where the figure would give a hidden borehole away.
    describe_value: Callable[[float], Text] | None = None
    public: bool = False
    caution: Text = NO_TEXT  # shown beside the mildest grades

    @property
    def legend(self) -> list[tuple[AreaStyle, Text]]:
        """The style and the label of each grade."""
        return list(zip(GRADES, self.labels, strict=True))

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        """The keys of the cells that the squares cover, in order, and the index of each cell's square."""
        return self.squares.cells()

    def value_at(self, lat: float, lon: float) -> SquareValue | None:
        """Return what the map shows at a position, or None where it has no square."""
        return self.value_in_square(self.squares.find(lat, lon))

    def value_in_square(self, index: int | None) -> SquareValue | None:
        """Return what the map shows in the square with this index, or None for no square."""
        if index is None:
            return None
        grade = self.grade[index]
        text = self.labels[grade]
        if self.describe_value:
            text = self.describe_value(float(self.squares.value[index]))
        return SquareValue(GRADES[grade], int(self.squares.basis[index]), text)


class _PointValues(NamedTuple):
    """One field of an edition's settlement points, with what is needed to map it, as parallel arrays."""

    lat: Floats
    lon: Floats
    basis: Ints
    can_reach: Floats  # 1 or 0
    value: Floats  # NaN for null

    def to_squares(self, severity: Floats, mesh_m: int) -> Squares:
        """Return the squares, each with the value of its point of the highest severity."""
        return Squares.from_boreholes(self.lat, self.lon, self.value, severity, self.basis, mesh_m)


def _load_values(points: QuerySet[SettlementPoint], field: str) -> _PointValues:
    rows = list(points.order_by("pk").values_list(*LAT_LON, "basis", "can_reach", field))
    lat, lon, basis, can_reach, value = np.array(rows, dtype=float).reshape(-1, len(_PointValues._fields)).T
    return _PointValues(lat=lat, lon=lon, basis=basis.astype(np.int64), can_reach=can_reach, value=value)


def _load_exceedance_values(edition: Edition, field: str, cannot_reach_value: float) -> _PointValues:
    """Return a field that is about exceeding the edition's settlement: its chance or its return period."""
    # A shallow log that falls short of the settlement says nothing, since deeper ground may make up the rest.
    conclusive = edition.settlement_points.exclude(basis=10, can_reach=False)
    points = _load_values(conclusive, field)
    reachable_value = np.nan_to_num(points.value, nan=_NOT_CAUSED_YR)
    return points._replace(value=np.where(points.can_reach, reachable_value, cannot_reach_value))


def _describe_critical(gal: float) -> Text:
    if np.isfinite(gal):
        return CriticalStatus.EXACT.words(gal)
    return CriticalStatus.OVER.words(gal)


def _build_critical_map(layer: Layer) -> MeshMap | None:
    """Return the map of the least PGA that gives rank C, from the boreholes that the zones rest on."""
    points = layer.used_points().filter(water_assumed=False).exclude(critical_is=CriticalStatus.UNKNOWN)
    rows = list(points.values_list(*LAT_LON, "basis", "critical_gal"))
    if not rows:
        return None
    lat, lon, basis, gal = np.array(rows, dtype=float).T
    gal = np.nan_to_num(gal, nan=np.inf)
    severity = -gal
    squares = Squares.from_boreholes(lat, lon, gal, severity, basis.astype(np.int64), _CRITICAL_MESH_M)

    labels = [CriticalStatus.AT_MOST.words(limit) for limit in _CRITICAL_LIMITS_GAL]
    labels.append(CriticalStatus.OVER.words(None))
    return MeshMap(
        title=Text("限界加速度", "Critical acceleration"),
        explanation=Text(
            "判定が C になる最小の地表面最大加速度です。250 m メッシュごとに、その中のボーリングの最小値を示します。",
            "The least surface acceleration that gives rank C. Each 250 m mesh shows the least of its boreholes.",
        ),
        labels=labels,
        squares=squares,
        grade=np.searchsorted(_CRITICAL_LIMITS_GAL, squares.value),
        column="pga_gal",
        describe_value=_describe_critical,
    )


def _explain_settlement_map(hazard: HazardMaps, ja: str, en: str) -> Text:
    """Return a map's own first sentence, followed by what holds for both settlement maps."""
    return Text(
        f"{ja}{hazard.mesh_m} m メッシュごとに、その中で最も厳しい調査地点の値を示します。"
        "市が想定した震源による地盤の沈下量の推定で、建物の沈下量ではありません。",
        f"{en} Each {hazard.mesh_m} m mesh shows its most severe boring. It is an estimate for the ground, "
        "not for a house, from the earthquakes that the city has assumed.",
    )


def _build_settlement_map(layer: Layer) -> MeshMap | None:
    """Return the map of the settlement in cm that is exceeded once in the edition's return period."""
    hazard = layer.edition.hazard
    if hazard is None:
        return None
    points = _load_values(layer.edition.settlement_points.all(), "at_period_cm")
    squares = points.to_squares(severity=points.value, mesh_m=hazard.mesh_m)

    labels = [Text("30 cm 超", "Over 30 cm")]
    for high, low in pairwise(reversed(_SETTLEMENT_LIMITS_CM)):
        labels.append(Text(f"{low}～{high} cm", f"Over {low}, up to {high} cm"))
    labels.append(Text("この頻度では沈下なし", "No settlement at this return period"))

    period = f"{hazard.question.return_period_yr:,g}"
    return MeshMap(
        title=Text(f"{period}年に一度の沈下量", f"Settlement once in {period} years"),
        explanation=_explain_settlement_map(
            hazard,
            f"液状化による沈下量のうち、平均して{period}年に一度超える値です。",
            f"The settlement by liquefaction that is exceeded once in {period} years on average.",
        ),
        labels=labels,
        squares=squares,
        # The limits rise, while the grades start with the largest settlement.
        grade=len(_SETTLEMENT_LIMITS_CM) - np.searchsorted(_SETTLEMENT_LIMITS_CM, squares.value),
        column="settle_cm",
        caution=Text(
            "調査地点での値です。よりまれな大地震では、もっと大きく沈下することがあります。下の判定もご覧ください。",
            "This holds at the borings only, and a rarer earthquake can cause much more. See the result below too.",
        ),
        public=hazard.public,
    )


def _build_return_period_map(layer: Layer) -> MeshMap | None:
    """Return the map of the return period in years of the edition's settlement."""
    hazard = layer.edition.hazard
    if hazard is None:
        return None
    points = _load_exceedance_values(layer.edition, "return_period_yr", cannot_reach_value=np.inf)
    squares = points.to_squares(severity=-points.value, mesh_m=hazard.mesh_m)
    grade = np.searchsorted(_PERIOD_LIMITS_YR, squares.value)
    grade[np.isinf(squares.value)] += 1  # Ground that cannot settle so much has the last grade to itself.

    settlement = f"{hazard.question.settlement_cm:g} cm"
    labels = [Text("100年に一度以上", "Once in 100 years or more often")]
    for low, high in pairwise(_PERIOD_LIMITS_YR):
        labels.append(Text(f"{low:,}～{high:,}年に一度", f"Once in {low:,} to {high:,} years"))
    labels.append(Text("3,000年に一度未満", "Less than once in 3,000 years"))
    labels.append(Text(f"計算上の沈下は {settlement} 以下", f"At most {settlement}, as calculated"))

    return MeshMap(
        title=Text(f"{settlement} 沈下する頻度", f"How often it settles {settlement}"),
        explanation=_explain_settlement_map(
            hazard,
            f"液状化による沈下が {settlement} を超える頻度を、1年当たりの確率から求めたものです。",
            f"The return period of more than {settlement} of settlement by liquefaction, from its chance in one year.",
        ),
        labels=labels,
        squares=squares,
        grade=grade,
        column="period_yr",
        caution=Text(
            "調査地点での値です。地盤の沈下が小さくても、家が傾くことはあります。下の判定もご覧ください。",
            "This holds at the borings only, and a house can tilt where the ground settles little. "
            "See the result below too.",
        ),
        public=hazard.public,
    )


# By the name that a map has in addresses.
_BUILDERS: dict[str, Callable[[Layer], MeshMap | None]] = {
    "settlement": _build_settlement_map,
    "period": _build_return_period_map,
    "critical": _build_critical_map,
}
_SETTLEMENT_MAPS = ("settlement", "period")


@lru_cache(32)
def get_mesh_map(key: UUID, name: str) -> MeshMap | None:
    """Return the named map of the layer with this key, or None if the layer has no such map."""
    layer = Layer.objects.select_related("edition").get(key=key)
    return _BUILDERS[name](layer)


def get_mesh_maps(layer: Layer, for_staff: bool) -> dict[str, MeshMap]:
    """Return the layer's mesh maps by name: all for staff, and for residents the settlement maps if they are public."""
    hazard = layer.edition.hazard
    if for_staff:
        names = list(_BUILDERS)
    elif hazard and hazard.public:
        names = list(_SETTLEMENT_MAPS)
    else:
        return {}

    mesh_maps = {}
    for name in names:
        mesh_map = get_mesh_map(layer.key, name)
        if mesh_map:
            mesh_maps[name] = mesh_map
    return mesh_maps


@lru_cache(8)
def get_exceedance_chances(key: UUID) -> Squares:
    """Return each square's chance, from 0 to 1, of exceeding the edition's settlement within its span of years.

    It is −1 where the ground cannot settle so much. The key is that of any layer of an edition with settlement maps.
    """
    edition = Edition.objects.get(layers__key=key)
    assert edition.hazard is not None
    points = _load_exceedance_values(edition, "chance", cannot_reach_value=_CANNOT_REACH_CHANCE)
    return points.to_squares(severity=points.value, mesh_m=edition.hazard.mesh_m)
