"""The layers of past liquefaction, shelters and roads, from the staff's form to what an edition gives its maps."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import GeometryCollection, LineString, MultiPoint, Point, box

from maps.city.overlays import RoadKind
from maps.services import overlays
from maps.services.study_areas import load_study_area
from maps.zoning.study_area import LandformGroup
from tests.support import workflow
from tests.support.samples import geojson, table_csv, zipped

pytestmark = pytest.mark.django_db
CITY = box(136.99, 34.99, 137.01, 35.01)
LINE = LineString([(137, 35), (137.002, 35.001)])
BLOCK = box(137.003, 35.003, 137.004, 35.004)

# The columns of GSI's national list, with invented rows.
NATIONAL_LIST = """\
NO,共通ID,都道府県名及び市町村名,施設・場所名,住所,洪水,崖崩れ、土石流及び地滑り,高潮,地震,津波,大規模な火事,\
内水氾濫,火山現象,指定避難所との住所同一,緯度,経度,備考
1,E1,甲県甲市,中央公園,甲1,,,,1,,1,,,,35.001,137.001,
2,E2,甲県甲市,東小学校,甲2,1,,,1,,,,,1,35.002,137.008,
3,E3,甲県甲市,川端会館,甲3,1,1,,,,,1,,1,35.003,137.003,
4,E4,甲県乙市,乙公園,乙1,,,,1,,,,,,35.2,137.2,
5,E5,甲県乙市,乙会館,乙2,1,,,,,,,,,35.2,137.3,
"""


@pytest.fixture(autouse=True)
def city(db):
    workflow.upload({"t.csv": table_csv(("loose", 35.0, 137.0, 2, 20))})
    workflow.city_layer("boundary", geojson(CITY))


def open_form(client, kind, name, content):
    data = {"kind": kind, "file": SimpleUploadedFile(name, content)}
    return client.post("/staff/city/upload/", data, follow=True)


def accept(client, form_page, **changes):
    """Send the form as it was suggested."""
    suggested = {field.name: field.initial or "" for field in form_page.context["form"]}
    return client.post(form_page.request["PATH_INFO"], suggested | changes, follow=True)


def test_only_the_citys_places_for_earthquakes_are_shelters(staff):
    form_page = open_form(staff, "shelters", "mergeFromCity_2.csv", NATIONAL_LIST.encode("utf-8-sig"))
    assert "for_earthquakes" in accept(staff, form_page, for_earthquakes="").context["form"].errors
    page = accept(staff, form_page).text
    assert "not designated for earthquakes: 1" in page
    assert "outside the city: 2" in page
    first = workflow.generate()
    both = [("中央公園", Point(137.001, 35.001)), ("東小学校", Point(137.008, 35.002))]
    assert overlays.load_shelters(first) == both

    workflow.city_layer("boundary", geojson(box(136.99, 34.99, 137.005, 35.01)))
    assert overlays.load_shelters(workflow.generate()) == both[:1]
    assert overlays.load_shelters(first) == both


def test_a_list_of_shelters_is_refused_if_it_is_unclear_or_has_none_for_earthquakes(staff):
    def refusal(mark):
        content = f"名称,緯度,経度,災害種別_地震\n公園,35,137,{mark}\n".encode("cp932")
        return accept(staff, open_form(staff, "shelters", "s.csv", content), epsg=6668).text

    assert "s.csv: row 2, 災害種別_地震: &quot;屋外のみ&quot; does not say" in refusal("屋外のみ")
    assert "None of its places in the city is designated" in refusal("×")


def test_every_layer_of_a_history_is_read_and_reaches_zoning(staff):
    files = {
        "points.geojson": geojson((MultiPoint([(137, 35), (137.001, 35), (139, 38)]), {"地震名": "<b>甲地震"})),
        "others.geojson": geojson((GeometryCollection([LINE, BLOCK]), {"名称": "甲町"})),
    }
    page = accept(staff, open_form(staff, "history", "h.zip", zipped(files))).text
    assert "&lt;b&gt;甲地震" in page
    workflow.city_layer("landforms", geojson((CITY, {"code": 10305})))
    workflow.city_layer("artificial", geojson((BLOCK, {"code": 11006})))

    edition = workflow.generate()
    history = overlays.load_history(edition)
    assert [(place.name, place.shape.geom_type) for place in history] == [
        ("", "LineString"),
        ("", "Polygon"),
        ("<b>甲地震", "Point"),
        ("<b>甲地震", "Point"),
    ]
    area = load_study_area(edition)
    assert area.liquefied == [place.shape for place in history]
    assert [(form.group, form.tendency) for form in area.landforms] == [
        (LandformGroup.LOWLAND, 1),
        (LandformGroup.TERRACE, 5),
    ]


def test_three_files_make_one_base_map(staff):
    beside_city = LineString([(137.02, 35), (137.03, 35)])
    far_away = LineString([(138, 35), (138.1, 35)])
    roads = geojson(
        (LINE, {"highway": "trunk"}),
        (beside_city, {"highway": "residential"}),
        (BLOCK, {"highway": "pedestrian"}),
        (Point(137, 35), {"highway": "crossing"}),
        (far_away, {"highway": "trunk"}),
    )
    page = accept(staff, open_form(staff, "roads", "r.geojson", roads)).text
    assert "Points left out of the base map: 1" in page
    assert "outside the city: 1" in page
    workflow.city_layer("railways", geojson(LINE))
    workflow.city_layer("rivers", geojson(BLOCK))
    assert [(road.kind, road.shape.geom_type) for road in overlays.load_roads(workflow.generate())] == [
        (RoadKind.MAIN_ROAD, "LineString"),
        (RoadKind.ROAD, "LineString"),
        (RoadKind.ROAD, "LineString"),
        (RoadKind.RAILWAY, "LineString"),
        (RoadKind.RIVER, "Polygon"),
    ]


def test_tiles_of_landforms_are_read_together_and_dunes_bring_a_warning(staff):
    tiles = {"14/1/2.geojson": geojson((BLOCK, {"code": 10504})), "14/2/2.geojson": geojson((CITY, {"code": 10701}))}
    address = open_form(staff, "landforms", "t.zip", zipped(tiles)).request["PATH_INFO"]
    page = staff.post(f"{address}?table=all", {"landform": "code"}, follow=True).text
    assert "Sand bar or dune" in page
    assert "Flood plain or coastal plain" in page
    assert "does not mark their foot" in page
    workflow.city_layer("artificial", geojson((BLOCK, {"種別": "砂丘縁辺部"})))
    assert "does not mark their foot" not in staff.get(address).text
