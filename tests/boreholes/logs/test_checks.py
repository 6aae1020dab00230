"""Slips that would make the ground look safer are reported."""

import pytest

from tests.support.samples import HEADER, boring_xml, read, spt, water

LOOSE = "".join(spt(f"{depth}.15", 3, 30) for depth in range(2, 20))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"core": spt(1.15, 3, 3) + LOOSE + water(1)}, "3 blows over only 3 cm, which gives N 30"),
        ({"core": spt(1.15, 2, 0) + LOOSE + water(1)}, "2 blows over only 0 cm"),
        ({"core": spt(1.15, 9999, 9999) + LOOSE + water(1)}, "records no result"),
        ({"core": LOOSE + water(85)}, "below the hole's bottom"),
        ({"strata": [("2", "砂岩")]}, "the tests go on to 20.3 m"),
        (
            {"strata": [("4", "粘土"), ("20", "砂")], "core": spt(3.15, 3, 30) + spt(19, 50, 30) + water(1)},
            "The shallow wet sand at 4–5 m has no test",
        ),
    ],
)
def test_in_a_boring(options, expected):
    (warning,) = read("b.xml", boring_xml(**options)).warnings
    assert expected in warning


@pytest.mark.parametrize(("soil", "sizes"), [("砂", "200,"), ("砂礫", "0.2,60")])
def test_grain_sizes_that_would_screen_the_soil_out(soil, sizes):
    (warning,) = read("t.csv", f"{HEADER}\nB,35,137,1,2,{soil},,,1.3,4,,,,{sizes}\n").warnings
    assert warning.startswith("t.csv: row 2, column N (d50): D50 and D10 at 1.3 m do not fit")


@pytest.mark.parametrize(("blows", "run", "remark", "n"), [(0, 45, "ハンマー自沈、反発なし", 0), (1, 0, "自沈", 1)])
def test_a_rod_that_sank_is_no_refusal(blows, run, remark, n):
    assert read("b.xml", boring_xml(core=spt(1, blows, run, remark))).log.tests[0].n == n


def test_penetration_in_metres_is_refused():
    assert "looks like m;" in read("b.xml", boring_xml(core=spt(1.15, 3, 0.3))).error
