"""A layer's files, as another program reads them."""

import csv
import zipfile

import pyogrio
import pyogrio.raw
import pytest
import shapely
from lxml import etree

from boreholes.models import Borehole
from tests.maps.samples import LOOSE, STRIP_BORINGS, publish_strip_city, read_gis_layer
from tests.support import workflow
from tests.support.samples import geojson, table_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def layer(db):
    return publish_strip_city()


@pytest.mark.parametrize("name", ["map.gpkg", "zones.geojson", "shapefile.zip"])
def test_gdal_opens_each_file(layer, stranger, tmp_path, name):
    (tmp_path / name).write_bytes(stranger.get(f"/data/{layer.key}/{name}").content)
    about, shapes, columns = read_gis_layer(tmp_path / name, "zones")
    assert about["crs"] == ("EPSG:4326" if "json" in name else "EPSG:6668")
    held = [shapely.contains_xy(shapes, 137.0, lat).tolist().index(True) for lat in (35.01, 35.0, 35.02)]
    assert [(columns["level"][row], columns["basis"][row]) for row in held] == [("A", 20), ("C", 20), ("C", 10)]
    _, deep, shallow = held
    far = shapely.contains_xy(shapes, 137.0, 34.996).tolist().index(True)  # 440 m south of the loose boring
    assert (columns["support"][deep], columns["support"][far]) == ("near", "far")
    assert columns["method"][deep] == "道示H1-PL法（道路橋示方書 H29）"
    assert columns["method"][shallow] == "道示H1-PL10法（道路橋示方書 H29）"
    assert columns["legend"][deep] == "C: 顕著な被害の可能性が高い"
    assert "PL10" in columns["legend"][shallow]
    assert str(columns["date"][0]).startswith("20")
    if "json" not in name:
        assert read_gis_layer(tmp_path / name, "tendency")[2]["tendency"] == [1]
    if "zip" in name:
        assert "does not mean safe" in zipfile.ZipFile(tmp_path / name).read("legend.txt").decode()


def test_the_qgis_style_has_a_symbol_for_each_zone_and_dots_far_support(layer, stranger, tmp_path):
    (tmp_path / "s.zip").write_bytes(stranger.get(f"/data/{layer.key}/shapefile.zip").content)
    style = etree.fromstring(zipfile.ZipFile(tmp_path / "s.zip").read("zones.qml"))
    assert style.find("renderer-v2").get("attr") == 'concat("symbol", "support")'
    brushes = {}
    for category in style.iter("category"):
        symbol = style.find(f".//symbol[@name='{category.get('symbol')}']")
        brushes[category.get("value")] = symbol.xpath(".//Option[@name='style']/@value")
    columns = read_gis_layer(tmp_path / "s.zip", "zones")[2]
    assert set(map(str.__add__, columns["symbol"], columns["support"])) <= set(brushes)
    assert (brushes["C20near"], brushes["C20far"]) == (["solid"], ["solid", "dense6"])


def test_the_mesh_table_withholds_the_chances_around_a_hidden_borehole(stranger):
    workflow.upload({"t.csv": table_csv(LOOSE, ("hidden", 35.006, 137.0, 2, 20))})  # 670 m apart
    Borehole.objects.filter(name="hidden").update(is_public=False)
    table = stranger.get(f"/data/{workflow.publish().main_layer.key}/mesh.csv").content.decode("utf-8-sig")
    assert table.splitlines()[0].endswith(",edition,support")
    cells = {(cell["lat"], cell["lon"]): cell for cell in csv.DictReader(table.splitlines())}
    found = [cells[lat, "137.000313"] for lat in ("35.000208", "34.995208", "35.006042")]
    assert [(cell["support"], bool(cell["p_c"])) for cell in found] == [("near", True), ("far", True), ("near", False)]


def test_the_mesh_table_agrees_with_the_answer_for_each_cell(layer, stranger):
    cells = list(csv.DictReader(stranger.get(f"/data/{layer.key}/mesh.csv").content.decode("utf-8-sig").splitlines()))
    corner = next(cell for cell in cells if (cell["mesh_250m"], cell["cell"]) == ("5237400011", "0_0"))
    assert (corner["level"], corner["boreholes"], corner["nearest_m"]) == ("C", "1", "37")  # half of 46 m by 57 m
    for cell in cells[::97]:
        answer = stranger.get("/api/v1/risk/", {"lat": cell["lat"], "lon": cell["lon"]}).json()
        assert [str(answer[name]) for name in ("level", "basis", "p_c")] == [cell["level"], cell["basis"], cell["p_c"]]


def test_an_edition_without_zones_still_gives_files_that_open(stranger, tmp_path):
    workflow.upload({"t.csv": STRIP_BORINGS})
    workflow.city_layer("boundary", geojson(shapely.box(138, 36, 138.1, 36.1)))
    key = workflow.publish().main_layer.key
    for name in ("map.gpkg", "zones.geojson", "shapefile.zip", "mesh.csv"):
        (tmp_path / name).write_bytes(stranger.get(f"/data/{key}/{name}").content)
        assert pyogrio.read_info(tmp_path / name, 0)["features"] == 0
