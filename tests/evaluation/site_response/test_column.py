"""The column and its spring, against other programs and closed forms."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from scipy import fft

from ekijoka.problems import Report
from evaluation.site_response import column, element_tests, spectra, springs
from evaluation.site_response.ground_model import Ground, Layer, read_layers
from evaluation.site_response.results import Analysis, Shaking, Study
from evaluation.site_response.safety_factor import layer_safeties
from evaluation.site_response.transfer import first_frequency_hz, transfer
from maps.demo.motion_records import GROUND, motion
from tests.support.shared_data import outside

SAND = Layer(1, 150, 1.8, 33)


def numbers(name):
    return np.loadtxt(outside(f"checks/{name}.csv"), delimiter=",", skiprows=1).T


def rms(ours, theirs):
    return math.sqrt(np.mean((ours - theirs) ** 2) / np.mean(theirs**2))


@pytest.fixture
def tomakomai():
    return Ground(read_layers(outside("checks/tomakomai-model.csv").read_bytes(), Report("model")), 2)


@pytest.fixture(scope="module")
def fitted():
    return Study("", GROUND, None, (), strengths=element_tests.strengths_of(GROUND)).fitted_ground


def test_the_transfer_function_is_pystratas(tomakomai):
    hz, *expected = numbers("tomakomai-transfer")
    for theirs, (upper, damping) in zip(expected, [(2, 0.02), (2, 0.05), (16, 0.02)], strict=True):
        assert transfer(tomakomai, hz, upper, damping=damping) == pytest.approx(theirs, rel=0.001)


@pytest.mark.parametrize(("gal", "strain_column"), [("065", 1), ("200", 2)])
def test_total_stress_is_opensees(tomakomai, gal, strain_column):
    _, base, at_2, at_16, moved = 100 * numbers(f"tomakomai-nonlinear-{gal}gal")
    found = column.respond(tomakomai, Shaking("", 0.01, base, damping_hz=1.3), Analysis.TOTAL)
    assert found.converged
    assert max(rms(found.gal_at(2), at_2), rms(found.gal_at(16), at_16), rms(found.surface_cm, moved)) < 0.02
    assert found.peak_strain == pytest.approx(numbers("tomakomai-nonlinear-strain")[strain_column], rel=0.02)


def test_the_response_spectrum_is_eqsigs():
    periods, absolute, *_ = numbers("response-spectrum-065gal")
    ours = spectra.response_spectrum(numbers("tomakomai-nonlinear-065gal")[1], 0.01, periods)
    assert ours == pytest.approx(absolute, rel=0.015)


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


@pytest.mark.parametrize("x", [0.1, 1, 10])
def test_a_loop_damps_as_the_closed_form_says(x):
    constants = element_tests.spring_constants(SAND, 100)
    amplitude = x * constants[0, springs.STRENGTH] / constants[0, springs.MODULUS]
    strain = amplitude * np.sin(np.linspace(0, 2.5 * np.pi, 10_001))
    stress, _ = springs.stresses_along(constants, strain)
    damping = np.trapezoid(stress[2000:], strain[2000:]) / (2 * np.pi * stress.max() * amplitude)
    assert damping == pytest.approx(4 / np.pi * (1 + 1 / x) * (1 - math.log1p(x) / x) - 2 / np.pi, rel=1e-4)


def test_a_closed_loop_is_forgotten():
    constants, chance = element_tests.spring_constants(SAND, 100), np.random.default_rng(0)
    for _ in range(50):
        inner = chance.uniform(-0.004, 0.004, 30)
        stress, _ = springs.stresses_along(constants, np.array([0.01, -0.005, *inner, 0.006, 0.02]))
        direct, _ = springs.stresses_along(constants, np.array([0.01, -0.005, 0.006, 0.02]))
        assert stress[-2:] == pytest.approx(direct[-2:])


def test_with_no_pore_pressure_effective_stress_is_total_stress():
    still = replace(GROUND, layers=tuple(replace(each, bp=0, bu=0) for each in GROUND.layers))
    total, effective = (column.respond(still, Shaking("", 0.01, motion(2, 200)), each) for each in list(Analysis)[1:])
    assert effective.gal_at(0) == pytest.approx(total.gal_at(0), abs=1e-3)
    assert (effective.pore_ratio.max(), total.peak_strain.max() > 0.002) == (0, True)


@pytest.mark.parametrize("rl", [0.12, 0.2, 0.35])
def test_a_fitted_element_liquefies_in_20_cycles(rl):
    """Driven here by tiny strain steps, apart from the loop that fitted it."""
    constants = element_tests.spring_constants(replace(SAND, bu=element_tests.fit_bu(SAND, 80, rl)), 80)
    state, turns = springs.at_rest(1)
    halves = swing = 0
    while state[0, springs.S] > 0.1 and swing < 0.075:
        if (-1) ** halves * state[0, springs.STRESS] >= rl * 80:
            halves, swing = halves + 1, 0
        springs.add_strain(constants, state, turns, 0, (-1) ** halves * 2e-6)
        swing += 2e-6
    assert halves / 2 == pytest.approx(20, abs=1)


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


def test_a_rigid_column_has_the_codes_load_without_rd():
    ground = Ground((Layer(4, 3000, 2), Layer(2, 3000, 2, rl=0.3)), 0)
    shaking = Shaking("", 0.01, 98 * np.sin(np.linspace(0, np.pi, 1001)) ** 2)
    (found,) = layer_safeties(Study("", ground, shaking, (), outcomes=(column.respond(ground, shaking, Analysis.LINEAR),)))
    assert found.loads == pytest.approx((0.2, 0.2 * 0.925, 0.4 * 0.925), rel=0.005)
