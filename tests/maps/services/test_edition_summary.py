"""The list of districts by priority."""

import csv

import pytest
from shapely import box

from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
WEST = box(136.98, 34.99, 137, 35.01)


@pytest.fixture(autouse=True)
def loose_ground(db):
    workflow.upload({"t.csv": table_csv(("loose", 35.0, 137.0, 2, 20))})


def test_districts_are_ranked_by_people_or_by_area(staff, settings):
    settings.RANGE_M = 250
    small = box(137.0001, 35.0001, 137.0011, 35.0011)  # 91.3 m by 110.9 m, all of it within the zone
    districts = [
        (WEST, {"名称": "西", "人口": 1000}),
        (small, {"名称": "=小", "人口": 500}),
        (box(138, 35, 138.1, 35.1), {}),
    ]
    workflow.city_layer("districts", geojson(*districts))
    address = f"/staff/editions/{workflow.generate().pk}/priorities/"

    def table(query):
        return list(csv.DictReader(staff.get(f"{address}?csv&{query}").content.decode("utf-8-sig").splitlines()))

    first, second, third = table("")
    assert first["地区"] == "'=小"
    assert first["Cの人口"] == "500"
    assert first["Cの面積(ha)"] == "1.01"
    assert first["未評価の人口"] == "0"
    # The borehole is on a corner: 17 cells of each quadrant have their middle within 250 m.
    half_disc_ha = 34 * 0.4622 * 0.5706
    west_ha = 18.26 * 22.19
    assert float(second["Cの面積(ha)"]) == pytest.approx(half_disc_ha, abs=0.01)
    assert int(second["Cの人口"]) == pytest.approx(1000 * half_disc_ha / west_ha, abs=2)
    assert (third["Cの人口"], third["Cの面積(ha)"]) == ("", "0.00")
    assert table("by=area")[0]["地区"] == "西"
    assert "=小" in staff.get(address).text
