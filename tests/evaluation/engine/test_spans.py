import pytest

from boreholes.logs.model import Sample, SoilValues
from evaluation.engine.spans import Source
from tests.evaluation.engine.helpers import judged


def test_a_test_below_the_log_belongs_to_its_last_stratum():
    last = judged([(2, "粘土"), (3, "砂")], [(1, 2), (3.3, 7)]).slices[-1]
    assert (last.n, last.borrowed, last.sigma_test_eff) == (7, False, pytest.approx(17 + 7 + 13))


@pytest.mark.parametrize(
    ("strata", "tests", "borrowed"),
    [
        ([(2, "砂"), (4, "粘土"), (5, "砂")], [(1.5, 9), (3.5, 2)], 9),  # of its group, exactly 3 m away
        ([(2, "砂"), (4, "粘土"), (5, "砂")], [(1.4, 9), (3.5, 2)], 2),  # else the nearest
        ([(4, "粘土"), (5, "砂"), (9, "粘土")], [(3.5, 2), (5.5, 4)], 2),  # of two, the shallower
        ([(4, "粘土"), (5, "砂"), (9, "砂岩")], [(1, 2), (5.1, 50)], 2),  # never from rock
        ([(3, "粘土"), (4, "コンクリート"), (5, "砂")], [(1, 2), (3.9, 50)], 2),  # nor from pavement
    ],
)
def test_borrowing_n(strata, tests, borrowed):
    (row,) = [row for row in judged(strata, tests).slices if row.top_m == 4]
    assert (row.n, row.borrowed) == (borrowed, True)


def test_where_soil_values_come_from():
    samples = [Sample(1.9, SoilValues(fc=20)), Sample(4.9, SoilValues(fc=40, ip=30))]
    strata = [(5, "砂", None, SoilValues(d50=0.5)), (7, "シルト")]
    rows = judged(strata, [(1, 5), (3, 5), (4, 5), (6, 5)], water=0, samples=samples).slices
    assert [(row.values["fc"], row.sources["fc"]) for row in rows] == [
        (20, Source.SAMPLE), (20, Source.NEAREST_SAMPLE), (40, Source.SAMPLE), (75, Source.DEFAULT),
    ]  # fmt: skip
    assert (rows[0].values["d50"], rows[0].sources["d50"]) == (0.5, Source.STRATUM)
