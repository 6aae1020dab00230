"""GSI's elevation files and tiles, from their bytes to the height of each cell."""

import itertools
import random

import numpy as np
import pytest
import shapely
from PIL import Image

from boreholes.logs.neighbours import Collar
from ekijoka import limits
from ekijoka.archives import make_zip
from ekijoka.problems import InputError
from maps.city.dem import heights, tiles
from maps.city.dem.collars import find_collars_off_terrain
from maps.city.dem.downloads import DemFile, read_paths
from maps.drawing.tile import Tile
from maps.drawing.tile_client import TileError
from maps.zoning import mesh
from tests.support.elevation import MESH_HEIGHT, MESH_WIDTH, METADATA, dem_png, dem_xml, level_dem, pixel_centres
from tests.support.tile_server import NO_WAITING, serve_tiles

NAME = "FG-GML-5237-40-00-DEM5A-20161001.xml"
ROUGH = np.random.default_rng(1).uniform(-3, 60, (40, 40)).round(2)
TILE = Tile(14, 14427, 6489)


def read(files):
    """The heights of the 20 by 20 cells north-east of 35° N 137° E, in rows from the north."""
    elevation = read_elevation(files)
    lat = 35 + (np.arange(19, -1, -1) + 0.5) * 1.5 / 3600
    lon = 137 + (np.arange(20) + 0.5) * 2.25 / 3600
    return elevation.at(mesh.key_at(lat[:, None], lon[None, :]))


def read_elevation(files):
    return heights.to_elevation(heights.combine(DemFile(*file).reduce() for file in files.items()))


def block_medians(points):
    side = len(points) // 20
    return np.median(points.reshape(20, side, 20, side), axis=(1, 3))


@pytest.mark.parametrize(
    "content",
    [
        dem_xml(ROUGH),
        dem_xml(ROUGH, encoding="Shift_JIS", datum="jgd2024").replace(b"\n", b"\r\n"),
        b"\xef\xbb\xbf" + dem_xml(ROUGH, datum="jgd2000").replace(b"\n", b"\n \n\t\t"),
        dem_xml(ROUGH).replace("\n地表面".encode(), " その他".encode()),
    ],
    ids=["utf-8", "shift-jis", "indented", "one-line"],
)
def test_a_cell_takes_the_median_of_its_points(content):
    assert read({NAME: content}) == pytest.approx(block_medians(ROUGH), abs=0.001)


def test_a_file_of_the_real_shape_fills_its_mesh_and_no_more():
    metres_north, metres_east = np.mgrid[149:-1:-1, 0:225] + 0.5
    files = {NAME: dem_xml(metres_north + metres_east * 2)}
    cells_north, cells_east = np.mgrid[19:-1:-1, 0:20] + 0.5
    assert read(files) == pytest.approx(cells_north * 7.5 + cells_east * 11.25 * 2, abs=1.1)  # half a point each way
    assert len(read_elevation(files)) == 400


def test_points_before_the_start_after_the_end_and_at_minus_9999_have_no_value():
    points = np.arange(400.0).reshape(20, 20)
    points[5, 7] = np.nan
    content = dem_xml(points, listed=slice(43, 390)).replace("地表面,200.00".encode(), "地表面,-9999.00".encode())
    points.flat[:43] = points.flat[390:] = points.flat[200] = np.nan
    np.testing.assert_array_equal(read({NAME: content}), points)


def test_a_cell_that_straddles_files_takes_the_median_of_them_all():
    points = np.random.default_rng(2).uniform(0, 60, (80, 80)).round(2)
    files = {}
    for (top, bottom), (left, right) in itertools.product([(0, 33), (33, 80)], [(0, 19), (19, 80)]):
        south, west = 35 + MESH_HEIGHT * (80 - bottom) / 80, 137 + MESH_WIDTH * left / 80
        size = (MESH_HEIGHT * (bottom - top) / 80, MESH_WIDTH * (right - left) / 80)
        files[f"{top}-{left}.xml"] = dem_xml(points[top:bottom, left:right], south, west, size)
    assert read(files) == pytest.approx(block_medians(points), abs=0.001)


def test_the_best_and_newest_product_wins_and_others_fill_its_gaps_in_any_order():
    def from_column(first, height_m):
        return np.where(np.arange(80) >= first, np.full((80, 1), height_m), np.nan)

    laser = from_column(70, 1.0)  # half of the cells of column 17
    laser[0, 0] = 1.0  # a sixteenth of one cell
    files = {
        "a.xml": dem_xml(laser, kind="1mメッシュ（標高）"),
        "b-DEM5A-new.xml": dem_xml(from_column(60, 2.0), date="2025-06-20"),
        "b-DEM5A-old.xml": dem_xml(from_column(48, 1.5)),
        "DEM5A/c-DEM5C.xml": dem_xml(from_column(20, 3.0), kind="5mメッシュ（数値地形）"),
        "d.xml": dem_xml(from_column(40, 4.0), kind="5mメッシュ（数値地形）"),
        "e-dem10b.xml": level_dem(5.0, kind="10mメッシュ（標高）", date="2026-01-01"),
    }
    expected = np.tile([5.0] * 5 + [3.0] * 5 + [4.0] * 2 + [1.5] * 3 + [2.0] * 2 + [1.0] * 3, (20, 1))
    for seed in range(4):
        shuffled = dict(random.Random(seed).sample(list(files.items()), len(files)))
        np.testing.assert_array_equal(read(shuffled), expected)
    assert read({"a.xml": files["a.xml"]})[0, 0] == 1.0


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("地表面,2.00", "地表面,2.O0", "line 19, tupleList", '"地表面,2.O0" is not'),
        ("地表面,2.00", "地表面,9999", "line 19, tupleList", "possible height"),
        ("地表面,2.00", "地表面,nan", "line 19, tupleList", "possible height"),
        ("地表面,2.00", "2.00", "line 19, tupleList", "with a comma"),
        ("地表面,2.00\n", "地表面,2.00,", "line 19, tupleList", "with a comma"),
        ("地表面,2.00\n", "地表面,2.00\n<!-- -->", "tupleList", "besides heights"),
        ("gml:tupleList", "gml:list", "tupleList", "missing"),
        (
            ">0 0</gml:startPoint",
            ">1 0</gml:startPoint",
            "tupleList",
            "has room for 399",
        ),
        (">0 0</gml:startPoint", ">20 0</gml:startPoint", "startPoint", "outside the grid"),
        (">0 0</gml:startPoint", ">-1 0</gml:startPoint", "startPoint", "whole numbers"),
        (">0 0</gml:low>", ">1 1</gml:low>", "GridEnvelope/low", "begin at 0 0"),
        (">19 19<", ">19<", "GridEnvelope/high", "two numbers"),
        (">19 19<", ">99999 99999<", "GridEnvelope/high", "over the limit"),
        (">19 19<", ">99 3<", "GridEnvelope/high", "farther apart"),
        ("35.000000000 137.000000000", "137.000000000 35.000000000", "Envelope", "latitude first"),
        ("35.000000000 137", "35.100000000 137", "Envelope", "south-west"),
        ("jgd2011", "td", "Envelope srsName", "fguuid:td.bl"),
        ("+x-y", "+x+y", "sequenceRule", "+x+y"),
        ("</DEM>", "</DEM><DEM/>", "DEM", "more than one"),
        ("</Dataset>\n", "", "line 424", "cut off"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place_and_cause(old, new, place, cause):
    content = dem_xml(np.arange(400.0).reshape(20, 20)).replace(old.encode(), new.encode())
    with pytest.raises(InputError) as raised:
        DemFile(NAME, content).reduce()
    assert raised.value.place.en == place
    assert cause in raised.value.message.en


def test_a_file_that_is_cut_off_anywhere_is_refused():
    content = level_dem(3.0, encoding="Shift_JIS")
    for length in [*range(1, 1200, 37), *range(len(content) - 400, len(content) - 2, 23)]:
        with pytest.raises(InputError):
            DemFile(NAME, content[:length]).reduce()


def test_a_download_is_read_through_its_zips_and_every_file_is_accounted_for(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DEM_BYTES", 50_000)
    inner = {
        NAME: level_dem(3.0),
        "east.xml": level_dem(4.0, west=137 + MESH_WIDTH),
        "cut.xml": level_dem(9.0)[:5000],
        "empty.xml": b"",
        "large.xml": dem_xml(np.ones((80, 80))),
        "buildings.xml": b"<Dataset><BldA/></Dataset>",
        "fmdid15-3101.xml": METADATA,
    }
    download = make_zip({"FG-GML-5237-40-DEM5A.zip": make_zip(inner), "broken.zip": b"PK", "readme.txt": b"notes"})
    (tmp_path / "PackDLMap.zip").write_bytes(download)
    (tmp_path / "more.7z").write_bytes(b"7z")

    table, problems = read_paths([tmp_path])
    assert sorted(table["height_m"]) == [3.0] * 400 + [4.0] * 400
    causes = {problem.source.rpartition("/")[2]: problem.message.en for problem in problems}
    expected = {
        "cut.xml": "cut off",
        "empty.xml": "empty",
        "large.xml": "over the limit",
        "buildings.xml": "no DEM element",
        "broken.zip": "damaged",
        "more.7z": "neither",
    }
    assert causes.keys() == expected.keys()
    assert all(expected[name] in causes[name] for name in expected)


@pytest.mark.parametrize(
    ("files", "cause"), [({"m.xml": METADATA}, "holds no file"), ({NAME: level_dem(np.nan)}, "Not one height")]
)
def test_a_download_without_heights_is_an_error(tmp_path, files, cause):
    (tmp_path / "a.zip").write_bytes(make_zip(files))
    table, problems = read_paths([tmp_path / "a.zip"])
    assert not table.size
    assert cause in problems[0].message.en


def fetch(answer, wanted):
    with serve_tiles(answer) as server:
        tables = [tiles.fetch_table(server.url("{layer}"), tile, 20260101, NO_WAITING) for tile in wanted]
    return heights.combine(tables), [request.layer for request in server.requests]


def test_tiles_give_each_cell_its_height_across_their_edges_and_below_the_sea():
    def slope(lat, lon):
        return (lat - 35) * 1000 + (lon - 137.02) * 500

    wanted = [Tile(14, TILE.x + east, TILE.y + south) for east in (0, 1) for south in (0, 1)]
    table, layers = fetch(lambda layer, tile: dem_png(slope(*pixel_centres(tile))), wanted)
    assert layers == ["dem5a_png"] * 4
    lat, lon = mesh.centres(table["key"])
    is_inside = shapely.intersects_xy(shapely.union_all([tile.box() for tile in wanted]).buffer(-0.0005), lon, lat)
    assert table["height_m"].min() < -5 < 5 < table["height_m"].max()
    assert table["height_m"][is_inside] == pytest.approx(slope(lat, lon)[is_inside], abs=0.07)  # half a pixel each way


def test_coarser_tiles_fill_what_the_better_leave_blank():
    columns = np.tile(np.arange(256), (256, 1))
    pictures = {
        "dem5a_png": dem_png(np.where(columns < 100, 1.0, np.nan)),
        "dem5c_png": dem_png(np.where(columns < 200, 3.0, np.nan)),
        "dem_png": dem_png(np.full((256, 256), 4.0)),
    }
    table, layers = fetch(lambda layer, tile: pictures.get(layer), [TILE])
    assert layers == ["dem5a_png", "dem5b_png", "dem5c_png", "dem_png"]
    assert heights.list_products(table) == ["DEM5A", "DEM5C", "DEM10B"]
    lat, lon = pixel_centres(TILE)
    assert heights.to_elevation(table).at(mesh.key_at(lat[128], lon[0, [50, 150, 230]])).tolist() == [1, 3, 4]


@pytest.mark.parametrize("picture", [Image.new("RGB", (256, 256), (90, 90, 90)), dem_png(np.ones((8, 8)))])
def test_another_kind_of_picture_is_not_taken_for_elevation(picture):
    with pytest.raises(TileError, match="dem5a_png/14/14427/6489 is not an elevation tile"):
        fetch(lambda layer, tile: picture, [TILE])


def test_the_tiles_cover_the_margin_and_a_boundary_too_wide_is_refused():
    middle = TILE.box().centroid.buffer(0.0001)  # about 1,000 m from each edge
    assert tiles.list_tiles(middle, 800) == [TILE]
    assert len(tiles.list_tiles(middle, 1050)) == 5
    with pytest.raises(InputError, match="so wide"):
        tiles.list_tiles(shapely.box(136, 35, 137, 36), 1000)


def test_a_collar_is_doubted_on_level_ground_but_not_for_standing_on_a_slope_or_in_a_gorge():
    metres_east = (np.arange(200) + 0.5) * 5.7
    section_m = np.interp(metres_east, [0, 300, 310, 600, 770, 940, 1140], [3, 3, 25, 25 + 170, 25, 25 + 170, 195])
    elevation = read_elevation({NAME: dem_xml(np.tile(section_m, (40, 1)))})

    def doubted(east_m, collar_m, lat=35.004):
        collars = [Collar(lat, 137 + MESH_WIDTH * east / 1140, m) for east, m in zip(east_m, collar_m, strict=True)]
        return [oddity.position for oddity in find_collars_off_terrain(collars, elevation)]

    assert doubted(metres_east, section_m) == []
    assert doubted([100] * 5, [7.9, 8.1, -1.9, -2.1, None]) == [1, 3]
    assert doubted([480], [10]) == [0]
    assert doubted([100], [100], lat=35.1) == doubted([], []) == []
