"""Reading the files of strong-motion records."""

import numpy as np
import pytest

from ekijoka.problems import InputError, ProblemReport
from evaluation.site_response.records import read_channels
from tests.support.samples import knet

WAVE = 50 * np.sin(np.arange(400) * np.pi / 20)


def table(head="t_s,acc_gal", times=0.01 * np.arange(400), values=WAVE):  # noqa: B008
    return "\n".join([head, *(f"{t:g},{value:.6f}" for t, value in zip(times, values, strict=True))]).encode("cp932")


@pytest.mark.parametrize(
    ("direction", "depth_m", "azimuth"), [("E-W", 0, 90), ("U-D", 0, None), ("1", None, 0), ("5", 0, 90)]
)
def test_k_net_and_kik_net(direction, depth_m, azimuth):
    report = ProblemReport("a.NS")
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
    (channel,) = read_channels(content, ProblemReport("m.csv"))
    assert (channel.step_s, channel.values) == (0.01, pytest.approx(WAVE, abs=0.001))


@pytest.mark.parametrize(
    ("content", "message"),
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
def test_a_bad_record_is_refused_with_its_place(content, message):
    report = ProblemReport("f")
    with pytest.raises(InputError) as refused:
        read_channels(content, report)
    report.refuse(refused.value)
    assert message in report.problems[-1].one_line.en
