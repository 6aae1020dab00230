"""Whatever is done to a file, the answer is a log or a clear problem."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from boreholes.logs.model import Log
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.support.damage import ODD_WORDS, ROUNDS, damaged
from tests.support.samples import boring_xml, lab_list, lab_sheet, read, sounding_xml, table_csv, workbook, zipped

TABLE = table_csv(("B-1", 34.5, 137.5, 3, 4), ("B-2", 34.6, 137.5, 9, 3))
SOUND = {
    "b.xml": boring_xml(),
    "u.xml": boring_xml(version="4.00", encoding="utf-8"),
    "s.xml": sounding_xml([(0.75, 0, 0.25, 25, 0), (1, 4, 0.5, 25, 16), (1, 9, 0.75, 25, 36)]),
    "l.xml": lab_list("BRG0001", "B-1", {"上端深度": 2, "下端深度": 2.3, "砂分": 80, "シルト分": 15, "粘土分": 5}),
    "g.xml": lab_sheet("粒度", "BRG0001", "B-1", 2, 粒径加積曲線_ふるい通過百分率75=20, 粒径加積曲線_粒径50=0.2),
    "s.csv": "孔名,緯度,経度,貫入深さ,荷重,半回転数,qt\nS,35,137,0.25,1,4,\n,,,0.5,0.75,0,\nC,36,137,1,,,3\n".encode(),
    "t.csv": TABLE,
    "t.xlsx": workbook({"a": [line.split(",") for line in TABLE.decode().splitlines()]}),
    "z.zip": zipped({"b.xml": boring_xml(), "i.zip": zipped({"t.csv": TABLE})}),
}


def check(name, content):
    if name in ("l.xml", "g.xml"):  # lab results are read beside their boring
        content = zipped({name: content, "BED0001.XML": boring_xml()})
        name = "d.zip"
    result = read(name, content)
    assert result.logs or result.errors
    for problem in result.problems:
        assert problem.source.startswith(name)
        assert problem.message.ja
        assert "internal error" not in problem.message.en
    for log, verdict in zip(result.logs, judge_logs(result.logs, Scenario()), strict=True):
        assert Log.from_json(log.to_json()) == log
        assert Note.FAILED not in verdict.notes


@pytest.mark.parametrize("name", SOUND)
@settings(max_examples=150 * ROUNDS)
@given(data=st.data())
def test_damaged_bytes(name, data):
    check(name, damaged(data, SOUND[name]))


@settings(max_examples=400 * ROUNDS)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 14), st.sampled_from(ODD_WORDS) | st.text()), max_size=4))
def test_odd_cells(changes):
    rows = [line.split(",") for line in TABLE.decode().splitlines()]
    for row, column, words in changes:
        rows[row][column] = words
    check("t.csv", "\n".join(map(",".join, rows)).encode())


@pytest.mark.parametrize("name", [name for name in SOUND if name.endswith(".xml")])
@settings(max_examples=200 * ROUNDS)
@given(data=st.data())
def test_odd_xml_values(name, data):
    pieces = SOUND[name].split(b"</")
    for _ in range(data.draw(st.integers(1, 3))):
        index = data.draw(st.integers(0, len(pieces) - 2))
        before_value, _, _ = pieces[index].rpartition(b">")
        pieces[index] = before_value + b">" + data.draw(st.sampled_from(ODD_WORDS)).encode()
    check(name, b"</".join(pieces))
