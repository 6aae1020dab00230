"""The probability of settlement in the service and on the command line."""

import io
import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from scipy.stats import truncnorm
from shapely import box

from boreholes.models import Borehole
from evaluation.hazard.curves import Calculator
from evaluation.models import SourceSet
from evaluation.services import earthquake_sources
from jobs import runner
from jobs.models import Job
from maps.drawing.styles import GRADES, NOT_ASSESSED
from maps.models import Edition
from maps.services import editions
from tests.config.cli.test_judge import rows
from tests.support import workflow
from tests.support.command import ekijoka
from tests.support.samples import geojson

BORINGS = """name,lat,lon,water_m,bottom_m,soil,depth_m,n
loose,35.001,137.001,1,5,砂,3,5
,,,,8,砂岩,,
thin,35.001,137.004,4,5,砂,4.5,5
,,,,8,砂岩,,
shallow,35.001,137.007,1,5,砂,3,5
,,,,10,粘土,9,5
short,35.001,137.010,1,3,粘土,2,5
""".encode()
SOURCES = b"name,kind,mw,lat,lon,depth_km,annual_rate\n=under,interface,7,35.001,137.001,30,0.02\nbad,x,7,35,137,9,1\n"


def by_hand(avs30):
    """That `loose` settles at all in 30 years: its FL is 0.688 at 196 gal, and so 2 at 67.4 gal."""
    median = 3.5 + 0.0043 * 30 + 0.01 + 0.61 - math.log10(30 + 0.0055 * 10**3.5) - 0.09
    sigmas = (math.log10(67.42 * 1.4 / (400 / avs30) ** 0.47) - median) / 0.27
    return 1 - math.exp(-0.02 * 30 * truncnorm.sf(sigmas, -3, 3))


def test_the_command(tmp_path):
    (tmp_path / "b.csv").write_bytes(BORINGS)
    (tmp_path / "s.csv").write_bytes(SOURCES)
    for _ in range(2):
        run = ekijoka("hazard", ".", "--sources", "s.csv", "--out", "out", "--years", 30, "--avs30", 900, cwd=tmp_path)
        assert run.returncode == 1
    assert 'row 3, kind: The source "bad"' in run.stderr
    curves = rows(tmp_path / "out/curves.csv")
    loose = [row for row in curves if row["name"] == "loose"]
    assert list(curves[0])[:4] == ["source", "name", "settlement_cm", "probability"]
    # Dr = 0.21 √(7.87/1.7) = 0.452, so 4 m settle at most 400 × 1.5 exp(−1.13) × 0.08 = 15.5 cm.
    assert [row["settlement_cm"] for row in loose] == [str(cm) for cm in range(17)]
    assert [float(loose[at]["probability"]) for at in (0, -1)] == pytest.approx([by_hand(900), 0], rel=0.002)
    assert [(row["name"], row["basis"], row["can_reach"]) for row in rows(tmp_path / "out/boreholes.csv")] == [
        ("loose", "20", "1"),
        ("thin", "20", "0"),
        ("shallow", "10", "1"),
        ("short", "", ""),
    ]
    assert rows(tmp_path / "out/contributions.csv")[0]["earthquake"] == "'=under"
    assert [row["message"][:19] for row in rows(tmp_path / "out/problems.csv")][-1] == "short: not assessed"
    assert ekijoka("hazard", "b.csv", "--sources", "b.csv", "--out", "out", cwd=tmp_path).returncode == 2
    assert not (tmp_path / "out/curves.csv").exists()


@pytest.fixture
def loaded(admin):
    workflow.upload({"b.csv": BORINGS})
    return admin.post("/staff/engineering/sources/", {"files": SimpleUploadedFile("s.csv", SOURCES)}, follow=True)


def generated(admin, **asked):
    admin.post("/staff/editions/generate/", {"method": "jra2017-pl", "with_hazard": "on", "mesh_m": 250} | asked)
    runner.run_to_end(Job.objects.first())
    edition = Edition.objects.first()
    editions.record_pl10_review(edition, None, "alike", "an expert", "fit")
    editions.publish(edition, None)
    return edition


def test_sources_are_shown_with_what_could_not_be_used(loaded, admin):
    assert "The source &quot;bad&quot; cannot be used" in loaded.text
    (feature,) = admin.get(f"/staff/engineering/sources/{SourceSet.objects.get().pk}/shapes.geojson").json()["features"]
    assert feature["properties"]["lines"] == ["=under", "Interface, Mw 7.0", "In 30 years: 45.1 %"]
    refused = admin.post("/staff/engineering/sources/", {"files": SimpleUploadedFile("b.csv", BORINGS)})
    assert "No header row has these columns" in refused.text
    assert earthquake_sources.in_use(False).title == "s.csv"


def test_nothing_is_claimed_without_sources(admin):
    workflow.upload({"b.csv": BORINGS})
    assert admin.get(f"/api/v1/boreholes/{Borehole.objects.first().pk}/hazard/").status_code == 409
    assert admin.post("/api/v1/editions/", {"hazard": {}}, "application/json").status_code == 400


def test_the_api_and_the_sheet_take_avs30_from_the_mesh(loaded, staff):
    workflow.city_layer("boundary", geojson(box(137, 35, 137.02, 35.01)))
    workflow.city_layer("landforms", b"# CODE, JCODE, AVS, ARV\n5237400011, 15, 900.0, 1.0\n", "Z-V4.csv")
    loose, thin, _, short = (f"/api/v1/boreholes/{each.pk}/hazard/" for each in Borehole.objects.all())
    reply = staff.get(loose).json()
    assert (reply["avs30"], reply["leading"]) == (900, [{"name": "=under", "share": 1}])
    assert reply["curves"][1]["probability"][0] == pytest.approx(by_hand(900), rel=0.002)
    assert reply["scenario_settlement_cm"] == reply["saturation_cm"] == pytest.approx(15.51, abs=0.01)
    assert staff.get(thin).json()["avs30"] < 400
    assert (staff.get(short).json()["chance"], staff.get(f"{loose}?years=-1").status_code) == (None, 400)
    sheet = staff.get(f"/staff/boreholes/{Borehole.objects.first().pk}/sheet/").text
    assert all(words in sheet for words in ("The hazard curve", "=under", "the mesh", "not counted: 1", "15.5"))


def test_the_two_maps_and_the_residents_sentence(loaded, admin, stranger):
    edition = generated(admin, hazard_public="on")
    key = edition.main_layer.key
    squares = {
        name: [each["properties"] for each in admin.get(f"/data/{key}/{name}.geojson").json()["features"]]
        for name in ("settlement", "period")
    }
    assert [(each["settle_cm"] > 10, each["basis"]) for each in squares["settlement"]] == [
        (True, 20),
        (False, 20),
        (True, 10),
    ]
    assert [each["legend_en"] for each in squares["period"]][:2] == [
        "Once in 100 years or more often",
        "At most 10 cm, as calculated",
    ]
    tile = Image.open(io.BytesIO(stranger.get(f"/tiles/{key}/period/14/14427/6489.png").content))
    assert {GRADES[0].colour, GRADES[5].colour, NOT_ASSESSED.colour} <= {
        colour[:3] for _, colour in tile.getcolors(9999)
    }
    assert stranger.get(f"/data/{key}/period.geojson").status_code == 404

    loose, thin, shallow, short = (
        stranger.get(f"/?map=period&lat=35.001&lon={137.001 + 0.003 * at}&part").text for at in range(4)
    )
    assert all(
        words in loose
        for words in ("more than 10 cm within 30 years is <strong>about 40 %", "not for a house", "Once in 100")
    )
    assert all(words in thin for words in ("by at most 10 cm", "a house can tilt"))
    assert "deeper ground could add" in shallow
    assert "settlement is not assessed" in short
    assert "The hazard curve" in admin.get(f"/staff/editions/{edition.pk}/sheets/{Borehole.objects.first().pk}/").text


def test_unpublished_maps_stay_with_staff_and_are_not_worked_out_twice(loaded, admin, stranger, monkeypatch):
    edition = generated(admin)
    assert "chance that liquefaction" not in stranger.get("/?map=period&lat=35.001&lon=137.001").text
    assert stranger.get(f"/tiles/{edition.main_layer.key}/period/14/14427/6489.png").status_code == 404
    assert "chance that liquefaction" in admin.get(f"/staff/editions/{edition.pk}/preview/?lat=35.001&lon=137.001").text
    asked, real = [], Calculator.curves
    monkeypatch.setattr(Calculator, "curves", lambda self, logs, *rest: asked.extend(logs) or real(self, logs, *rest))
    started = admin.post(
        "/api/v1/editions/", {"hazard": {"mesh_m": 500}, "with_pl10": False}, "application/json"
    ).json()
    runner.run_to_end(Job.objects.first())
    assert (started["hazard"]["years"], [log.name for log in asked]) == (30, ["short"])
    (square,) = admin.get(f"/data/{started['layers'][0]['key']}/period.geojson").json()["features"]
    assert square["properties"]["mesh"] == "523740001"


def test_a_shallow_log_that_falls_short_is_not_called_safe(loaded, admin, stranger):
    generated(admin, hazard_public="on", settlement_cm=20)
    deep, shallow = (stranger.get(f"/?map=period&lat=35.001&lon={lon}&part").text for lon in (137.001, 137.007))
    assert ("At most 20 cm" in deep, "At most 20 cm" in shallow) == (True, False)
    assert "settlement is not assessed" in shallow
    reply = admin.get(f"/api/v1/boreholes/{Borehole.objects.get(name='shallow').pk}/hazard/?settlement_cm=20").json()
    assert (reply["can_reach"], reply["basis"]) == (None, 10)


def test_sources_far_from_the_city_make_no_map(loaded, admin):
    admin.post("/staff/engineering/sources/", {"files": SimpleUploadedFile("s.csv", SOURCES.replace(b"137.", b"127."))})
    refused = admin.post("/api/v1/editions/", {"hazard": {}}, "application/json")
    assert (refused.status_code, "would look safe" in refused.text) == (400, True)
    assert "No source lies within" in admin.get(f"/staff/boreholes/{Borehole.objects.first().pk}/sheet/").text
