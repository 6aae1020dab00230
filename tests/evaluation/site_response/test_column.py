"""The column against other programs, closed forms and itself."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from scipy import fft

from evaluation.site_response import column, element_tests
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.results import Analysis, Shaking, Study
from evaluation.site_response.transfer import first_frequency_hz
from maps.demo.motion_records import GROUND, motion
from tests.evaluation.site_response.helpers import numbers


def rms(ours, theirs):
    return math.sqrt(np.mean((ours - theirs) ** 2) / np.mean(theirs**2))


@pytest.fixture(scope="module")
def fitted():
    return Study("", GROUND, None, (), strengths=element_tests.strengths_of(GROUND)).fitted_ground


@pytest.mark.parametrize(("gal", "strain_column"), [("065", 1), ("200", 2)])
def test_total_stress_is_opensees(tomakomai, gal, strain_column):
    _, base, at_2, at_16, moved = 100 * numbers(f"tomakomai-nonlinear-{gal}gal")
    found = column.respond(tomakomai, Shaking("", 0.01, base, damping_hz=1.3), Analysis.TOTAL)
    assert found.converged
    assert max(rms(found.gal_at(2), at_2), rms(found.gal_at(16), at_16), rms(found.surface_cm, moved)) < 0.02
    assert found.peak_strain == pytest.approx(numbers("tomakomai-nonlinear-strain")[strain_column], rel=0.02)


@pytest.mark.parametrize("outcrop", [False, True])
def test_a_uniform_linear_layer_has_its_closed_form(outcrop):
    ground, gal = Ground((Layer(20, 200, 1.8),), 0, 600, 2.1), motion(1, 50)
    assert first_frequency_hz(ground) == pytest.approx(2.5, rel=0.002)
    found = column.respond(
        ground, Shaking("", 0.01, gal, outcrop=outcrop, damping=0.05, damping_hz=2.5), Analysis.LINEAR
    )
    hz = fft.rfftfreq(8192, 0.01)
    vs = 200 * np.sqrt(1 + 2j * 0.05 * hz / 2.5)
    phase = 2 * np.pi * hz * 20 / vs
    ratio = 1 / (np.cos(phase) + 1j * outcrop * 1.8 * vs / (2.1 * 600) * np.sin(phase))
    assert rms(found.gal_at(0), fft.irfft(fft.rfft(gal, 8192) * ratio)[: gal.size]) < 0.02


def test_with_no_pore_pressure_effective_stress_is_total_stress():
    still = replace(GROUND, layers=tuple(replace(each, bp=0, bu=0) for each in GROUND.layers))
    total, effective = (column.respond(still, Shaking("", 0.01, motion(2, 200)), each) for each in list(Analysis)[1:])
    assert effective.gal_at(0) == pytest.approx(total.gal_at(0), abs=1e-3)
    assert (effective.pore_ratio.max(), total.peak_strain.max() > 0.002) == (0, True)


def test_halving_the_time_step_changes_little(fitted):
    shaking = Shaking("", 0.01, motion(3, 120))
    coarse, fine = (column.respond(fitted, shaking, Analysis.EFFECTIVE, finer) for finer in (1, 2))
    assert (fine.time_step_s, fine.pore_ratio.max() > 0.5) == (coarse.time_step_s / 2, True)
    assert rms(coarse.gal_at(0), fine.gal_at(0)) < 0.02
    assert coarse.pore_ratio == pytest.approx(fine.pore_ratio, abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_the_pore_pressure_ratio_stays_within_0_and_1(seed):
    chance = np.random.default_rng(seed)
    ranges = (1, 4), (60, 300), (1.2, 2.1), (10, 45), (0, 3), (0, 30)
    ground = Ground(tuple(Layer(*(chance.uniform(*each) for each in ranges)) for _ in range(4)), chance.uniform(0, 2))
    found = column.respond(ground, Shaking("", 0.01, motion(seed, chance.uniform(100, 1500), 1500)), Analysis.EFFECTIVE)
    assert 0.5 < found.pore_ratio.max() <= 1
    assert all(0 <= loop.pore_ratio.min() <= loop.pore_ratio.max() <= 1 for loop in found.loops)
    assert not found.pore_ratio[found.middles_m < ground.water_m].any()


def test_the_papers_case_has_its_order_of_size(tomakomai):
    found = column.respond(
        tomakomai, Shaking("", 0.01, 100 * numbers("tomakomai-nonlinear-065gal")[1]), Analysis.EFFECTIVE
    )
    assert 70 < np.abs(found.gal_at(2)).max() < 140
    assert 0.3e-3 < found.peak_strain.max() < 3e-3
    assert 0.4 < found.pore_ratio.max() < 0.8


def test_a_run_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(column, "TOLERANCE", 1e-9)
    found = column.respond(GROUND, Shaking("", 0.01, motion(1, 100, 500)), Analysis.TOTAL)
    assert ["did not converge" in each.en for each in found.cautions()] == [True]
