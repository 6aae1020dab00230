"""What Adachi, Shiga and Ikeda say of the two codes' strengths, at Cs 85. The docs list what does not hold."""

import numpy as np
import pytest

from evaluation.figures.strength_curves import both_strengths

N = np.arange(0.5, 25.01, 0.05)
FINES = range(0, 51, 5)


def ratio(fc, sigma, n=N):
    jra, aij = both_strengths(n, fc, sigma, 85)
    return aij / jra


@pytest.mark.parametrize("fc", [0, 5])
def test_in_clean_sand_at_20_the_ratio_rises_and_passes_1_between_n_11_and_12(fc):
    assert (np.diff(ratio(fc, 20)) > 0).all()
    assert ratio(fc, 20, 11) < 1 < ratio(fc, 20, 12)


@pytest.mark.parametrize("sigma", [20, 60])
def test_from_fc_30_jra_is_always_the_stronger(sigma):
    assert all((ratio(fc, sigma) < 1).all() for fc in range(30, 51, 5))


@pytest.mark.parametrize("sigma", [20, 60])
def test_the_ratio_is_largest_at_fc_10(sigma):
    assert max(FINES, key=lambda fc: ratio(fc, sigma).max()) == 10


def test_at_20_loose_sand_of_fc_10_to_40_is_stronger_by_jra():
    # "On the whole" below N = 7.5, says the paper: at FC 20 the two cross just under it.
    assert all((ratio(fc, 20, N[(7.4 if fc == 20 else 7.5) > N]) < 1).all() for fc in range(10, 41, 5))


def test_at_20_more_fines_bring_the_peak_to_a_lower_n():
    peaks = [N[N > 5][ratio(fc, 20, N[N > 5]).argmax()] for fc in (15, 20, 25, 30)]
    assert (np.diff(peaks) < 0).all()


def test_at_60_the_ratio_stays_under_1_below_n_14_and_varies_less():
    assert all((ratio(fc, 60, N[N < 14]) < 1).all() for fc in FINES)
    assert np.ptp([ratio(fc, 60) for fc in FINES]) < np.ptp([ratio(fc, 20) for fc in FINES])


def test_more_stress_moves_the_crossing_to_a_higher_n():
    assert N[ratio(10, 20) > 1].min() < N[ratio(10, 60) > 1].min()


@pytest.mark.parametrize("sigma", [20, 60])
def test_jra_is_the_more_sensitive_to_fines(sigma):
    for n in range(2, 26):
        jra, aij = both_strengths(n, np.arange(5, 51), sigma, 85)
        assert np.ptp(jra) > np.ptp(aij)


def test_below_rl_04_jra_is_nearly_always_the_stronger_and_more_so_at_60():
    shares = []
    for sigma in (20, 60):
        jra, aij = both_strengths(*np.meshgrid(N, np.arange(51)), sigma, 85)
        shares.append((jra > aij)[np.maximum(jra, aij) < 0.4].mean())
    assert 0.9 < shares[0] < shares[1]
