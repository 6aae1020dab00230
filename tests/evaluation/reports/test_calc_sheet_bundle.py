"""Bundles of calculation sheets."""

import io

import pytest
from pypdf import PdfReader

from boreholes.logs.model import Log, Stratum, Test
from boreholes.logs.soil_book import STANDARD_BOOK
from ekijoka.documents.files import render_file
from evaluation.engine.scenario import Scenario
from evaluation.reports.calc_sheet import build_sheet
from evaluation.reports.calc_sheet_bundle import build_bundle
from evaluation.reports.case import Case

LOOSE = Log("loose", 35, 137, (Stratum(4, "砂"), Stratum(8, "砂岩")), (Test(1, 2), Test(3, 2)), water_m=1)
FAULTY = Log("faulty", 35, 137, (Stratum(5, "砂"), Stratum(3, "砂")), (Test(1, 5),))
GENERAL_NOTES = ["N1 = 170 N", "N is held to 50", "The critical PGA is the least", "εv = 1.5 exp"]


def pages_of(*logs):
    sheets = [build_sheet(Case(log, Scenario(), STANDARD_BOOK, "en")) for log in logs]
    content = render_file(build_bundle(sheets, "en"), "pdf", "en")
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


@pytest.mark.parametrize("logs", [(LOOSE, LOOSE, FAULTY), (FAULTY, LOOSE)])
def test_general_notes_stand_once_on_the_front_page(logs):
    front, *others = pages_of(*logs)
    assert [front.count(note) for note in GENERAL_NOTES] == [1, 1, 1, 1]
    assert all(words in front for words in ("Cautious defaults", "Checked by", "loose", "faulty", "No rank"))
    for page in others:
        assert "on the front page" in page
        assert not any(note in page for note in GENERAL_NOTES)


def test_a_single_sheet_stands_alone():
    text = "".join(pages_of(LOOSE))
    assert all(note in text for note in GENERAL_NOTES)
    assert "front page" not in text
