"""The sensitivity of a rank: what it would be if the things that we do not know were otherwise. All of it is ours."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.logs.model import SOIL_VALUE_NAMES, Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import SoilClass
from ekijoka.arrays import Flags, Floats, Ints
from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.judgement import Judgement, design_water, judge
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import SOIL_CLASSES, Profiles, pack_profiles
from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.spans import Source
from evaluation.engine.verdicts import reported_ranks

WATER_STEP_M = 0.5
UNMEASURED_WATER_M = (0.4, 4.4)  # the 10th and 75th percentiles of Fukui's measured levels


class SoilRanges(NamedTuple):
    """The least and the most that is plausible for a soil. The fields are named as in SoilValues."""

    fc: tuple[float, float]  # per cent
    clay: tuple[float, float]  # per cent
    ip: tuple[float, float]


# Where Fukui has ten samples or more of a class, these are their 10th and 90th percentiles.
# The other classes follow their neighbours.
PLAUSIBLE_RANGES = {
    SoilClass.TOPSOIL: SoilRanges(fc=(35, 95), clay=(5, 50), ip=(0, 30)),
    SoilClass.ORGANIC: SoilRanges(fc=(90, 98), clay=(33, 65), ip=(80, 280)),
    SoilClass.CLAY: SoilRanges(fc=(68, 100), clay=(22, 66), ip=(14, 51)),
    SoilClass.GRAVELLY_CLAY: SoilRanges(fc=(55, 88), clay=(14, 36), ip=(14, 29)),
    SoilClass.SANDY_CLAY: SoilRanges(fc=(59, 82), clay=(14, 30), ip=(6, 20)),
    SoilClass.SILT: SoilRanges(fc=(75, 99), clay=(21, 64), ip=(12, 45)),
    SoilClass.SANDY_SILT: SoilRanges(fc=(52, 88), clay=(11, 32), ip=(0, 34)),
    SoilClass.VOLCANIC_SILT: SoilRanges(fc=(35, 88), clay=(5, 32), ip=(0, 34)),
    SoilClass.SILTY_FINE_SAND: SoilRanges(fc=(23, 56), clay=(6, 20), ip=(0, 24)),
    SoilClass.VERY_FINE_SAND: SoilRanges(fc=(10, 50), clay=(3, 12), ip=(0, 8)),
    SoilClass.SILTY_SAND: SoilRanges(fc=(23, 56), clay=(6, 20), ip=(0, 24)),
    SoilClass.FINE_SAND: SoilRanges(fc=(6, 30), clay=(3, 8), ip=(0, 0)),
    SoilClass.SAND_WITH_SILT: SoilRanges(fc=(6, 63), clay=(2, 23), ip=(0, 11)),
    SoilClass.MEDIUM_SAND: SoilRanges(fc=(5, 25), clay=(0, 14), ip=(0, 0)),
    SoilClass.COARSE_SAND: SoilRanges(fc=(0, 15), clay=(0, 7), ip=(0, 0)),
    SoilClass.GRAVEL: SoilRanges(fc=(0, 25), clay=(1, 11), ip=(0, 0)),
}
_ANY_SOIL_RANGES = SoilRanges(fc=(0, 80), clay=(0, 35), ip=(0, 25))  # for a stratum whose name tells no soil
_NO_RANGES = SoilRanges(fc=(np.nan, np.nan), clay=(np.nan, np.nan), ip=(np.nan, np.nan))  # for rock and pavement

# The same as arrays, with a row for each of SOIL_CLASSES and one for any soil, and a column for each value.
_ANY_SOIL_ROW = len(SOIL_CLASSES)
_CLASS_RANGES = [PLAUSIBLE_RANGES.get(soil_class, _NO_RANGES) for soil_class in SOIL_CLASSES]
_RANGE_TABLE = np.array([*_CLASS_RANGES, _ANY_SOIL_RANGES], dtype=float)
_SANDY_VALUES = _RANGE_TABLE.min(axis=2)
_CLAYEY_VALUES = _RANGE_TABLE.max(axis=2)
_VARIED_COLUMNS = [SOIL_VALUE_NAMES.index(name) for name in SoilRanges._fields]


class _Towards(Enum):
    """The end of its plausible range that a soil is moved to."""

    SAND = auto()
    CLAY = auto()


class Sensitivity(Struct, frozen=True):
    """A borehole's rank under other assumptions. Each rank is None where the borehole would have none.

    It is stored with results, so its fields keep their names.
    """

    rank: Rank | None  # as it is judged
    water_higher: Rank | None  # with the design water table 0.5 m higher
    water_lower: Rank | None  # and 0.5 m lower
    soft_clay: Rank | None  # with the scenario's soft clay switch the other way
    sandier: Rank | None  # with every default FC, clay content and Ip at the sandy end of its range
    more_clayey: Rank | None  # and at the clayey end
    water_unmeasured: tuple[Rank | None, ...] = ()  # at each of UNMEASURED_WATER_M, where the level is assumed
    stratum: int | None = None  # the position in the log of the stratum whose defaults move the rank the most
    by_stratum: tuple[Rank | None, ...] = ()  # with that stratum alone sandier, and more clayey

    @property
    def by_water(self) -> set[Rank | None]:
        """Every rank that the borehole takes as its water table is varied."""
        return {self.rank, self.water_higher, self.water_lower, *self.water_unmeasured}

    @property
    def by_soil(self) -> set[Rank | None]:
        """Every rank that the borehole takes as its default soil values are varied."""
        return {self.rank, self.sandier, self.more_clayey, *self.by_stratum}

    @property
    def is_stable(self) -> bool:
        """Whether the borehole has a rank, and keeps it in every case."""
        all_ranks = self.by_water | self.by_soil | {self.soft_clay}
        return self.rank is not None and all_ranks == {self.rank}

    def cases(self, scenario: Scenario) -> list[tuple[Text, Rank | None]]:
        """Return each case in words with its rank, as the calculation sheet lists them."""
        cases = [
            (Text("地下水位が 0.5 m 高い", "Water table 0.5 m higher"), self.water_higher),
            (Text("地下水位が 0.5 m 低い", "Water table 0.5 m lower"), self.water_lower),
        ]
        for depth_m, rank in zip(UNMEASURED_WATER_M, self.water_unmeasured, strict=False):
            level = Text(f"未測定の地下水位が GL-{depth_m} m", f"The unmeasured water table at {depth_m} m")
            cases.append((level, rank))

        if scenario.soft_clay_anywhere:
            other_rule = Text("N値2以下の粘性土の扱いを盛土・埋土に限る", "The soft clay rule for fill only")
        else:
            other_rule = Text("N値2以下の沖積粘性土も非液状化層に数えない", "The soft clay rule for all young clay")
        return [
            *cases,
            (other_rule, self.soft_clay),
            (Text("仮定した土質定数が砂質側（FC・Ip が小）", "Assumed soils sandier (low FC, Ip)"), self.sandier),
            (Text("仮定した土質定数が粘性側（FC・Ip が大）", "Assumed soils finer (high FC, Ip)"), self.more_clayey),
        ]


def rank_spread(ranks: set[Rank | None]) -> int:
    """Return how much is at stake between the ranks that a borehole may have, as a score from 0 to 4.

    >>> rank_spread({Rank.A, Rank.C}), rank_spread({Rank.B3, Rank.C}), rank_spread({Rank.A, Rank.B1})
    (4, 3, 2)
    >>> rank_spread({Rank.B1, Rank.B3}), rank_spread({Rank.A})
    (1, 0)
    """
    if len(ranks) == 1:
        return 0
    levels = {rank.level if rank else None for rank in ranks}
    if len(levels) == 1:
        return 1
    if Level.C not in levels:
        return 2
    if Level.A not in levels:
        return 3
    return 4


def analyse_sensitivity(
    logs: Sequence[Log], scenario: Scenario, book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None
) -> list[Sensitivity]:
    """Judge each log again under other assumptions, and return its ranks. The logs must have no defects."""
    judgement = judge(pack_profiles(logs, book, mesh), scenario)
    sensitivities = _vary_whole_logs(judgement)

    # A log whose water level is assumed is also tried at a shallow level and at a deep one.
    holes = np.flatnonzero(judgement.profiles.water_assumed).tolist()
    profiles = pack_profiles([logs[hole] for hole in holes], book, mesh)
    for hole, ranks in zip(holes, _vary_unmeasured_water(profiles, scenario), strict=True):
        sensitivities[hole] = msgspec.structs.replace(sensitivities[hole], water_unmeasured=ranks)

    # A log whose rank depends on default soil values is tried once for each stratum that has them.
    depends_on_soil = np.array([len(sensitivity.by_soil) > 1 for sensitivity in sensitivities], dtype=bool)
    trial_holes, positions = _strata_with_defaults(judgement, among=depends_on_soil)
    profiles = pack_profiles([logs[hole] for hole in trial_holes.tolist()], book, mesh)
    trial_ranks = _vary_one_stratum(profiles, positions, scenario)
    for hole, position, ranks in zip(trial_holes.tolist(), positions.tolist(), trial_ranks, strict=True):
        so_far = sensitivities[hole]
        if rank_spread({so_far.rank, *ranks}) > rank_spread({so_far.rank, *so_far.by_stratum}):
            sensitivities[hole] = msgspec.structs.replace(so_far, stratum=position, by_stratum=ranks)
    return sensitivities


def _vary_whole_logs(judgement: Judgement) -> list[Sensitivity]:
    """Return each borehole's ranks with the water table, the soft clay rule and all default soil values varied."""
    profiles = judgement.profiles
    scenario = judgement.scenario
    water_m = design_water(profiles, scenario)
    other_rule = msgspec.structs.replace(scenario, soft_clay_anywhere=not scenario.soft_clay_anywhere)
    every_stratum = np.ones(profiles.strata.hole.size, dtype=bool)

    water_higher = reported_ranks(judge(profiles, scenario, water_m=np.maximum(water_m - WATER_STEP_M, 0)))
    water_lower = reported_ranks(judge(profiles, scenario, water_m=water_m + WATER_STEP_M))
    soft_clay = reported_ranks(judge(profiles, other_rule))
    sandier = reported_ranks(judge(_move_defaults(profiles, _Towards.SAND, every_stratum), scenario))
    more_clayey = reported_ranks(judge(_move_defaults(profiles, _Towards.CLAY, every_stratum), scenario))

    sensitivities = []
    for hole, rank in enumerate(reported_ranks(judgement)):
        sensitivity = Sensitivity(
            rank=rank,
            water_higher=water_higher[hole],
            water_lower=water_lower[hole],
            soft_clay=soft_clay[hole],
            sandier=sandier[hole],
            more_clayey=more_clayey[hole],
        )
        sensitivities.append(sensitivity)
    return sensitivities


def _vary_unmeasured_water(profiles: Profiles, scenario: Scenario) -> list[tuple[Rank | None, ...]]:
    """Return each borehole's ranks as if its water had been surveyed at each of UNMEASURED_WATER_M."""
    ranks_by_level = []
    for depth_m in UNMEASURED_WATER_M:
        at_level = replace(profiles, water_m=np.full(len(profiles), depth_m))
        ranks_by_level.append(reported_ranks(judge(at_level, scenario)))
    return list(zip(*ranks_by_level, strict=True))


def _vary_one_stratum(profiles: Profiles, positions: Ints, scenario: Scenario) -> list[tuple[Rank | None, Rank | None]]:
    """Return each borehole's ranks with its stratum at `positions` alone sandier, and more clayey."""
    chosen = np.zeros(profiles.strata.hole.size, dtype=bool)
    chosen[ragged.first_rows(profiles.strata.hole) + positions] = True
    sandier = reported_ranks(judge(_move_defaults(profiles, _Towards.SAND, chosen), scenario))
    more_clayey = reported_ranks(judge(_move_defaults(profiles, _Towards.CLAY, chosen), scenario))
    return list(zip(sandier, more_clayey, strict=True))


def _move_defaults(profiles: Profiles, towards: _Towards, chosen: Flags) -> Profiles:
    """Return the profiles with the default FC, clay content and Ip of the chosen strata at one end of their ranges.

    A default that already lies beyond that end stays as it is.
    """
    strata = profiles.strata
    range_row = np.where(strata.soil_assumed, _ANY_SOIL_ROW, strata.soil_class)
    original: Floats = strata.defaults[:, _VARIED_COLUMNS]
    if towards is _Towards.SAND:
        moved = np.fmin(original, _SANDY_VALUES[range_row])
    else:
        moved = np.fmax(original, _CLAYEY_VALUES[range_row])

    defaults = strata.defaults.copy()
    defaults[:, _VARIED_COLUMNS] = np.where(chosen[:, None], moved, original)
    return replace(profiles, strata=replace(strata, defaults=defaults))


def _strata_with_defaults(judgement: Judgement, among: Flags) -> tuple[Ints, Ints]:
    """Return the borehole, and the position in its log, of each wet, young stratum with a default FC or Ip.

    Only the boreholes flagged in `among` are searched. Their strata come from the top down.
    """
    slices = judgement.slices
    sources = judgement.spans.sources
    strata = judgement.profiles.strata
    span_has_default = (sources["fc"] == Source.DEFAULT) | (sources["ip"] == Source.DEFAULT)
    wanted = span_has_default[slices.span] & slices.wet & slices.young & among[slices.hole]

    rows = np.unique(slices.stratum[wanted])
    holes = strata.hole[rows]
    positions = rows - ragged.first_rows(strata.hole)[holes]
    return holes, positions
