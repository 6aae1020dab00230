"""What `ekijoka judge` writes of doubts, and of the checks across boreholes."""

import csv

from shapely import box

from tests.support.command import run_in_process
from tests.support.samples import geojson

TABLE = """name,lat,lon,water_m,bottom_m,soil,depth_m,n
deep,35.0,137,6,9,砂,7,3
,,,,14,砂岩,,
wet 1,35.0005,137,1,5,砂,3,4
,,,,9,砂岩,,
wet 2,35.001,137,1.2,5,砂,3,5
,,,,9,砂岩,,
at sea,35.05,137,1,5,砂,3,40
,,,,9,砂岩,,
"""


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_a_doubt_is_named_in_the_last_column_and_explained_among_the_problems(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE, encoding="utf-8")
    (tmp_path / "city.geojson").write_bytes(geojson(box(136.99, 34.99, 137.01, 35.01)))
    done = run_in_process("judge", "t.csv", "--out", "out", "--boundary", "city.geojson", "--lang", "en", cwd=tmp_path)
    assert done.returncode == 0

    summary = read_rows(tmp_path / "out/summary.csv")
    assert list(summary[0])[-1] == "doubts"
    assert [(row["name"], row["rank"]) for row in summary if row["doubts"] == "deep_water"] == [("deep", "A")]
    messages = {row["place"]: row["message"] for row in read_rows(tmp_path / "out/problems.csv")}
    assert "1.1 m, it would be rank C" in messages["row 2"]
    assert "outside the city" in messages["row 8"]
