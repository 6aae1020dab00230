"""How far a house sinks and tilts, by Steinbrenner's solution as part 2-2 of the guidance applies it.

Lengths are in m, and stresses and moduli in kN/m².
"""

import math
from collections.abc import Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.slice_rows import SliceRow
from evaluation.engine.survey_depth import BASIS_20_REACH_M
from evaluation.engine.verdicts import Verdict, judge_logs
from evaluation.house.damage import Grade, damage_grade
from evaluation.house.stiffness import stiffness_ratio

_MODULUS_PER_BLOW = 2800  # Young's modulus over N, in kN/m²
_POISSON = 0.33
_POISSON_LIQUEFIED = 0.5

# The tilt in 1/1,000 for each mm of settlement, from figures 2.2.1 and 2.2.2 of the guidance.
_TILT_PER_MM_AMONG_CLOSE_HOUSES = 0.13
_TILT_PER_MM_APART = 0.07

_DEEPEST_BELIEVED_WATER_M = 10.0  # a water table below the end of a survey is believed only down to this depth

# The lowest and the highest value of each of a house's figures.
RANGES = {
    "width_m": (2, 50),
    "length_m": (2, 50),
    "load": (1, 100),
    "foundation_height_m": (0.05, 2),
}

NO_BASIS_FOR_DESIGN = Text(
    "被害をイメージするための簡易な試算です。対策工事の計画や設計の根拠には使えません。",
    "This is a rough estimate, to picture the damage. It is no basis for planning or designing works.",
)
CANNOT_TELL = Text(
    "調査が浅いか、試験が足りないため、液状化するかどうか分かりません。安全という意味ではありません。",
    "The survey is too shallow, or has too few tests, to tell. This does not mean safe.",
)
_TOO_THIN = Text(
    "液状化する層が建物の幅に比べて薄く、手引きの式では沈下量が小さく出すぎます。傾きと被害の程度は、上限の値から求めています。",
    "The liquefying layer is too thin for the guidance's sum. Tilt and grade are taken from the upper estimate.",
)
# The engine's notes that matter to a house, reworded where the engine's own text speaks of H1 or PL.
_CAUTIONS_BY_NOTE = {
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
    Note.GROUND_RAISED: Text(
        "調査の後に盛土されています。深さは盛土の上面からで、盛土は未調査のため N値 1 として計算しています。",
        "The ground was filled after the boring. Depths are from the top of the fill, which is untested and is "
        "taken to have an N of 1.",
    ),
    Note.GROUND_LOWERED: Text(
        "深さは、ボーリングをした地面より低い、宅地の地盤面からの値です。",
        "Depths are from the ground of the homes, which lies below the top of the boring.",
    ),
    Note.WET_NEW_FILL: Text(
        "未調査の盛土が地下水位より下にあり、その液状化は含まれていません。",
        "Untested fill lies below the water table. It may liquefy, and that is not counted.",
    ),
}


class Estimate(StrEnum):
    """How soft liquefied soil is allowed to become."""

    CAUTIOUS = "cautious"
    AVERAGE = "average"

    @property
    def min_g1_over_g0(self) -> float:
        """The least share of its shear modulus that liquefied soil keeps, by part 2-2 (2) ③ of the guidance."""
        return 1 / 300 if self is Estimate.CAUTIOUS else 1 / 200


class House(Struct, frozen=True):
    """A house with a rectangular plan. The defaults are the guidance's two-storey wooden house."""

    width_m: float = 8.0
    length_m: float = 8.0
    load: float = 10.0  # kN/m²
    foundation_height_m: float = 0.3  # from the ground to the foundation's top
    dense: bool = False  # other houses stand close by
    estimate: Estimate = Estimate.CAUTIOUS

    def __post_init__(self) -> None:
        """Raise ValueError for a figure outside its range."""
        for name, (lowest, highest) in RANGES.items():
            value = getattr(self, name)
            if not lowest <= value <= highest:
                raise ValueError(f"{name} must lie between {lowest} and {highest}, not at {value}.")


class LiquefiedSoil(NamedTuple):
    """The steps from a liquefied layer's strength to its stiffness. The field names are keys of the JSON result."""

    rl: float
    fl: float
    confining: float  # the effective confining stress σc′
    ratio: float  # G1/σc′
    g0: float  # the shear modulus before liquefaction
    g1: float  # the shear modulus after it, not below the least share of G0


class Layer(NamedTuple):
    """A layer in Steinbrenner's sum. The field names are keys of the JSON result."""

    top_m: float
    bottom_m: float
    n: float
    liquefied: LiquefiedSoil | None  # None where the layer does not liquefy
    young_modulus: float
    f1: float  # at the layer's bottom
    f2: float  # at the layer's bottom
    influence: float  # Is, at the layer's bottom
    settlement_m: float  # its term in the guidance's sum
    settlement_upper_m: float  # its term in the upper estimate


class Influence(NamedTuple):
    """Steinbrenner's factors for one depth (dimensionless)."""

    f1: float
    f2: float
    factor: float  # Is


class Sinking(NamedTuple):
    """The result for one house on one log."""

    house: House
    log: Log  # as it is seen from the ground that the house stands on
    verdict: Verdict  # with the house's load on the ground
    layers: list[Layer]  # down to the last that liquefies
    settlement_m: float  # by the guidance's sum
    settlement_upper_m: float  # with each layer's own Poisson's ratio at its top as well as its bottom (ours)

    @property
    def too_thin(self) -> bool:
        """Whether the guidance's sum is under half the upper estimate (ours).

        The sum loses most of a thin liquefied layer, because Is changes with Poisson's ratio at the layer's top.
        """
        return self.settlement_m < self.settlement_upper_m / 2

    @property
    def governing_settlement_m(self) -> float:
        """The settlement that the tilt and the grade are taken from."""
        return self.settlement_upper_m if self.too_thin else self.settlement_m

    @property
    def tilt_per_mille(self) -> float:
        """The tilt in 1/1,000: 0.13 S among close houses and else 0.07 S, with S in mm (the guidance, 2-2 (1))."""
        tilt_per_mm = _TILT_PER_MM_AMONG_CLOSE_HOUSES if self.house.dense else _TILT_PER_MM_APART
        return tilt_per_mm * self.governing_settlement_m * 1000

    @property
    def grade(self) -> Grade:
        """The grade of damage to the house."""
        return damage_grade(self.governing_settlement_m, self.tilt_per_mille, self.house.foundation_height_m)

    @property
    def inconclusive(self) -> bool:
        """Whether nothing liquefies, but the survey is too short or too sparse to show that nothing would."""
        return not self.layers and self.verdict.basis is None

    @property
    def cautions(self) -> list[Text]:
        """What the reader must be told beside this result."""
        cautions = []
        if self.too_thin:
            cautions.append(_TOO_THIN)
        if self.inconclusive:
            cautions.append(CANNOT_TELL)
        if self.verdict.basis != 20 and self.log.bottom_m < BASIS_20_REACH_M:
            cautions.append(_short_survey_caution(self.log.bottom_m))
        if self.verdict.water_assumed:
            cautions.append(_assumed_water_caution(self.verdict.water_m))
        cautions += [_CAUTIONS_BY_NOTE[note] for note in self.verdict.notes if note in _CAUTIONS_BY_NOTE]
        return cautions


def _short_survey_caution(bottom_m: float) -> Text:
    return Text(
        f"調査は深さ {bottom_m:g} m までです。その下が液状化すれば、沈下はさらに大きくなります。",
        f"The survey ends at {bottom_m:g} m. If ground below that liquefies, the house sinks further.",
    )


def _assumed_water_caution(water_m: float) -> Text:
    return Text(
        f"地下水位が不明のため、深さ {water_m:g} m と仮定しています。",
        f"The water level is assumed, at {water_m:g} m.",
    )


def estimate_sinking(log: Log, house: House, book: SoilBook = STANDARD_BOOK) -> Sinking:
    """Estimate how far a house sinks, in m, by part 2-2 (2) of the guidance.

    The ground is judged by JRA H29 under the standard earthquake, with the house's load added to its stresses.
    Raises InputError for a log that cannot be judged.
    """
    (verdict,) = judge_logs([log], Scenario(), book, with_slices=True, surcharge=house.load)
    seen_log = seen_from_ground(log)
    _check_usable(seen_log, verdict)

    layers = _build_layers(verdict.slices, house)
    guidance_sum_m = sum(layer.settlement_m for layer in layers)
    upper_sum_m = max(guidance_sum_m, sum(layer.settlement_upper_m for layer in layers))
    # A house cannot sink by more than the thickness that liquefies (ours).
    liquefied_m = sum(layer.bottom_m - layer.top_m for layer in layers if layer.liquefied)
    return Sinking(
        house=house,
        log=seen_log,
        verdict=verdict,
        layers=layers,
        settlement_m=float(min(guidance_sum_m, liquefied_m)),
        settlement_upper_m=float(min(upper_sum_m, liquefied_m)),
    )


def _check_usable(log: Log, verdict: Verdict) -> None:
    """Raise InputError if the log could not be judged, or if its water level looks like a mistake."""
    for note in (Note.DEFECTIVE, Note.FAILED, Note.NO_TEST):
        if note in verdict.notes:
            raise InputError(note.text.ja, note.text.en)
    if verdict.water_m > max(log.bottom_m, _DEEPEST_BELIEVED_WATER_M):
        raise InputError(
            f"地下水位 {verdict.water_m:g} m は、調査より深い位置です。"
            "単位（m）と、地表からの深さかどうかを確かめてください。",
            f"A water table at {verdict.water_m:g} m lies below the survey. Is it in metres, and below the surface?",
        )


def influence(house: House, depth_m: float, poisson: float) -> Influence:
    """Return Steinbrenner's F1, F2 and Is (dimensionless) for the ground down to a depth.

    They hold at the corner of a quarter of the house, which is the house's centre. Source: part 2-2 (2) ① of the
    guidance.
    """
    half_short_m, half_long_m = sorted((house.width_m / 2, house.length_m / 2))
    aspect = half_long_m / half_short_m  # l = L/B
    depth = depth_m / half_short_m  # d = H/B
    diagonal = math.hypot(aspect, depth, 1)  # √(l² + d² + 1)
    plan_diagonal = math.hypot(aspect, 1)  # √(l² + 1)

    long_term = aspect * math.log((1 + plan_diagonal) * math.hypot(aspect, depth) / (aspect * (1 + diagonal)))
    short_term = math.log((aspect + plan_diagonal) * math.hypot(1, depth) / (aspect + diagonal))
    f1 = (long_term + short_term) / math.pi
    f2 = depth / (2 * math.pi) * math.atan2(aspect, depth * diagonal)
    factor = (1 - poisson**2) * f1 + (1 - poisson - 2 * poisson**2) * f2
    return Influence(f1=f1, f2=f2, factor=factor)


def _build_layers(slices: Sequence[SliceRow], house: House) -> list[Layer]:
    """Return the layers down to the last that liquefies.

    Touching slices of one stratum form a layer if all of them liquefy, or if none does (ours).
    """
    relevant = list(slices)
    while relevant and not relevant[-1].liquefies:
        relevant.pop()

    layers = []
    influence_above = 0.0
    for _, rows in groupby(relevant, key=lambda row: (row.stratum, row.liquefies)):
        layer = _build_layer(list(rows), house, influence_above)
        layers.append(layer)
        influence_above = layer.influence
    return layers


def _build_layer(rows: list[SliceRow], house: House, influence_above: float) -> Layer:
    """Return a layer with its term of S = 4 q B Σ (Is(Hk, νk) − Is(Hk−1, νk−1)) / Ek, in m.

    `influence_above` is Is at the bottom of the layer above. Source: part 2-2 (2) ① of the guidance. It is ours that
    N is at least 1, and that no term is negative.
    """
    top_m = rows[0].top_m
    bottom_m = rows[-1].bottom_m
    n = max(_mean_by_thickness([row.n_used for row in rows], rows), 1)
    if rows[0].liquefies:
        liquefied = _liquefied_soil(rows, n, house.estimate)
        poisson = _POISSON_LIQUEFIED
        young_modulus = 3 * liquefied.g1  # E = 2 (1 + ν) G
    else:
        liquefied = None
        poisson = _POISSON
        young_modulus = _MODULUS_PER_BLOW * n

    at_top = influence(house, top_m, poisson)
    at_bottom = influence(house, bottom_m, poisson)
    half_short_m = min(house.width_m, house.length_m) / 2
    scale_m = 4 * house.load * half_short_m / young_modulus  # the four quarters of the house meet at its centre
    return Layer(
        top_m=top_m,
        bottom_m=bottom_m,
        n=n,
        liquefied=liquefied,
        young_modulus=young_modulus,
        f1=at_bottom.f1,
        f2=at_bottom.f2,
        influence=at_bottom.factor,
        settlement_m=max(scale_m * (at_bottom.factor - influence_above), 0),
        settlement_upper_m=max(scale_m * (at_bottom.factor - at_top.factor), 0),
    )


def _liquefied_soil(rows: list[SliceRow], n: float, estimate: Estimate) -> LiquefiedSoil:
    """Return a liquefied layer's shear moduli in kN/m², by part 2-2 (2) ② and ③ of the guidance."""
    rl = _mean_by_thickness([row.rl for row in rows], rows)
    fl = _mean_by_thickness([row.fl for row in rows], rows)
    confining = 2 / 3 * _mean_by_thickness([row.sigma_v_eff for row in rows], rows)
    ratio = stiffness_ratio(rl, fl)
    g0 = _MODULUS_PER_BLOW * n / (2 * (1 + _POISSON))
    g1 = max(ratio * confining, g0 * estimate.min_g1_over_g0)
    return LiquefiedSoil(rl=rl, fl=fl, confining=confining, ratio=ratio, g0=g0, g1=g1)


def _mean_by_thickness(values: Sequence[float | None], rows: list[SliceRow]) -> float:
    """Return the mean of one value of each slice, weighted by thickness. A missing value counts as 0."""
    known_values = [value or 0 for value in values]
    return float(np.average(known_values, weights=[row.thickness_m for row in rows]))
