from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.models import Result
from evaluation.services import results
from tests.support import workflow
from tests.support.samples import boring_xml, spt


def test_a_result_is_stale_once_its_engine_or_soil_book_has_changed(db, settings):
    workflow.upload({"b.xml": boring_xml(core="".join(spt(depth + 1, 3, 30) for depth in range(20)))})

    def stale():
        return results.filter_stale(Borehole.objects.all(), results.STANDARD_SCENARIOS, current_book()).count()

    assert stale() == 0
    Result.objects.filter(scenario_key="aij2019-pl").update(engine_version=0)
    assert stale() == 1
    results.judge(Borehole.objects.all())
    assert stale() == 0
    settings.ASSUMED_WATER_M = 6.0
    results.judge(Borehole.objects.all())
    assert set(Result.objects.values_list("water_m", "rank")) == {(6, "A")}
