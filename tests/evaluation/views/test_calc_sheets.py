import io

import lxml.html
import openpyxl
import pytest
from pypdf import PdfReader

from evaluation.services import calc_sheets
from jobs import runner
from jobs.models import Job
from tests.evaluation.helpers import upload_three_in_a_row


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
