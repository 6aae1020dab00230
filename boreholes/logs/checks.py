"""What in a log needs a person. A blocking finding keeps the log from being judged at all."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import pairwise
from typing import Literal, NamedTuple

from .model import SOIL_VALUE_NAMES, Datum, Log, SoilValues
from .soil_book import SoilBook
from .soil_classes import Group
from .text import Text, excerpt

MAX_DEPTH_M = 2000.0
WATER_SPREAD_M = 2.0
SHALLOW_M = 5.0  # H1 decides the rank down to here

# Lowest, highest and label. A unit weight of 10 or less would float.
VALUE_RANGES: dict[str, tuple[float, float, Text]] = {
    "unit_weight": (10.01, 30, Text("単位体積重量 (kN/m³)", "unit weight (kN/m³)")),
    "fc": (0, 100, Text("細粒分含有率 (%)", "fines content (%)")),
    "clay": (0, 100, Text("粘土分含有率 (%)", "clay content (%)")),
    "ip": (0, 900, Text("塑性指数", "plasticity index")),
    "d50": (1e-6, 300, Text("D50 (mm)", "D50 (mm)")),
    "d10": (0, 300, Text("D10 (mm)", "D10 (mm)")),
}


class Concern(StrEnum):
    STRATA_ORDER = "strata_order"
    IMPOSSIBLE_VALUE = "impossible_value"
    SWAPPED = "swapped"
    DATUM_UNSTATED = "datum_unstated"
    NO_WATER = "no_water"
    WATER_SPREAD = "water_spread"
    UNKNOWN_SOIL = "unknown_soil"
    UNTESTED_SAND = "untested_sand"

    @property
    def blocking(self) -> bool:
        return self in (Concern.STRATA_ORDER, Concern.IMPOSSIBLE_VALUE)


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
    blocking = list(defects(log))
    doubts = [*_position(log), *_water(log, book), *_soils(log, book)]
    return blocking + doubts + ([] if blocking else list(_untested_sand(log, book)))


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
        yield from _impossible_values(stratum.values, Spot("stratum", position, ""))
        top = bottom
    for position, test in enumerate(log.tests):
        if not 0 <= test.depth_m <= MAX_DEPTH_M:
            label = Text("試験深度 (m)", "test depth (m)")
            yield _impossible(label, test.depth_m, 0, MAX_DEPTH_M, Spot("test", position, "depth_m"))
        if not test.n >= 0:
            yield _impossible(Text("N値", "N"), test.n, 0, 50, Spot("test", position, "n"))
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
        f"{value:g} is impossible as the {label.en}, which lies between {lowest:g} and {highest:g}.",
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
    elif depths and round(max(depths) - min(depths), 6) > WATER_SPREAD_M:
        message = Text(
            f"水位の記録に {min(depths):g}～{max(depths):g} m の幅があります。{log.water_m:g} m で判定します。",
            f"The water readings range from {min(depths):g} to {max(depths):g} m; {log.water_m:g} m is used.",
        )
        yield Finding(Concern.WATER_SPREAD, message, spot)


def _soils(log: Log, book: SoilBook) -> Iterator[Finding]:
    for position, stratum in enumerate(log.strata):
        if book.soil(stratum.name).unknown:
            name, bottom = excerpt(stratum.name), stratum.bottom_m
            message = Text(
                (f"土質名「{name}」を分類できません" if name else "土質名が空欄です")
                + f"（下端 {bottom:g} m）。安全側に砂として判定します。",
                (f'The soil name "{name}" is not known' if name else "The soil name is blank")
                + f" (down to {bottom:g} m). To be cautious it is judged as a sand.",
            )
            yield Finding(Concern.UNKNOWN_SOIL, message, Spot("stratum", position, "soil"))


def _untested_sand(log: Log, book: SoilBook) -> Iterator[Finding]:
    if not log.tests:
        return
    water = book.assumed_water_m if log.water_m is None else log.water_m
    bounds = pairwise([0.0, *(stratum.bottom_m for stratum in log.strata)])
    for position, (top, bottom) in enumerate(bounds):
        if min(bottom, SHALLOW_M) - max(top, water) < 0.5:  # a thinner seam is rarely hit by a test
            continue
        sandy = book.soil(log.strata[position].name).soil_class.group is Group.SAND
        if sandy and not any(top < test.depth_m <= bottom for test in log.tests):
            message = Text(
                f"地下水位より下の浅い砂層（{top:g}～{bottom:g} m）に試験がなく、N値を他の層から借ります。",
                f"The shallow wet sand at {top:g}–{bottom:g} m has no test; its N is borrowed.",
            )
            yield Finding(Concern.UNTESTED_SAND, message, Spot("stratum", position, "soil"))
