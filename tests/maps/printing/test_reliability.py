"""The sentences on how often each level was really rank C."""

from maps.printing.reliability import describe_frequencies
from maps.zoning.scores import Estimator, Score


def scores_with(c_shown_as_a):
    """Of 100 borings shown as A, so many were C. So were 10 of 100 shown as B, and 50 of 100 shown as C."""
    shown = [[100 - c_shown_as_a, 90, 50, 0], [0, 0, 0, 0], [c_shown_as_a, 10, 50, 0]]
    return [Score(next(iter(Estimator)), shown)]


def test_hatched_zones_are_named_only_where_they_were_more_often_rank_c():
    sentences = describe_frequencies({20: scores_with(2), 10: scores_with(20)})
    assert [sentence.en for sentence in sentences] == [
        "In C zones, about 5 in 10 borings came out as rank C.",
        "In B zones, about 1 in 10 borings came out as rank C.",
        "In A zones, fewer than 1 in 10 borings came out as rank C.",
        "In hatched A zones, it was up to about 2 in 10.",
    ]
