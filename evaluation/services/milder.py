"""The warning that a scenario comes out milder than the standard earthquake, for the pages and the API."""

from functools import lru_cache

from django.db.models import Count

from evaluation.engine.milder import Mildness, foresee_mildness
from evaluation.engine.notes import Note
from evaluation.engine.ranks import RANKS, Rank
from evaluation.engine.scenario import Scenario
from evaluation.services import comparisons
from evaluation.services.scenarios import load_pga_mesh


@lru_cache(maxsize=64)
def foresee(scenario: Scenario) -> Mildness | None:
    """Return why the scenario would be milder on some ground, or None. That never changes, so it is cached."""
    return foresee_mildness(scenario, load_pga_mesh(scenario))


def in_comparison(scenario: Scenario, other: Scenario, is_judged: bool) -> Mildness | None:
    """Return the warning for one side of a comparison, or None.

    It counts the milder boreholes if both sides are judged, and the other is the same method's standard earthquake.
    """
    foreseen = foresee(scenario)
    is_against_standard = other.key == Scenario(scenario.method).key
    if foreseen is None or not (is_judged and is_against_standard):
        return foreseen

    milder_count = 0
    from_c_count = 0
    covered = comparisons.pair_results(scenario, other).exclude(notes__contains=[Note.NO_PGA])
    for rank, standard_rank, count in covered.values_list("rank", "other").annotate(Count("pk")).order_by():
        if standard_rank == Rank.C and rank != Rank.C:
            milder_count += count
            from_c_count += count
        elif rank and standard_rank and RANKS.index(rank) < RANKS.index(standard_rank):
            milder_count += count
    if not milder_count:
        return foreseen
    return Mildness(foreseen.causes, milder_count, from_c_count)
