from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, SoilClass
from evaluation.engine.notes import Note
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import every_metre, log_of


def test_a_missing_water_level_is_assumed_and_marked():
    (verdict,) = judge_logs([log_of([(10, "砂")], every_metre(2, 9), None)], Scenario(), SoilBook(assumed_water_m=2))
    assert (verdict.water_m, verdict.h1_m, verdict.water_assumed) == (2, 2, True)
    assert Note.WATER_ASSUMED in verdict.notes


def test_a_bad_log_fails_alone():
    without_peat = SoilBook({key: row for key, row in STANDARD_DEFAULTS.items() if key is not SoilClass.ORGANIC})
    tests = every_metre(2, 9)
    good = log_of([(10, "砂")], tests)
    logs = [good, log_of([(5, "砂"), (3, "砂")], tests), log_of([(10, "泥炭")], tests), good]
    results = judge_logs(logs, Scenario(), without_peat)
    assert [(verdict.rank, verdict.notes) for verdict in results] == [
        ("C", ()),
        (None, (Note.DEFECTIVE,)),
        (None, (Note.FAILED,)),
        ("C", ()),
    ]


def test_no_logs_give_no_verdicts():
    assert judge_logs([], Scenario(), with_slices=True) == []
