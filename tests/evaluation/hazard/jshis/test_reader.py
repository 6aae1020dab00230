"""Reading J-SHIS's parameter files."""

import math

import pytest

from evaluation.hazard.reading import distances_km
from evaluation.hazard.ruptures import Ruptures
from tests.evaluation.hazard.helpers import read
from tests.evaluation.hazard.jshis.samples import ACTIVITY, CLOUDS, JSHIS, PLANES
from tests.support.samples import zipped


@pytest.mark.parametrize(
    "files", [JSHIS, {"all.zip": zipped({f"PRM/{name}": text.encode() for name, text in JSHIS.items()})}]
)
def test_jshis_files_are_joined_and_what_cannot_be_used_is_named(files):
    sources, problems = read(files)
    assert list(sources) == ["架空一断層", "架空二断層", "架空一・二断層（同時）", "架空トラフ", "LND_CXXX_CRUST"]
    *about_sources, about_kind = sorted(problems)
    assert "PLE_AXXXX is taken as interface" in about_kind
    severities_and_names = [(line.split(":")[0], line.split('"')[1]) for line in about_sources]
    assert severities_and_names == [
        ("error", "形のない断層"),
        ("error", "確率のない断層"),
        ("warning", "架空トラフ"),
    ]
    assert [source.kind for source in sources.values()] == ["crustal"] * 3 + ["interface", "crustal"]


def test_a_published_probability_wins():
    sources, _ = read(JSHIS)
    renewing, poisson, joint = (sources[name].occurrence for name in list(sources)[:3])
    assert [renewing.probability(years) for years in (30, 50)] == pytest.approx([0.2, 0.3])
    # BPT alone gives 0.00502 in a year and 0.14224 in 30.
    assert renewing.probability(1) == pytest.approx(0.00502 * math.log(0.8) / math.log(1 - 0.14224), rel=0.01)
    assert (poisson.is_poisson, poisson.hazard(1)) == (True, pytest.approx(1 / 4000, rel=0.001))
    assert (joint.is_poisson, joint.probability(1)) == (False, pytest.approx(1e-4, rel=0.01))


def test_magnitudes_depths_and_shares():
    sources, _ = read(JSHIS)
    _, two_planes, _, trough, grid = (Ruptures.from_sources([source]) for source in sources.values())
    assert (two_planes.mw, two_planes.depth_km) == (
        pytest.approx([0.78 * 7 + 1.08]),
        pytest.approx([(2 * 4.5 + 7) / 3]),
    )
    assert (trough.share.tolist(), trough.depth_km.tolist()) == ([0.5, 0.5], [20, 15])
    assert trough.distances_km(34.5, 137) == pytest.approx([30, math.hypot(55.6, 10)], rel=1e-3)
    assert (grid.mw.size, grid.mw.max()) == (2 * 23, pytest.approx(0.78 * 7.25 + 1.08))
    assert grid.share[grid.locus == 1].sum() == pytest.approx(0.75)
    assert sources["LND_CXXX_CRUST"].occurrence.annual_rate == pytest.approx(0.004)


def test_a_dip_beyond_90_leans_to_the_left_of_the_strike():
    sources, _ = read(JSHIS)
    fault = sources["架空二断層"]
    five_km = 5 / 90.97  # in degrees of longitude
    (west,) = distances_km([fault], 35.1, 137.5 - five_km)
    (east,) = distances_km([fault], 35.1, 137.5 + five_km)
    assert (west, east) == pytest.approx((5 * 0.5 + 2 * math.sqrt(0.75), math.hypot(5, 2)), rel=0.005)


@pytest.mark.parametrize(
    ("changed", "lost", "message"),
    [
        ({"P-Y2025-PRM-SHP_TYPE2_PLE_AXXXX.csv": CLOUDS.rsplit("\n", 2)[0]}, "架空トラフ", "not as many as it says"),
        ({"P-Y2025-PRM-SHP_TYPE2_PLE_AXXXX.csv": CLOUDS.split("AXX20")[0]}, "架空トラフ", "number of sources"),
        ({"P-Y2025-PRM-SHP_TYPE1_LND_A98F.csv": PLANES.replace("40.0", "4o.0")}, "架空一断層", "line 4"),
        (
            {"P-Y2025-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY.replace("3.00E-03, 5.00E-03", "-,-")},
            "架空一・二断層（同時）",
            "no probability",
        ),
        (
            {"P-Y2025-PRM-SHP_TYPE3_PSE_BXXXX.csv": "PSE_BXXXX, 1, 2, 1\n1,-6.8,0.5,1\n"},
            None,
            "PSE_BXXXX are of a type",
        ),
    ],
)
def test_a_damaged_jshis_source_is_named_and_the_rest_are_kept(changed, lost, message):
    sources, problems = read(JSHIS | changed)
    assert sources.keys() == read(JSHIS)[0].keys() - {lost}
    assert any(line.startswith("error") and message in line for line in problems)


def test_a_grid_needs_its_upper_magnitude():
    sources, problems = read(JSHIS, upper_magnitude=None)
    assert "LND_CXXX_CRUST" not in sources
    assert any("no upper magnitude" in line for line in problems)


def test_the_newest_year_is_taken_and_a_false_zero_is_not():
    older = {"P-Y2017-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY.replace("2.00E-01", "1.00E-02")}
    sources, _ = read(older | JSHIS)
    assert sources["架空一断層"].occurrence.probability(30) == pytest.approx(0.2)

    zeroed = {"P-Y2025-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY.replace("2.00E-01, 3.00E-01", "0.00, 0.00")}
    sources, _ = read(JSHIS | zeroed)
    assert sources["架空一断層"].occurrence.probability(30) == pytest.approx(0.14224, rel=1e-3)
