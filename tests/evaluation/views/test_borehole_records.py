"""The water readings and the surveyor's remarks, which staff see and residents do not."""

import json

import pytest

from boreholes.models import Borehole
from tests.support import workflow
from tests.support.samples import boring_xml, record, spt, water

NAME_IN_REMARK = "山田邸"


@pytest.fixture
def borehole(db):
    core = "".join(spt(depth + 0.15, 3 + depth % 4, 30) for depth in range(1, 20))
    core += water("2.60", 測定年月日="2021-05-07") + water("1.30", 水位種別備考="無水掘り")
    core += water("0.00", 水位種別コード="12")
    core += record("観察記事", 上端深度=0, 下端深度=1.5, 記事=f"{NAME_IN_REMARK}の庭。\\n&lt;b&gt;瓦片")
    workflow.upload({"b.xml": boring_xml(core=core)})
    return Borehole.objects.get()


def test_staff_see_every_water_reading_and_the_remarks_as_text(borehole, staff):
    page = staff.get(f"/staff/boreholes/{borehole.pk}/").text
    rows = page.split("<tr>")
    (used,) = [row for row in rows if "This level is used" in row]
    assert "無水掘り" in used
    assert any("2021-05-07" in row and "A shallower reading" in row for row in rows)
    assert any("清水位、不圧" in row and "often written for a blank" in row for row in rows)
    assert f"{NAME_IN_REMARK}の庭。<br>&lt;b&gt;瓦片" in page


def test_remarks_reach_no_public_page(borehole, client):
    key = workflow.publish().layers.first().key
    position = {"lat": borehole.log.lat, "lon": borehole.log.lon}
    points = f"/tiles/{key}/points/0/0/0.json"
    for url in ("/", "/answer/", "/data/", "/api/v1/risk/", points):
        response = client.get(url, position)
        assert response.status_code == 200, url
        assert NAME_IN_REMARK not in response.text
        assert json.dumps(NAME_IN_REMARK).strip('"') not in response.text
