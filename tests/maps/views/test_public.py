"""What the public pages say, and what they keep back."""

import csv
import re

import pytest

from boreholes.models import Borehole
from tests.maps.samples import points_tile, risk
from tests.support import workflow
from tests.support.samples import table_csv

pytestmark = pytest.mark.django_db


def test_the_page_names_method_and_earthquake_and_no_borehole(stranger):
    workflow.upload({"t.csv": table_csv(("山田邸", 35, 137, 2, 20))})
    edition = workflow.publish()
    page = stranger.get("/?lat=35&lon=137&lang=ja").text
    assert "道示H1-PL法（道路橋示方書 H29）" in page
    assert "設計水平震度 0.20" in page
    assert "PL10" not in page
    assert "山田邸" not in page + stranger.get(f"/tiles/{edition.main_layer.key}/frame.js").text


def test_a_hidden_borehole_shapes_the_zones_and_shows_nowhere(stranger, staff):
    workflow.upload({"t.csv": table_csv(("山田邸", 35.000123, 137.000234, 2, 20))})
    Borehole.objects.update(is_public=False)
    edition = workflow.publish()
    assert [risk(stranger, 35)[name] for name in ("level", "rank", "distance_m", "p_c")] == ["C", None, None, None]
    assert points_tile(stranger, edition).json() == {"points": []}
    key = edition.main_layer.key
    for address in ("/?lat=35&lon=137", f"/tiles/{key}/frame.js", f"/data/{key}/zones.geojson"):
        assert not re.search(r"山田邸|35\.000123|137\.000234|The nearest boring", stranger.get(address).text)
    cells = csv.DictReader(stranger.get(f"/data/{key}/mesh.csv").text.splitlines())
    assert {(cell["boreholes"], cell["nearest_m"], cell["p_c"]) for cell in cells} == {("0", "", "")}
    assert "1 within range" in staff.get(f"/staff/editions/{edition.pk}/preview/?lat=35&lon=137").text
