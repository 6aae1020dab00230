from maps.zoning import pl10


def test_pl10_against_pl20_by_hand():
    deep = [
        pl10.DeepBorehole(h1_m=2, pl20=6, pl10=4.9, liquefied_m=4, liquefied_below_10_m=3),
        pl10.DeepBorehole(h1_m=2, pl20=6, pl10=7, liquefied_m=3, liquefied_below_10_m=0),
        pl10.DeepBorehole(h1_m=4, pl20=4, pl10=5.5, liquefied_m=3, liquefied_below_10_m=0),
        pl10.DeepBorehole(h1_m=9, pl20=0, pl10=0, liquefied_m=0, liquefied_below_10_m=0),
    ]
    result = pl10.compare_with_pl20(deep)
    assert (result.within, result.above, result.below) == (2, 1, 1)
    assert (result.changed, result.rank_c, result.c_lost, result.percent_below_10_m) == (2, 2, 1, 30)
    assert pl10.compare_with_pl20([]).percent_below_10_m is None
