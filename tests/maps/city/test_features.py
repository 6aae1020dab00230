import numpy as np
import pyogrio.raw
import pytest
import shapely
from shapely import Point, box

from ekijoka.problems import InputError
from maps.city import gis_files
from maps.city.features import ReadOptions, read_features
from maps.city.layer_kinds import ColumnRole, LayerKind
from tests.support.samples import geojson, zipped

SQUARE = box(136.2, 36.0, 136.3, 36.1)
# By definition, plane zone VI has its origin at 36° N, 136° E.
FROM_ORIGIN = box(0, 0, 1000, 2000)
NAME = "髙木中央①丁目"  # with characters that CP932 has and Shift_JIS lacks


def write_layer(folder, name, crs, encoding=None, shape=FROM_ORIGIN, **options):
    values = [np.array([NAME], object), np.array([1234])]
    pyogrio.raw.write(
        folder / name,
        shapely.to_wkb([shape]),
        values,
        ["町名", "JINKO"],
        crs=crs,
        geometry_type="Polygon",
        encoding=encoding,
        **options,
    )
    return {f"地図/{path.name}": path.read_bytes() for path in folder.iterdir()}


def read(kind, name, content, **choice):
    table = gis_files.read_tables(name, content)[0]
    roles = list(kind.roles)
    if table.shapes is None:
        roles += [ColumnRole.NORTH, ColumnRole.EAST, ColumnRole.SHAPE]
    columns = {role: role.guess(table.columns) for role in roles}
    return read_features(table, kind, ReadOptions(columns, **choice))


def refusal_of(kind, name, content, **choice):
    with pytest.raises(InputError) as caught:
        read(kind, name, content, **choice)
    return caught.value.to_problem(name).one_line.en


def assert_from_origin(layer):
    (district,) = layer.features
    assert (district.name, district.population) == (NAME, 1234)
    # A degree is 90.16 km to the east there, and 110.96 km to the north.
    assert district.shape.bounds == pytest.approx((136, 36, 136 + 1 / 90.16, 36 + 2 / 110.96), abs=1e-5)


@pytest.mark.parametrize("encoding", ["CP932", "UTF-8"])
@pytest.mark.parametrize("cpg", [None, b"UTF-8", b"SJIS"])
def test_a_shapefile_whatever_it_says_of_its_encoding(tmp_path, encoding, cpg):
    files = write_layer(tmp_path, "a.shp", "EPSG:6674", encoding)
    if cpg:
        files["地図/a.cpg"] = cpg
    assert_from_origin(read(LayerKind.DISTRICTS, "a.zip", zipped(files)))


def test_a_shapefile_without_a_projection_needs_one_chosen(tmp_path):
    files = write_layer(tmp_path, "a.shp", "EPSG:6674", "CP932")
    del files["地図/a.prj"]
    assert "does not state" in refusal_of(LayerKind.DISTRICTS, "a.zip", zipped(files))
    assert "does not lie in Japan" in refusal_of(LayerKind.DISTRICTS, "a.zip", zipped(files), epsg=6668)
    assert_from_origin(read(LayerKind.DISTRICTS, "a.zip", zipped(files), epsg=6674))


@pytest.mark.parametrize("part", ["shp", "dbf"])
def test_a_shapefile_that_is_cut_off_or_lacks_a_part(tmp_path, part):
    files = write_layer(tmp_path, "a.shp", "EPSG:6674")
    path = f"地図/a.{part}"
    cut_off = files | {path: files[path][:-9]}
    assert "cut off" in refusal_of(LayerKind.DISTRICTS, "a.zip", zipped(cut_off))
    assert "into one zip" in refusal_of(LayerKind.DISTRICTS, f"a.{part}", files[path])
    del files["地図/a.shx"]
    assert "lacks its .shx" in refusal_of(LayerKind.DISTRICTS, "a.zip", zipped(files))


def test_a_geopackage_a_geojson_and_a_table_in_plane_coordinates(tmp_path):
    geopackage = write_layer(tmp_path, "a.gpkg", "EPSG:2448")["地図/a.gpkg"]
    assert_from_origin(read(LayerKind.DISTRICTS, "a.gpkg", geopackage))
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6674"}}
    assert_from_origin(
        read(LayerKind.DISTRICTS, "a.json", geojson((FROM_ORIGIN, {"名称": NAME, "人口": 1234}), crs=crs))
    )
    table = f'WKT,名称,人口\n"{FROM_ORIGIN.wkt}",{NAME},"1,234"\n'.encode("cp932")
    assert_from_origin(read(LayerKind.DISTRICTS, "a.csv", table, epsg=6674))


def test_x_is_north_and_the_tokyo_datum_is_shifted():
    (town,) = read(LayerKind.TOWNS, "t.csv", "名称,X,Y\n本町,2000,0\n".encode(), epsg=6674).features
    assert town.shape.coords[0] == pytest.approx((136, 36 + 2 / 110.96), abs=1e-5)
    # GSI's figures for Japan's datum origin, in either datum.
    table = f"名称,緯度,経度\n原点,{35 + 39 / 60 + 17.5148 / 3600},{139 + 44 / 60 + 40.5020 / 3600}\n"
    (town,) = read(LayerKind.TOWNS, "t.csv", table.encode(), epsg=4301).features
    assert town.shape.coords[0] == pytest.approx(
        (139 + 44 / 60 + 28.8759 / 3600, 35 + 39 / 60 + 29.1572 / 3600), abs=1e-5
    )


def test_a_boundary_is_taken_from_a_prefectures_file_and_mended():
    bow_tie = shapely.Polygon([(136.3, 36), (136.4, 36.1), (136.4, 36), (136.3, 36.1)])
    content = geojson((SQUARE, {"市": "甲市"}), (bow_tie, {"市": "甲市"}), (box(137, 36, 138, 37), {"市": "乙市"}))
    (boundary,) = read(LayerKind.BOUNDARY, "b.geojson", content, only=("市", "甲市")).features
    assert boundary.shape.area == pytest.approx(0.015)
    assert "No row has" in refusal_of(LayerKind.BOUNDARY, "b.geojson", content, only=("市", "丙市"))


def test_rows_without_a_position_are_named_and_withheld_counts_are_unknown():
    layer = read(
        LayerKind.DISTRICTS, "d.geojson", geojson((SQUARE, {"名称": "甲", "人口": "X"}), (None, {"名称": "乙"}))
    )
    assert [feature.population for feature in layer.features] == [None]
    assert [place.en for place in layer.left_out] == ["feature 2, 乙"]


@pytest.mark.parametrize(
    ("properties", "name"),
    [
        ({"JCODE": 14}, "旧河道"),
        ({"地形": "扇状地", "勾配(%)": 0.5}, "扇状地"),
        ({"地形": "14"}, "14"),
        ({"地形": "扇状地", "勾配": "1/100"}, "扇状地(急勾配)"),
        ({"地形": "谷底平野", "勾配": "0.9%"}, "谷底低地"),
        ({"地形": "谷底平野", "勾配": 0.02}, "谷底低地(急勾配)"),
    ],
)
def test_landforms(properties, name):
    assert read(LayerKind.LANDFORMS, "l.geojson", geojson((SQUARE, properties))).features[0].name == name


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        (LayerKind.DISTRICTS, geojson((SQUARE, {"人口": "約30"})), 'feature 1, 人口: "約30" is not a number'),
        (LayerKind.DISTRICTS, geojson((SQUARE, {"人口": -3})), "-3 is no count"),
        (LayerKind.DISTRICTS, geojson(SQUARE, Point(136, 36)), "feature 2: It is not an area"),
        (LayerKind.DISTRICTS, geojson(SQUARE).replace(b"Polygon", b"Polygone"), "feature 1: Its shape cannot be read"),
        (LayerKind.DISTRICTS, geojson(SQUARE)[:-9], "line 1, character"),
        (LayerKind.DISTRICTS, geojson(box(2, 48, 3, 49)), "does not lie in Japan"),
        (LayerKind.LANDFORMS, geojson((SQUARE, {"地形": "扇状地", "勾配": "急"})), "is not a slope"),
        (LayerKind.LANDFORMS, geojson((SQUARE, {"地形": "扇状地", "勾配": 0.5})), "is not a slope"),
        (LayerKind.TOWNS, "名称,緯度,経度\n甲,36,\n".encode(), "row 2, 経度: The value is blank"),
        (LayerKind.TOWNS, "名称,緯度,経度\n甲,乙,36,136\n".encode(), "row 2: It has more columns"),
        (LayerKind.BOUNDARY, b'{"a": 1}', "not GeoJSON"),
        (LayerKind.BOUNDARY, b"", "holds no shapes"),
        (LayerKind.BOUNDARY, b"<OGRVRTDataSource/>", "holds no shapes"),
        (LayerKind.BOUNDARY, b"PK\x03\x04", "zip is damaged"),
    ],
)
def test_what_is_refused(kind, content, message):
    assert message in refusal_of(kind, "file", content, epsg=6668)
