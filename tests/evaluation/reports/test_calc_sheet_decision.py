"""The line that says what decides the rank."""

import pytest
from msgspec.structs import replace

from boreholes.logs.model import GroundChange, GroundChangeKind, Log, Stratum, Test
from boreholes.logs.soil_book import STANDARD_BOOK
from evaluation.engine.scenario import Method, Scenario
from evaluation.reports.calc_sheet_decision import decision_callout
from evaluation.reports.case import Case


def log_of(*layers):
    """Each layer is (bottom, soil, N), and is tested every metre. The water is at 1 m."""
    tests = []
    for depth in range(int(layers[-1][0])):
        n = next(n for bottom_m, _soil, n in layers if depth + 0.5 <= bottom_m)
        tests.append(Test(depth + 0.5, n))
    return Log("B", 35, 137, tuple(Stratum(bottom_m, soil) for bottom_m, soil, _n in layers), tuple(tests), water_m=1)


def decision(log, method=Method.JRA2017_PL, language="en"):
    return decision_callout(Case(log, Scenario(method), STANDARD_BOOK, language)).statement


LOOSE_FROM_2_M = log_of((2, "粘土", 5), (20, "砂", 2))
FILLED = replace(log_of((4, "粘土", 5), (20, "砂", 2)), ground_change=GroundChange(GroundChangeKind.FILLED, 2))


@pytest.mark.parametrize(
    ("log", "phrases"),
    [
        (LOOSE_FROM_2_M, ["Rank C: slice 3 (砂, 2.00–3.00 m) is the first to liquefy", "H1 = 2.00 m ≦ 3 m", "≧ 5."]),
        (log_of((4, "粘土", 5), (12, "砂", 2)), ["Rank B2", "3 m < H1 = 4.00 m ≦ 5 m; and PL10 = "]),
        (log_of((6, "粘土", 5), (20, "砂", 2)), ["Rank A: slice 7", "H1 = 6.00 m > 5 m", "whatever the index"]),
        (log_of((3, "盛土（粘土）", 1), (20, "粘土", 5)), ["Rank B3: slice 2", "clay with N ≦ 2", "PL20 = 0.00 < 5"]),
        (log_of((22, "粘土", 5)), ["Rank A: no slice liquefies down to 20 m"]),
        (log_of((3, "粘土", 5), (7, "砂岩", 50)), ["Rank A", "ends on a firm base at 7.00 m", "H1 = 20.00 m"]),
        (log_of((11, "粘土", 5)), ["Rank A", "bottom at 11.00 m, below which nothing is known", "PL10"]),
        (FILLED, ["Rank B2: only untested fill", "H1 = 5.00 m ≦ 5 m"]),
        (log_of((4, "粘土", 5)), ["No rank: The log reaches neither 9.5 m nor a firm base"]),
        (replace(LOOSE_FROM_2_M, tests=()), ["No rank: There is no penetration test"]),
        (log_of((5, "砂", 5), (3, "砂", 5)), ["No rank: The log has a fault"]),
    ],
)
def test_the_line_names_what_ends_h1_and_the_index(log, phrases):
    line = decision(log)
    assert [phrase for phrase in phrases if phrase not in line] == []
    assert decision(log, language="ja").startswith("判定")


def test_the_dcy_method_is_decided_by_dcy():
    line = decision(LOOSE_FROM_2_M, Method.AIJ2019_DCY)
    assert "Dcy (cm) = " in line
    assert "PL" not in line
