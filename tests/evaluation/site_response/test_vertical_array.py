"""The analysis of a vertical array."""

import numpy as np
import pytest
from msgspec.structs import replace

from ekijoka.problems import InputError
from evaluation.site_response import column
from evaluation.site_response.channels import Channel
from evaluation.site_response.ground_model import Ground, Layer
from evaluation.site_response.results import Analysis, Shaking
from evaluation.site_response.vertical_array import VerticalArray, stiffness_trend
from maps.demo.motion_records import GROUND, invent_motion


def test_sensors_are_turned_to_true_north():
    north = invent_motion(1, 30)
    east = invent_motion(2, 60)
    sensors = []
    for azimuth in (-23, 67):
        gal = north * np.cos(np.radians(azimuth)) + east * np.sin(np.radians(azimuth))
        sensors.append(Channel("", 0.01, gal, azimuth=azimuth))
    turned = VerticalArray.from_channels(sensors).components
    assert turned["NS"].top == pytest.approx(north)
    assert turned["EW"].top == pytest.approx(east)
    with pytest.raises(InputError, match="at an angle"):
        VerticalArray.from_channels([sensors[0]] * 2)


def test_the_pore_pressure_ratio_counts_from_before_the_earthquake():
    pressure = Channel("", 0.01, 70 + np.clip(np.arange(400) - 200, 0, 30.0), is_pore=True, effective_stress=60)
    assert VerticalArray.from_channels([pressure]).pores[0].ratio.max() == pytest.approx(0.5)


def recorded(ground, peak_gal, analysis):
    """Shake a column, and return its outcome and the record of an array with a sensor at each layer boundary."""
    outcome = column.run_analysis(ground, Shaking("", 0.01, invent_motion(5, peak_gal, 6000), damping=0.04), analysis)
    channels = [Channel("", 0.01, trace.values.astype(float), depth_m=trace.depth_m) for trace in outcome.accelerations]
    return outcome, VerticalArray.from_channels(channels)


def test_the_array_recovers_the_columns_frequency_stiffness_and_strain():
    """A layer of 20 m and 200 m/s rings at 2.5 Hz; with 0.64 of its stiffness, at 2 Hz."""
    stiff = Ground((Layer(10, 200, 1.8),) * 2, water_m=0)
    soft = Ground((Layer(10, 160, 1.8),) * 2, water_m=0)
    _, weak = recorded(stiff, 5, Analysis.LINEAR)
    strong_outcome, strong = recorded(soft, 50, Analysis.LINEAR)
    events = stiffness_trend([("strong", strong), ("weak", weak)])
    assert [(event.name, event.frequency_hz, event.stiffness) for event in events] == [
        ("weak", pytest.approx(2.5, rel=0.02), 1),
        ("strong", pytest.approx(2, rel=0.02), pytest.approx(0.64, rel=0.04)),
    ]
    assert events[1].effective_strain == pytest.approx(0.65 * strong_outcome.peak_cm[0] / 100 / 20, rel=0.02)


def test_a_hyperbolic_column_loses_stiffness_with_strain():
    ground = replace(GROUND, layers=GROUND.layers[:4])
    events = stiffness_trend([(str(gal), recorded(ground, gal, Analysis.TOTAL)[1]) for gal in (2, 30, 100)])
    assert events[0].stiffness > events[1].stiffness > events[2].stiffness
