"""The state of the city's data and of its published map, for the staff's start page."""

from dataclasses import dataclass

from django.db.models import Count

from boreholes.models import Borehole, Upload
from boreholes.services import review
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from evaluation.models import Result
from evaluation.services import reread_report
from maps.models import Layer
from maps.services import edition_diff, editions


@dataclass(frozen=True)
class Overview:
    """What the start page shows. The fields are the context of maps/home.html."""

    layer: Layer | None  # the main layer of the published edition
    behind: list[str]  # what has changed since that edition was generated
    reread: reread_report.Report | None  # of reading the originals again, while staff are to be told of it
    method: Method  # by which the ranks are counted
    has_demo: bool
    real: bool  # whether the boreholes in use are the city's own, and not the demo's
    to_review: int  # boreholes
    boreholes: int
    ranks: list[tuple[Rank, int]]  # each rank with its number of boreholes, the most severe first
    unranked: int


def get_overview() -> Overview:
    """Return today's figures, with the ranks by the published edition's method."""
    layer = editions.published_layer()
    if layer:
        method = layer.scenario.method
        changes = edition_diff.list_changes_since(layer.edition)
    else:
        method = Method.JRA2017_PL
        changes = []

    is_demo = Borehole.objects.demo_in_use()
    results = Result.objects.filter(scenario_key=method, borehole__is_demo=is_demo)
    counts = dict(results.order_by().values_list("rank").annotate(Count("pk")))
    return Overview(
        layer=layer,
        behind=changes,
        reread=reread_report.get_notice(),
        method=method,
        has_demo=Upload.objects.filter(is_demo=True).exists(),
        real=not is_demo,
        to_review=review.queue().values("borehole").distinct().count(),
        boreholes=sum(counts.values()),
        ranks=[(rank, counts.get(rank, 0)) for rank in reversed(Rank)],
        unranked=counts.get(None, 0),
    )
