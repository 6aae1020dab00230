from itertools import permutations

import pytest

from boreholes.readers import repeats
from tests.support.samples import HEADER, boring_xml, read, record, spt, table_csv, water

TESTS = "".join(spt(f"{i + 1}.15", 3 + i, 30) for i in range(6))


def distinct(**files):
    readings = []
    for file_index, (name, content) in enumerate(files.items()):
        for reading in read(name.replace("_", "."), content).readings:
            readings.append(reading._replace(file=file_index))
    kept, problems = repeats.drop_repeats(readings)
    kept_sources = [reading.source for reading in kept]
    return kept_sources, [(problem.source, problem.severity, problem.message.en) for problem in problems]


def test_the_richer_record_is_kept_in_any_order():
    files = {
        "a_xml": boring_xml(core=TESTS),
        "b_xml": boring_xml(name="", core=TESTS + water(2)),
        "c_xml": boring_xml(core=TESTS, lat=("34", "30", "0.1")),
    }
    for order in permutations(files):
        kept, problems = distinct(**{name: files[name] for name in order})
        assert kept == ["b.xml"]
        assert sorted(problem[:2] for problem in problems) == [("a.xml", "repeat"), ("c.xml", "repeat")]


def test_a_table_repeats_an_xml_file():
    rows = "".join(f"No.1,34.5,137.5,,7,砂,,,{i + 1.15},{3 + i},12,,,,\n" for i in range(6))
    assert distinct(a_xml=boring_xml(core=TESTS), b_csv=f"{HEADER}\n{rows}")[0] == ["b.csv"]


def test_other_tests_at_one_position_and_the_same_tests_elsewhere_both_stay():
    kept, problems = distinct(
        a_xml=boring_xml(core=TESTS), b_xml=boring_xml(), c_xml=boring_xml(core=TESTS, lat=("34", "30", "1"))
    )
    assert (kept, problems) == (["a.xml", "b.xml", "c.xml"], [])


def test_uniform_tests_do_not_make_two_holes_one():
    rock = spt(1, 50, 3) + spt(2, 50, 3)
    files = {"a_xml": boring_xml(strata=[(3, "砂岩")], core=rock), "b_xml": boring_xml(strata=[(9, "砂岩")], core=rock)}
    assert distinct(**files)[0] == ["a.xml", "b.xml"]


def test_two_entries_of_one_table_stay_two_however_alike():
    table = table_csv(("B-1", 34.5, 137.5, 3, 10), ("B-2", 34.5, 137.5, 3, 10))
    kept, problems = distinct(a_csv=table, b_csv=table)
    assert kept == ["a.csv", "a.csv"]
    assert [message.split('"')[1] for _, _, message in problems] == ["B-1", "B-2"]


def test_of_two_water_levels_the_shallower_is_kept_and_the_other_is_reported():
    kept, problems = distinct(a_xml=boring_xml(core=TESTS + water(4)), b_xml=boring_xml(core=TESTS + water(1)))
    assert kept == ["b.xml"]
    assert problems[1][:2] == ("a.xml", "warning")
    assert "differ in: water level" in problems[1][2]


def test_of_two_equally_rich_records_the_one_that_looks_worse_is_kept():
    for name in "abcdef":  # whatever their digests
        clay, sand = (boring_xml(name, strata=[("20.45", soil)]) for soil in ("粘土", "砂"))
        assert distinct(clay_xml=clay, sand_xml=sand)[0] == ["sand.xml"]


def test_a_copy_that_has_slipped_by_a_datum_is_pointed_out():
    holes = [("B-1", "x", 36.0, 136), ("B-1", "x", 36.004, 136), ("B-1", "y", 36.002, 136), ("B-2", "x", 36.0, 136)]
    assert repeats.flag_namesakes(holes) == [True, True, False, False]


def hole(name, elevation, core="", soil="泥岩"):
    return boring_xml(name=name, strata=[(6, soil)], core=core, header=f"<孔口標高>{elevation}</孔口標高>")


@pytest.mark.parametrize(
    ("first", "second", "boreholes"),
    [
        (hole("K-1", 7.2), hole("K-2", 8.9), 2),
        (hole("K-1", ""), hole("K-2", ""), 2),
        (hole("", 7.2), hole("", 8.9), 2),
        (hole("", ""), hole("", "", soil="砂"), 2),
        (hole("K-1", 7.2, spt(1, 50, 3)), hole("K-2", 8.9, spt(1, 50, 3)), 2),
        (hole("K-1", 7.2, spt(1, 50, 3)), hole("No.1", 7.24, spt(1, 50, 3)), 1),
        (hole("K-1", 7.2), hole("ｋ１", 7.2), 1),
        (hole("K-1", 7.2), hole("", 7.2), 1),
        (hole("K-1", 7.2, TESTS), hole("K-2", 8.9, TESTS), 1),
    ],
)
def test_titles_tell_holes_apart_where_their_tests_cannot(first, second, boreholes):
    kept, _ = distinct(a_xml=first, b_xml=second)
    assert len(kept) == boreholes


def test_two_elevations_of_one_boring_are_reported():
    _, problems = distinct(a_xml=hole("K-1", 7.2), b_xml=hole("K-1", 8.9))
    assert "differ in: elevation" in problems[1][2]


@pytest.mark.parametrize(
    "notes",
    [
        water(2) + record("観察記事", 上端深度=0, 下端深度=2, 記事="貝殻片"),
        water(2) + water("0.00"),
        water(2, 水位種別コード=12),
    ],
)
def test_notes_make_a_record_richer_and_are_no_conflict(notes):
    files = {"a_xml": boring_xml(core=TESTS + water(2)), "b_xml": boring_xml(core=TESTS + notes)}
    for order in permutations(files):
        kept, problems = distinct(**{name: files[name] for name in order})
        assert kept == ["b.xml"]
        assert [problem[:2] for problem in problems] == [("a.xml", "repeat")]
