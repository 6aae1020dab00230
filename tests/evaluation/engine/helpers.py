"""Logs that are small enough to work by hand."""

from boreholes.logs.model import Log, Stratum, Test
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.verdicts import judge_logs

AIJ = Scenario(Method.AIJ2019_PL)

SAND = [(5, "砂"), (8, "砂岩")], [(3, 5)]  # RL 0.2006, L 0.2915 and FL 0.688 from 1 to 5 m


def log_of(strata, tests, water=1.0, samples=()):
    strata = tuple(Stratum(*stratum) for stratum in strata)
    return Log("B", 35, 137, strata, tuple(Test(*test) for test in tests), tuple(samples), water_m=water)


def judged(strata, tests, water=1.0, samples=(), scenario=None):
    return judge_logs([log_of(strata, tests, water, samples)], scenario or Scenario(), with_slices=True)[0]


def every_metre(n, count):
    return [(depth + 0.3, n) for depth in range(1, count + 1)]
