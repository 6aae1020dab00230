import io

import openpyxl
import pytest

from boreholes.logs.model import Probe, Stratum, Test
from boreholes.readers.table.template import template_xlsx
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import verdicts
from tests.support.samples import read, sounding_xml

STEPS = (Test(0.125, wsw=0.75, nsw=0), Test(0.375, wsw=1, nsw=16), Test(0.55, wsw=1, nsw=200))


def table(headings, rows):
    first, *rest = rows
    lines = [f"孔名,緯度,経度,地下水位,{headings}", f"S,34.5,137.5,1,{first}", *(f",,,,{row}" for row in rest)]
    return read("s.csv", "\n".join(lines) + "\n")


def judged(log):
    return verdicts([log], Scenario(), with_slices=True)[0]


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("soil,depth_m,wsw,nsw", ["砂,0.125,0.75,0", ",0.375,1,16", ",0.55,1,200"]),
        ("土質,深度,荷重 Wsw(kN),半回転数(Nsw)", ["砂,0.125,0.75,自沈", ",0.375,1.00,16", ",0.55,,200"]),
        ("土質,貫入深さD(m),荷重(N),半回転数Na,換算N値", ["砂,0.25,750,,1.5", ',0.5,"1,000",4,3.1', ",0.6,1000,20,15"]),
        ("土質,貫入深さ,Wsw(kg),貫入量(cm),半回転数,1m当たりの半回転数Nsw",
         ["砂,0.25,75,25,0,0", ",0.5,100,25,4,16", ",0.6,100,10,20,200"]),
    ],
)  # fmt: skip
def test_a_screw_weight_sounding_as_a_table(headings, rows):
    found = table(headings, rows)
    assert found.problems == []
    assert (found.log.probe, found.log.tests, len(found.log.strata)) == (Probe.SCREW, STEPS, 1)


def test_n_follows_the_soil():
    log = table("soil,bottom_m,depth_m,wsw,nsw", ["砂,1,0.5,1,100", "粘土,2,1.5,1,100", "砂礫,3,2.5,0.5,0"]).log
    assert [row.n for row in judged(log).slices] == pytest.approx([2 + 6.7, 3 + 5, 1])


def test_a_cone_test():
    log = table("soil,depth_m,qt(kPa)", ["砂,0.5,2400", "砂,1.5,48000"]).log
    assert (log.probe, [row.n for row in judged(log).slices]) == (Probe.CONE, [5, 50])


@pytest.mark.parametrize(
    ("headings", "values"), [("wsw,nsw", "1,300"), ("qt", "12"), ("換算N値", "25"), ("N値(SWS換算)", "25")]
)
def test_a_sounding_is_never_better_than_basis_10(headings, values):
    verdict = judged(table(f"soil,depth_m,{headings}", [f"砂,{step / 4},{values}" for step in range(1, 90)]).log)
    assert (verdict.basis, verdict.rank, verdict.pl20) == (10, "A", None)
    assert Note.SOUNDING in verdict.notes


@pytest.mark.parametrize(
    ("headings", "row", "said"),
    [
        ("depth_m,wsw,nsw", "0.25,100,0", "row 2, column F (wsw): A value of 100 is impossible as the load Wsw (kN)"),
        ("depth_m,wsw,nsw", "0.25,,0", "row 2, column F (wsw): The load is blank"),
        ("depth_m,qt", "0.25,2400", "row 2, column F (qt): A value of 2400 is impossible"),
        ("深度,荷重,半回転数", "0.25,1,4", "row 2, column G (半回転数): The half turns may or may not be"),
    ],
)
def test_a_doubtful_unit_is_refused(headings, row, said):
    assert said in table(headings, [row]).error


@pytest.mark.parametrize(
    ("load", "depth", "said"), [(1, 1, None), (100, 1, "read as kg"), (1000, 1, "read as N"), (1, 100, "centimetres")]
)
def test_the_xml_sheet(load, depth, said):
    rows = [(0.75, 0, 0.25, 25, 0), (1, 4, 0.5, 25, 16), (1, 20, 0.6, 10, -1)]
    found = read("s.xml", sounding_xml([(w * load, na, round(z * depth, 2), *rest) for w, na, z, *rest in rows]))
    assert (found.log.name, found.log.lat, found.log.tests) == ("S-1", 34.5, STEPS)
    assert found.log.strata == (Stratum(0.6, ""),)
    assert len(found.warnings) == 2 + bool(said)  # no water level, and no soil
    assert not said or said in found.warnings[0]


@pytest.mark.parametrize(
    ("second", "said"),
    [
        ((1, 4, 0.5, 25, 4), "line 3, 貫入量1m当たりの半回転数: 4 half turns over 0.25 m are not 4 a metre"),
        ((1, 4, 0.5, 40, 16), "does not fit the step"),
        ((1, 4, 0.1, 25, 16), "less than in the row above"),
        ((7, 4, 0.5, 25, 16), "unit of a load of 7"),
    ],
)
def test_an_xml_sheet_that_contradicts_itself(second, said):
    assert said in read("s.xml", sounding_xml([(1, 0, 0.25, 25, 0), second])).error


def test_the_template_reads_cleanly_and_its_example_yields_to_the_users_rows():
    found = read("t.xlsx", template_xlsx())
    assert (found.errors, len(found.warnings)) == ([], 1)
    assert "only the template's invented example" in found.warnings[0]
    assert [(log.probe, judged(log).rank) for log in found.logs] == [(Probe.SPT, "C"), (Probe.SCREW, "C")]

    book, saved = openpyxl.load_workbook(io.BytesIO(template_xlsx())), io.BytesIO()
    for column, value in enumerate(["mine", 35, 137, 1, 2, "砂", None, 1.3, "5"], 1):
        book["入力"].cell(2, column, value)
    book.save(saved)
    assert read("t.xlsx", saved.getvalue()).log.name == "mine"


def test_a_sounding_in_centimetres_without_a_unit_is_refused():
    table = "緯度,経度,貫入深さ,Wsw,Nsw\n" + "".join(f"35,137,{cm},1,8\n" for cm in range(25, 525, 25))
    assert "test depth (m)" in read("s.csv", table.encode()).errors[0]


def test_a_unit_in_the_cell_after_the_water_level_counts():
    def with_water(cells):
        return read("s.csv", f"緯度,35\n経度,137\n地下水位,{cells}\n貫入深さ,Wsw,Nsw\n0.25,1,8\n0.5,1,8\n".encode())

    assert [with_water(cells).log.water_m for cells in ("80,cm", "0.8,m", "0.8,(GL-m)")] == [0.8] * 3
    assert "T.P." in with_water("7.5,(T.P.)").error
