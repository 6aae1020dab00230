"""Whether a scenario comes out milder than the standard earthquake under the same method, and why. All of it is ours.

The causes are found by changing the standard earthquake's settings to the scenario's, one at a time.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import product

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.logs.model import Log, SoilValues, Stratum, Test
from boreholes.logs.soil_book import SoilBook
from ekijoka.arrays import Flags
from ekijoka.text import Text, join_sentences
from evaluation.engine.judgement import NO_BASIS, Judgement, judge
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.ranks import RANK_C
from evaluation.engine.scenario import Method, Scenario

_INDEX_NOISE = 1e-6

# The reference grounds are clean sand on rock, in every combination of these. They cover all three ground classes.
_REFERENCE_N = (2, 5, 8, 11, 14, 17, 20)
_REFERENCE_WATER_M = (0.0, 1.0, 3.0)
_REFERENCE_THICKNESS_M = (4, 20)
_REFERENCE_SAND = SoilValues(unit_weight=19, fc=5, clay=0, ip=0, d50=0.3, d10=0.1)


class Cause(StrEnum):
    """Something that can make a scenario milder than the standard earthquake. The values are stored with editions."""

    MOTION = "motion"
    ACCELERATION = "acceleration"
    DESIGN_LEVEL = "design_level"
    MESH = "mesh"
    MAGNITUDE = "magnitude"
    WATER = "water"
    CS = "cs"
    STRAIN_CURVES = "strain_curves"  # no setting of its own: any that raises the load can lower Dcy

    @property
    def text(self) -> Text:
        """The cause as a sentence for staff."""
        return _TEXTS[self]

    @property
    def plain_text(self) -> Text:
        """The cause as a sentence for residents."""
        return _PLAIN_TEXTS[self]


# The fields of a Scenario behind each cause. Its two switches of rules can only add weak ground, and so have none.
SETTINGS_BY_CAUSE = {
    Cause.MOTION: ("motion",),
    Cause.ACCELERATION: ("pga_gal", "kh"),
    Cause.DESIGN_LEVEL: ("design_level", "regional_factor"),
    Cause.MESH: ("pga_mesh",),
    Cause.MAGNITUDE: ("magnitude",),
    Cause.WATER: ("design_water_m", "water_change_m"),
    Cause.CS: ("cs",),
}

_TEXTS = {
    Cause.MOTION: Text(
        "タイプII地震動の補正係数 cw が、液状化強度を最大2倍に割り増しています。この cw はレベル2地震動"
        "（設計水平震度 0.6～0.8）のためのもので、それより弱い揺れに使うと地盤を安全に見せます。",
        "Under type II motion, the factor cw raises the soil's strength up to twofold. It is meant for level 2 "
        "motion (kh 0.6 to 0.8), and with weaker shaking it makes the ground look safer.",
    ),
    Cause.ACCELERATION: Text(
        "加速度が、標準の地震（設計水平震度 0.20、建築の方法では 200 gal）より小さくなっています。",
        "Its acceleration is below the standard earthquake's (kh 0.20, or 200 gal under AIJ).",
    ),
    Cause.DESIGN_LEVEL: Text(
        "地盤種別ごとの設計水平震度に地域別補正係数を掛けた値が、標準の 0.20 を下回ります。",
        "The kh of its design level, times the regional factor, falls below the standard 0.20.",
    ),
    Cause.MESH: Text(
        "メッシュの加速度が、場所によって標準の地震より小さくなっています。",
        "Its mesh of accelerations is weaker than the standard earthquake in places.",
    ),
    Cause.MAGNITUDE: Text(
        "マグニチュードが標準の 7.5 より小さく、繰返しせん断応力比 L が小さくなります。",
        "Its magnitude is below the standard 7.5, which lessens the load L.",
    ),
    Cause.WATER: Text(
        "設計地下水位が調査時の水位より低い地点では、その間の土が液状化しない扱いになります。",
        "Where its design water table lies below the surveyed one, the soil between them cannot liquefy.",
    ),
    Cause.CS: Text(
        "Cs が標準の 80 と異なり、液状化強度が大きく算定されます。",
        "Its Cs differs from the standard 80, and gives the soil more strength.",
    ),
    Cause.STRAIN_CURVES: Text(
        "ひずみの図の曲線が L の大きい範囲で折り返すため、L が大きいほうが Dcy が小さくなる地盤があります。",
        "The curves of cyclic strain bend back under a high load L, so that more load can give a smaller Dcy.",
    ),
}

_WEAKER_SHAKING = Text("標準の地震より弱い揺れを想定しています。", "It assumes weaker shaking than the standard one.")
_PLAIN_TEXTS = {
    Cause.MOTION: Text(
        "ごく強い直下型地震のための計算式を使っており、地盤の強さを大きめに見積もっています。",
        "It uses a formula for very strong inland earthquakes, which credits the ground with more strength.",
    ),
    Cause.ACCELERATION: _WEAKER_SHAKING,
    Cause.DESIGN_LEVEL: _WEAKER_SHAKING,
    Cause.MESH: Text(
        "場所によっては、標準の地震より弱い揺れを想定しています。",
        "In places it assumes weaker shaking than the standard one.",
    ),
    Cause.MAGNITUDE: Text(
        "標準の地震より規模が小さく、揺れの短い地震を想定しています。",
        "It assumes a smaller earthquake, which shakes for a shorter time.",
    ),
    Cause.WATER: Text(
        "地下水位を、調査のときより低いと仮定した場所があります。",
        "In places it assumes lower groundwater than was surveyed.",
    ),
    Cause.CS: Text(
        "地盤の強さを、標準より大きめに見積もっています。", "It credits the ground with more strength than is standard."
    ),
    Cause.STRAIN_CURVES: Text(
        "計算に使う図の性質上、揺れが強くても地盤の変形が小さく求まることがあります。",
        "The chart that it is calculated with can give less movement of the ground under stronger shaking.",
    ),
}


class Mildness(Struct, frozen=True):
    """Why a scenario is milder than the standard earthquake. It is stored with editions.

    The counts are None where no borehole is known to be milder, but some ground would be.
    """

    causes: tuple[Cause, ...]
    boreholes: int | None = None  # those whose rank is milder, or that lose a rank of C
    from_c: int | None = None  # those of them that are C under the standard earthquake

    @property
    def headline(self) -> Text:
        """The warning for staff, which the causes follow."""
        if self.boreholes is None:
            return Text(
                "この想定地震は、地盤によっては標準の地震より軽い判定になります。",
                "On some ground, this scenario comes out milder than the standard earthquake.",
            )
        return Text(
            f"この想定地震では、標準の地震より判定が軽くなるボーリングが {self.boreholes:,} 本あります"
            f"（うち C でなくなるもの {self.from_c:,} 本）。",
            f"Boreholes that come out milder under this scenario than under the standard earthquake: "
            f"{self.boreholes:,} (no longer C: {self.from_c:,}).",
        )

    @property
    def caution(self) -> Text:
        """The whole warning for residents."""
        reasons = join_sentences([cause.plain_text for cause in self.causes])
        return Text(
            f"この想定では、標準の地震より被害の可能性が低く表示される場所があります。{reasons.ja}"
            "標準の地震のマップもあわせてご覧ください。",
            f"This scenario shows some places as safer than the standard earthquake does. {reasons.en} "
            "Look at the map of the standard earthquake too.",
        )


def measure_mildness(
    batches: Iterable[Sequence[Log]], scenario: Scenario, book: SoilBook, mesh: PgaMesh | None = None
) -> Mildness | None:
    """Return how many of the logs the scenario ranks milder than the standard earthquake, and why; None for none.

    The logs must have no defects. They come in batches, so that a large city need not be held in memory.
    """
    if scenario.is_standard:
        return None
    causes: set[Cause] = set()
    milder_count = 0
    from_c_count = 0
    for logs in batches:
        profiles = pack_profiles(logs, book, mesh)
        standard = judge(profiles, Scenario(scenario.method))
        milder = _has_milder_rank(judge(profiles, scenario), standard)
        if milder.any():
            causes.update(_find_causes(scenario, standard, among=milder))
            milder_count += int(milder.sum())
            from_c_count += int((milder & (standard.rank == RANK_C)).sum())
    if not milder_count:
        return None
    return Mildness(_in_order(causes), milder_count, from_c_count)


def foresee_mildness(scenario: Scenario, mesh: PgaMesh | None = None) -> Mildness | None:
    """Return why the scenario would be milder than the standard earthquake on some ground, or None if on none.

    It needs no borehole: reference grounds from loose to dense are judged, under a mesh at its weakest acceleration.
    """
    if scenario.is_standard:
        return None
    profiles = pack_profiles(_reference_logs())
    if mesh is not None:
        profiles = replace(profiles, mesh_pga_gal=np.full(len(profiles), float(mesh.pga_gal.min())))
    standard = judge(profiles, Scenario(scenario.method))
    judgement = judge(profiles, scenario)
    looks_safer = _liquefies_less(judgement, standard) | _has_milder_rank(judgement, standard)
    causes = _find_causes(scenario, standard, among=looks_safer)
    return Mildness(_in_order(causes)) if causes else None


def _find_causes(scenario: Scenario, standard: Judgement, among: Flags) -> set[Cause]:
    """Return the settings of the scenario that, each on its own, make one of the flagged boreholes look safer."""
    causes = set()
    for cause, fields in SETTINGS_BY_CAUSE.items():
        settings = {field: getattr(scenario, field) for field in fields}
        one_change = msgspec.structs.replace(standard.scenario, **settings)
        if one_change.is_standard:
            continue
        judgement = judge(standard.profiles, one_change)
        liquefies_less = _liquefies_less(judgement, standard)
        if (among & liquefies_less).any():
            causes.add(cause)
        if (among & ~liquefies_less & _has_smaller_dcy(judgement, standard)).any():
            causes.add(Cause.STRAIN_CURVES)
    return causes


def _in_order(causes: set[Cause]) -> tuple[Cause, ...]:
    return tuple(cause for cause in Cause if cause in causes)


def _has_milder_rank(judgement: Judgement, standard: Judgement) -> Flags:
    """Return whether each borehole's rank is milder. A short log, which has a rank only if it is C, may lose it."""
    is_comparable = (standard.basis != NO_BASIS) & judgement.seismic_coefficients.known
    is_shown_milder = (judgement.basis != NO_BASIS) | (standard.rank == RANK_C)
    return np.asarray(is_comparable & is_shown_milder & (judgement.rank < standard.rank))


def _liquefies_less(judgement: Judgement, standard: Judgement) -> Flags:
    """Return whether each borehole has a thicker crust or a smaller PL, whether or not that changes its rank."""
    pl20_is_smaller = judgement.pl20 < standard.pl20 - _INDEX_NOISE
    pl10_is_smaller = judgement.pl10 < standard.pl10 - _INDEX_NOISE
    pl_is_smaller = np.where(standard.full_depth, pl20_is_smaller, pl10_is_smaller)
    return np.asarray((judgement.h1_m > standard.h1_m) | pl_is_smaller)


def _has_smaller_dcy(judgement: Judgement, standard: Judgement) -> Flags:
    """Return whether each borehole is ranked by Dcy, and has a smaller one."""
    is_ranked_by_dcy = standard.full_depth & (standard.scenario.method is Method.AIJ2019_DCY)
    return np.asarray(is_ranked_by_dcy & (judgement.dcy_cm < standard.dcy_cm - _INDEX_NOISE))


def _reference_logs() -> list[Log]:
    logs = []
    for n, water_m, thickness_m in product(_REFERENCE_N, _REFERENCE_WATER_M, _REFERENCE_THICKNESS_M):
        strata = (Stratum(thickness_m, "砂", values=_REFERENCE_SAND), Stratum(thickness_m + 1, "砂岩"))
        tests = tuple(Test(top_m + 0.5, n) for top_m in range(thickness_m))
        logs.append(Log("", lat=0, lon=0, strata=strata, tests=tests, water_m=water_m))
    return logs
