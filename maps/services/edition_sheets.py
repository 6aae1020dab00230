"""The calculation sheet that explains a borehole's rank in an edition."""

from django.utils.translation import gettext

from ekijoka.documents.blocks import Block, Report
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.doubts import RankDoubt, doubts_of_log
from evaluation.reports.calc_sheet import build_sheet
from evaluation.reports.case import Case
from evaluation.reports.settlement import hazard_blocks
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import load_pga_mesh
from maps.models import Edition, Layer, RankedPoint
from maps.services import editions, settlement_stage


def find_published_edition_with(borehole_id: int) -> Edition | None:
    """Return the published edition if it holds this borehole, and otherwise None."""
    layer = editions.published_layer()
    if layer and layer.points.filter(borehole=borehole_id).exists():
        return layer.edition
    return None


def build_edition_sheet(layer: Layer, point: RankedPoint, language: str) -> Report:
    """Return the sheet, calculated from the edition's own copy of the log, the scenario and the soil defaults."""
    edition = layer.edition
    case = Case(point.version.log, layer.scenario, edition.book, language, load_pga_mesh(layer.scenario))
    case.open_doubts = point.explained_doubts
    case.accepted_doubts = _accepted_doubts(edition, case)
    return build_sheet(case, _list_cautions(edition, point), _settlement_blocks(edition, case))


def _accepted_doubts(edition: Edition, case: Case) -> list[RankDoubt]:
    """Return the doubts that staff had accepted, which are those that the log raises and its point does not keep.

    Another engine may have raised other doubts, or none at all, so nothing can be concluded for its editions.
    """
    if edition.engine_version != ENGINE_VERSION:
        return []
    open_concerns = {doubt.concern for doubt in case.open_doubts}
    raised = doubts_of_log(case.log, case.scenario, case.book, case.mesh)
    return [doubt for doubt in raised if doubt.concern not in open_concerns]


def _list_cautions(edition: Edition, point: RankedPoint) -> list[str]:
    cautions = [gettext("Calculated from the data of edition %(number)s.") % {"number": edition.pk}]
    # The sheet is calculated by today's engine, which may not give the rank that was published.
    if edition.engine_version != ENGINE_VERSION:
        message = gettext("That edition was judged by engine %(version)s, which gave this rank: %(rank)s")
        rank = point.rank or gettext("No rank")
        cautions.append(message % {"version": edition.engine_version, "rank": rank})
    return cautions


def _settlement_blocks(edition: Edition, case: Case) -> list[Block]:
    """Return the part on the probability of settlement, which only an edition with settlement maps has."""
    if not (edition.hazard and edition.sources):
        return []
    curve = settlement_stage.calculate_curve(edition, case.log)
    cautions = earthquake_sources.list_cautions(edition.sources, case.log)
    return hazard_blocks(curve, edition.hazard.question, edition.sources.title, cautions, case.language)
