"""What in a log needs a person. A blocking finding keeps the log from being judged at all."""

import math
from collections.abc import Iterator
from enum import StrEnum
from itertools import pairwise
from typing import Literal, NamedTuple

from boreholes.logs import adjustments
from boreholes.logs.model import MAX_N, NO_VALUES, SOIL_VALUE_NAMES, VALUE_RANGES, Log, SoilValues
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import Group
from boreholes.logs.soundings import FULL_LOAD_KN
from ekijoka.positions import Datum
from ekijoka.text import Text, excerpt

MAX_DEPTH_M = 2000.0
_DEEPEST_SCREW_M = 50.0  # the rod seldom passes 20 m; a larger figure is in centimetres
WATER_SPREAD_M = 2.0
NEAR_M = 2.0
SHALLOW_M = 5.0  # H1 decides the rank down to here


class Concern(StrEnum):
    STRATA_ORDER = "strata_order"
    IMPOSSIBLE_VALUE = "impossible_value"
    CONFLICT = "conflict"
    DOUBTFUL_VALUE = "doubtful_value"
    OUTSIDE = "outside"
    SWAPPED = "swapped"
    DATUM_UNSTATED = "datum_unstated"
    NO_WATER = "no_water"
    WATER_SPREAD = "water_spread"
    UNKNOWN_SOIL = "unknown_soil"
    UNTESTED_SAND = "untested_sand"

    @property
    def blocking(self) -> bool:
        return self in (Concern.STRATA_ORDER, Concern.IMPOSSIBLE_VALUE)

    @property
    def label(self) -> Text:
        return _LABELS[self]


_LABELS = {
    Concern.STRATA_ORDER: Text("地層の順序", "Strata out of order"),
    Concern.IMPOSSIBLE_VALUE: Text("あり得ない値", "Impossible value"),
    Concern.CONFLICT: Text("記録の食い違い", "Records disagree"),
    Concern.DOUBTFUL_VALUE: Text("疑わしい値", "Doubtful value"),
    Concern.OUTSIDE: Text("市域の外", "Outside the city"),
    Concern.SWAPPED: Text("緯度・経度が逆", "Latitude and longitude swapped"),
    Concern.DATUM_UNSTATED: Text("測地系が空欄", "Datum not stated"),
    Concern.NO_WATER: Text("地下水位なし", "No water level"),
    Concern.WATER_SPREAD: Text("水位のばらつき", "Water readings far apart"),
    Concern.UNKNOWN_SOIL: Text("不明な土質名", "Unknown soil"),
    Concern.UNTESTED_SAND: Text("試験のない浅い砂層", "Untested shallow sand"),
}
FAR_AWAY = Text(
    "ほかのボーリングから遠く離れています。位置の誤りかもしれません。",
    "It lies far from all the other boreholes. Its position may be wrong.",
)
# Lowest, highest and label. Above 1 kN, a load is in kg or N; above 100 MPa, a cone's is in kPa.
_READING_RANGES = {
    "n": (0, math.inf, Text("N値", "N")),
    "wsw": (0, FULL_LOAD_KN, Text("荷重 Wsw (kN)", "load Wsw (kN)")),
    "nsw": (0, 20_000, Text("半回転数 Nsw", "half turns Nsw")),
    "qt": (0, 100, Text("先端抵抗 qt (MPa)", "cone resistance qt (MPa)")),
}


class Spot(NamedTuple):
    """A value of a log. A reader can trace it back to its place in the file."""

    part: Literal["log", "stratum", "test", "sample"]
    position: int
    name: str


class Finding(NamedTuple):
    concern: Concern
    message: Text
    spot: Spot


def findings(log: Log, book: SoilBook) -> list[Finding]:
    # A wrong unit is wrong in every row, and is said once.
    first_of_each: dict[tuple[Concern, str], Finding] = {}
    for defect in defects(log):
        first_of_each.setdefault((defect.concern, defect.spot.name), defect)
    blocking = list(first_of_each.values())
    doubts = [*_position(log), *_water(log, book), *_soils(log, book)]
    return blocking + doubts + ([] if blocking else [*_doubtful_values(log, book), *_untested_sand(log, book)])


def defects(log: Log) -> Iterator[Finding]:
    """The blocking findings."""
    if not log.strata:
        yield Finding(Concern.STRATA_ORDER, Text("地層がありません。", "There is no stratum."), Spot("log", 0, "soil"))
    top = 0.0
    for position, stratum in enumerate(log.strata):
        bottom, spot = stratum.bottom_m, Spot("stratum", position, "bottom_m")
        if not 0 < bottom <= MAX_DEPTH_M:
            yield _impossible(Text("下端深度 (m)", "bottom depth (m)"), bottom, 0, MAX_DEPTH_M, spot)
        elif bottom <= top:
            message = Text(
                f"地層の順序が逆です。下端深度 {bottom:g} m が、上の層の {top:g} m より深くありません。",
                f"The strata are out of order: the bottom at {bottom:g} m is not below the one at {top:g} m.",
            )
            yield Finding(Concern.STRATA_ORDER, message, spot)
        for values in (stratum.values, stratum.edits):
            if values != NO_VALUES:
                yield from _impossible_values(values, Spot("stratum", position, ""))
        if stratum.adjustment and (fault := adjustments.fault(stratum)):
            yield Finding(Concern.IMPOSSIBLE_VALUE, fault, Spot("stratum", position, "soil"))
        top = bottom
    for position, test in enumerate(log.tests):
        if (
            test.wsw is test.nsw is test.qt is None
            and test.n is not None
            and 0 <= test.n <= MAX_N
            and 0 <= test.depth_m <= MAX_DEPTH_M
        ):
            continue  # as nearly all are
        deepest = MAX_DEPTH_M if test.wsw is None else _DEEPEST_SCREW_M
        if not 0 <= test.depth_m <= deepest:
            label = Text("試験深度 (m)", "test depth (m)")
            yield _impossible(label, test.depth_m, 0, deepest, Spot("test", position, "depth_m"))
        if test.n is None and test.wsw is None and test.qt is None:
            message = Text(
                f"深度 {test.depth_m:g} m の試験に値がありません。", f"The test at {test.depth_m:g} m has no value."
            )
            yield Finding(Concern.IMPOSSIBLE_VALUE, message, Spot("test", position, "n"))
        for name, (lowest, highest, label) in _READING_RANGES.items():
            if (value := getattr(test, name)) is not None and not lowest <= value <= highest:
                yield _impossible(label, value, lowest, 50 if name == "n" else highest, Spot("test", position, name))
    for position, sample in enumerate(log.samples):
        # A sample that shares a test's depth is not reported twice.
        if not 0 <= sample.depth_m <= MAX_DEPTH_M and all(sample.depth_m != test.depth_m for test in log.tests):
            label = Text("試料の深度 (m)", "sample depth (m)")
            yield _impossible(label, sample.depth_m, 0, MAX_DEPTH_M, Spot("sample", position, "depth_m"))
        yield from _impossible_values(sample.values, Spot("sample", position, ""))


def _impossible_values(values: SoilValues, spot: Spot) -> Iterator[Finding]:
    for name in SOIL_VALUE_NAMES:
        value = getattr(values, name)
        lowest, highest, label = VALUE_RANGES[name]
        if value is not None and not lowest <= value <= highest:
            yield _impossible(label, value, round(lowest), highest, spot._replace(name=name))


def _impossible(label: Text, value: float, lowest: float, highest: float, spot: Spot) -> Finding:
    message = Text(
        f"{label.ja} の {value:g} はあり得ない値です（{lowest:g}～{highest:g}）。",
        f"A value of {value:g} is impossible as the {label.en}, which lies between {lowest:g} and {highest:g}.",
    )
    return Finding(Concern.IMPOSSIBLE_VALUE, message, spot)


def _position(log: Log) -> Iterator[Finding]:
    if log.swapped:
        message = Text(
            "緯度と経度が逆に書かれていたため、入れ替えて読みました。",
            "Latitude and longitude were swapped, and are read the other way round.",
        )
        yield Finding(Concern.SWAPPED, message, Spot("log", 0, "lat"))
    if log.datum is Datum.UNSTATED:
        message = Text(
            "測地系が空欄のため、世界測地系として読みました。日本測地系なら位置が約450 mずれます。",
            "The datum is blank, and is read as the world datum. On the Tokyo datum it lies some 450 m away.",
        )
        yield Finding(Concern.DATUM_UNSTATED, message, Spot("log", 0, "datum"))


def _water(log: Log, book: SoilBook) -> Iterator[Finding]:
    spot = Spot("log", 0, "water_m")
    depths = [reading.depth_m for reading in log.water_readings]
    if not log.tests:
        return  # it gets no rank whatever the water
    if log.water_m is None:
        message = Text(
            f"使える地下水位がないため、地表下 {book.assumed_water_m:g} m と仮定します。",
            f"There is no usable water level; {book.assumed_water_m:g} m below ground is assumed.",
        )
        yield Finding(Concern.NO_WATER, message, spot)
    elif depths and not log.water_chosen and round(max(depths) - min(depths), 6) > WATER_SPREAD_M:
        message = Text(
            f"水位の記録に {min(depths):g}～{max(depths):g} m の幅があります。{log.water_m:g} m で判定します。",
            f"The water readings range from {min(depths):g} to {max(depths):g} m; {log.water_m:g} m is used.",
        )
        yield Finding(Concern.WATER_SPREAD, message, spot)


def _soils(log: Log, book: SoilBook) -> Iterator[Finding]:
    reported = set()
    for position, stratum in enumerate(log.strata):
        if book.soil(stratum.name).unknown and stratum.name not in reported:
            reported.add(stratum.name)
            name, bottom = excerpt(stratum.name), stratum.bottom_m
            message = Text(
                (f"土質名「{name}」を分類できません" if name else "土質名が空欄です")
                + f"（下端 {bottom:g} m）。見逃しを避けるため砂として判定します。",
                (f'The soil name "{name}" is not known' if name else "The soil name is blank")
                + f" (down to {bottom:g} m). To be cautious it is judged as a sand.",
            )
            yield Finding(Concern.UNKNOWN_SOIL, message, Spot("stratum", position, "soil"))


def _doubtful_values(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Possible, but more often a slip, and one that makes the ground look safer."""

    def doubt(ja: str, en: str, spot: Spot) -> Finding:
        return Finding(Concern.DOUBTFUL_VALUE, Text(ja, en), spot)

    for position, test in enumerate(log.tests):
        if test.doubt:
            yield Finding(Concern.DOUBTFUL_VALUE, test.doubt, Spot("test", position, "n"))
    for position, (upper, lower) in enumerate(pairwise(log.tests), 1):
        if upper.depth_m == lower.depth_m and upper != lower:
            yield doubt(
                f"深度 {upper.depth_m:g} m に値の違う試験が2つあります。",
                f"There are two different tests at {upper.depth_m:g} m.",
                Spot("test", position, "depth_m"),
            )
    yield from _unfitting_values(log, book)
    bottom = log.bottom_m
    if log.tests and (deepest := log.tests[-1].depth_m) > bottom + NEAR_M:
        yield doubt(
            f"地層は {bottom:g} m までですが、試験は {deepest:g} m まであります。その下の地層は判定しません。",
            f"The strata end at {bottom:g} m, but the tests go on to {deepest:g} m. The ground below is not judged.",
            Spot("test", len(log.tests) - 1, "depth_m"),
        )
    if log.tests and log.water_m is not None and log.water_m > bottom + NEAR_M:
        yield doubt(
            f"地下水位 {log.water_m:g} m が孔底（{bottom:g} m）より深くなっています。"
            "標高や「水位なし」の記号かもしれません。",
            f"The water level, {log.water_m:g} m, is below the hole's bottom at {bottom:g} m. It may be an elevation.",
            Spot("log", 0, "water_m"),
        )


def _unfitting_values(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Measured values that take soil out of the judgement against its name. One of each kind is said."""
    measured = [(Spot("sample", at, ""), each.depth_m, each.values) for at, each in enumerate(log.samples)]
    measured += [(Spot("stratum", at, ""), each.bottom_m, each.values) for at, each in enumerate(log.strata)]
    found: dict[str, Finding] = {}
    for spot, depth, values in measured:
        if values == NO_VALUES:
            continue
        soil = book.soil(log.stratum_at(depth).name)
        group = soil.soil_class.group
        d50, d10, fc, ip = (value or 0 for value in (values.d50, values.d10, values.fc, values.ip))
        if (d50 > 10 or d10 > 1) and (0 < d50 < d10 or (group is not Group.GRAVEL and not soil.assumed)):
            message = Text(
                f"深度 {depth:g} m の粒径（D50・D10）が土質名や互いの値と合いません。道示では判定の対象外になります。",
                f"D50 and D10 at {depth:g} m do not fit the soil's name or each other. JRA leaves such soil unjudged.",
            )
            found.setdefault("d50", Finding(Concern.DOUBTFUL_VALUE, message, spot._replace(name="d50")))
        if group is Group.SAND and not soil.assumed and fc > 35 and ip > 15 and (fc >= 65 or ip > 50):
            message = Text(
                f"深度 {depth:g} m の砂に、粘土のような試験値（FC {fc:g}、Ip {ip:g}）があります。"
                "その周りは判定の対象外になります。",
                f"The sand at {depth:g} m has a clay's values (FC {fc:g}, Ip {ip:g}), and is not judged around there.",
            )
            found.setdefault("fc", Finding(Concern.DOUBTFUL_VALUE, message, spot._replace(name="fc")))
    yield from found.values()


def _untested_sand(log: Log, book: SoilBook) -> Iterator[Finding]:
    if not log.tests:
        return
    water = book.assumed_water_m if log.water_m is None else log.water_m
    bounds = pairwise([0.0, *(stratum.bottom_m for stratum in log.strata)])
    for position, (top, bottom) in enumerate(bounds):
        if min(bottom, SHALLOW_M) - max(top, water) < 0.5:  # a thinner seam is rarely hit by a test
            continue
        sandy = book.soil(log.strata[position].name).soil_class.group is Group.SAND
        reach = min(bottom, SHALLOW_M + NEAR_M)
        if sandy and not any(top < test.depth_m <= reach for test in log.tests):
            message = Text(
                f"地下水位より下の浅い砂層（{top:g}～{min(bottom, SHALLOW_M):g} m）に試験がなく、"
                "別の深さのN値を使います。",
                f"The shallow wet sand at {top:g}–{min(bottom, SHALLOW_M):g} m has no test; its N is another depth's.",
            )
            yield Finding(Concern.UNTESTED_SAND, message, Spot("stratum", position, "soil"))
