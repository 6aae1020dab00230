import io

import openpyxl

from boreholes.logs.model import Probe
from boreholes.readers.table.template import build_template_xlsx
from tests.boreholes.readers.soundings import judged
from tests.support.samples import read


def test_the_template_reads_cleanly_and_its_example_yields_to_the_users_rows():
    result = read("t.xlsx", build_template_xlsx())
    assert (result.errors, len(result.warnings)) == ([], 1)
    assert "only the template's invented example" in result.warnings[0]
    assert [(log.probe, judged(log).rank) for log in result.logs] == [(Probe.SPT, "C"), (Probe.SCREW, "C")]

    book = openpyxl.load_workbook(io.BytesIO(build_template_xlsx()))
    saved = io.BytesIO()
    for column, value in enumerate(["mine", 35, 137, 1, 2, "砂", None, 1.3, "5"], 1):
        book["入力"].cell(2, column, value)
    book.save(saved)
    assert read("t.xlsx", saved.getvalue()).log.name == "mine"
