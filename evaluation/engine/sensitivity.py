"""How firm a rank is: what it would be if the things that we do not know were otherwise. All of it is ours."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec
import numpy as np
from msgspec import Struct

from boreholes.logs.model import SOIL_VALUE_NAMES, Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import SoilClass
from ekijoka.arrays import Flags, Floats, Ints
from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.judgement import NO_BASIS, Judgement, design_water, judge
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import SOIL_CLASSES, Profiles, pack
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.spans import Source

WATER_STEP_M = 0.5
UNMEASURED_WATER_M = (0.4, 4.4)  # the 10th and 75th percentiles of Fukui's measured levels
_VARIED = ("fc", "clay", "ip")
_S = SoilClass
# The least and the most FC, clay and Ip. Where Fukui has ten samples or more of a class, their 10th and 90th
# percentiles; the other classes follow their neighbours.
PLAUSIBLE: dict[SoilClass, tuple[tuple[float, float, float], tuple[float, float, float]]] = {
    _S.TOPSOIL: ((35, 5, 0), (95, 50, 30)),
    _S.ORGANIC: ((90, 33, 80), (98, 65, 280)),
    _S.CLAY: ((68, 22, 14), (100, 66, 51)),
    _S.GRAVELLY_CLAY: ((55, 14, 14), (88, 36, 29)),
    _S.SANDY_CLAY: ((59, 14, 6), (82, 30, 20)),
    _S.SILT: ((75, 21, 12), (99, 64, 45)),
    _S.SANDY_SILT: ((52, 11, 0), (88, 32, 34)),
    _S.SILTY_FINE_SAND: ((23, 6, 0), (56, 20, 24)),
    _S.VERY_FINE_SAND: ((10, 3, 0), (50, 12, 8)),
    _S.SILTY_SAND: ((23, 6, 0), (56, 20, 24)),
    _S.FINE_SAND: ((6, 3, 0), (30, 8, 0)),
    _S.SAND_WITH_SILT: ((6, 2, 0), (63, 23, 11)),
    _S.MEDIUM_SAND: ((5, 0, 0), (25, 14, 0)),
    _S.COARSE_SAND: ((0, 0, 0), (15, 7, 0)),
    _S.GRAVEL: ((0, 1, 0), (25, 11, 0)),
}
_ANY_SOIL = ((0, 0, 0), (80, 35, 25))  # a stratum whose name tells no soil
# By class, with any soil last; then the sandy end and the clayey; then value. Rock and pavement have NaN.
_ENDS = np.array([*(PLAUSIBLE.get(each, np.full((2, 3), np.nan)) for each in SOIL_CLASSES), _ANY_SOIL], dtype=float)


class Firmness(Struct, frozen=True):
    """Ranks, each None where the borehole would have none."""

    rank: Rank | None
    water_higher: Rank | None
    water_lower: Rank | None
    soft_clay: Rank | None  # with the switch the other way
    sandier: Rank | None
    more_clayey: Rank | None
    water_unmeasured: tuple[Rank | None, ...] = ()  # at UNMEASURED_WATER_M, where the level is assumed
    stratum: int | None = None  # the one whose assumed values move the rank the most, by its position in the log
    by_stratum: tuple[Rank | None, ...] = ()  # with that one alone sandier, and more clayey

    @property
    def by_water(self) -> set[Rank | None]:
        return {self.rank, self.water_higher, self.water_lower, *self.water_unmeasured}

    @property
    def by_soil(self) -> set[Rank | None]:
        return {self.rank, self.sandier, self.more_clayey, *self.by_stratum}

    @property
    def is_firm(self) -> bool:
        return self.rank is not None and self.by_water | self.by_soil | {self.soft_clay} == {self.rank}

    def cases(self, scenario: Scenario) -> list[tuple[Text, Rank | None]]:
        soft_clay = (
            Text("N値2以下の粘性土の扱いを盛土・埋土に限る", "The soft clay rule for fill only")
            if scenario.soft_clay_anywhere
            else Text("N値2以下の沖積粘性土も非液状化層に数えない", "The soft clay rule for all young clay")
        )
        return [
            (Text("地下水位が 0.5 m 高い", "Water table 0.5 m higher"), self.water_higher),
            (Text("地下水位が 0.5 m 低い", "Water table 0.5 m lower"), self.water_lower),
            *(
                (Text(f"未測定の地下水位が GL-{depth} m", f"The unmeasured water table at {depth} m"), rank)
                for depth, rank in zip(UNMEASURED_WATER_M, self.water_unmeasured, strict=False)
            ),
            (soft_clay, self.soft_clay),
            (Text("仮定した土質定数が砂質側（FC・Ip が小）", "Assumed soils sandier (low FC, Ip)"), self.sandier),
            (Text("仮定した土質定数が粘性側（FC・Ip が大）", "Assumed soils finer (high FC, Ip)"), self.more_clayey),
        ]


def spread(ranks: set[Rank | None]) -> int:
    """How much is at stake between these: most between A and C, and least within B.

    >>> [spread({Rank(a), Rank(b)}) for a, b in ("AC", ("B3", "C"), ("A", "B1"), ("B1", "B3"), "AA")]
    [4, 3, 2, 1, 0]
    """
    levels = {rank.level.value if rank else "" for rank in ranks}
    if len(levels) == 1:
        return int(len(ranks) > 1)
    return 4 if {"A", "C"} <= levels else 3 if "C" in levels else 2


def firmness(
    logs: Sequence[Log], scenario: Scenario, book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None
) -> list[Firmness]:
    """The logs must be free of `checks.defects`."""
    profiles = pack(logs, book, mesh)
    as_it_is, water = judge(profiles, scenario), design_water(profiles, scenario)
    every_stratum = np.ones(profiles.strata.hole.size, dtype=bool)
    others = [
        *(judge(profiles, scenario, water_m=np.maximum(water + step, 0)) for step in (-WATER_STEP_M, WATER_STEP_M)),
        judge(profiles, msgspec.structs.replace(scenario, soft_clay_anywhere=not scenario.soft_clay_anywhere)),
        *(judge(_varied(profiles, end, every_stratum), scenario) for end in (0, 1)),
    ]
    found = [Firmness(*ranks) for ranks in zip(*map(_ranks, (as_it_is, *others)), strict=True)]

    unmeasured = np.flatnonzero(profiles.water_assumed).tolist()
    dry_logs = pack([logs[hole] for hole in unmeasured], book, mesh)
    at_levels = (replace(dry_logs, water_m=np.full(len(dry_logs), depth)) for depth in UNMEASURED_WATER_M)
    for hole, *ranks in zip(unmeasured, *(_ranks(judge(each, scenario)) for each in at_levels), strict=True):
        found[hole] = msgspec.structs.replace(found[hole], water_unmeasured=tuple(ranks))

    holes, positions = _assumed_strata(as_it_is, np.array([len(each.by_soil) > 1 for each in found], dtype=bool))
    repeated = pack([logs[hole] for hole in holes.tolist()], book, mesh)
    chosen = np.zeros(repeated.strata.hole.size, dtype=bool)
    chosen[np.flatnonzero(ragged.is_first(repeated.strata.hole)) + positions] = True
    trials = (_ranks(judge(_varied(repeated, end, chosen), scenario)) for end in (0, 1))
    for hole, position, *ranks in zip(holes.tolist(), positions.tolist(), *trials, strict=True):
        best = found[hole]
        if spread({best.rank, *ranks}) > spread({best.rank, *best.by_stratum}):
            found[hole] = msgspec.structs.replace(best, stratum=position, by_stratum=tuple(ranks))
    return found


def _ranks(judgement: Judgement) -> list[Rank | None]:
    pairs = zip(judgement.rank.tolist(), judgement.basis.tolist(), strict=True)
    return [None if basis == NO_BASIS else RANKS[rank] for rank, basis in pairs]


def _varied(profiles: Profiles, end: int, chosen: Flags) -> Profiles:
    """With the chosen strata's defaults at their sandy end (0) or their clayey end (1), if that lies beyond them."""
    strata = profiles.strata
    columns = [SOIL_VALUE_NAMES.index(name) for name in _VARIED]
    ends: Floats = _ENDS[np.where(strata.assumed, len(SOIL_CLASSES), strata.soil_class), end]
    defaults = strata.defaults.copy()
    moved = (np.fmin, np.fmax)[end](defaults[:, columns], ends)
    defaults[:, columns] = np.where(chosen[:, None], moved, defaults[:, columns])
    return replace(profiles, strata=replace(strata, defaults=defaults))


def _assumed_strata(judgement: Judgement, wanted: Flags) -> tuple[Ints, Ints]:
    """The borehole and the position in it of each wet, young stratum with a default FC or Ip, from the top."""
    slices, sources, strata = judgement.slices, judgement.spans.sources, judgement.profiles.strata
    assumed = ((sources["fc"] == Source.DEFAULT) | (sources["ip"] == Source.DEFAULT))[slices.span]
    rows = np.unique(slices.stratum[assumed & slices.wet & slices.young & wanted[slices.hole]])
    return strata.hole[rows], rows - np.flatnonzero(ragged.is_first(strata.hole))[strata.hole[rows]]
