"""Our table, and invented files in J-SHIS's form."""

import math

import pytest

from evaluation.hazard.jshis import Limits
from evaluation.hazard.reading import distances_km, read_sources
from evaluation.hazard.ruptures import Ruptures
from tests.support.samples import workbook, zipped

ACTIVITY = """#,,,,,,,
# EPOCH = 2025-01-01,,,,,,,
# CODE,PROC,AVRACT,NEWACT,ALPHA,P_T30,P_T50,NAME
F1, BPT, 1000, 1200, 0.24, 2.00E-01, 3.00E-01,架空一断層
F2, POI, 4000, -, 0, 7.47E-03, 1.24E-02,架空二断層
F3, SIM, -, -, 0, 3.00E-03, 5.00E-03,架空一・二断層（同時）
F4, POI, 9000, -, 0, -, -,形のない断層
AXXXX, BPT, 100, 80, 0.2, -, -,架空トラフ
"""
PLANES = """#
LND_A98F,   4
F1,-7.0,   1,架空一断層
   1,137.003, 34.997,137.000, 35.000,  2.0, 40.0, 18.0,  0.0, 90.0
F2, 7.0,   2,架空二断層
   1,137.503, 34.997,137.500, 35.000,  2.0, 20.0, 10.0,  0.0,150.0
   2,137.503, 34.997,137.500, 35.000,  2.0, 10.0, 10.0,180.0, 90.0
F3,-7.4,   1,架空一・二断層（同時）
   1,137.003, 34.997,137.000, 35.000,  2.0, 80.0, 18.0,  0.0, 90.0
F5,-6.5,   1,確率のない断層
   1,137.003, 34.997,137.000, 35.000,  2.0, 20.0, 18.0,  0.0, 90.0
"""
CLOUDS = """#
PLE_AXXXX,   2
AXX10,-8.8, 20.0,   2,架空トラフ（全域）
   1,137.003, 33.997,137.000, 34.000, 10.0
   2,137.003, 34.497,137.000, 34.500, 30.0
AXX20,-8.2, 15.0,   1,架空トラフ（南）
   1,137.003, 33.997,137.000, 34.000, 10.0
"""
GRID = """#
# MNO, JLG, JLA, WLG, WLA, FRQ, BVL, MMN, ANO, DEP, STR, DIP
     1,137.003, 34.997,137.000, 35.000,1.0e-03,  0.900, 5.0,  1, 10.0,  0.0, 90.0
     2,137.103, 34.997,137.100, 35.000,3.0e-03,  0.900, 5.0,  1, 10.0,  0.0, 90.0
"""
JSHIS = {
    "P-Y2025-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY,
    "P-Y2025-PRM-SHP_TYPE1_LND_A98F.csv": PLANES,
    "P-Y2025-PRM-SHP_TYPE2_PLE_AXXXX.csv": CLOUDS,
    "P-Y2025-PRM-ACT_LND_CXXX_CRUST_CV_SM.csv": GRID,
}
HEAD = "name,kind,mw,lat,lon,depth_km,annual_rate,mean_interval_yr,elapsed_yr,alpha,length_km,group\n"


def read(files, most=7.3, encoding="cp932"):
    given = [(name, text.encode(encoding) if isinstance(text, str) else text) for name, text in files.items()]
    sources, problems = read_sources(given, Limits(most))
    return {source.name: source for source in sources}, [f"{each.severity}: {each.line.en}" for each in problems]


@pytest.mark.parametrize(
    "files", [JSHIS, {"all.zip": zipped({f"PRM/{name}": text.encode() for name, text in JSHIS.items()})}]
)
def test_jshis_files_are_joined_and_what_cannot_be_used_is_named(files):
    sources, told = read(files)
    assert list(sources) == ["架空一断層", "架空二断層", "架空一・二断層（同時）", "架空トラフ", "LND_CXXX_CRUST"]
    assert "PLE_AXXXX is taken as interface" in (told := sorted(told)).pop()
    assert [(line.split(":")[0], line.split('"')[1]) for line in told] == [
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
    fault = read(JSHIS)[0]["架空二断層"]
    west, east = (distances_km([fault], 35.1, 137.5 + side * 5 / 90.97)[0] for side in (-1, 1))
    assert (west, east) == pytest.approx((5 * 0.5 + 2 * math.sqrt(0.75), math.hypot(5, 2)), rel=0.005)


def test_the_same_sources_twice_are_counted_once():
    doubled = {
        "P-Y2025-PRM-ACT_MAX_LND_A98F.csv": ACTIVITY.replace("2.00E-01", "2.50E-01"),
        "P-Y2020-PRM-ACT_LND_CXXX_CRUST_CV_SM.csv": GRID.replace("1.0e-03", "1.1e-03"),
        "copy.csv": GRID,
    }
    sources, problems = read_sources([(name, text.encode()) for name, text in (JSHIS | doubled).items()], Limits(7))
    assert (len(sources), sources[0].occurrence.probability(30)) == (5, pytest.approx(0.2))
    assert {each.source for each in problems if "Not read" in each.message.en} == doubled.keys()


@pytest.mark.parametrize(
    ("changed", "lost", "told"),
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
def test_a_damaged_jshis_source_is_named_and_the_rest_are_kept(changed, lost, told):
    sources, problems = read(JSHIS | changed)
    assert sources.keys() == read(JSHIS)[0].keys() - {lost}
    assert any(line.startswith("error") and told in line for line in problems)


def test_a_grid_needs_its_upper_magnitude():
    sources, problems = read(JSHIS, most=None)
    assert "LND_CXXX_CRUST" not in sources
    assert any("no upper magnitude" in line for line in problems)


def test_the_table_in_japanese_and_as_a_workbook():
    rows = [
        ["名称", "種類", "Mw", "緯度", "経度", "深さ (m)", "年発生頻度", "備考"],
        ["点", "プレート内", "７．０", 35, 137, 40_000, 1e-3, "x"],
    ]
    sources, told = read({"s.xlsx": workbook({"震源": rows})})
    assert (sources["点"].kind, sources["点"].patterns[0].patches[0].depth_km) == ("intraslab", 40)
    assert told == ["warning: s.xlsx: These columns were not read: 備考"]


@pytest.mark.parametrize(
    ("row", "told"),
    [
        ("x,inland?,7,35,137,10,0.001", "row 3, kind"),
        ("x,crustal,-7,35,137,10,0.001", "row 3, mw"),
        ("x,crustal,7,137,35,10,0.001", "row 3, lat"),
        ("x,crustal,7,35,13.7,10,0.001", "row 3, lon"),
        ("x,crustal,7,35,137,500,0.001", "row 3, depth_km"),
        ("x,crustal,7,35,137,10,0.00", "row 3, annual_rate"),
        ("x,crustal,7,35,137,10", "either annual_rate"),
        ("x,crustal,7,35,137,10,0.001,1000,500,0.24", "either annual_rate"),
        ("x,crustal,7,35,137,10,,1000", "elapsed_yr"),
        ("x,crustal,7,35,137,10,0.001,,,,30", "width_km"),
        ("a,crustal,7,35,137,10,0.001,,,,,x\nb,crustal,7,35,137,10,0.002,,,,,x", "share one kind and one occurrence"),
    ],
)
def test_a_row_that_cannot_be_used_is_named(row, told):
    sources, (problem,) = read({"s.csv": f"{HEAD}sound,crustal,7,35,137,10,0.001\n{row}\n"})
    assert list(sources) == ["sound"]
    assert told in problem
    assert 'The source "x" cannot be used' in problem


def test_the_newest_year_is_taken_and_a_false_zero_is_not():
    older = {"P-Y2017-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY.replace("2.00E-01", "1.00E-02")}
    assert read(older | JSHIS)[0]["架空一断層"].occurrence.probability(30) == pytest.approx(0.2)
    zeroed = {"P-Y2025-PRM-ACT_AVR_LND_A98F.csv": ACTIVITY.replace("2.00E-01, 3.00E-01", "0.00, 0.00")}
    assert read(JSHIS | zeroed)[0]["架空一断層"].occurrence.probability(30) == pytest.approx(0.14224, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "count", "told"),
    [
        ("mw,年発生頻度(%)\n@7,0.1", 0, "The units that are read"),
        ("マグニチュード(Mj),rate\n@7,0.1", 0, "The units that are read"),
        ("mw,rate,group,weight\n@7,0.1,G1,0.3\n@7.5,,Ｇ１,", 0, "every row of a group"),
        ("mw,rate\n@7,0.1\n@7,0.1", 1, "counts once"),
        ("mw,mean_interval,elapsed,alpha,group\n@7,90,70,0.2,g\n@8,90,70,0.2,", 2, "separate earthquakes: x, g"),
    ],
)
def test_what_would_miscount_is_told(table, count, told):
    text = "name,kind,lat,lon,depth_km," + table.replace("@", "x,crustal,35,137,10,")
    sources, (problem,) = read({"s.csv": text})
    assert (len(sources), told in problem) == (count, True)
