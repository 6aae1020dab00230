import pytest
from django.urls import reverse

from boreholes.logs.soil_classes import SoilClass
from boreholes.models import Change, SoilDefault
from boreholes.services import review
from boreholes.services.soils import current_book
from evaluation.models import Result
from jobs import runner
from jobs.models import Job
from maps.services import edition_diff
from tests.support import workflow
from tests.support.command import run_in_process
from tests.support.samples import (
    HEADER,
    boring_xml,
)

pytestmark = pytest.mark.django_db


def ranks():
    """Finish any judging that was started, and return the rank of each borehole."""
    for job in Job.objects.filter(kind="judging"):
        runner.run_to_end(job)
    return list(Result.objects.filter(scenario_key="jra2017-pl").order_by("borehole").values_list("rank", flat=True))


def boring_of_one_soil(name, minute):
    return boring_xml(lat=("34", minute, "0"), strata=[("20.45", name)])


def test_an_unknown_name_is_a_sand_until_it_is_mapped_once(staff, tmp_path):
    workflow.upload({"1.xml": boring_of_one_soil("Ａｃ１", "1"), "2.xml": boring_of_one_soil("ac1", "2")})
    assert (ranks(), staff.get("/staff/soils/").context["unknown"]) == (["C", "C"], [("ac1", 2)])
    staff.post("/staff/soils/names/", {"name": "ac1", "soil_class": "clay"})
    later = workflow.upload({"3.xml": boring_of_one_soil("Ac1", "3")})
    assert (ranks(), later.warnings, review.queue().count()) == (["A"] * 3, 0, 0)

    (tmp_path / "book.json").write_bytes(staff.get("/staff/soils/book.json").content)
    (tmp_path / "b.xml").write_bytes(boring_of_one_soil("AC1", "1"))
    run_in_process("judge", "b.xml", "--out", "out", "--soil-book", "book.json", cwd=tmp_path)
    first_row = (tmp_path / "out" / "summary.csv").read_text().splitlines()[1]
    assert first_row.split(",")[11:13] == ["A", ""]

    staff.post("/api/v1/soil-names/", {"name": "AC1", "soil_class": None}, content_type="application/json")
    assert ranks() == ["C"] * 3
    assert staff.get("/api/v1/soil-names/").json() == [{"name": "ac1", "soil_class": None}]


def test_an_admin_adopts_the_median_of_the_citys_samples(admin):
    rows = "".join(f"lab,34.5,137.5,1,4,シルト,,,{i},0,,,{ip},,\n" for i, ip in enumerate(["NP", 9, 30], 1))
    soft = "".join(f"soft,34.51,137.5,1,10,シルト,,,{i}.3,0,,,,,\n" for i in range(1, 10))
    workflow.upload({"t.csv": f"{HEADER}\n{rows}{soft}".encode()})
    assert ranks()[1] == "A"
    silt = next(row for row in admin.get("/api/v1/soil-defaults/").json() if row["soil_class"] == "silt")
    assert (silt["ip"], silt["lab_medians"]) == (21, {"ip": {"value": 9, "samples": 3}})

    form = {name: value for name, value in silt.items() if isinstance(value, float)}
    admin.post("/staff/soils/defaults/silt/", form | {"adopt": "ip"})
    assert (current_book().defaults[SoilClass.SILT].ip, ranks()[1]) == (9, "C")
    assert [difference["after"]["en"] for difference in Change.objects.get().differences] == ["9"]
    admin.post("/staff/soils/defaults/silt/", form | {"ip": 9, "standard": ""})
    assert ranks()[1] == "A"


def test_an_admin_chooses_the_table_and_editions_say_which_they_used(admin):
    rows = "".join(f"B,34.5,137.5,1.5,20.5,細砂,,,{i}.3,9,,,,,\n" for i in range(1, 21))
    workflow.upload({"t.csv": f"{HEADER}\n{rows}".encode()})
    admin.patch("/api/v1/soil-defaults/clay/", {"ip": 40}, content_type="application/json")
    edition = workflow.generate()
    assert (ranks(), edition_diff.list_changes_since(edition)) == (["C"], [])

    admin.post("/staff/soils/", {"table": "jra"})
    assert (ranks(), current_book().defaults[SoilClass.CLAY].ip) == (["A"], 40)
    assert [difference["after"]["en"] for difference in Change.objects.first().differences] == ["JRA's typical values"]
    assert len(edition_diff.list_changes_since(edition)) == 1

    later = workflow.generate()
    told = [
        (row["soil_defaults"], row["own_soil_defaults"]) for row in admin.get("/api/v1/editions/").json()["results"]
    ]
    assert told == [("jra", ["clay"]), ("cautious", ["clay"])]
    assert "typical values (own values for: Clay)" in admin.get(reverse("edition", args=[later.pk])).text


def test_impossible_defaults_still_open_but_cannot_be_saved(admin):
    stored = {"unit_weight": 21, "unit_weight_above": 19, "fc": 1, "clay": 4, "ip": 0}
    SoilDefault.objects.create(soil_class="gravel", values=stored)
    assert "own values for: Sandy gravel" in admin.get("/staff/soils/").text
    refused = admin.post("/staff/soils/defaults/gravel/", stored | {"clay": 5})
    assert "The clay content (5 %) cannot exceed the fines content (1 %)." in refused.text
    assert current_book().defaults[SoilClass.GRAVEL].clay == 4
