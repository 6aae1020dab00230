import io

import lxml.html
import openpyxl
import pytest
from django.urls import reverse
from pypdf import PdfReader

from boreholes.models import Borehole
from evaluation.engine import ENGINE_VERSION
from evaluation.services import calc_sheets, corrections
from jobs import runner
from jobs.models import Job
from tests.evaluation.helpers import upload_three_in_a_row
from tests.support import workflow

# Rank A only because the loose sand is marked as old.
OLD_SAND = """name,lat,lon,water_m,bottom_m,soil,origin,depth_m,n
old,35,137,1,8,砂,洪積層,2,3
,,,,,,,4,3
,,,,,,,6,3
,,,,14,砂岩,,10,50
""".encode()


@pytest.fixture
def holes(db):
    return upload_three_in_a_row()


def test_sheets_of_many(holes, staff, monkeypatch):
    def order_files(query, **data):
        address = staff.post(f"/staff/boreholes/sheets/{query}", data).url
        runner.run_to_end(Job.objects.first())
        page = lxml.html.fromstring(staff.get(address).text)
        return [staff.get(link).content for link in page.xpath("//*[@id='files']//@href")]

    monkeypatch.setattr(calc_sheets, "SHEETS_PER_FILE", 2)
    books = [openpyxl.load_workbook(io.BytesIO(file)).sheetnames for file in order_files("", format="xlsx")]
    assert books == [["1 Contents", "2 loose", "3 silt"], ["1 ash"]]
    (ticked,) = order_files("?rank=A", format="pdf", borehole=[holes["silt"], holes["loose"]], scenario="aij2019-dcy")
    reader = PdfReader(io.BytesIO(ticked))
    assert [bookmark.title for bookmark in reader.outline] == ["silt"]
    assert "AIJ H1-Dcy method" in reader.pages[0].extract_text()


def test_a_doubt_is_printed_as_staff_and_each_edition_saw_it(db, staff):
    def doubts_in(edition=None):
        address = f"/staff/boreholes/{borehole.pk}/sheet/"
        if edition:
            address = reverse("edition_sheet", args=[edition.pk, borehole.pk])
        _decision, *boxes = lxml.html.fromstring(staff.get(address).text).find_class("callout")
        return [" ".join(box.text_content().split()) for box in boxes]

    workflow.upload({"t.csv": OLD_SAND})
    borehole = Borehole.objects.get()
    before = workflow.generate()
    (doubt,) = doubts_in()
    assert doubt.startswith("Doubt (not accepted by staff)")
    assert "it would be rank C" in doubt
    assert "would settle it" in doubt
    assert staff.get(f"/staff/boreholes/{borehole.pk}/sheet/").text.count("would settle it") == 1

    corrections.accept(borehole, ["loose_old_sand"], None)
    after = workflow.generate()
    accepted = doubt.replace("not accepted", "accepted")
    assert (doubts_in(), doubts_in(before), doubts_in(after)) == ([accepted], [doubt], [accepted])

    # An engine that raised no doubts left none in its points, and staff accepted none.
    after.engine_version = ENGINE_VERSION - 1
    after.save()
    assert doubts_in(after) == []
