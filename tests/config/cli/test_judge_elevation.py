"""`ekijoka judge --elevation`."""

import csv

from config.cli import judge_run
from ekijoka.archives import make_zip
from tests.support.command import run_in_process
from tests.support.elevation import MESH_WIDTH, level_dem

BORINGS = """name,lat,lon,elevation_m,water_m,bottom_m,soil,depth_m,n
fits,35.004,137.004,3.4,1,20,sand,2,4
sunk,35.004,137.020,0,1,20,sand,2,5
beyond,35.004,137.030,8,1,20,sand,2,6
"""


def test_judge_zones_with_the_elevation_and_reports_its_files_and_odd_collars(tmp_path, monkeypatch):
    areas = []
    build_risk_map = judge_run.build_risk_map

    def note_area(boreholes, method, range_m, area, **options):
        areas.append(area)
        return build_risk_map(boreholes, method, range_m, area, **options)

    monkeypatch.setattr(judge_run, "build_risk_map", note_area)
    (tmp_path / "t.csv").write_text(BORINGS)
    (tmp_path / "dem.zip").write_bytes(make_zip({"west.xml": level_dem(3), "cut.xml": level_dem(3)[:3000]}))
    (tmp_path / "east.xml").write_bytes(level_dem(12, west=137 + MESH_WIDTH))

    options = ["--out", "out", "--elevation", "dem.zip", "--elevation", "east.xml"]
    assert run_in_process("judge", "t.csv", *options, cwd=tmp_path).returncode == 1
    assert sorted(areas[0].elevation.height_m) == [3] * 400 + [12] * 400
    with (tmp_path / "out/problems.csv").open(encoding="utf-8-sig") as stream:
        rows = [" | ".join(row) for row in csv.reader(stream)]
    assert any("dem.zip/cut.xml" in row and "error" in row and "cut off" in row for row in rows)
    (off_terrain,) = [row for row in rows if "far from the terrain" in row]
    assert "row 3" in off_terrain
    assert any("no height at 1 of the 3 boreholes" in row for row in rows)
