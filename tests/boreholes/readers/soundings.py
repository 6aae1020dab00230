"""What the tests of soundings share, whichever format they read."""

from boreholes.logs.model import Test
from evaluation.engine.scenario import Scenario
from evaluation.engine.verdicts import judge_logs

STEPS = (Test(0.125, wsw=0.75, nsw=0), Test(0.375, wsw=1, nsw=16), Test(0.55, wsw=1, nsw=200))


def judged(log):
    return judge_logs([log], Scenario(), with_slices=True)[0]
