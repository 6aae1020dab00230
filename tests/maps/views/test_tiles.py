"""Which tiles each address serves, and to whom."""

import pytest

from boreholes.models import Borehole
from tests.maps.samples import LOOSE, points_tile, publish_strip_city
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def layer(db):
    return publish_strip_city()


def test_the_standing_address_follows_the_published_edition(layer, stranger):
    address = "/tiles/risk/10/901/405.png"
    first = stranger.get(address)
    assert first["Access-Control-Allow-Origin"] == "*"
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 304
    draft = workflow.generate().main_layer
    for hidden in (f"/tiles/{draft.key}/risk/10/901/405.png", f"/data/{draft.key}/mesh.csv", "/tiles/risk/1/2/0.png"):
        assert stranger.get(hidden).status_code == 404
    workflow.publish()
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 200


def test_a_borehole_hidden_later_is_not_left_at_the_earlier_editions_address(stranger, admin):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    first = workflow.publish()
    Borehole.objects.update(is_public=False)
    workflow.publish()
    assert points_tile(stranger, first).status_code == 404
    assert "hidden, excluded or withdrawn: 1" in admin.get(f"/staff/editions/{first.pk}/").text
