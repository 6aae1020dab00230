import pytest

from boreholes.logs.model import Probe
from evaluation.engine.notes import Note
from tests.boreholes.readers.soundings import STEPS, judged
from tests.support.samples import read


def table(headings, rows):
    first, *rest = rows
    lines = [f"孔名,緯度,経度,地下水位,{headings}", f"S,34.5,137.5,1,{first}", *(f",,,,{row}" for row in rest)]
    return read("s.csv", "\n".join(lines) + "\n")


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("soil,depth_m,wsw,nsw", ["砂,0.125,0.75,0", ",0.375,1,16", ",0.55,1,200"]),
        ("土質,深度,荷重 Wsw(kN),半回転数(Nsw)", ["砂,0.125,0.75,自沈", ",0.375,1.00,16", ",0.55,,200"]),
        ("土質,貫入深さD(m),荷重(N),半回転数Na,換算N値", ["砂,0.25,750,,1.5", ',0.5,"1,000",4,3.1', ",0.6,1000,20,15"]),
        (
            "土質,貫入深さ,Wsw(kg),貫入量(cm),半回転数,1m当たりの半回転数Nsw",
            ["砂,0.25,75,25,0,0", ",0.5,100,25,4,16", ",0.6,100,10,20,200"],
        ),
    ],
)
def test_a_screw_weight_sounding_as_a_table(headings, rows):
    result = table(headings, rows)
    assert result.problems == []
    assert (result.log.probe, result.log.tests, len(result.log.strata)) == (Probe.SCREW, STEPS, 1)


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
    ("headings", "row", "message"),
    [
        ("depth_m,wsw,nsw", "0.25,100,0", "row 2, column F (wsw): A value of 100 is impossible as the load Wsw (kN)"),
        ("depth_m,wsw,nsw", "0.25,,0", "row 2, column F (wsw): The load is blank"),
        ("depth_m,qt", "0.25,2400", "row 2, column F (qt): A value of 2400 is impossible"),
        ("深度,荷重,半回転数", "0.25,1,4", "row 2, column G (半回転数): The half turns may or may not be"),
    ],
)
def test_a_doubtful_unit_is_refused(headings, row, message):
    assert message in table(headings, [row]).error


def test_a_sounding_in_centimetres_without_a_unit_is_refused():
    table = "緯度,経度,貫入深さ,Wsw,Nsw\n" + "".join(f"35,137,{cm},1,8\n" for cm in range(25, 525, 25))
    assert "test depth (m)" in read("s.csv", table.encode()).errors[0]
