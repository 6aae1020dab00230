"""What sinking and tilt mean: the Cabinet Office's grades (2018), and table 2.2.1 of the guidance."""

from enum import StrEnum

from ekijoka.text import Text


class Grade(StrEnum):
    """From the mildest."""

    LESS = "半壊に至らない"
    HALF = "半壊"
    LARGE_HALF = "大規模半壊"
    TOTAL = "全壊"

    @property
    def label(self) -> Text:
        english = ("Less than half destroyed", "Half destroyed", "Heavily damaged", "Totally destroyed")
        return Text(self.value, english[list(Grade).index(self)])


def grade_of(settlement_m: float, tilt_per_mille: float, foundation_height_m: float) -> Grade:
    """The worse of the grade by tilt and that by sinking.

    >>> grade_of(0.05, 3.5, 0.3).value, grade_of(0.04, 2.8, 0.3).value, grade_of(0, 0, 0.2).value
    ('半壊', '半壊に至らない', '半壊に至らない')
    """
    by_tilt = sum(tilt_per_mille >= 1000 / run for run in (100, 60, 20))
    by_sinking = sum(settlement_m >= round(foundation_height_m + above, 9) for above in (-0.25, 0, 1))
    return list(Grade)[max(by_tilt, by_sinking if settlement_m else 0)]


# From which tilt, in 1/1,000, each has been reported.
_EFFECTS = [
    (0, Text("傾きを感じにくい程度です。", "People seldom notice so slight a tilt.")),
    (5, Text("床の傾きを感じます。", "People notice that the floor slopes.")),
    (6, Text("家が不均等に沈んだことが分かります。", "People can tell that the house has sunk unevenly.")),
    (8, Text("傾きが強く気になります。", "The tilt bothers people a great deal.")),
    (
        10,
        Text(
            "めまいや頭痛が起き、傾きを直す工事が必要になります。",
            "It brings dizziness and headaches; the house needs levelling.",
        ),
    ),
    (
        1000 / 60,
        Text(
            "めまいや頭痛に加え、頭の重さや、体が浮くような感じを訴える人がいます。",
            "Besides dizziness, some feel heavy-headed or afloat.",
        ),
    ),
    (
        1000 / 44,
        Text(
            "めまいや頭痛に加え、ふらつきや、引っ張られるような感じが出ます。",
            "Besides dizziness, people feel unsteady and pulled to one side.",
        ),
    ),
    (
        1000 / 30,
        Text(
            "めまい、頭痛、吐き気、食欲不振など、比較的重い症状が出ます。",
            "It brings fairly severe dizziness, headaches, nausea and loss of appetite.",
        ),
    ),
    (1000 / 15, Text("強い疲労感や睡眠障害が現れます。", "It brings marked fatigue and disturbed sleep.")),
    (
        1000 / 8,
        Text(
            "めまいや吐き気が強くなり、半数以上の人に睡眠障害が現れます。",
            "Dizziness and nausea grow strong, and most people sleep badly.",
        ),
    ),
]


def effect_on_health(tilt_per_mille: float) -> Text:
    return next(effect for least, effect in reversed(_EFFECTS) if tilt_per_mille >= least)
