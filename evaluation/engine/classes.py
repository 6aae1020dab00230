"""The classes of PL and the degrees of Dcy, in words."""

from bisect import bisect_left

from ekijoka.text import Text

# Table 2.1.6 of the guidance, by the highest PL of each class.
_PL_CLASSES = {
    0: Text("被害発生の可能性はない", "no damage expected"),
    5: Text("被害発生の可能性は低い", "damage unlikely"),
    15: Text("被害発生の可能性がある", "damage possible"),
    float("inf"): Text("被害発生の可能性が高い", "damage likely"),
}
# Table 2.1.5 of the guidance, by the highest Dcy of each degree in cm. The limits are unconfirmed.
_DCY_DEGREES = {
    0: Text("なし", "none"),
    5: Text("軽微", "slight"),
    10: Text("小", "small"),
    20: Text("中", "medium"),
    40: Text("大", "large"),
    float("inf"): Text("甚大", "very large"),
}


def pl_class(pl: float) -> Text:
    """Return what a PL means for damage, by table 2.1.6 of the guidance.

    >>> [pl_class(pl).en for pl in (0, 5, 5.01, 15.01)]
    ['no damage expected', 'damage unlikely', 'damage possible', 'damage likely']
    """
    return _look_up(_PL_CLASSES, pl)


def dcy_degree(dcy_cm: float) -> Text:
    """Return the degree of liquefaction for a Dcy in cm, by table 2.1.5 of the guidance.

    >>> [dcy_degree(cm).ja for cm in (0, 5, 10, 10.1, 40, 41)]
    ['なし', '軽微', '小', '中', '大', '甚大']
    """
    return _look_up(_DCY_DEGREES, dcy_cm)


def _look_up(words_by_limit: dict[float, Text], value: float) -> Text:
    """Return the words of the first limit that the value does not exceed, rounding noise aside."""
    limits = list(words_by_limit)
    position = bisect_left(limits, round(value, 9))
    return words_by_limit[limits[position]]
