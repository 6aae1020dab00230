from maps.demo import loading
from tests.support import workflow
from tests.support.samples import boring_xml


def test_the_demo_is_not_added_to_a_city_that_has_data(db):
    workflow.upload({"b.xml": boring_xml()})
    assert not loading.load()
