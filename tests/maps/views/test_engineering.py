import io

import pytest
from PIL import Image
from pypdf import PdfReader
from shapely import box

from maps.drawing.styles import GRADES
from tests.evaluation.helpers import ENGINEERING, get_after_study, upload_three_in_a_row
from tests.support import workflow
from tests.support.samples import (
    geojson,
    table_csv,
)


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_where_to_survey(holes, staff):
    near = box(137, 35, 137.00625, 35 + 1 / 480)
    far = box(137.1, 35, 137.103125, 35 + 1 / 480)
    workflow.city_layer("districts", geojson((near, {"名称": "西", "人口": 600}), (far, {"名称": "東", "人口": 200})))
    workflow.generate()
    context = get_after_study(staff, f"{ENGINEERING}/surveys/").context
    (result, ranks, stratum, top_m, people), *_ = context["by_lab"]["entries"]
    assert result.borehole.name == "silt"
    assert ranks == ["A", "C"]
    assert (top_m, stratum.name) == (0, "シルト")
    assert people == pytest.approx(300)
    assert [entry[0].borehole.name for entry in context["by_water"]["entries"]] == ["ash"]
    sites = {name: site for site, name in context["sites"]}
    assert (sites["東"].mesh_code, sites["東"].in_doubt) == (5237400811, pytest.approx(200))
    assert (sites["西"].unassessed, len(context["sites"])) == (0, 2)
    staff.patch(f"/api/v1/boreholes/{holes['silt']}/", {"water_m": 6}, "application/json")
    assert staff.get(f"{ENGINEERING}/surveys/").context["waiting"] == 1


def test_a_cross_section(holes, staff):
    address = f"{ENGINEERING}/section/?line=35,137.03;35,137&reach_m=120"
    page = staff.get(address)
    *_, table = page.context["report"].blocks
    assert [[str(cell) for cell in row.cells[:6]] for row in table.rows] == [
        ["1", "silt", "2368", "111", "7.00", "A"],
        ["2", "loose", "2641", "111", "4.00", "C"],
    ]
    assert "want of an elevation or of strata: ash" in page.text
    assert len(staff.get(f"{address}&by_depth=on").context["boreholes"]) == 3
    assert "loose" in PdfReader(io.BytesIO(staff.get(f"{address}&format=pdf").content)).pages[0].extract_text()
    assert "No borehole lies so near" in staff.get(address.replace("120", "100")).text
    assert "2 to 50 points" in staff.get(f"{ENGINEERING}/section/?line=35,137;35,137&reach_m=5").text


def test_the_map_of_critical_acceleration_is_for_staff(holes, staff, stranger):
    workflow.upload({"u.csv": table_csv(("dense", 35.0012, 137.0012, 50, 20))})
    edition = workflow.publish()
    key = edition.main_layer.key
    squares = [feature["properties"] for feature in staff.get(f"/data/{key}/critical.geojson").json()["features"]]
    assert [(square["mesh"], square["pga_gal"], square["grade"]) for square in squares] == [
        ("5237400011", 159, "4"),
        ("5237400012", None, "0"),
    ]
    tile = f"/tiles/{key}/critical/14/14427/6489.png"
    response = staff.get(tile)
    colours = {colour[:3] for _, colour in Image.open(io.BytesIO(response.content)).convert("RGBA").getcolors(9999)}
    assert {GRADES[1].colour, GRADES[5].colour} <= colours
    assert "private" in response["Cache-Control"]
    assert "159 gal" in staff.get(f"/staff/editions/{edition.pk}/preview/?map=critical&lat=35.001&lon=137.001").text
    assert [stranger.get(address).status_code for address in (tile, f"/data/{key}/critical.geojson")] == [404, 404]
    assert "159 gal" not in stranger.get("/?map=critical&lat=35.001&lon=137.001").text
