import pytest

from evaluation.house.stiffness import _by_formula, stiffness_ratio


@pytest.mark.parametrize(("rl", "printed"), [(0.15, 0.00861), (0.30, 0.95060), (0.50, 7.94328)])
def test_the_table_and_the_formula_meet(rl, printed):
    assert stiffness_ratio(rl, 0.7) == pytest.approx(printed)
    assert _by_formula(rl, 0.7) == pytest.approx(printed, rel=0.03)
