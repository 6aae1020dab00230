"""The doubts of an edition's points, which are those that staff had not accepted when it was generated."""

from collections import defaultdict

from django.db.models import Q

from boreholes.logs.findings import RANK_CONCERNS
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Doubt
from evaluation.engine.scenario import Scenario
from evaluation.models import Result
from evaluation.services import rank_doubts
from maps.models import Edition, Layer, RankedPoint, Site


def list_map_scenarios() -> list[Scenario]:
    """Return the scenarios of the published edition and the latest one, whose doubts staff must be able to accept."""
    latest = Edition.objects.values("pk")[:1]
    layers = Layer.objects.filter(Q(edition__in=latest) | Q(edition__in=Site.objects.values("edition")))
    return [Scenario.from_json(stored) for stored in layers.values_list("scenario_json", flat=True)]


def bring_up_to_date(edition: Edition, book: SoilBook) -> None:
    """Complete the doubts of the results that the edition is about to copy, and put them on the review queue."""
    rank_doubts.compare_water_levels(edition.is_demo)
    # A study may have judged the boreholes under one of these scenarios before the queue took notice of it.
    keys = [layer.scenario.key for layer in edition.layers.all() if not layer.scenario.is_standard]
    doubted = Result.objects.filter(scenario_key__in=keys).exclude(doubts=[])
    rank_doubts.refresh_queue(set(doubted.values_list("borehole", flat=True)), RANK_CONCERNS, book)


def drop_accepted(layer: Layer) -> None:
    """Take out of the layer's points the doubts that staff have accepted."""
    accepted = _accepted_concerns()
    points = list(layer.points.filter(borehole__in=accepted).exclude(doubts=[]).only("borehole", "doubts"))
    for point in points:
        point.doubts = [doubt for doubt in point.doubts if doubt["concern"] not in accepted[point.borehole_id]]
    RankedPoint.objects.bulk_update(points, ["doubts"], batch_size=200)


def count_accepted_since(edition: Edition) -> int:
    """Return how many boreholes have a doubt in the edition that staff have since accepted."""
    accepted = _accepted_concerns()
    points = RankedPoint.objects.filter(layer__edition=edition, borehole__in=accepted).exclude(doubts=[])
    borehole_ids = set()
    for borehole_id, doubts in points.values_list("borehole", "doubts"):
        if any(doubt["concern"] in accepted[borehole_id] for doubt in doubts):
            borehole_ids.add(borehole_id)
    return len(borehole_ids)


def _accepted_concerns() -> dict[int, set[str]]:
    """Return the concerns about its rank that staff have accepted, for each borehole that has any."""
    entries = Doubt.objects.filter(accepted=True, concern__in=RANK_CONCERNS)
    concerns = defaultdict(set)
    for borehole_id, concern in entries.values_list("borehole", "concern"):
        concerns[borehole_id].add(concern)
    return dict(concerns)
