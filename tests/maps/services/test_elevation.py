"""The city's elevation, from the staff's page to an edition."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import box

from boreholes.models import Change, Doubt
from ekijoka.archives import make_zip
from maps.models import ElevationLayer, ElevationPiece
from maps.services import edition_diff, elevation_job, elevation_layers
from maps.services.study_areas import load_study_area
from maps.zoning import mesh
from tests.support import workflow
from tests.support.elevation import MESH_HEIGHT, MESH_WIDTH, METADATA, dem_png, finish, level_dem, load_elevation
from tests.support.samples import geojson
from tests.support.tile_server import NO_WAITING, serve_tiles

CITY = box(137, 35, 137 + 2 * MESH_WIDTH, 35 + MESH_HEIGHT)  # two files' worth
LOAD = "/staff/city/elevation/load/"
BORINGS = b"""name,lat,lon,elevation_m,water_m,bottom_m,soil,depth_m,n
fits,35.004,137.004,3.4,1,20,sand,2,4
sunk,35.004,137.020,0,1,20,sand,2,5
"""


@pytest.fixture
def city(db):
    workflow.city_layer("boundary", geojson(CITY))


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setattr(elevation_job, "PACING", NO_WAITING)
    with serve_tiles(lambda layer, tile: dem_png(np.full((256, 256), 7.25))) as running:
        settings.ELEVATION_TILE_URL = running.url("{layer}")
        yield running


def load(client, files=None, **fields):
    """Post the form, let the job run, and return the page that it leads to."""
    uploaded = [SimpleUploadedFile(name, content) for name, content in (files or {}).items()]
    url = client.post(LOAD, {"files": uploaded, **fields}).url
    assert 'id="progress"' in client.get(url).text
    finish(ElevationLayer.objects.first())
    assert not ElevationPiece.objects.exists()
    return " ".join(client.get(url).text.split())


def west_and_east(elevation):
    return elevation.at(mesh.key_at(np.array([35.004, 35.004]), np.array([137.004, 137.020]))).tolist()


def test_staff_load_add_to_replace_and_remove_the_elevation(city, staff):
    inner = {"west.xml": level_dem(3), "<b>.xml": level_dem(9, west=137 + MESH_WIDTH)[:3000], "m.xml": METADATA}
    page = load(staff, {"PackDLMap.zip": make_zip({"inner.zip": make_zip(inner)})})
    assert "Read: 1. Left out for an error: 1. Metadata and the like: 1." in page
    assert "PackDLMap.zip/inner.zip/&lt;b&gt;.xml" in page
    assert "covers only 50 % of the city" in page
    assert "covers only 50 % of the city" in staff.get("/staff/city/").text
    assert "Geospatial Information Authority" in page

    page = load(staff, {"e-DEM10B.xml": level_dem(12, west=137 + MESH_WIDTH), "w-DEM10B.xml": level_dem(5)}, add="on")
    assert "100 % of the city" in page
    assert "covers only" not in page
    assert west_and_east(elevation_layers.in_use().elevation) == [3, 12]

    assert "next to none of the city" in load(staff, {"elsewhere.xml": level_dem(1, south=36)})
    assert np.isnan(west_and_east(elevation_layers.in_use().elevation)).all()

    staff.post("/staff/city/elevation/retire/")
    assert elevation_layers.in_use() is None
    assert Change.objects.filter(action__en="Elevation changed", by__username="staff").count() == 4


def test_files_without_heights_leave_the_elevation_in_use(staff):
    before = load_elevation({"west.xml": level_dem(3)})
    for files, cause in [
        ({"city.geojson": geojson(CITY)}, "neither an XML file"),
        ({"m.xml": METADATA}, "holds no file"),
        ({"sea.xml": level_dem(np.nan)}, "Not one height"),
    ]:
        page = load(staff, files)
        assert "No elevation was loaded" in page
        assert cause in page
    assert "No file was chosen" in staff.post(LOAD, follow=True).text
    assert elevation_layers.in_use() == before


def test_an_edition_keeps_its_elevation_and_collars_are_checked_against_the_one_in_use(city, staff):
    def doubted():
        return list(Doubt.objects.filter(concern="off_terrain").values_list("borehole__name", flat=True))

    load_elevation({"west.xml": level_dem(3), "east.xml": level_dem(12, west=137 + MESH_WIDTH)})
    workflow.upload({"borings.csv": BORINGS})
    assert doubted() == ["sunk"]
    assert "0 m, is far from the terrain there (about 12 m)" in staff.get("/staff/review/?concern=off_terrain").text

    edition = workflow.generate()
    assert edition_diff.list_changes_since(edition) == []
    load_elevation({"west.xml": level_dem(20)})
    assert doubted() == ["fits"]
    edition.refresh_from_db()
    assert west_and_east(load_study_area(edition).elevation) == [3, 12]
    page = staff.get(f"/staff/editions/{edition.pk}/").text
    assert "The elevation has changed." in page
    assert "100 % of the city" in page

    elevation_layers.retire(None)
    assert doubted() == []


def test_staff_fetch_the_tiles_of_the_city_and_its_margin(city, staff, server):
    assert elevation_layers.start_fetching(None) == elevation_layers.start_fetching(None)
    assert "100 % of the city" in load(staff, fetch="")
    elevation = elevation_layers.in_use().elevation
    assert west_and_east(elevation) == [7.25, 7.25]
    assert elevation.at(mesh.key_at(np.array([35 - 0.0089]), np.array([137.01]))) == 7.25  # 990 m outside
    assert len(server.requests) == len(set(server.requests))


def test_a_fetch_that_fails_stops_and_leaves_the_elevation_in_use(city, staff, server):
    before = load_elevation({"west.xml": level_dem(3)})
    good_answer = server.answer
    server.answer = lambda layer, tile: good_answer(layer, tile) if len(server.requests) == 1 else 503
    assert "HTTP 503" in load(staff, fetch="")
    assert len(server.requests) == 1 + 4

    server.answer = lambda layer, tile: None
    assert "Not one height" in load(staff, fetch="")
    assert "The last attempt to load elevation failed" in staff.get("/staff/city/").text
    assert elevation_layers.in_use() == before


def test_fetching_needs_a_boundary_and_can_be_turned_off(staff, server, settings):
    page = staff.post(LOAD, {"fetch": ""}, follow=True).text
    assert "upload the boundary first" in page
    assert 'name="fetch"' in page
    settings.ELEVATION_TILE_URL = ""
    page = staff.post(LOAD, {"fetch": ""}, follow=True).text
    assert "turned off" in page
    assert 'name="fetch"' not in page
    assert not ElevationLayer.objects.exists()
