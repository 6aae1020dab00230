"""The review queue, grouped by concern."""

from django.db.models import Count, QuerySet

from boreholes.logs.findings import Concern
from boreholes.models import Doubt
from boreholes.services import review


def count_by_concern() -> dict[Concern, int]:
    """Return the number of open doubts of each concern that has any, in the order of `Concern`."""
    counts = dict(review.queue().order_by().values_list("concern").annotate(Count("pk")))
    return {concern: counts[concern] for concern in Concern if concern in counts}


def choose_concern(counts: dict[Concern, int], requested: str | None) -> Concern | None:
    """Return the requested concern if it has open doubts, or else the first that has. None if the queue is empty."""
    if requested in counts:
        return Concern(requested)
    return next(iter(counts), None)


def open_doubts(concern: Concern | None) -> QuerySet[Doubt]:
    """Return the open doubts of one concern, with their boreholes."""
    return review.queue().filter(concern=concern).select_related("borehole").order_by("borehole")
