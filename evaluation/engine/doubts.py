"""Doubts about a rank of A: does it rest on something that we assumed, or that is implausible? This test is ours.

`assumptions` gives the alternatives to what a log takes for granted. The logs of rank A are judged again under each,
and a doubt is raised where the A does not survive. The rank itself stays what the guidance gives.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct

from boreholes.logs.findings import Concern
from boreholes.logs.model import Log
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from ekijoka.text import Text, join_sentences
from evaluation.engine import assumptions
from evaluation.engine.assumptions import Alternative
from evaluation.engine.classified_log import ClassifiedLog
from evaluation.engine.judgement import judge
from evaluation.engine.pga_mesh import PgaMesh
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.ranks import Level, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import Verdict, judge_logs, reported_ranks


class RankDoubt(Struct, frozen=True):
    """One reason not to trust a rank of A. It is stored with results, so its fields keep their names."""

    concern: Concern  # its value is the doubt's name, and its label the title
    rank: Rank | None  # what the borehole would have instead; None if it would get no rank
    cause: Text  # what is unproven, as a sentence
    premise: Text  # what would give `rank`, as a clause

    @property
    def outcome(self) -> Text:
        """The sentence that gives the rank that the doubt would mean."""
        if self.rank is None:
            return Text(f"{self.premise.ja}、ランクは判定できません。", f"{self.premise.en}, it would get no rank.")
        return Text(
            f"{self.premise.ja}、ランクは {self.rank} になります。", f"{self.premise.en}, it would be rank {self.rank}."
        )

    @property
    def remedy(self) -> Text:
        """The sentence that says what would settle the doubt."""
        return _REMEDIES[self.concern]

    @property
    def message(self) -> Text:
        """The cause, the outcome and the remedy, as one paragraph."""
        return join_sentences([self.cause, self.outcome, self.remedy])


_REMEDIES = {
    Concern.SANDY_SOIL: Text(
        "浅い層の粒度試験と液性・塑性限界試験で確かめられます。",
        "Grain size and plasticity tests of the shallow soil would settle it.",
    ),
    Concern.BORROWED_N: Text(
        "この層での貫入試験か、コーン貫入試験で確かめられます。",
        "A penetration test or a cone test in that stratum would settle it.",
    ),
    Concern.LOOSE_OLD_SAND: Text(
        "報告書の地質断面図などで、この層の年代を確かめてください。",
        "The stratum's age, as the report's geological section gives it, would settle it.",
    ),
    Concern.LOOSE_ROCK: Text(
        "コア写真や観察記事で、地山の岩か、岩砕の盛土や土砂かを確かめてください。",
        "The core photos or the log's remarks would settle whether it is rock in place or loose debris.",
    ),
    Concern.THIN_BASE: Text(
        "より深いボーリングか、同じ深さで支持層に達した近くのボーリングで確かめられます。",
        "A deeper boring, or one nearby that meets the same base, would settle it.",
    ),
    Concern.ZERO_WATER: Text(
        "報告書の柱状図で水位を確かめてください。", "The water level in the survey report would settle it."
    ),
    Concern.DEEP_WATER: Text(
        "無水掘りで確認した水位か、観測井の水位で確かめられます。",
        "A level that was read in dry drilling or in a standpipe would settle it.",
    ),
    Concern.RAISED_GROUND: Text(
        "周囲の宅地の地盤高を確かめ、孔口より低ければその差を設定してください。",
        "The ground level of the homes around would settle it: if they lie lower, state by how much.",
    ),
}


class _Trial(NamedTuple):
    position: int  # of the log among those that were given
    alternative: Alternative


def find_doubts(
    logs: Sequence[Log],
    verdicts: Sequence[Verdict],
    scenario: Scenario,
    book: SoilBook = STANDARD_BOOK,
    mesh: PgaMesh | None = None,
    neighbours_water_m: Mapping[int, float] | None = None,
) -> list[tuple[RankDoubt, ...]]:
    """Return the doubts of each log, given its verdict under the scenario. Only a rank of A can have any.

    `neighbours_water_m` is what `find_neighbours_water` gives for these logs. Without it, water levels are compared
    only with the sea.
    """
    trials: list[_Trial] = []
    for position, (log, verdict) in enumerate(zip(logs, verdicts, strict=True)):
        if verdict.rank is not Rank.A:
            continue
        ground = ClassifiedLog(log, book, water_rise_m=verdict.water_m - (verdict.design_water_m or 0.0))
        alternatives = [find(ground) for find in assumptions.ASSUMPTIONS]
        alternatives.append(assumptions.deep_water(log, (neighbours_water_m or {}).get(position)))
        trials.extend(_Trial(position, alternative) for alternative in alternatives if alternative)

    soil_trials = [trial for trial in trials if trial.alternative.concern is Concern.SANDY_SOIL]
    log_trials = [trial for trial in trials if trial.alternative.concern is not Concern.SANDY_SOIL]
    doubts: list[tuple[RankDoubt, ...]] = [()] * len(logs)
    # Every assumed soil at its worst at once is unlikely, so that counts only where it would give C.
    for position, doubt in _judge_trials(soil_trials, scenario, assumptions.sandy_book(book), mesh):
        if doubt.rank is Rank.C:
            doubts[position] += (doubt,)
    for position, doubt in _judge_trials(log_trials, scenario, book, mesh):
        doubts[position] += (doubt,)
    return doubts


def doubts_of_log(
    log: Log,
    scenario: Scenario,
    book: SoilBook = STANDARD_BOOK,
    mesh: PgaMesh | None = None,
    neighbours_water_m: float | None = None,
) -> tuple[RankDoubt, ...]:
    """Judge one log, and return its doubts. `neighbours_water_m` is its depth from `find_neighbours_water`, if any."""
    verdicts = judge_logs([log], scenario, book, mesh=mesh)
    levels_m = None if neighbours_water_m is None else {0: neighbours_water_m}
    (doubts,) = find_doubts([log], verdicts, scenario, book, mesh, levels_m)
    return doubts


def try_zero_water(
    logs: Sequence[Log], verdicts: Sequence[Verdict], scenario: Scenario, book: SoilBook, mesh: PgaMesh | None = None
) -> dict[int, Text]:
    """Return a warning for each log of rank B1 to B3 that an unused water reading of 0.00 would give another rank.

    The warnings are given by the log's position. A rank of A gets a doubt instead.
    """
    trials = []
    for position, (log, verdict) in enumerate(zip(logs, verdicts, strict=True)):
        if not (log.unused_water_readings and verdict.rank and verdict.rank.level is Level.B):
            continue
        if alternative := assumptions.zero_water(ClassifiedLog(log, book)):
            trials.append(_Trial(position, alternative))
    outcomes = _judge_trials(trials, scenario, book, mesh)
    return {position: doubt.message for position, doubt in outcomes if doubt.rank is not verdicts[position].rank}


def join_names(doubts: Sequence[RankDoubt]) -> str:
    """Return the names of the doubts with ";" between them, as files give them."""
    return ";".join(doubt.concern for doubt in doubts)


def _judge_trials(
    trials: list[_Trial], scenario: Scenario, book: SoilBook, mesh: PgaMesh | None
) -> list[tuple[int, RankDoubt]]:
    """Judge the alternatives in one batch, and return a doubt with its log's position for each that is not A."""
    if not trials:
        return []
    profiles = pack_profiles([trial.alternative.log for trial in trials], book, mesh)
    doubts = []
    for (position, alternative), rank in zip(trials, reported_ranks(judge(profiles, scenario)), strict=True):
        if rank is not Rank.A:
            doubts.append((position, RankDoubt(alternative.concern, rank, alternative.cause, alternative.premise)))
    return doubts
