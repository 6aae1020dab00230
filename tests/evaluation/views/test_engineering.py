"""The engineers' pages, on three boreholes in a row."""

import io

import lxml.html
import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader
from shapely import box

from boreholes.models import Borehole, Change
from evaluation.engine.pga_mesh import read_pga_mesh
from evaluation.engine.scenario import Scenario
from evaluation.models import SavedScenario
from evaluation.services import calc_sheets, scenarios
from jobs import runner
from jobs.models import Job
from maps.drawing.styles import GRADES
from maps.residents import lookup
from tests.support import workflow
from tests.support.forms import submit
from tests.support.samples import geojson, table_csv

TABLE = """name,lat,lon,elevation,water_m,bottom_m,soil,depth_m,n
loose,35.001,137.001,4,1,5,砂,3,5
,,,,,8,砂岩,,
silt,35.001,137.004,7,1,9,シルト,3,0
,,,,,12,砂岩,,
ash,35.001,137.021,,,1,盛土,,
,,,,,5,火山灰,3,30
,,,,,8,砂岩,,
"""
AT = "/staff/engineering"


@pytest.fixture
def holes(db):
    workflow.upload({"t.csv": TABLE.encode()})
    return {each.name: each.pk for each in Borehole.objects.all()}


def calculated(client, address):
    assert client.get(address).context["waiting"] == 3
    client.post(address)
    runner.run_to_end(Job.objects.first())
    return client.get(address)


def test_an_admin_defines_a_scenario_by_mesh_and_publishes_it(holes, admin, stranger):
    mesh = SimpleUploadedFile("m.csv", b"mesh,pga\n52374000,160\n")
    assert "belongs to another kind" in submit(admin, f"{AT}/scenarios/new/", "scenario", name_ja="弱", kh="0.3").text
    for typed, told in (("1,200", "not a number"), ("3.5", "under 30 gal"), ("nan", "not a number")):
        assert (
            told
            in submit(admin, f"{AT}/scenarios/new/", "scenario", name_ja="弱", shaking="pga_gal", pga_gal=typed).text
        )
    submit(admin, f"{AT}/scenarios/new/", "scenario", name_ja="<弱>", shaking="pga_mesh", mesh_file=mesh)
    saved = SavedScenario.objects.get()
    assert "no rank under it: 1" in admin.get(f"{AT}/scenarios/").text
    assert "Another scenario has this name" in submit(admin, f"{AT}/scenarios/new/", "scenario", name_ja="<弱>").text
    submit(admin, f"{AT}/scenarios/{saved.pk}/", "scenario", water_change_m="＋０．５")
    scenario = SavedScenario.objects.get().scenario
    assert (scenario.water_change_m, scenario.pga_mesh) == (0.5, saved.scenario.pga_mesh)
    assert Change.objects.filter(subject="<弱>").count() == 2

    edition = workflow.publish(others=[scenario])
    assert [(layer.counts, layer.unranked) for layer in edition.layers.all()] == [
        ({"20": {"C": 1, "A": 2}}, 0),
        ({"20": {"B3": 1, "A": 1}}, 1),
    ]
    answer = stranger.get("/?lat=35.001&lon=137.001&layer=2&part").text
    assert "&lt;弱&gt;" in answer
    assert "may look safer than the ground is today" in answer
    assert admin.get(f"/staff/editions/{edition.pk}/compare/?layer=2&with={edition.pk}").context["tallies"] == [1, 1, 0]


def test_scenarios_through_the_api(holes, admin):
    mesh = admin.post("/api/v1/scenarios/meshes/", {"file": SimpleUploadedFile("m.csv", b"mesh,pga\n52374000,400\n")})
    asked = {"method": "jra1996-pl", "name": {"ja": "旧", "en": "old"}, "pga_mesh": mesh.json()["digest"]}
    saved = admin.post("/api/v1/scenarios/", asked, "application/json").json()
    for wrong in ({"kh": 0.2}, {"pga_mesh": "0"}, {"name": None}, {}):
        assert admin.post("/api/v1/scenarios/", asked | wrong, "application/json").status_code == 400
    started = admin.post("/api/v1/editions/", {"other_layers": [saved["scenario"]]}, "application/json").json()
    runner.run_to_end(Job.objects.get(pk=started["job"]))
    results = admin.get(f"/api/v1/boreholes/{holes['loose']}/").json()["results"]
    assert [(each["method"], each["critical_gal"]) for each in results][2:] == [
        ("jra2017-pl", 159),
        ("jra1996-pl", 150),
    ]
    admin.patch(f"/api/v1/boreholes/{holes['loose']}/", {"water_m": 2}, "application/json")
    assert len(admin.get(f"/api/v1/boreholes/{holes['loose']}/").json()["results"]) == 3


def test_ch_is_set_with_a_reason_and_never_on_fill(holes, staff):
    def adjust(name, position, **values):
        return submit(staff, f"/staff/boreholes/{holes[name]}/strata/{position}/", "adjustment", **values)

    assert "never for fill" in adjust("ash", 1, ch="1.2", reason="old").text
    assert "between 1 and 1.4" in adjust("loose", 1, ch="1.5", reason="old").text
    assert "give the reason" in adjust("loose", 1, ch="1.4").text
    assert "all three" in adjust("ash", 2, rl="0.3", dry_density="1", reason="tested").text
    edition = workflow.publish()
    assert adjust("loose", 1, ch="1.4", reason="dated by C14").status_code == 302
    assert "Ch 1.4, reason: dated by C14" in staff.get("/staff/changes/").text
    submit(staff, f"/staff/boreholes/{holes['loose']}/correct/", "correction", name="renamed")
    assert "B3: Fairly low" in staff.get(f"/staff/boreholes/{holes['loose']}/sheet/").text
    as_published = staff.get(f"/staff/boreholes/{holes['loose']}/sheet/published/", follow=True).text
    assert f"edition {edition.pk}" in as_published
    assert "C: High" in as_published
    assert "between 1 and 1.4" not in adjust("loose", 1, remove="").text
    assert Borehole.objects.get(name="renamed").log.strata[0].adjustment is None


def test_volcanic_soil_is_told_to_engineers_and_residents(holes, staff, stranger):
    submit(staff, f"/staff/boreholes/{holes['ash']}/strata/2/", "adjustment", rl="0.3", reason="tested")
    page = staff.get(f"{AT}/volcanic/")
    assert [result.borehole.name for result, _ in page.context["rows"]] == ["ash"]
    assert "Measured RL over the curves" in page.text
    workflow.publish()
    assert "volcanic soil near here" in stranger.get("/?lat=35.001&lon=137.02&part").text
    assert "volcanic soil near here" not in stranger.get("/?lat=35.001&lon=137.001&part").text


def test_sheets_of_many(holes, staff, monkeypatch):
    def ordered(query, **sent):
        address = staff.post(f"/staff/boreholes/sheets/{query}", sent).url
        runner.run_to_end(Job.objects.first())
        return [
            staff.get(link).content
            for link in lxml.html.fromstring(staff.get(address).text).xpath("//*[@id='files']//@href")
        ]

    monkeypatch.setattr(calc_sheets, "SHEETS_A_FILE", 2)
    books = [openpyxl.load_workbook(io.BytesIO(each)).sheetnames for each in ordered("", format="xlsx")]
    assert books == [["1 Contents", "2 loose", "3 silt"], ["1 ash"]]
    (ticked,) = ordered("?rank=A", format="pdf", borehole=[holes["silt"], holes["loose"]], scenario="aij2019-dcy")
    reader = PdfReader(io.BytesIO(ticked))
    assert [each.title for each in reader.outline] == ["silt"]
    assert "AIJ H1-Dcy method" in reader.pages[0].extract_text()


def test_comparing_rank_against_rank(holes, admin):
    submit(admin, f"{AT}/scenarios/new/", "scenario", name_ja="粘土", soft_clay_anywhere="on", water_change_m="2")
    query = f"?scenario=jra2017-pl&against={SavedScenario.objects.get().choice}"
    page = calculated(admin, f"{AT}/comparison/{query}")
    cells = {name: count for _, row in page.context["matrix"] for name, count, _ in row if count}
    assert cells == {"A-A": 1, "A-B3": 1, "C-A": 1}
    assert [each.borehole.name for each in page.context["page"]] == ["loose", "silt"]
    assert [each.borehole.name for each in admin.get(f"{AT}/comparison/{query}&cell=A-A").context["page"]] == ["ash"]
    marks = admin.get(f"{AT}/points/5/28/12.json{query}").json()["points"]
    assert {mark[5][0]: mark[2] for mark in marks} == {"loose": "▼", "silt": "▲", "ash": "="}
    assert "loose,35.001000,137.001000,C,A" in admin.get(f"{AT}/comparison/{query}&csv").text


def test_where_to_survey(holes, staff):
    near, far = box(137, 35, 137.00625, 35 + 1 / 480), box(137.1, 35, 137.103125, 35 + 1 / 480)
    workflow.city_layer("districts", geojson((near, {"名称": "西", "人口": 600}), (far, {"名称": "東", "人口": 200})))
    workflow.generate()
    found = calculated(staff, f"{AT}/surveys/").context
    (result, ranks, (top_m, stratum), people), *_ = found["by_lab"]["entries"]
    assert (result.borehole.name, ranks, top_m, stratum.name, people) == (
        "silt",
        ["A", "C"],
        0,
        "シルト",
        pytest.approx(300),
    )
    assert [entry[0].borehole.name for entry in found["by_water"]["entries"]] == ["ash"]
    sites = {name: site for site, name in found["sites"]}
    assert (sites["東"].mesh_code, sites["東"].in_doubt) == (5237400811, pytest.approx(200))
    assert (sites["西"].unassessed, len(found["sites"])) == (0, 2)
    staff.patch(f"/api/v1/boreholes/{holes['silt']}/", {"water_m": 6}, "application/json")
    assert staff.get(f"{AT}/surveys/").context["waiting"] == 1


def test_a_cross_section(holes, staff):
    address = f"{AT}/section/?line=35,137.03;35,137&reach_m=120"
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
    assert "2 to 50 points" in staff.get(f"{AT}/section/?line=35,137;35,137&reach_m=5").text


def test_the_sensitivity_page_takes_any_stress(staff):
    assert staff.get(f"{AT}/sensitivity/?sigma=137").text.count("<svg") == 3
    assert staff.get(f"{AT}/sensitivity/?sigma=0").text.count("<svg") == 0


def test_the_map_of_critical_acceleration_is_for_staff(holes, staff, stranger):
    workflow.upload({"u.csv": table_csv(("dense", 35.0012, 137.0012, 50, 20))})
    edition = workflow.publish()
    key = edition.main_layer.key
    squares = [each["properties"] for each in staff.get(f"/data/{key}/critical.geojson").json()["features"]]
    assert [(each["mesh"], each["pga_gal"], each["grade"]) for each in squares] == [
        ("5237400011", 159, "4"),
        ("5237400012", None, "0"),
    ]
    tile = f"/tiles/{key}/critical/14/14427/6489.png"
    response = staff.get(tile)
    colours = {colour[:3] for _, colour in Image.open(io.BytesIO(response.content)).getcolors(9999)}
    assert {GRADES[1].colour, GRADES[5].colour} <= colours
    assert "private" in response["Cache-Control"]
    assert "159 gal" in staff.get(f"/staff/editions/{edition.pk}/preview/?map=critical&lat=35.001&lon=137.001").text
    assert [stranger.get(each).status_code for each in (tile, f"/data/{key}/critical.geojson")] == [404, 404]
    assert "159 gal" not in stranger.get("/?map=critical&lat=35.001&lon=137.001").text


def test_a_cell_goes_by_the_acceleration_of_its_own_mesh(stranger):
    # In the corner of its mesh, with no value to the south and 700 gal to the west.
    workflow.upload({"t.csv": table_csv(*((f"B{k}", 35.0005 + k / 1e4, 137.013, 12, 20) for k in range(4)))})
    mesh, _ = read_pga_mesh(b"mesh,pga\n52374001,100\n52374000,700\n")
    scenarios.store_mesh(mesh, "m.csv", b"")
    layer = workflow.publish(others=[Scenario(pga_mesh=mesh.digest())]).layers.last()
    cells = [lookup.answer_at(layer, *at).cell for at in ((35.0005, 137.0135), (35.0005, 137.012), (34.9995, 137.013))]
    assert [cell and cell.level for cell in cells] == ["A", "C", None]
