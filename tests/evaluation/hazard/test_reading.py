"""No source may be counted twice, or with a wrong weight, without the user being message."""

import pytest

from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import read_sources
from tests.evaluation.hazard.helpers import read
from tests.evaluation.hazard.jshis.samples import ACTIVITY, GRID, JSHIS


def test_the_same_sources_twice_are_counted_once():
    doubled = {
        "P-Y2025-PRM-ACT_MAX_LND_A98F.csv": ACTIVITY.replace("2.00E-01", "2.50E-01"),
        "P-Y2020-PRM-ACT_LND_CXXX_CRUST_CV_SM.csv": GRID.replace("1.0e-03", "1.1e-03"),
        "copy.csv": GRID,
    }
    sources, problems = read_sources(
        [(name, text.encode()) for name, text in (JSHIS | doubled).items()], UpperMagnitudes(7)
    )
    assert (len(sources), sources[0].occurrence.probability(30)) == (5, pytest.approx(0.2))
    assert {problem.source for problem in problems if "Not read" in problem.message.en} == doubled.keys()


@pytest.mark.parametrize(
    ("table", "count", "message"),
    [
        ("mw,年発生頻度(%)\n@7,0.1", 0, "The units that are read"),
        ("マグニチュード(Mj),rate\n@7,0.1", 0, "The units that are read"),
        ("mw,rate,group,weight\n@7,0.1,G1,0.3\n@7.5,,Ｇ１,", 0, "every row of a group"),
        ("mw,rate\n@7,0.1\n@7,0.1", 1, "counts once"),
        ("mw,mean_interval,elapsed,alpha,group\n@7,90,70,0.2,g\n@8,90,70,0.2,", 2, "separate earthquakes: x, g"),
    ],
)
def test_what_would_miscount_is_told(table, count, message):
    text = "name,kind,lat,lon,depth_km," + table.replace("@", "x,crustal,35,137,10,")
    sources, (problem,) = read({"s.csv": text})
    assert len(sources) == count
    assert message in problem
