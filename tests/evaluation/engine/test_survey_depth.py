import pytest

from boreholes.logs.model import Origin
from evaluation.engine.notes import Note
from tests.evaluation.engine.helpers import every_metre, judged


@pytest.mark.parametrize(
    ("strata", "tests", "basis", "rank"),
    [
        ([(19.5, "砂")], every_metre(30, 19), 20, "A"),
        ([(25, "砂")], every_metre(30, 18), 10, "A"),  # reaches only 1 m below its last test
        ([(9.5, "砂")], every_metre(30, 9), 10, "A"),
        ([(9.4, "砂")], every_metre(30, 9), None, None),
        ([(4, "砂")], every_metre(2, 3), 10, "C"),  # short, but already C
        ([(2, "粘土"), (3, "砂岩")], [(1.3, 5)], 20, "A"),
        ([(2, "粘土"), (3, "砂", Origin.OLD)], [(1.3, 5)], 20, "A"),
        ([(2, "粘土"), (3, "コンクリート")], [(1.3, 5)], None, None),
        ([(2, "粘土"), (3, "砂岩", Origin.FILL)], [(1.3, 5)], None, None),
        ([(6, "砂礫")], every_metre(50, 5), 20, "A"),
        ([(5, "砂礫")], every_metre(50, 4), None, None),  # the last test is above 5 m
        ([(6, "盛土（砂礫）")], every_metre(50, 5), None, None),
        ([(30, "砂岩")], [], None, None),
    ],
)
def test_basis(strata, tests, basis, rank):
    verdict = judged(strata, tests)
    assert (verdict.basis, verdict.rank) == (basis, rank)
    assert (verdict.pl20 is not None, verdict.pl10 is not None) == (basis == 20, basis is not None)
    assert rank or verdict.notes


@pytest.mark.parametrize(
    ("depths", "n", "rank", "gap"),
    [([3], 30, "A", False), ([3.1], 30, None, True), ([1, 5], 30, "A", False), ([0.5, 4.6], 30, None, True),
     ([6], 1, "C", True)],
)  # fmt: skip
def test_a_gap_leaves_only_c_standing(depths, n, rank, gap):
    verdict = judged([(8, "砂"), (9, "砂岩")], [(depth, n) for depth in depths])
    assert (verdict.rank, Note.GAP in verdict.notes) == (rank, gap)


def test_soil_without_any_n_is_never_taken_for_crust():
    assert judged([(3, "砂"), (9, "砂岩")], [(4, 50)]).rank is None
    assert judged([(3, "盛土（粘土）"), (9, "砂岩")], [(4, 50)]).rank is None
    deep = judged([(8, "砂"), (9, "砂岩")], [(8.5, 50)], water=6)
    assert (deep.rank, deep.h1_m, deep.notes) == ("A", 6, (Note.LACKS_N,))
