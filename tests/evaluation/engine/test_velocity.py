import pytest
from msgspec.structs import replace

from boreholes.logs.model import VelocityLayer
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.spans import build_spans
from evaluation.engine.velocity import ground_classes
from tests.evaluation.engine.helpers import SAND, log_of


@pytest.mark.parametrize(
    ("strata", "tests", "period_s", "reached"),
    [
        ([(6, "砂"), (9, "砂岩")], [(3, 8)], 4 * 6 / 160, True),
        ([(10, "粘土"), (16, "粘土")], [(5, 1), (13, 27)], 4 * 10 / 100, True),
        ([(10, "粘土"), (12, "砂礫")], [(5, 0), (11, 50)], 4 * 10 / 50, True),
        ([(2, "砂礫"), (10, "粘土")], [(1, 50), (5, 8)], 4 * (2 / 294.72 + 8 / 200), False),  # a lens is no base
    ],
)
def test_the_ground_period(strata, tests, period_s, reached):
    profiles = pack_profiles([log_of(strata, tests)])
    ground = ground_classes(profiles, build_spans(profiles))
    assert (ground.period_s[0], ground.base_reached[0]) == (pytest.approx(period_s, rel=1e-4), reached)


def test_a_measured_velocity_comes_before_n():
    profiles = pack_profiles([replace(log_of(*SAND), velocities=(VelocityLayer(0, 6, 25),))])
    assert ground_classes(profiles, build_spans(profiles)).period_s == pytest.approx([0.8])
