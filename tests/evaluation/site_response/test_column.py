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
from maps.demo.motion_records import GROUND, invent_motion
from tests.evaluation.site_response.helpers import numbers


def rms(ours, theirs):
    return math.sqrt(np.mean((ours - theirs) ** 2) / np.mean(theirs**2))


def random_layer(random):
    return Layer(
        thickness_m=random.uniform(1, 4),
        vs=random.uniform(60, 300),
        density=random.uniform(1.2, 2.1),
        phi_deg=random.uniform(10, 45),
        bp=random.uniform(0, 3),
        bu=random.uniform(0, 30),
    )


@pytest.fixture(scope="module")
def fitted():
    return Study("", GROUND, None, (), strengths=element_tests.simulate_element_tests(GROUND)).fitted_ground


@pytest.mark.parametrize(("gal", "strain_column"), [("065", 1), ("200", 2)])
def test_total_stress_is_opensees(tomakomai, gal, strain_column):
    _, base_gal, gal_at_2, gal_at_16, surface_cm = 100 * numbers(f"tomakomai-nonlinear-{gal}gal")
    outcome = column.run_analysis(tomakomai, Shaking("", 0.01, base_gal, damping_hz=1.3), Analysis.TOTAL)
    assert outcome.converged
    assert rms(outcome.gal_at(2), gal_at_2) < 0.02
    assert rms(outcome.gal_at(16), gal_at_16) < 0.02
    assert rms(outcome.surface_cm, surface_cm) < 0.02
    assert outcome.peak_strain == pytest.approx(numbers("tomakomai-nonlinear-strain")[strain_column], rel=0.02)


@pytest.mark.parametrize("outcrop", [False, True])
def test_a_uniform_linear_layer_has_its_closed_form(outcrop):
    ground = Ground((Layer(20, 200, 1.8),), water_m=0, base_vs=600, base_density=2.1)
    gal = invent_motion(1, 50)
    assert first_frequency_hz(ground) == pytest.approx(2.5, rel=0.002)
    shaking = Shaking("", 0.01, gal, outcrop=outcrop, damping=0.05, damping_hz=2.5)
    outcome = column.run_analysis(ground, shaking, Analysis.LINEAR)

    hz = fft.rfftfreq(8192, 0.01)
    vs = 200 * np.sqrt(1 + 2j * 0.05 * hz / 2.5)
    phase = 2 * np.pi * hz * 20 / vs
    impedance_ratio = 1.8 * vs / (2.1 * 600) if outcrop else 0
    ratio = 1 / (np.cos(phase) + 1j * impedance_ratio * np.sin(phase))
    expected = fft.irfft(fft.rfft(gal, 8192) * ratio)[: gal.size]
    assert rms(outcome.gal_at(0), expected) < 0.02


def test_with_no_pore_pressure_effective_stress_is_total_stress():
    ground = replace(GROUND, layers=tuple(replace(layer, bp=0, bu=0) for layer in GROUND.layers))
    shaking = Shaking("", 0.01, invent_motion(2, 200))
    total = column.run_analysis(ground, shaking, Analysis.TOTAL)
    effective = column.run_analysis(ground, shaking, Analysis.EFFECTIVE)
    assert effective.gal_at(0) == pytest.approx(total.gal_at(0), abs=1e-3)
    assert effective.pore_ratio.max() == 0
    assert total.peak_strain.max() > 0.002


def test_halving_the_time_step_changes_little(fitted):
    shaking = Shaking("", 0.01, invent_motion(3, 120))
    coarse = column.run_analysis(fitted, shaking, Analysis.EFFECTIVE, finer=1)
    fine = column.run_analysis(fitted, shaking, Analysis.EFFECTIVE, finer=2)
    assert fine.time_step_s == coarse.time_step_s / 2
    assert fine.pore_ratio.max() > 0.5
    assert rms(coarse.gal_at(0), fine.gal_at(0)) < 0.02
    assert coarse.pore_ratio == pytest.approx(fine.pore_ratio, abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_the_pore_pressure_ratio_stays_within_0_and_1(seed):
    random = np.random.default_rng(seed)
    layers = tuple(random_layer(random) for _ in range(4))
    ground = Ground(layers, water_m=random.uniform(0, 2))
    shaking = Shaking("", 0.01, invent_motion(seed, random.uniform(100, 1500), 1500))
    outcome = column.run_analysis(ground, shaking, Analysis.EFFECTIVE)
    assert 0.5 < outcome.pore_ratio.max() <= 1
    assert all(0 <= loop.pore_ratio.min() <= loop.pore_ratio.max() <= 1 for loop in outcome.loops)
    assert not outcome.pore_ratio[outcome.middles_m < ground.water_m].any()


def test_the_papers_case_has_its_order_of_size(tomakomai):
    _, base_gal, *_ = 100 * numbers("tomakomai-nonlinear-065gal")
    outcome = column.run_analysis(tomakomai, Shaking("", 0.01, base_gal), Analysis.EFFECTIVE)
    assert 70 < np.abs(outcome.gal_at(2)).max() < 140
    assert 0.3e-3 < outcome.peak_strain.max() < 3e-3
    assert 0.4 < outcome.pore_ratio.max() < 0.8


def test_a_run_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(column, "TOLERANCE", 1e-9)
    outcome = column.run_analysis(GROUND, Shaking("", 0.01, invent_motion(1, 100, 500)), Analysis.TOTAL)
    assert ["did not converge" in caution.en for caution in outcome.cautions()] == [True]
