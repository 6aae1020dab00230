"""Where to survey next: which boreholes need a lab test or a water reading, and where a new boring would tell most.

The measures are ours. docs/engineering.md describes them.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

import msgspec
import numpy as np
from django.utils.translation import gettext

from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.model import Stratum
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.engine.sensitivity import Sensitivity, rank_spread
from evaluation.models import Result
from evaluation.services import comparisons
from jobs.models import Job
from maps.city.layer_kinds import LayerKind
from maps.models import CityFeature, Edition, Layer
from maps.services import city_layers
from maps.services.edition_cache import get_cells
from maps.zoning.population import PopulationGrid
from maps.zoning.survey_candidates import SurveyCandidate, find_survey_candidates

_UPLAND_TENDENCY = 5  # the weakest class of the tendency map
# A reading of the water level is worth more where the level is assumed, since it lets that borehole into the zones.
_ASSUMED_WATER_STAKE = 2


class Population(NamedTuple):
    """Where the people of the districts in use live."""

    people: PopulationGrid
    district_names: list[str]

    @property
    def is_known(self) -> bool:
        """Whether any district has a population."""
        return bool(self.people.key.size)


class RankedBorehole(NamedTuple):
    """A borehole that has a rank, with how sensitive that rank is to what was assumed."""

    result_id: int
    water_assumed: bool
    sensitivity: Sensitivity
    people: float  # in its 250 m mesh


class Candidate(NamedTuple):
    """A borehole for which a further test is worth while."""

    borehole: RankedBorehole
    possible_ranks: set[Rank | None]  # what the test could make its rank
    stake: int  # the higher, the more the test matters


class CandidateRow(NamedTuple):
    """A candidate as the page lists it."""

    result: Result
    possible_ranks: list[Rank | None]  # from the mildest, with "no rank" last
    stratum: Stratum | None  # the one to test
    stratum_top_m: float | None
    people: float


class BoringSites(NamedTuple):
    """The best sites for new borings, and the layer whose cells they were chosen by."""

    layer: Layer
    sites: list[tuple[SurveyCandidate, str]]  # each with the name of its district


def get_population(is_demo: bool) -> Population:
    """Return the population of the districts in use, which is empty if there are none."""
    layer = city_layers.in_use(is_demo).get(LayerKind.DISTRICTS)
    if layer is None:
        return Population(PopulationGrid.from_districts([]), [])
    return _load_population(layer.pk, layer.at)


@lru_cache(2)
def _load_population(layer_id: int, uploaded_at: datetime) -> Population:
    """Load a city layer, which never changes. The time tells it from another database's layer of the same id."""
    districts = list(CityFeature.objects.filter(layer=layer_id))
    people = PopulationGrid.from_districts([(district.population, district.shape) for district in districts])
    return Population(people, [district.name for district in districts])


def load_ranked_boreholes(scenario: Scenario, population: Population) -> list[RankedBorehole]:
    """Return the boreholes in use that have a rank under the scenario. Their sensitivity must have been worked out."""
    results = comparisons.list_results(scenario).exclude(rank=None)
    rows: list[Any] = list(results.values_list("pk", "borehole__position", "water_assumed", "firmness", named=True))
    sensitivities = msgspec.convert([row.firmness for row in rows], list[Sensitivity])
    lon, lat = np.reshape([row.borehole__position.coords for row in rows], (-1, 2)).T
    people_nearby = population.people.population_in_squares(lat, lon).tolist()

    boreholes = []
    for row, sensitivity, people in zip(rows, sensitivities, people_nearby, strict=True):
        boreholes.append(RankedBorehole(row.pk, row.water_assumed, sensitivity, people))
    return boreholes


def count_sensitive_ranks(boreholes: Sequence[RankedBorehole]) -> list[tuple[str, int]]:
    """Return how many ranks hold in every case, and how many change with each assumption, each after its label."""
    sensitivities = [borehole.sensitivity for borehole in boreholes]
    firm = [ranks for ranks in sensitivities if ranks.is_stable]
    by_water = [ranks for ranks in sensitivities if len(ranks.by_water) > 1]
    by_soft_clay = [ranks for ranks in sensitivities if ranks.soft_clay != ranks.rank]
    by_soil = [ranks for ranks in sensitivities if len(ranks.by_soil) > 1]
    return [
        (gettext("Firm in every case"), len(firm)),
        (gettext("Changes with the water table"), len(by_water)),
        (gettext("Changes with the soft clay rule"), len(by_soft_clay)),
        (gettext("Changes with the assumed soil values"), len(by_soil)),
    ]


def rank_for_lab_tests(boreholes: Sequence[RankedBorehole]) -> list[Candidate]:
    """Return the boreholes whose rank a lab test of one stratum could change, the most pressing first."""
    candidates = []
    for borehole in boreholes:
        possible_ranks = {borehole.sensitivity.rank, *borehole.sensitivity.by_stratum}
        stake = rank_spread(possible_ranks)
        if stake:
            candidates.append(Candidate(borehole, possible_ranks, stake))
    return sorted(candidates, key=_most_pressing_first)


def rank_for_water_readings(boreholes: Sequence[RankedBorehole]) -> list[Candidate]:
    """Return the boreholes whose water level is assumed or could change their rank, the most pressing first."""
    candidates = []
    for borehole in boreholes:
        possible_ranks = borehole.sensitivity.by_water
        stake = rank_spread(possible_ranks)
        if borehole.water_assumed:
            stake += _ASSUMED_WATER_STAKE
        if stake:
            candidates.append(Candidate(borehole, possible_ranks, stake))
    return sorted(candidates, key=_most_pressing_first)


def _most_pressing_first(candidate: Candidate) -> tuple[int, float]:
    """Sort by what is at stake, and then by the people who live nearby."""
    return -candidate.stake, -candidate.borehole.people


def tabulate_candidates(candidates: Iterable[Candidate]) -> list[CandidateRow]:
    """Return a row for each candidate. This loads their logs, so give it one page at a time."""
    candidates = list(candidates)
    result_ids = [candidate.borehole.result_id for candidate in candidates]
    results = Result.objects.select_related("borehole", "version").in_bulk(result_ids)

    rows = []
    for candidate in candidates:
        borehole = candidate.borehole
        result = results[borehole.result_id]
        possible_ranks = [rank for rank in (*RANKS, None) if rank in candidate.possible_ranks]
        stratum = None
        top_m = None
        index = borehole.sensitivity.stratum
        if index is not None:
            log = seen_from_ground(result.version.log)
            stratum = log.strata[index]
            top_m = log.tops_m()[index]
        rows.append(CandidateRow(result, possible_ranks, stratum, top_m, borehole.people))
    return rows


def find_boring_sites(scenario: Scenario, population: Population, is_demo: bool, limit: int) -> BoringSites | None:
    """Return the best sites by the latest finished edition, or None without such an edition or a population."""
    edition = Edition.objects.filter(is_demo=is_demo, job__state=Job.State.DONE).first()
    if edition is None or not population.is_known:
        return None
    layer = edition.layer_for(scenario)
    upland = edition.tendency_areas().get(_UPLAND_TENDENCY)
    sites = find_survey_candidates(population.people, get_cells(layer.key), upland, limit)
    return BoringSites(layer, [(site, population.district_names[site.district]) for site in sites])
