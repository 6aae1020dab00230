"""Reading records and models, and the analysis of an array."""

import numpy as np
import pytest
from msgspec.structs import replace

from ekijoka.problems import Refusal, Report
from evaluation.site_response import column
from evaluation.site_response.channel_headers import parse_header
from evaluation.site_response.csv_tables import model_csv
from evaluation.site_response.ground_model import Ground, Layer, read_layers
from evaluation.site_response.records import Channel, read_channels
from evaluation.site_response.results import Analysis, Shaking
from evaluation.site_response.vertical_array import Array, trend
from maps.demo.motion_records import GROUND, motion
from tests.support.samples import knet

WAVE = 50 * np.sin(np.arange(400) * np.pi / 20)


def table(head="t_s,acc_gal", times=0.01 * np.arange(400), values=WAVE):  # noqa: B008
    return "\n".join([head, *(f"{t:g},{value:.6f}" for t, value in zip(times, values, strict=True))]).encode("cp932")


@pytest.mark.parametrize(
    ("direction", "depth_m", "azimuth"), [("E-W", 0, 90), ("U-D", 0, None), ("1", None, 0), ("5", 0, 90)]
)
def test_k_net_and_kik_net(direction, depth_m, azimuth):
    report = Report("a.NS")
    (channel,) = read_channels(knet(WAVE, direction), report)
    assert (channel.step_s, channel.depth_m, channel.azimuth, report.problems) == (0.01, depth_m, azimuth, [])
    assert channel.values == pytest.approx(WAVE, abs=0.001)


@pytest.mark.parametrize(
    "content",
    [
        table(),
        table("時間 (ms),加速度 (m/s2)", 10 * np.arange(400), WAVE / 100),
        table("time,acc (g)", values=WAVE / 980),
    ],
)
def test_a_table_in_any_unit(content):
    (channel,) = read_channels(content, Report("m.csv"))
    assert (channel.step_s, channel.values) == (0.01, pytest.approx(WAVE, abs=0.001))


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (knet(WAVE)[:-400], "cut off"),
        (knet(WAVE).replace(b"(gal)/", b"(g)/"), "line 14"),
        (knet(WAVE) + b" 12x\n", "line 68"),
        (table(times=np.delete(0.01 * np.arange(401), 100)), "row 102, t_s: The times are not evenly"),
        (table("t_s,acc (kine)"), "The units that are read"),
        (table("t_s,velocity"), "no column acc_gal"),
        (table(values=0 * WAVE), "the same"),
    ],
)
def test_a_bad_record_is_refused_with_its_place(content, told):
    report = Report("f")
    with pytest.raises(Refusal) as refused:
        read_channels(content, report)
    report.refuse(refused.value)
    assert told in report.problems[-1].line.en


def test_a_model_comes_back_from_its_file():
    assert read_layers(model_csv(GROUND), Report("m")) == GROUND.layers
    (layer,) = read_layers("層厚,Vs,密度 (kN/m3),φ\n2,150,17.658,30".encode("cp932"), Report("m"))
    assert (layer.density, layer.phi_deg) == (pytest.approx(1.8), 30)
    with pytest.raises(Refusal, match="impossible"):
        read_layers(b"thickness_m,vs,density\n2,150,18", Report("m"))


def test_sensors_are_turned_to_true_north():
    north, east = motion(1, 30), motion(2, 60)
    sensors = [
        Channel("", 0.01, north * np.cos(np.radians(azimuth)) + east * np.sin(np.radians(azimuth)), azimuth=azimuth)
        for azimuth in (-23, 67)
    ]
    turned = Array.of(sensors).components
    assert (turned["NS"].top, turned["EW"].top) == (pytest.approx(north), pytest.approx(east))
    with pytest.raises(Refusal, match="at an angle"):
        Array.of([sensors[0]] * 2)


def test_the_pore_pressure_ratio_counts_from_before_the_earthquake():
    pressure = Channel("", 0.01, 70 + np.clip(np.arange(400) - 200, 0, 30.0), is_pore=True, effective_stress=60)
    assert Array.of([pressure]).pores[0].ratio.max() == pytest.approx(0.5)


def recorded(ground, peak_gal, analysis):
    found = column.respond(ground, Shaking("", 0.01, motion(5, peak_gal, 6000), damping=0.04), analysis)
    return found, Array.of(
        [Channel("", 0.01, each.values.astype(float), depth_m=each.depth_m) for each in found.accelerations]
    )


def test_the_array_recovers_the_columns_frequency_stiffness_and_strain():
    """A layer of 20 m and 200 m/s rings at 2.5 Hz; with 0.64 of its stiffness, at 2 Hz."""
    (_, weak), (found, strong) = (
        recorded(Ground((Layer(10, vs, 1.8),) * 2, 0), gal, Analysis.LINEAR) for vs, gal in ((200, 5), (160, 50))
    )
    events = trend([("strong", strong), ("weak", weak)])
    assert [(each.name, each.frequency_hz, each.stiffness) for each in events] == [
        ("weak", pytest.approx(2.5, rel=0.02), 1),
        ("strong", pytest.approx(2, rel=0.02), pytest.approx(0.64, rel=0.04)),
    ]
    assert events[1].effective_strain == pytest.approx(0.65 * found.peak_cm[0] / 100 / 20, rel=0.02)


def test_a_hyperbolic_column_loses_stiffness_with_strain():
    ground = replace(GROUND, layers=GROUND.layers[:4])
    events = trend([(str(gal), recorded(ground, gal, Analysis.TOTAL)[1]) for gal in (2, 30, 100)])
    assert events[0].stiffness > events[1].stiffness > events[2].stiffness


@pytest.mark.parametrize(
    ("head", "factor", "depth_m", "azimuth"),
    [
        ("加速度 上下 (gal)", 1, None, None),
        ("acc_gal_U-D", 1, None, None),
        ("acc_gal_z", 1, None, None),
        ("加速度（東西） gal", 1, None, 90),
        ("acc_gal_16 m_E-W", 1, 16, 90),
        ("acc_gal_GL-16", 1, 16, 0),
        ("acc_gal_surface", 1, 0, 0),
        ("加速度 m/s2", 100, None, 0),
        ("加速度_m_s2", 100, None, 0),
        ("acc [cm/s²] 2.5m", 1, 2.5, 0),
        ("abs_acc_GL2_m_s2", 100, 2, 0),
    ],
)
def test_a_header_in_its_usual_spellings(head, factor, depth_m, azimuth):
    assert parse_header(head)[1:4] == (factor, depth_m, azimuth)
