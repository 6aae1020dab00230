"""How landforms are named, classed and stacked."""

import random

import pytest
import shapely
from shapely import box

from maps.city import gis_files, landforms
from maps.city.features import guess_options, read_features
from maps.city.landform_areas import stack_landforms
from maps.city.layer_content import Feature
from maps.city.layer_kinds import LayerKind
from maps.city.standard_landforms import STANDARD_LANDFORMS
from maps.zoning.study_area import LandformGroup
from maps.zoning.tendency import tendency_areas
from tests.support.samples import geojson

TABLE = landforms.class_table({})
SQUARE = box(136, 36, 136.01, 36.01)
BESIDE = box(136.01, 36, 136.02, 36.01)
APART = box(136.03, 36, 136.04, 36.01)


def read(kind, *features):
    (table,) = gis_files.read_tables("l.geojson", geojson(*features))
    return read_features(table, kind, guess_options(table, kind)).features


def top_of(natural=None, artificial=None):
    """Return the class and the group that count where these two lie on each other."""
    areas = stack_landforms(
        read(LayerKind.LANDFORMS, (SQUARE, {"地形": natural})) if natural else [],
        read(LayerKind.ARTIFICIAL, (SQUARE, {"種別": artificial})) if artificial else [],
        TABLE,
    )
    return areas[0].tendency, areas[0].group


# GSI's legend as its tiles spell it, some with a half-width dot, and one code of each.
@pytest.mark.parametrize(
    ("kind", "name", "code", "tendency"),
    [
        (LayerKind.LANDFORMS, "山地斜面等", 10101, 5),
        (LayerKind.LANDFORMS, "崖･段丘崖", 2010201, 5),
        (LayerKind.LANDFORMS, "地すべり地形", 10205, 5),
        (LayerKind.LANDFORMS, "台地･段丘", 10305, 5),
        (LayerKind.LANDFORMS, "山麓堆積地形", 10406, 5),
        (LayerKind.LANDFORMS, "扇状地", 10502, 3),
        (LayerKind.LANDFORMS, "自然堤防", 3040101, 2),
        (LayerKind.LANDFORMS, "天井川等", 10506, 2),
        (LayerKind.LANDFORMS, "砂州・砂丘", 10504, 3),
        (LayerKind.LANDFORMS, "凹地・浅い谷", 10601, 3),
        (LayerKind.LANDFORMS, "氾濫平野・海岸平野", 10701, 2),
        (LayerKind.LANDFORMS, "後背低地･湿地", 10703, 3),
        (LayerKind.LANDFORMS, "旧河道", 3040202, 1),
        (LayerKind.LANDFORMS, "落堀", 3040301, 1),
        (LayerKind.LANDFORMS, "河川敷･浜", 10802, 3),
        (LayerKind.LANDFORMS, "水部", 10903, 0),
        (LayerKind.LANDFORMS, "旧水部", 10904, 1),
        (LayerKind.ARTIFICIAL, "切土地", 11001, 4),
        (LayerKind.ARTIFICIAL, "農耕平坦化地", 11002, 4),
        (LayerKind.ARTIFICIAL, "高い盛土地", 11005, 1),
        (LayerKind.ARTIFICIAL, "盛土地･埋立地", 11006, 1),
        (LayerKind.ARTIFICIAL, "干拓地", 11008, 2),
        (LayerKind.ARTIFICIAL, "改変工事中", 11010, 1),
    ],
)
def test_gsi_is_read_alike_by_name_and_by_code(kind, name, code, tendency):
    (by_name,) = read(kind, (SQUARE, {"地形分類名": name}))
    (by_code,) = read(kind, (SQUARE, {"code": code}))
    assert by_name == by_code
    assert TABLE[by_name.name] == tendency


def test_a_code_of_an_overview_tile_is_not_taken_for_a_jcode():
    (lowland,) = read(LayerKind.LANDFORMS, (SQUARE, {"code": 5}))
    assert lowland.name not in TABLE


def test_no_spelling_or_code_stands_for_two_landforms():
    keys = []
    for landform in STANDARD_LANDFORMS:
        keys += [landform.name.ja, *landform.spellings, *landform.gsi_codes]
        assert {landforms.standard_name(spelling) for spelling in landform.spellings} <= {landform.name.ja}
    assert len(keys) == len(set(keys))


def test_a_list_of_landforms_takes_the_strongest_and_never_a_guess():
    assert landforms.standard_name("砂丘 / 砂州") == "砂州・砂礫州"
    assert landforms.standard_name("河川・旧河道") == "旧河道"
    assert landforms.standard_name("山地・低地") == "山地・低地"


def test_jcodes_fall_into_four_groups():
    jcodes = {group: [] for group in [*LandformGroup, None]}
    for jcode, landform in sorted(landforms.BY_JCODE.items()):
        jcodes[landform.group].append(jcode)
    assert jcodes == {
        LandformGroup.UPLAND: [1, 2, 3, 4, 5, 6, 7, 21],
        LandformGroup.TERRACE: [8, 9],
        LandformGroup.VALLEY: [10, 11, 22],
        LandformGroup.LOWLAND: [12, 13, 14, 15, 16, 17, 18, 19, 20],
        None: [0, 23, 24],
    }


def test_only_a_hollow_beside_a_dune_is_lowland_between_dunes():
    features = read(LayerKind.LANDFORMS, (SQUARE, {"code": 10504}), (BESIDE, {"code": 10601}), (APART, {"code": 10601}))
    assert [TABLE[feature.name] for feature in features] == [3, 1, 3]


@pytest.mark.parametrize(
    ("natural", "artificial", "tendency", "group"),
    [
        ("丘陵", "切土地", 5, LandformGroup.UPLAND),
        ("旧河道", "切土地", 1, LandformGroup.LOWLAND),
        ("砂州・砂丘", "切土", 3, LandformGroup.LOWLAND),
        ("未知", "切土地", None, None),
        (None, "切土地", 4, None),
        ("切土地", None, 4, None),
        ("切土地", "盛土地", 1, LandformGroup.LOWLAND),
        ("丘陵", "切土・盛土", 1, LandformGroup.LOWLAND),
        ("丘陵", "未知", 1, LandformGroup.LOWLAND),
        ("砂丘", "砂丘末端緩斜面", 1, LandformGroup.LOWLAND),
        ("水部", None, None, None),
    ],
)
def test_what_counts_under_artificial_land(natural, artificial, tendency, group):
    assert top_of(natural, artificial) == (tendency, group)


def test_the_tendency_map_shows_the_first_shape_at_every_place():
    rng = random.Random(15)
    names = [*TABLE, "未知"]

    def scatter(count):
        centres = [shapely.Point(136 + rng.random() / 10, 36 + rng.random() / 10) for _ in range(count)]
        return [Feature(centre.buffer(0.015, quad_segs=2), rng.choice(names)) for centre in centres]

    areas = stack_landforms(scatter(40), scatter(8), TABLE)
    boundary = box(136.01, 36.01, 136.09, 36.09)
    area_by_class = tendency_areas(areas, boundary)
    assert [area.is_valid for area in area_by_class.values()] == [True] * 5
    for _ in range(300):
        point = shapely.Point(136 + rng.random() / 10, 36 + rng.random() / 10)
        first = next((area.tendency for area in areas if area.shape.contains(point)), None)
        shown = [tendency for tendency, area in area_by_class.items() if area.contains(point)]
        assert shown == ([first] if first and boundary.contains(point) else [])
