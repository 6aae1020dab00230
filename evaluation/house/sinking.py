"""How far a house sinks and tilts: part 2-2 of the guidance, by Steinbrenner's solution. Units: m, kN/m²."""

import math
from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import SliceRow, Verdict, verdicts
from evaluation.house.damage import Grade, grade_of
from evaluation.house.stiffness import stiffness_ratio

_E_A_BLOW, _POISSON, _POISSON_LIQUEFIED = 2800, 0.33, 0.5
_TILT_A_MM = {True: 0.13, False: 0.07}  # by whether houses stand close
_DEEPEST_WATER_M = 10.0  # that a shorter survey is believed in
RANGES = {"width_m": (2, 50), "length_m": (2, 50), "load": (1, 100), "foundation_height_m": (0.05, 2)}
NO_BASIS_FOR_DESIGN = Text(
    "被害をイメージするための簡易な試算です。対策工事の計画や設計の根拠には使えません。",
    "This is a rough estimate, to picture the damage. It is no basis for planning or designing works.",
)


class Estimate(StrEnum):
    CAUTIOUS = "cautious"
    AVERAGE = "average"

    @property
    def floor(self) -> float:
        """The least G1/G0."""
        return 1 / 300 if self is Estimate.CAUTIOUS else 1 / 200


class House(Struct, frozen=True):
    """The defaults are the guidance's two-storey wooden house."""

    width_m: float = 8.0
    length_m: float = 8.0
    load: float = 10.0
    foundation_height_m: float = 0.3
    dense: bool = False
    estimate: Estimate = Estimate.CAUTIOUS

    def __post_init__(self) -> None:
        for name, (lowest, highest) in RANGES.items():
            if not lowest <= (value := getattr(self, name)) <= highest:
                raise ValueError(f"{name} must lie between {lowest} and {highest}, not at {value}.")


class Liquefied(NamedTuple):
    rl: float
    fl: float
    confining: float  # σc′
    ratio: float  # G1/σc′
    g0: float
    g1: float  # not below the floor


class Layer(NamedTuple):
    top_m: float
    bottom_m: float
    n: float
    liquefied: Liquefied | None
    young_modulus: float
    f1: float  # this, F2 and Is are at its bottom
    f2: float
    influence: float
    settlement_m: float
    settlement_upper_m: float


class Sinking(NamedTuple):
    house: House
    log: Log
    verdict: Verdict  # with the house's load on it
    layers: list[Layer]  # down to the last that liquefies
    settlement_m: float
    settlement_upper_m: float

    @property
    def too_thin(self) -> bool:
        """The guidance's sum loses most of a thin layer, since Is changes with ν at its top."""
        return self.settlement_m < self.settlement_upper_m / 2

    @property
    def leading_m(self) -> float:
        """What tilt and grade are taken from."""
        return self.settlement_upper_m if self.too_thin else self.settlement_m

    @property
    def tilt_per_mille(self) -> float:
        return _TILT_A_MM[self.house.dense] * self.leading_m * 1000

    @property
    def grade(self) -> Grade:
        return grade_of(self.leading_m, self.tilt_per_mille, self.house.foundation_height_m)

    @property
    def inconclusive(self) -> bool:
        """Nothing liquefies, but the survey is too short or too sparse to show that nothing would."""
        return not self.layers and self.verdict.basis is None

    @property
    def cautions(self) -> list[Text]:
        said = [_TOO_THIN] * self.too_thin + [CANNOT_TELL] * self.inconclusive
        if self.verdict.basis != 20 and self.log.bottom_m < 19.5:
            depth = f"{self.log.bottom_m:g} m"
            said.append(
                Text(
                    f"調査は深さ {depth} までです。その下が液状化すれば、沈下はさらに大きくなります。",
                    f"The survey ends at {depth}. If ground below that liquefies, the house sinks further.",
                )
            )
        if self.verdict.water_assumed:
            depth = f"{self.verdict.water_m:g} m"
            said.append(
                Text(
                    f"地下水位が不明のため、深さ {depth} と仮定しています。", f"The water level is assumed, at {depth}."
                )
            )
        return said + [_CAUTIONS[note] for note in self.verdict.notes if note in _CAUTIONS]


CANNOT_TELL = Text(
    "調査が浅いか、試験が足りないため、液状化するかどうか分かりません。安全という意味ではありません。",
    "The survey is too shallow, or has too few tests, to tell. This does not mean safe.",
)
_TOO_THIN = Text(
    "液状化する層が建物の幅に比べて薄く、手引きの式では沈下量が小さく出すぎます。傾きと被害の程度は、上限の値から求めています。",
    "The liquefying layer is too thin for the guidance's sum. Tilt and grade are taken from the upper estimate.",
)
_CAUTIONS = {
    Note.GAP: Note.GAP.text,
    Note.LACKS_N: Text(
        "N値のない層があり、その層の液状化は含まれていません。", "A layer has no N, and is not counted."
    ),
    Note.SOUNDING: Text("N値は、サウンディングの結果から換算しています。", "N is converted from a sounding."),
    Note.SOFT_FILL: Text(
        "軟らかい粘性土の盛土があります。その沈下は含みません。",
        "There is soft clayey fill, whose sinking is not counted.",
    ),
    Note.SOIL_ASSUMED: Note.SOIL_ASSUMED.text,
    Note.VOLCANIC: Note.VOLCANIC.text,
}


def sinking(log: Log, house: House, book: SoilBook = STANDARD_BOOK) -> Sinking:
    """By JRA H29 under the standard earthquake. Raises Refusal for a log that cannot be judged."""
    (verdict,) = verdicts([log], Scenario(), book, with_slices=True, surcharge=house.load)
    for note in (Note.DEFECTIVE, Note.FAILED, Note.NO_TEST):
        if note in verdict.notes:
            raise Refusal(note.text.ja, note.text.en)
    if verdict.water_m > max(log.bottom_m, _DEEPEST_WATER_M):
        raise Refusal(
            f"地下水位 {verdict.water_m:g} m は、調査より深い位置です。"
            "単位（m）と、地表からの深さかどうかを確かめてください。",
            f"A water table at {verdict.water_m:g} m lies below the survey. Is it in metres, and below the surface?",
        )
    layers = list(_layers(verdict.slices, house))
    thickness = sum(layer.bottom_m - layer.top_m for layer in layers if layer.liquefied)
    sums = (sum(layer.settlement_m for layer in layers), sum(layer.settlement_upper_m for layer in layers))
    return Sinking(house, log, verdict, layers, float(min(sums[0], thickness)), float(min(max(sums), thickness)))


def influence(house: House, depth_m: float, poisson: float) -> tuple[float, float, float]:
    """F1, F2 and Is at the corner of a quarter of the house."""
    short, long = sorted((house.width_m / 2, house.length_m / 2))
    aspect, d = long / short, depth_m / short
    r, s = math.hypot(aspect, d, 1), math.hypot(aspect, 1)
    f1 = aspect * math.log((1 + s) * math.hypot(aspect, d) / (aspect * (1 + r)))
    f1 = (f1 + math.log((aspect + s) * math.hypot(1, d) / (aspect + r))) / math.pi
    f2 = d / (2 * math.pi) * math.atan2(aspect, d * r)
    return f1, f2, (1 - poisson**2) * f1 + (1 - poisson - 2 * poisson**2) * f2


def _layers(slices: Sequence[SliceRow], house: House) -> Iterator[Layer]:
    last = max((position for position, row in enumerate(slices) if row.liquefies), default=-1)
    above = 0.0
    for (_, liquefies), touching in groupby(slices[: last + 1], lambda row: (row.stratum, row.liquefies)):
        rows = list(touching)
        top, bottom, n = rows[0].top_m, rows[-1].bottom_m, max(_mean(rows, "n_used"), 1)
        liquefied = _liquefied(rows, n, house) if liquefies else None
        modulus, poisson = (3 * liquefied.g1, _POISSON_LIQUEFIED) if liquefied else (_E_A_BLOW * n, _POISSON)
        f1, f2, below = influence(house, bottom, poisson)
        scale = 4 * house.load * min(house.width_m, house.length_m) / 2 / modulus
        terms = (max(scale * (below - at_top), 0) for at_top in (above, influence(house, top, poisson)[2]))
        yield Layer(top, bottom, n, liquefied, modulus, f1, f2, below, *terms)
        above = below


def _liquefied(rows: list[SliceRow], n: float, house: House) -> Liquefied:
    rl, fl, confining = _mean(rows, "rl"), _mean(rows, "fl"), 2 / 3 * _mean(rows, "sigma_v_eff")
    ratio, g0 = stiffness_ratio(rl, fl), _E_A_BLOW * n / (2 * (1 + _POISSON))
    return Liquefied(rl, fl, confining, ratio, g0, max(ratio * confining, g0 * house.estimate.floor))


def _mean(rows: list[SliceRow], name: str) -> float:
    thicknesses = [row.bottom_m - row.top_m for row in rows]
    return float(np.average([getattr(row, name) or 0 for row in rows], weights=thicknesses))
