"""The zones that `ekijoka judge` writes, beside those of an edition."""

import pytest
import shapely

from tests.maps.samples import STRIP_BORINGS, STRIP_CITY, publish_strip_city, read_gis_layer
from tests.support.command import run_in_process
from tests.support.samples import geojson

pytestmark = pytest.mark.django_db


@pytest.fixture
def layer(db):
    return publish_strip_city()


def test_judge_writes_the_same_zones(layer, stranger, tmp_path):
    (tmp_path / "t.csv").write_bytes(STRIP_BORINGS)
    (tmp_path / "city.geojson").write_bytes(geojson(STRIP_CITY))
    (tmp_path / "map.gpkg").write_bytes(stranger.get(f"/data/{layer.key}/map.gpkg").content)
    (tmp_path / "landforms.geojson").write_bytes(geojson((STRIP_CITY, {"地形": "旧河道"})))
    layers = ["--boundary", "city.geojson", "--landforms", "landforms.geojson"]
    assert run_in_process("judge", "t.csv", "--out", "out", *layers, cwd=tmp_path).returncode == 0
    ours, theirs = (read_gis_layer(tmp_path / name, "zones")[1] for name in ("out/results.gpkg", "map.gpkg"))
    assert shapely.equals(ours, theirs).all()
