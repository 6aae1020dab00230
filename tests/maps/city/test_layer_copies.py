import pytest
from shapely import box

from maps.city import gis_files
from tests.maps.city.test_features import SQUARE, write_layer
from tests.support.samples import geojson, zipped
from tests.support.shared_data import outside


def read_zip(files):
    return gis_files.read_tables("a.zip", zipped(files))


def test_one_layer_in_three_formats_counts_once(tmp_path):
    write_layer(tmp_path, "a.shp", "EPSG:6668", shape=SQUARE)
    files = write_layer(tmp_path, "a.gpkg", "EPSG:6668", shape=SQUARE)
    assert len(read_zip(files | {"GeoJSON/A.geojson": geojson((SQUARE, {"code": "01"}))})) == 1


def test_one_layer_in_two_encodings_counts_once_and_keeps_its_projection(tmp_path):
    files = write_layer(tmp_path, "a.shp", "EPSG:6674", "CP932")
    del files["地図/a.prj"]
    in_utf8 = write_layer(tmp_path, "a.shp", "EPSG:6674", "UTF-8")
    (table,) = read_zip(files | {f"新/{name}": content for name, content in in_utf8.items()})
    assert table.crs.to_epsg() == 6674


@pytest.mark.parametrize(
    ("name", "feature"),
    [("2020/a.geojson", (SQUARE, {"人口": 90})), ("2015/a.json", (box(136.2, 36.0, 136.3, 36.2), {"人口": 100}))],
)
def test_layers_with_other_attributes_or_other_shapes_both_stay(name, feature):
    assert len(read_zip({"2015/a.geojson": geojson((SQUARE, {"人口": 100})), name: geojson(feature)})) == 2


def test_a_zip_like_the_national_boundary_download():
    (table,) = gis_files.read_tables("N03.zip", outside("cases/inputs/N03-like.zip").read_bytes())
    assert len(table.shapes) == 1
