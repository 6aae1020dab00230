"""PL and Dcy in words."""

from bisect import bisect_left

from ekijoka.text import Text

# The guidance's table 2.1.6.
_PL = {
    0: Text("被害発生の可能性はない", "no damage expected"),
    5: Text("被害発生の可能性は低い", "damage unlikely"),
    15: Text("被害発生の可能性がある", "damage possible"),
    float("inf"): Text("被害発生の可能性が高い", "damage likely"),
}
# Its table 2.1.5; the limits are unconfirmed.
_DCY = {
    0: Text("なし", "none"),
    5: Text("軽微", "slight"),
    10: Text("小", "small"),
    20: Text("中", "medium"),
    40: Text("大", "large"),
    float("inf"): Text("甚大", "very large"),
}


def pl_class(pl: float) -> Text:
    """
    >>> [pl_class(pl).en for pl in (0, 5, 5.01, 15.01)]
    ['no damage expected', 'damage unlikely', 'damage possible', 'damage likely']
    """
    return list(_PL.values())[bisect_left(list(_PL), round(pl, 9))]


def dcy_degree(dcy_cm: float) -> Text:
    """
    >>> [dcy_degree(cm).ja for cm in (0, 5, 10, 10.1, 40, 41)]
    ['なし', '軽微', '小', '中', '大', '甚大']
    """
    return list(_DCY.values())[bisect_left(list(_DCY), round(dcy_cm, 9))]
