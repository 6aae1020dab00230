"""The doubts about stored boreholes of rank A: comparing their water levels, and keeping the review queue in step.

A doubt depends on the scenario, and is stored with the result. The queue has one entry for each borehole and concern,
which gathers the doubts under the standard earthquake by every method and under the scenarios of the map. Accepting
the entry accepts its cause, and so holds under every scenario.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import msgspec
from django.contrib.gis.geos import Polygon
from django.db.models import F, Q, QuerySet

from boreholes.logs.findings import Concern
from boreholes.logs.model import Log
from boreholes.logs.neighbours import WATER_RANGE_M, Collar, find_neighbours_water
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, Doubt, text_to_json
from boreholes.services import review
from boreholes.services.soils import current_book
from ekijoka.positions import box_around
from ekijoka.text import Text, join_texts
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.doubts import RankDoubt, doubts_of_log, find_doubts
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import GUIDANCE_METHODS, Scenario
from evaluation.engine.verdicts import judge_logs
from evaluation.models import Result
from evaluation.services.scenarios import load_pga_mesh

# Each returns scenarios that the map is drawn under. The maps app cannot be imported here, so it adds its own.
MAP_SCENARIOS: list[Callable[[], Iterable[Scenario]]] = []


class ReviewedDoubt(NamedTuple):
    """A doubt, and whether staff have accepted its cause."""

    doubt: RankDoubt
    accepted: bool


class _Raised(NamedTuple):
    doubt: RankDoubt
    scenario: Scenario


def doubts_of_borehole(
    borehole: Borehole, scenario: Scenario, book: SoilBook | None = None, log: Log | None = None
) -> list[ReviewedDoubt]:
    """Work out a stored borehole's doubts under any scenario, those from its neighbours included. Nothing is stored.

    The soil book and the log are today's unless they are given.
    """
    log = log or borehole.log
    doubts = doubts_of_log(
        log, scenario, book or current_book(), load_pga_mesh(scenario), _neighbours_water_of(borehole, log)
    )
    accepted_messages = dict(borehole.doubts.filter(accepted=True).values_list("concern", "messages"))
    reviewed = []
    for doubt in doubts:
        is_accepted = text_to_json(doubt.cause) in accepted_messages.get(doubt.concern, [])
        reviewed.append(ReviewedDoubt(doubt, is_accepted))
    return reviewed


def _neighbours_water_of(borehole: Borehole, log: Log) -> float | None:
    nearby = Borehole.objects.in_use(borehole.is_demo).exclude(pk=borehole.pk)
    nearby = nearby.filter(position__bboverlaps=Polygon.from_bbox(box_around(log.lat, log.lon, WATER_RANGE_M)))
    collars = [Collar.from_log(log), *review.load_collars(nearby).values()]
    return find_neighbours_water(collars).get(0)


def compare_water_levels(is_demo: bool | None = None) -> None:
    """Bring up to date the doubts that come from the neighbours' water, in the results and in the queue.

    Only the results whose neighbours' level has changed are judged again. This needs the lock on the boreholes.
    """
    boreholes = Borehole.objects.in_use(is_demo)
    collars = review.load_collars(boreholes)
    ids = list(collars)
    levels_m = {ids[position]: level_m for position, level_m in find_neighbours_water([*collars.values()]).items()}

    book = current_book()
    is_candidate = Q(borehole__in=levels_m) | Q(neighbours_water_m__isnull=False)
    candidates = _queued_results(book).filter(is_candidate, borehole__in=boreholes, rank=Rank.A)
    rows = candidates.values_list("pk", "borehole", "neighbours_water_m")
    changed = [pk for pk, borehole_id, stored_m in rows if stored_m != levels_m.get(borehole_id)]

    results_by_scenario = defaultdict(list)
    for result in Result.objects.filter(pk__in=changed).select_related("version"):
        result.neighbours_water_m = levels_m.get(result.borehole_id)
        results_by_scenario[result.scenario_key].append(result)
    for results in results_by_scenario.values():
        _store_doubts(results, book)

    in_queue = Doubt.objects.filter(concern=Concern.DEEP_WATER, borehole__in=boreholes)
    refresh_queue({*levels_m, *in_queue.values_list("borehole", flat=True)}, [Concern.DEEP_WATER], book)


def _store_doubts(results: list[Result], book: SoilBook) -> None:
    """Find again the doubts of some results of one scenario, with their `neighbours_water_m`, and save both."""
    scenario = Scenario.from_json(results[0].scenario)
    mesh = load_pga_mesh(scenario)
    logs = [result.version.log for result in results]
    levels_m = {}
    for position, result in enumerate(results):
        if result.neighbours_water_m is not None:
            levels_m[position] = result.neighbours_water_m
    verdicts = judge_logs(logs, scenario, book, mesh=mesh)
    for result, doubts in zip(results, find_doubts(logs, verdicts, scenario, book, mesh, levels_m), strict=True):
        result.doubts = msgspec.to_builtins(doubts)
    Result.objects.bulk_update(results, ["doubts", "neighbours_water_m"], batch_size=200)


def refresh_queue(borehole_ids: Collection[int], concerns: Sequence[Concern], book: SoilBook) -> None:
    """Bring the queue's entries of these concerns into step with the doubts in the boreholes' results."""
    doubted = Result.objects.filter(borehole__in=borehole_ids).exclude(doubts=[])
    queued = _queued_results(book) & doubted
    raised: dict[tuple[int, str], list[_Raised]] = defaultdict(list)
    rows = queued.order_by("-scenario_key").values_list("borehole", "scenario", "doubts")
    for borehole_id, scenario_json, doubts in rows:
        scenario = Scenario.from_json(scenario_json)
        for doubt in msgspec.convert(doubts, list[RankDoubt]):
            if doubt.concern in concerns:
                raised[borehole_id, doubt.concern].append(_Raised(doubt, scenario))

    stored = Doubt.objects.filter(borehole__in=borehole_ids, concern__in=concerns)
    accepted = {(entry.borehole_id, entry.concern): entry for entry in stored.filter(accepted=True)}
    entries = {key: _build_entry(key[0], doubts, accepted.get(key)) for key, doubts in raised.items()}

    # A doubt may arise only under a scenario whose result has yet to be renewed. Its acceptance is kept for then.
    others = doubted.filter(borehole__in=[borehole_id for borehole_id, _ in accepted]).exclude(pk__in=queued)
    for borehole_id, doubts in others.values_list("borehole", "doubts"):
        for doubt in msgspec.convert(doubts, list[RankDoubt]):
            if entry := accepted.get((borehole_id, doubt.concern)):
                entries.setdefault((borehole_id, doubt.concern), entry)
    review.replace_doubts(stored, entries.values())


def _queued_results(book: SoilBook) -> QuerySet[Result]:
    """Return the current results under the scenarios whose doubts go to the queue."""
    keys = {Scenario(method).key for method in GUIDANCE_METHODS}
    for list_scenarios in MAP_SCENARIOS:
        keys.update(scenario.key for scenario in list_scenarios())
    return Result.objects.filter(
        scenario_key__in=keys,
        version=F("borehole__version"),
        engine_version=ENGINE_VERSION,
        book_digest=book.digest(),
    )


def _build_entry(borehole_id: int, raised: list[_Raised], accepted: Doubt | None) -> Doubt:
    """Return an unsaved entry for the doubts of one concern. It is accepted if all their causes were."""
    causes = [text_to_json(cause) for cause in dict.fromkeys(item.doubt.cause for item in raised)]
    scenarios_by_outcome = defaultdict(list)
    for doubt, scenario in raised:
        scenarios_by_outcome[doubt.outcome].append(_name_scenario(scenario))
    outcomes = []
    for outcome, scenarios in scenarios_by_outcome.items():
        names = join_texts(scenarios)
        outcomes.append(text_to_json(Text(f"{outcome.ja}［{names.ja}］", f"{outcome.en} [{names.en}]")))

    first = raised[0].doubt
    return Doubt(
        borehole_id=borehole_id,
        concern=first.concern,
        messages=[*causes, *outcomes, text_to_json(first.remedy)],
        accepted=accepted is not None and all(cause in accepted.messages for cause in causes),
    )


def _name_scenario(scenario: Scenario) -> Text:
    method = scenario.method.short_name()
    if scenario.is_standard:
        return method
    earthquake = scenario.earthquake()
    return Text(f"{method.ja}（{earthquake.ja}）", f"{method.en} ({earthquake.en})")
