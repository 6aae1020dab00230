"""The files of `ekijoka judge --landforms` and `--history`."""

import click
import pytest
from shapely import Point, box

from config.cli import judge_run
from config.cli.judge_layers import read_history, read_landforms
from maps.zoning.study_area import LandformGroup
from tests.support.command import run_in_process
from tests.support.samples import geojson, table_csv, zipped

CITY = box(136.99, 34.99, 137.01, 35.01)
JSHIS = b"# CODE, JCODE, AVS, ARV\n5237400011, 14, 150.0, 2.3\n"  # its corner is 35° N, 137° E


def test_both_files_reach_the_zones(tmp_path, monkeypatch):
    (tmp_path / "t.csv").write_bytes(table_csv(("dense", 35.0, 137.0, 40, 20)))
    (tmp_path / "l.geojson").write_bytes(geojson((CITY, {"地形": "台地･段丘"}), (CITY, {"地形": "未知"})))
    (tmp_path / "h.csv").write_bytes("地震名,緯度,経度\n甲地震,35.001,137.002\n乙地震,,\n".encode("cp932"))
    areas = []
    write_maps = judge_run._write_maps

    def watch(judged, task, *others):
        areas.append(task.area)
        return write_maps(judged, task, *others)

    monkeypatch.setattr(judge_run, "_write_maps", watch)
    run = run_in_process("judge", "t.csv", "--landforms=l.geojson", "--history=h.csv", "--out=out", cwd=tmp_path)
    assert run.returncode == 0
    assert 'l.geojson: landforms that are not in the table of classes, and so are not used (1): "未知"' in run.stderr
    assert "h.csv: row 3: left out" in run.stderr
    assert [landform.group for landform in areas[0].landforms] == [None, LandformGroup.TERRACE]
    assert areas[0].liquefied == [Point(137.002, 35.001)]
    page = (tmp_path / "out" / "map.html").read_text(encoding="utf-8")
    assert "甲地震" in page.partition('id="legend-history"')[2]
    assert '"points": [[35.001, 137.002, ' in page


def test_j_shis_is_cut_to_the_boundary(tmp_path):
    (tmp_path / "Z.csv").write_bytes(JSHIS)
    (old_river,) = read_landforms(tmp_path / "Z.csv", CITY, "en")
    assert old_river.tendency == 1
    with pytest.raises(click.UsageError, match=r"Z.csv: .*--boundary"):
        read_landforms(tmp_path / "Z.csv", None, "en")


@pytest.mark.parametrize(
    ("read", "name", "content", "message"),
    [
        (read_landforms, "l.geojson", geojson((CITY, {"a": "山地"})), 'no column for "Landform".*jcode'),
        (read_landforms, "l.geojson", geojson((CITY, {"区分": 7})), 'None of its landforms is known: "7"'),
        (read_history, "h.geojson", geojson(Point(139, 36)), "None of its shapes touches the city"),
        (read_history, "h.csv", b"X,Y\n2000,3000\n", "row 2: It does not lie in Japan"),
        (read_history, "h.zip", zipped({"a.json": geojson(CITY), "b.csv": b"lat,lon\n35,137\n"}), "a.json, b.csv"),
        (
            read_history,
            "h.zip",
            zipped({"a.json": geojson(CITY), "b.json": geojson(Point(137, 35), Point(2, 48))}),
            "b.json, feature 2: It does not lie in Japan",
        ),
    ],
    ids=["column", "names", "elsewhere", "not degrees", "mixed", "part"],
)
def test_a_file_that_cannot_be_used_is_named(tmp_path, read, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(click.UsageError, match=f"{name}: .*{message}"):
        read(tmp_path / name, CITY, "en")
