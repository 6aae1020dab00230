import pytest

from evaluation.house.damage import damage_grade, effect_on_health


@pytest.mark.parametrize(
    ("settlement_m", "tilt", "grade"),
    [
        (0.049, 9.9, "半壊に至らない"),
        (0.01, 10, "半壊"),
        (0.01, 16.7, "大規模半壊"),
        (0.3, 1, "大規模半壊"),
        (0.01, 50, "全壊"),
        (1.3, 1, "全壊"),
    ],
)
def test_the_grade_is_the_worse_of_two(settlement_m, tilt, grade):
    assert damage_grade(settlement_m, tilt, 0.3) == grade
    assert ("dizziness" in effect_on_health(tilt).en) == (tilt >= 10)
