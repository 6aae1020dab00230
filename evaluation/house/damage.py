"""What sinking and tilt mean: the grade of damage to a house, and the effects on the health of its residents."""

from enum import StrEnum
from typing import NamedTuple

from ekijoka.text import Text


class Grade(StrEnum):
    """A grade of damage in the Cabinet Office's criteria of 2018, from the mildest to the worst."""

    LESS = "半壊に至らない"
    HALF = "半壊"
    LARGE_HALF = "大規模半壊"
    TOTAL = "全壊"

    @property
    def label(self) -> Text:
        """The grade's name in both languages."""
        return Text(self.value, _ENGLISH_GRADES[self])


_ENGLISH_GRADES = {
    Grade.LESS: "Less than half destroyed",
    Grade.HALF: "Half destroyed",
    Grade.LARGE_HALF: "Heavily damaged",
    Grade.TOTAL: "Totally destroyed",
}


class _GradeLimits(NamedTuple):
    """A house has the grade once it reaches either limit."""

    tilt_per_mille: float
    ground_above_foundation_m: float  # the height of the ground over the foundation's top, once the house has sunk


# From the worst grade down.
_GRADE_LIMITS = {
    Grade.TOTAL: _GradeLimits(tilt_per_mille=1000 / 20, ground_above_foundation_m=1),
    Grade.LARGE_HALF: _GradeLimits(tilt_per_mille=1000 / 60, ground_above_foundation_m=0),
    Grade.HALF: _GradeLimits(tilt_per_mille=1000 / 100, ground_above_foundation_m=-0.25),
}


def damage_grade(settlement_m: float, tilt_per_mille: float, foundation_height_m: float) -> Grade:
    """Return the worse of the grades by tilt and by sinking, from figure 2.2.10 of the guidance.

    >>> damage_grade(0.05, 3.5, 0.3).value, damage_grade(0.04, 2.8, 0.3).value, damage_grade(0, 0, 0.2).value
    ('半壊', '半壊に至らない', '半壊に至らない')
    """
    # A foundation under 25 cm high meets the lowest limit without sinking at all, which must not count.
    has_sunk = settlement_m != 0
    for grade, limits in _GRADE_LIMITS.items():
        if tilt_per_mille >= limits.tilt_per_mille:
            return grade
        settlement_limit_m = round(foundation_height_m + limits.ground_above_foundation_m, 9)
        if has_sunk and settlement_m >= settlement_limit_m:
            return grade
    return Grade.LESS


class _HealthEffect(NamedTuple):
    """An effect on health, with the least tilt at which it has been reported."""

    from_tilt_per_mille: float
    description: Text


_HEALTH_EFFECTS = [
    _HealthEffect(0, Text("傾きを感じにくい程度です。", "People seldom notice so slight a tilt.")),
    _HealthEffect(5, Text("床の傾きを感じます。", "People notice that the floor slopes.")),
    _HealthEffect(6, Text("家が不均等に沈んだことが分かります。", "People can tell that the house has sunk unevenly.")),
    _HealthEffect(8, Text("傾きが強く気になります。", "The tilt bothers people a great deal.")),
    _HealthEffect(
        10,
        Text(
            "めまいや頭痛が起き、傾きを直す工事が必要になります。",
            "It brings dizziness and headaches; the house needs levelling.",
        ),
    ),
    _HealthEffect(
        1000 / 60,
        Text(
            "めまいや頭痛に加え、頭の重さや、体が浮くような感じを訴える人がいます。",
            "Besides dizziness, some feel heavy-headed or afloat.",
        ),
    ),
    _HealthEffect(
        1000 / 44,
        Text(
            "めまいや頭痛に加え、ふらつきや、引っ張られるような感じが出ます。",
            "Besides dizziness, people feel unsteady and pulled to one side.",
        ),
    ),
    _HealthEffect(
        1000 / 30,
        Text(
            "めまい、頭痛、吐き気、食欲不振など、比較的重い症状が出ます。",
            "It brings fairly severe dizziness, headaches, nausea and loss of appetite.",
        ),
    ),
    _HealthEffect(1000 / 15, Text("強い疲労感や睡眠障害が現れます。", "It brings marked fatigue and disturbed sleep.")),
    _HealthEffect(
        1000 / 8,
        Text(
            "めまいや吐き気が強くなり、半数以上の人に睡眠障害が現れます。",
            "Dizziness and nausea grow strong, and most people sleep badly.",
        ),
    ),
]


def effect_on_health(tilt_per_mille: float) -> Text:
    """Return what a tilt, in 1/1,000, does to the people who live with it, from table 2.2.1 of the guidance."""
    reached = [effect for effect in _HEALTH_EFFECTS if tilt_per_mille >= effect.from_tilt_per_mille]
    return reached[-1].description
