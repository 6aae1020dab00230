"""Tiles and files, as another program reads them."""

import csv
import io
import math
import zipfile

import pyogrio
import pyogrio.raw
import pytest
import shapely
from PIL import Image

from tests.support import workflow
from tests.support.command import ekijoka
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db
DENSE = [(f"dense {n}", 35.01, 136.996 + n / 1000, 40, 20) for n in range(9)]
BORINGS = table_csv(("loose", 35.0, 137.0, 2, 20), *DENSE, ("short", 35.02, 137.0, 2, 10))
CITY = shapely.box(136.99, 34.99, 137.01, 35.03)
RED, BLUE, GREY, WHITE = (255, 75, 0, 255), (191, 228, 255, 255), (232, 232, 232, 255), (255, 255, 255, 255)


@pytest.fixture
def layer(db):
    workflow.upload({"t.csv": BORINGS})
    workflow.city_layer("boundary", geojson(CITY))
    workflow.city_layer("landforms", geojson((CITY, {"地形": "旧河道"})))
    return workflow.publish().main_layer


def colours_around(client, lat, lon, zoom, reach, kind="risk"):
    """By the slippy map's own formula."""
    x = (lon + 180) / 360 * 2**zoom
    y = (1 - math.log(math.tan(math.radians(lat)) + 1 / math.cos(math.radians(lat))) / math.pi) / 2 * 2**zoom
    image = Image.open(io.BytesIO(client.get(f"/tiles/{kind}/{zoom}/{int(x)}/{int(y)}.png").content))
    assert image.size == (256, 256)
    column, row = int(x % 1 * 256), int(y % 1 * 256)
    near = range(-reach, reach + 1)
    return {image.getpixel((min(max(column + a, 0), 255), min(max(row + b, 0), 255))) for a in near for b in near}


def test_tiles_show_each_kind_of_ground_in_its_own_way(layer, stranger):
    assert colours_around(stranger, 35.0, 137.0, 13, 2) == {RED}
    assert colours_around(stranger, 35.01, 137.0, 13, 4) == {BLUE}
    assert colours_around(stranger, 35.02, 137.0, 13, 2) == {RED, WHITE}
    assert colours_around(stranger, 35.005, 137.0, 13, 4) == {GREY, (150, 150, 150, 255)}
    assert colours_around(stranger, 35.0, 137.02, 13, 4) == {(0, 0, 0, 0)}
    assert colours_around(stranger, 35.0, 137.0, 13, 4, "tendency") == {(152, 66, 172, 255)}


@pytest.mark.parametrize("zoom", range(8, 13))
def test_from_afar_c_does_not_drop_out(layer, stranger, zoom):
    assert RED in colours_around(stranger, 35.0, 137.0, zoom, 1)


def test_the_standing_address_follows_the_published_edition(layer, stranger):
    address = "/tiles/risk/10/901/405.png"
    first = stranger.get(address)
    assert first["Access-Control-Allow-Origin"] == "*"
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 304
    draft = workflow.generate().main_layer
    for hidden in (f"/tiles/{draft.key}/risk/10/901/405.png", f"/data/{draft.key}/mesh.csv", "/tiles/risk/1/2/0.png"):
        assert stranger.get(hidden).status_code == 404
    workflow.publish()
    assert stranger.get(address, headers={"If-None-Match": first["ETag"]}).status_code == 200


def opened(path, name):
    about, _, shapes, values = pyogrio.raw.read(path, layer=name)
    return about, shapely.from_wkb(shapes), dict(zip(about["fields"], map(list, values), strict=True))


@pytest.mark.parametrize("name", ["map.gpkg", "zones.geojson", "shapefile.zip"])
def test_gdal_opens_each_file(layer, stranger, tmp_path, name):
    (tmp_path / name).write_bytes(stranger.get(f"/data/{layer.key}/{name}").content)
    about, shapes, columns = opened(tmp_path / name, "zones")
    assert about["crs"] == ("EPSG:4326" if "json" in name else "EPSG:6668")
    held = [shapely.contains_xy(shapes, 137.0, lat).tolist().index(True) for lat in (35.01, 35.0, 35.02)]
    assert [(columns["level"][row], columns["basis"][row]) for row in held] == [("A", 20), ("C", 20), ("C", 10)]
    _, deep, shallow = held
    assert columns["method"][deep] == "道示H1-PL法（道路橋示方書 H29）"
    assert columns["method"][shallow] == "道示H1-PL10法（道路橋示方書 H29）"
    assert columns["legend"][deep] == "C: 顕著な被害の可能性が高い"
    assert "PL10" in columns["legend"][shallow]
    assert str(columns["date"][0]).startswith("20")
    if "json" not in name:
        assert opened(tmp_path / name, "tendency")[2]["tendency"] == [1]
    if "zip" in name:
        assert "does not mean safe" in zipfile.ZipFile(tmp_path / name).read("legend.txt").decode()


def test_the_mesh_table_agrees_with_the_answer_for_each_cell(layer, stranger):
    cells = list(csv.DictReader(stranger.get(f"/data/{layer.key}/mesh.csv").content.decode("utf-8-sig").splitlines()))
    corner = next(cell for cell in cells if (cell["mesh_250m"], cell["cell"]) == ("5237400011", "0_0"))
    assert (corner["level"], corner["boreholes"], corner["nearest_m"]) == ("C", "1", "37")  # half of 46 m by 57 m
    for cell in cells[::9]:
        answer = stranger.get("/api/v1/risk/", {"lat": cell["lat"], "lon": cell["lon"]}).json()
        assert [str(answer[name]) for name in ("level", "basis", "p_c")] == [cell["level"], cell["basis"], cell["p_c"]]


def test_judge_writes_the_same_zones(layer, stranger, tmp_path):
    (tmp_path / "t.csv").write_bytes(BORINGS)
    (tmp_path / "city.geojson").write_bytes(geojson(CITY))
    (tmp_path / "map.gpkg").write_bytes(stranger.get(f"/data/{layer.key}/map.gpkg").content)
    assert ekijoka("judge", "t.csv", "--out", "out", "--boundary", "city.geojson", cwd=tmp_path).returncode == 0
    ours, theirs = (opened(tmp_path / name, "zones")[1] for name in ("out/results.gpkg", "map.gpkg"))
    assert shapely.equals(ours, theirs).all()


def test_an_edition_without_zones_still_gives_files_that_open(stranger, tmp_path):
    workflow.upload({"t.csv": BORINGS})
    workflow.city_layer("boundary", geojson(shapely.box(138, 36, 138.1, 36.1)))
    key = workflow.publish().main_layer.key
    for name in ("map.gpkg", "zones.geojson", "shapefile.zip", "mesh.csv"):
        (tmp_path / name).write_bytes(stranger.get(f"/data/{key}/{name}").content)
        assert pyogrio.read_info(tmp_path / name, 0)["features"] == 0
