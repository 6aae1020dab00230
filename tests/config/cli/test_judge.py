import csv
import sqlite3
import sys

import pyogrio
import pytest
from playwright.sync_api import expect

from tests.support.browser import wait_for_colour
from tests.support.command import ekijoka, run_in_process
from tests.support.samples import boring_xml, table_csv, zipped

HOSTILE = "=1+1</script><img src=x onerror=alert(1)>{{ 6*7 }}${x}"


def rows(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("judge")
    (folder / "d.zip").write_bytes(zipped({"a/1.xml": boring_xml(), "a/2.xml": boring_xml(), "a/3.xml": b"<x"}))
    (folder / "t.csv").write_bytes(table_csv((HOSTILE, 34.51, 137.5, 30, 10), ("short", 34.52, 137.5, 30, 3)))
    return run_in_process("judge", "d.zip", "t.csv", "--out", "out", cwd=folder), folder / "out"


def test_it_shows_progress_and_ends_with_counts(judged):
    run, _ = judged
    assert run.returncode == 1
    assert "Judging boreholes" in run.stderr
    assert "d.zip/a/3.xml" in run.stderr
    counts = [line.split()[:3] for line in run.stdout.splitlines()[-8:-2]]
    assert counts == [["A", "1", "(1"], ["B1", "0"], ["B2", "0"], ["B3", "0"], ["C", "1"], ["no", "rank", "1"]]


def test_the_tables(judged):
    _, out = judged
    deep, shallow, short = rows(out / "summary.csv")
    assert list(deep)[:13] == "source name lat lon water_m water_assumed basis h1_m pl20 pl10 dcy_cm rank notes".split()
    assert list(deep.values())[:8] == ["d.zip/a/1.xml", "B-1", "34.500000", "137.500000", "1.000", "0", "20", "1.000"]
    assert [shallow[name] for name in ("name", "basis", "pl20", "pl10")] == [f"'{HOSTILE}", "10", "", "0.000"]
    assert (short["rank"], "no rank" in short["notes"]) == ("", True)
    problems = [(row["source"], row["severity"]) for row in rows(out / "problems.csv")]
    assert problems == [("d.zip/a/3.xml", "error"), ("d.zip/a/2.xml", "repeat")]

    slices = [row for row in rows(out / "slices.csv") if row["name"] == "B-1"]
    named = "source name top_m bottom_m depth_m soil n fc ip target sigma_v sigma_v_eff na resistance load fl"
    assert list(slices[0])[:16] == named.split()
    assert (slices[0]["target"], slices[0]["fl"], slices[0]["not_judged"]) == ("1", "", "dry")
    wet = [(float(row["top_m"]), float(row["bottom_m"]), float(row["fl"])) for row in slices[1:]]
    by_hand = sum((1 - fl) * (10 * (b - a) - (b * b - a * a) / 4) for a, b, fl in wet if fl <= 1)
    assert float(deep["pl20"]) == pytest.approx(by_hand, abs=0.002)


def test_the_geopackage(judged):
    database = sqlite3.connect(judged[1] / "results.gpkg")
    assert database.execute("SELECT srs_id FROM gpkg_contents WHERE table_name = 'boreholes'").fetchall() == [(6668,)]
    assert database.execute("SELECT name, basis, rank, pl20 IS NULL FROM boreholes").fetchall() == [
        ("B-1", 20, "C", 0), (HOSTILE, 10, "A", 1), ("short", None, None, 1),
    ]  # fmt: skip
    assert database.execute("SELECT DISTINCT basis FROM zones").fetchall() == [(20,), (10,)]
    assert [name for name, _ in pyogrio.list_layers(judged[1] / "results.gpkg")] == ["boreholes", "zones"]


def test_the_map_opens_without_a_server_and_names_stay_text(judged, page):
    page.goto((judged[1] / "map.html").as_uri())
    expect(page.locator("path[fill='url(#zone-C-20-near)']")).to_be_visible()
    expect(page.locator("path[fill='url(#zone-C-20-far)']")).to_be_visible()
    expect(page.locator("path[fill='url(#zone-B-10-near)']")).to_be_visible()
    for box in ("#key-20", "#key-10"):
        expect(page.locator(f"{box} .symbol")).to_have_count(5)
    wait_for_colour(page, (195, 0, 20))  # the mark of rank C, at the first view
    page.evaluate("void map_frame.setView(JSON.parse(points.textContent)[1].slice(0, 2), 15, { animate: false })")
    wait_for_colour(page, (204, 232, 255))
    page.locator("#map_frame").click()
    assert page.inner_text(".leaflet-popup-content strong") == HOSTILE
    assert "JRA H1-PL10 method" in page.inner_text(".panel")


def test_scenario_flags_language_and_a_second_run_within_the_input(tmp_path):
    (tmp_path / "b.xml").write_bytes(boring_xml())
    for _ in range(2):
        flags = "--method aij2019-dcy --pga 350 --magnitude 7 --design-water 3.5 --lang ja".split()
        run = run_in_process("judge", tmp_path, "--out", tmp_path / "out", *flags)
        assert run.returncode == 0
    assert "地表面最大加速度 350 gal、M7、地下水位を GL-3.5 m と仮定" in run.stdout
    (row,) = rows(tmp_path / "out" / "summary.csv")
    assert (row["h1_m"], row["rank"], float(row["dcy_cm"]) > 5) == ("3.500", "B2", True)
    assert "顕著な被害の可能性が高い" in (tmp_path / "out" / "map.html").read_text()


@pytest.mark.parametrize("arguments", [["missing.csv"], ["b.xml", "--pga", "-5"], ["b.xml", "--out", "b.xml/x"]])
def test_exit_status_2_without_a_traceback(tmp_path, arguments):
    (tmp_path / "b.xml").write_bytes(boring_xml())
    run = run_in_process("judge", "--out", "out", *arguments, cwd=tmp_path)
    assert run.returncode == 2
    assert "Traceback" not in run.stderr


def test_it_needs_neither_a_database_nor_the_systems_gdal(tmp_path):
    (tmp_path / "b.xml").write_bytes(boring_xml())
    blocked = "import sys; sys.modules.update(dict.fromkeys(['psycopg', 'django.contrib.gis', 'celery', 'redis']))"
    program = [sys.executable, "-c", f"{blocked}; from config.cli import main; main()"]
    run = ekijoka("judge", "b.xml", "--out", "out", cwd=tmp_path, program=program)
    assert run.returncode == 0, run.stderr


SAND = "name,lat,lon,water_m,bottom_m,soil,depth_m,n\nB,35.001,137.001,1,5,砂,3,5\n,,,,9,粘土,7,1\n,,,,12,砂岩,,\n"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (
            "--kh 0.1 --soft-clay",
            {"kh": "0.10000", "h1_m": "5.000", "rank_soft_clay": "A", "critical_pga_gal": "159.000"},
        ),
        (
            "--method jra1996-pl --design-level level2 --regional-factor 0.8 --water-change 1.5",
            {"kh": "0.28000", "h1_m": "2.500"},
        ),
        ("--pga-mesh mesh.csv --design-water 6 --no-screening --motion type2", {"kh": "1.00000", "h1_m": "6.000"}),
        (
            "--method aij2019-pl --pga 490 --magnitude 6 --cs 100 --soil-defaults jra",
            {"pl20": "19.597"},
        ),  # R 0.1544, L 0.3644
    ],
)
def test_the_scenario_flags(tmp_path, flags, expected):
    (tmp_path / "t.csv").write_text(SAND)
    (tmp_path / "mesh.csv").write_text("mesh,pga\n52374000,980\n")
    run = run_in_process("judge", "t.csv", "--out", ".", *flags.split(), cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    (row,) = rows(tmp_path / "summary.csv")
    assert {name: row[name] for name in expected} == expected


def test_sheets_are_written_and_not_read_back(tmp_path):
    (tmp_path / "t.csv").write_text(SAND)
    for formats in (["pdf", "xlsx"], ["xlsx"]):
        run = run_in_process("judge", ".", "--out", ".", *(f"--sheets={each}" for each in formats), cwd=tmp_path)
        assert run.returncode == 0, run.stderr
        assert sorted(path.name for path in tmp_path.glob("sheets-*")) == [
            f"sheets-00001-00001.{each}" for each in formats
        ]
    assert run_in_process("judge", "t.csv", "--out", ".", "--kh=0.2", "--pga=200", cwd=tmp_path).returncode == 2
