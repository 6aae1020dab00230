"""Each assumption behind a rank of A raises its doubt, and ground that is proven raises none."""

import pytest
from msgspec.structs import replace

from boreholes.logs.model import (
    GroundChange,
    GroundChangeKind,
    Origin,
    Remark,
    Sample,
    SoilValues,
    UnusedWaterReading,
    UnusedWaterReason,
)
from boreholes.logs.soil_book import JRA_BOOK, STANDARD_BOOK
from evaluation.engine.doubts import doubts_of_log, try_zero_water
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs
from tests.evaluation.engine.helpers import every_metre, log_of

ZERO = (UnusedWaterReading(UnusedWaterReason.ZERO),)
LEVEE = log_of([(4, "盛土（砂）"), (20.5, "砂")], every_metre(3, 20), water=5.5)
DEEP_WATER = log_of([(20.5, "砂")], every_metre(3, 20), water=7)


def found(log, book=STANDARD_BOOK, **options):
    """Return the rank that each doubt would mean, by its name, for a log that must be of rank A."""
    assert judge_logs([log], Scenario(), book)[0].rank == "A"
    return {doubt.concern: doubt.rank for doubt in doubts_of_log(log, Scenario(), book, **options)}


def test_assumed_fines_are_doubted_and_measured_ones_are_not():
    log = log_of([(9, "細砂"), (14, "砂岩")], [(depth, 6 + depth / 2) for depth in range(2, 9)], water=1.6)
    assert found(log, JRA_BOOK) == {"sandy_soil": "C"}
    assert found(replace(log, samples=(Sample(3, SoilValues(fc=32)),)), JRA_BOOK) == {}


@pytest.mark.parametrize(("lender", "expected"), [("砂礫", {"borrowed_n": "B1"}), ("粗砂", {})])
def test_an_n_is_doubted_only_if_it_is_borrowed_from_another_soil(lender, expected):
    log = log_of([(3.5, "粘土"), (4.2, "砂"), (20.5, lender)], [(2, 6), *every_metre(45, 20)[3:]])
    assert found(log) == expected


@pytest.mark.parametrize(
    ("stratum", "name"),
    [
        ((9, "砂", Origin.OLD), "loose_old_sand"),
        ((9, "風化花崗岩"), "loose_rock"),
        ((9, "頁岩", Origin.FILL), "loose_rock"),
    ],
)
def test_ground_that_is_passed_over_is_doubted_only_if_it_is_loose(stratum, name):
    strata = [stratum, (14, "砂岩")]
    assert found(log_of(strata, every_metre(3, 8))) == {name: "C"}
    assert found(log_of(strata, every_metre(11, 8))).keys() == {name}
    assert found(log_of(strata, every_metre(30, 8))) == {}


def test_old_ground_that_would_not_liquefy_stays_a_firm_base():
    assert found(log_of([(6.5, "砂", Origin.OLD)], every_metre(28, 6))) == {}


@pytest.mark.parametrize(
    ("name", "bottom_m", "expected"),
    [
        ("転石", 6, {"thin_base": None}),
        ("砂混じり玉石", 7, {"thin_base": None}),
        ("玉石", 8, {}),
        ("砂礫", 6, {}),
    ],
)
def test_refusals_on_boulders_prove_no_base_until_five_metres_are_bored(name, bottom_m, expected):
    tests = [(1, 2), (2, 2), *every_metre(50, bottom_m)[2:]]
    assert found(log_of([(2.5, "粘土"), (bottom_m, name)], tests)) == expected


def test_boulders_under_a_proven_base_raise_no_doubt():
    assert found(log_of([(6.5, "砂礫"), (8, "玉石")], every_metre(50, 8))) == {}


@pytest.mark.parametrize(
    ("rock_top_m", "bottom_m", "expected"), [(3, 3.8, {"thin_base": None}), (3, 6, {}), (12, 12.8, {})]
)
def test_a_thin_base_is_doubted_where_the_rank_needs_it(rock_top_m, bottom_m, expected):
    tests = [*every_metre(5, rock_top_m - 1), (rock_top_m + 0.3, 50)]
    assert found(log_of([(rock_top_m, "粘土"), (bottom_m, "安山岩")], tests)) == expected


def test_an_unused_zero_is_doubted_until_staff_set_the_level():
    log = replace(DEEP_WATER, unused_water_readings=ZERO)
    assert found(log) == {"zero_water": "C"}
    assert found(replace(log, water_chosen=True)) == {}


def test_an_unused_zero_gives_its_rank_for_a_log_of_level_b_too():
    logs = [replace(DEEP_WATER, water_m=4, unused_water_readings=ZERO)]
    verdicts = judge_logs(logs, Scenario())
    assert verdicts[0].rank == "B2"
    assert "it would be rank C" in try_zero_water(logs, verdicts, Scenario(), STANDARD_BOOK)[0].en


def test_water_is_tried_at_the_neighbours_level():
    assert found(DEEP_WATER) == {}
    (doubt,) = doubts_of_log(DEEP_WATER, Scenario(), neighbours_water_m=1.5)
    assert "With the water at their level, 1.5 m, it would be rank C." in doubt.message.en
    assert "GL-1.5 m なら、ランクは C になります。" in doubt.message.ja


@pytest.mark.parametrize(("elevation_m", "expected"), [(2, {"deep_water": "C"}), (-1, {"deep_water": "C"}), (5, {})])
def test_water_far_below_the_sea_is_doubted_without_neighbours(elevation_m, expected):
    log = replace(DEEP_WATER, elevation_m=elevation_m)
    assert found(log) == expected
    assert found(replace(log, water_chosen=True)) == {}


@pytest.mark.parametrize("text", ["山田様宅の盛土。", "山田様宅前の築堤材", "山田様宅前、道路の路体"])
def test_fill_is_found_in_the_remarks_which_are_not_quoted(text):
    (doubt,) = doubts_of_log(replace(DEEP_WATER, remarks=(Remark(0.4, 5.5, text),)), Scenario())
    assert (doubt.concern, doubt.rank) == ("raised_ground", "C")
    assert "山田" not in doubt.message.ja + doubt.message.en


@pytest.mark.parametrize("text", ["粒径は均一。", "盛土ではない。", "盛土直下の自然地盤"])
def test_other_remarks_make_no_fill(text):
    assert found(replace(DEEP_WATER, remarks=(Remark(0, 5.5, text),))) == {}


@pytest.mark.parametrize("names", [{"survey": "左岸堤防調査"}, {"name": "No.2 天端"}])
def test_a_levee_is_doubted_though_no_fill_is_logged(names):
    assert found(replace(DEEP_WATER, **names)) == {"raised_ground": "C"}
    at_the_toe = log_of([(6, "粘土"), (20.5, "砂")], every_metre(3, 20), water=1.5)
    assert found(replace(at_the_toe, **names)) == {}


@pytest.mark.parametrize("name", ["路体", "路床", "堤体"])
def test_the_parts_of_an_embankment_are_fill(name):
    assert found(log_of([(4, name), (20.5, "砂")], every_metre(3, 20), water=5.5)) == {"raised_ground": "C"}


def test_high_fill_is_judged_from_its_foot_until_staff_state_the_level():
    assert found(LEVEE) == {"raised_ground": "C"}
    assert found(replace(LEVEE, ground_change=GroundChange(GroundChangeKind.HOMES_LOWER, 0.2))) == {}


def test_lower_fill_is_doubted_only_on_a_levee():
    log = log_of([(2.5, "盛土"), (20.5, "砂")], every_metre(3, 20), water=5.2)
    assert found(log) == {}
    assert found(replace(log, survey="九頭竜川堤防点検")) == {"raised_ground": "C"}


def test_a_worse_rank_has_no_doubts():
    assert doubts_of_log(replace(LEVEE, water_m=4.5), Scenario()) == ()
