"""The boreholes that have volcanic soil, or a stratum that an engineer has adjusted."""

from django.db.models import Q, QuerySet

from boreholes.logs.model import Log, Stratum
from boreholes.logs.soil_book import SoilBook
from ekijoka.figures.scene import Scene
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.figures import strength_curves
from evaluation.models import Result
from evaluation.reports.case import Case
from evaluation.services import comparisons

_HAS_ADJUSTMENT = Q(version__content__strata__contains=[{"adjustment": {}}])
_HAS_VOLCANIC_SOIL = Q(notes__contains=[Note.VOLCANIC])


def standard_results() -> QuerySet[Result]:
    """Return the results of the boreholes in use under the standard scenario, with their boreholes and logs."""
    return comparisons.list_results(Scenario()).select_related("borehole", "version")


def filter_volcanic_or_adjusted(results: QuerySet[Result]) -> QuerySet[Result]:
    """Return those of the results whose borehole has a volcanic or an adjusted stratum."""
    return results.filter(_HAS_ADJUSTMENT | _HAS_VOLCANIC_SOIL)


def list_strata(log: Log, book: SoilBook) -> list[tuple[int, Stratum]]:
    """Return the log's volcanic and adjusted strata, each with its position counted from 1."""
    strata = []
    for position, stratum in enumerate(log.strata, start=1):
        if stratum.adjustment or book.soil(stratum.name).volcanic:
            strata.append((position, stratum))
    return strata


def draw_measured_strengths(results: QuerySet[Result], book: SoilBook, language: str) -> Scene | None:
    """Draw every measured RL in the results' logs over the curves of JRA 2017. Return None if there is none."""
    points = []
    for result in results.filter(_HAS_ADJUSTMENT):
        case = Case(result.version.log, Scenario(), book, language)
        points.extend(case.measured_strengths())
    if not points:
        return None
    return strength_curves.measured_figure(points, language)
