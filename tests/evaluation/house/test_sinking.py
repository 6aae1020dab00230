import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import dblquad

from boreholes.logs.model import Log, SoilValues, Stratum
from boreholes.logs.model import Test as Blow
from boreholes.logs.soil_classes import SoilClass
from ekijoka.problems import InputError
from evaluation.house.sinking import Estimate, House, estimate_sinking, influence
from evaluation.house.stiffness import stiffness_ratio
from evaluation.house.survey import log_from_layers

SAND = SoilClass.MEDIUM_SAND
CLAY = SoilClass.CLAY

# Figure 2.2.11 of the guidance.
EXAMPLE = Log(
    "example",
    35,
    135,
    (Stratum(5, "砂", values=SoilValues(18, fc=3)), Stratum(20, "粘土", values=SoilValues(17, fc=80, ip=30))),
    (Blow(3, 5), Blow(10, 1), Blow(19.5, 1)),
    water_m=1,
)


def test_every_printed_figure_of_the_worked_example():
    result = estimate_sinking(EXAMPLE, House(dense=True))
    dry, wet = result.layers
    rl, fl, confining, _, g0, g1 = wet.liquefied
    assert (round(rl, 2), round(fl, 2), round(confining, 1), round(g0), round(g1, 2)) == (0.2, 0.71, 29.3, 5263, 17.54)
    assert round(stiffness_ratio(0.20, 0.71), 4) == 0.0825
    assert (dry.young_modulus, wet.young_modulus) == (14_000, pytest.approx(52.62, abs=0.015))  # it prints 3 × 17.54
    assert [round(value, 3) for layer in (dry, wet) for value in (layer.f1, layer.f2, layer.influence)] == [
        0.014, 0.049, 0.034, 0.186, 0.080, 0.139,
    ]  # fmt: skip
    assert (round(result.settlement_m, 2), round(result.settlement_upper_m, 2)) == (0.32, 0.39)
    apart = estimate_sinking(EXAMPLE, House())
    assert (round(result.tilt_per_mille, 1), round(apart.tilt_per_mille, 1)) == (41.6, 22.4)
    assert result.grade == apart.grade == "大規模半壊"
    assert result.cautions == []


def test_the_average_estimate_is_two_thirds_where_the_floor_decides():
    average = estimate_sinking(EXAMPLE, House(estimate=Estimate.AVERAGE)).settlement_m
    cautious = estimate_sinking(EXAMPLE, House(estimate=Estimate.CAUTIOUS)).settlement_m
    assert average == pytest.approx(cautious * 2 / 3, rel=0.002)


def test_a_deep_layer_tends_to_boussinesqs_half_space():
    under_corner = dblquad(lambda x, y: 1 / math.hypot(x, y), 0, 6, 0, 3)[0] * (1 - 0.33**2) / math.pi
    assert 3 * influence(House(12, 6), 1e6, 0.33).factor == pytest.approx(under_corner, rel=1e-4)


def test_no_liquefaction_and_a_short_log():
    result = estimate_sinking(log_from_layers([(6, CLAY, 2)], 1), House())
    assert (result.settlement_upper_m, result.tilt_per_mille, result.grade, result.layers) == (
        0,
        0,
        "半壊に至らない",
        [],
    )
    assert result.inconclusive
    assert "ends at 6 m" in result.cautions[1].en
    assert not estimate_sinking(log_from_layers([(10, CLAY, 2)], 1), House()).inconclusive
    with pytest.raises(InputError, match="Is it in metres"):
        estimate_sinking(log_from_layers([(5, SAND, 3)], 80), House())


def test_a_thin_layer_leads_with_the_upper_estimate():
    result = estimate_sinking(log_from_layers([(2, CLAY, 3), (3, SAND, 1), (20, CLAY, 3)], 1), House())
    assert result.settlement_m < 0.01 < 0.2 < result.settlement_upper_m
    assert result.tilt_per_mille == pytest.approx(70 * result.settlement_upper_m)
    assert "too thin" in result.cautions[0].en


def test_n_of_0_counts_as_1_and_a_log_without_tests_is_refused():
    zero = estimate_sinking(log_from_layers([(8, SAND, 0)], 0), House())
    one = estimate_sinking(log_from_layers([(8, SAND, 1)], 0), House())
    assert zero.settlement_m == pytest.approx(one.settlement_m)
    with pytest.raises(InputError):
        estimate_sinking(Log("", 35, 135, EXAMPLE.strata), House())


@given(
    st.lists(
        st.tuples(st.floats(0.1, 6), st.sampled_from(list(SoilClass)[:15]), st.integers(0, 40)), min_size=1, max_size=6
    ),
    st.floats(0, 8),
    st.builds(House, st.floats(2, 50), st.floats(2, 50), st.floats(1, 100)),
)
@settings(max_examples=60, derandomize=True, deadline=None)
def test_whatever_the_ground(layers, water_m, house):
    typed_layers = []
    bottom_m = 0
    for thickness_m, soil, n in layers:
        bottom_m += thickness_m
        typed_layers.append((round(bottom_m, 2), soil, n))
    log = log_from_layers(typed_layers, water_m)
    result = estimate_sinking(log, house)
    liquefied_m = sum(row.bottom_m - row.top_m for row in result.verdict.slices if row.liquefies)
    assert 0 <= result.settlement_m <= result.settlement_upper_m <= liquefied_m + 1e-9
    assert estimate_sinking(log, House(house.length_m, house.width_m, house.load)).settlement_m == result.settlement_m
