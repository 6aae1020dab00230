"""A doubted rank of A is no evidence for level A, and makes no cell milder by dropping out."""

from maps.zoning.sites import A, B
from tests.maps.zoning.invented_boreholes import cell_at, grid, hole, town, zoned


def test_each_cell_is_as_severe_as_it_is_with_the_doubted_and_without_them():
    boreholes = town(1, 130)  # too few of rank C for the town to choose its own thresholds
    doubted = [borehole for borehole in boreholes[::3] if borehole.verdict.rank == "A"]
    sound = [borehole for borehole in boreholes if borehole not in doubted]

    with_all = zoned(boreholes).cells
    shown = zoned(sound + [borehole._replace(doubted=True) for borehole in doubted]).cells.levels_at(with_all.key)
    by_sound = zoned(sound).cells.levels_at(with_all.key)
    assert (by_sound[shown == A] == A).all()
    assert (shown >= by_sound).all()
    assert (shown >= with_all.level)[with_all.level > A].all()
    assert 0 < (shown == A).sum() < (with_all.level == A).sum()


def test_doubted_boreholes_alone_give_no_a_and_no_near_support():
    assert cell_at(zoned(grid(A)), hole(A, 200, 200)) == (A, 20)
    result = zoned(grid(A, doubted=True))
    assert cell_at(result, hole(A, 200, 200)) is None
    assert result.validation == {}

    lone = zoned([hole(A, doubted=True)]).cells
    assert set(lone.level) == {B}
    assert not lone.is_near.any()
