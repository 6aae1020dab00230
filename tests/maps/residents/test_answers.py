"""A resident's answer in words."""

from uuid import uuid4

import pytest
from lxml import html
from shapely import Point, box

from boreholes.models import Borehole
from evaluation.engine.ranks import Level
from maps.residents import pieces
from maps.zoning.support import Support
from tests.maps.samples import LOOSE, publish_town, risk
from tests.support import workflow
from tests.support.samples import boring_xml, geojson, spt, table_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def edition(db):
    return publish_town()


def words_of(page):
    return " ".join(html.fromstring(page).text_content().split())


def answer_at(client, lat, lon=137.0):
    return words_of(client.get("/", {"lat": lat, "lon": lon, "part": ""}).text)


def test_an_address_gets_a_whole_answer_without_the_map(edition, stranger):
    page = stranger.get("/answer/", {"q": "本町１－２－３"}).text
    for words in (
        "High chance of serious damage",
        "from borings close by",
        "too few borings to tell",
        "one point in 本町一丁目, not for your house",
        "Old river channel",
        "46 m away, found loose, wet, sandy ground that may liquefy, from 1.0 m down",
        "Borings shown within 250 m: 1.",
        "JRA H1-PL method",
        f"Edition {edition.pk}",
        "Check your earthquake insurance",
        "A sale or a building needs a survey",
    ):
        assert words in page
    assert "山田邸" not in page
    assert "leaflet" not in page


def test_not_assessed_warns_of_its_landform_and_a_vague_address_gets_a_choice(edition, stranger):
    page = stranger.get("/answer/", {"lat": 35, "lon": 137.018}).text
    assert page.index("Strong tendency to liquefy") < page.index("Old river channel") < page.index("Not assessed")
    assert "This does not mean safe" in page
    assert page.count("has often liquefied") == 1
    assert page.index("has often liquefied") < page.index("Not assessed")
    assert "How sure we are" not in page
    assert len(stranger.get("/", {"q": "本町"}).context["candidates"]) == 2
    assert "&lt;script" in stranger.get("/", {"q": "<script>\x00"}).text


def test_a_place_far_from_its_boring_is_told_so(edition, stranger):
    words = answer_at(stranger, 34.994)
    assert "No usable boring lies within 250 m. This is estimated from borings farther away" in words
    assert "Borings shown within 1000 m: 1." in words
    assert "667 m away" in words  # 0.006 degrees of latitude
    assert "At that distance, the ground here may be quite different." in words
    assert "At that distance" not in answer_at(stranger, 34.999)
    assert [risk(stranger, lat)["support"] for lat in (34.999, 34.994, 34.985)] == ["near", "far", None]


def test_the_answer_explains_what_its_level_alone_would_hide(stranger, django_assert_num_queries):
    """From south to north: an A beside a C, an A beside a C without a water level, and an A on liquefied ground."""
    firm = [(f"firm {lat} {n}", lat, 137 + n / 2000, 40, 20) for lat in (35.0001, 35.0505, 35.1) for n in range(4)]
    core = "".join(spt(depth + 1, 3, 30) for depth in range(20))
    no_water = boring_xml(lat=("35", "3", "0"), lon=("137", "0", "0"), core=core)
    workflow.upload({"t.csv": table_csv(("loose", 35.0003, 137.0, 2, 20), *firm), "b.xml": no_water})
    workflow.city_layer("landforms", geojson((box(136.9, 35.14, 137.1, 35.3), {"地形": "丘陵"})))
    liquefied = [
        (box(136.999, 35.099, 137.001, 35.101), {"地震名": "<b>1948"}),
        (Point(137, 35.1), {"地震名": "2024"}),
        (Point(137, 35.15), {"地震名": ""}),
    ]
    workflow.city_layer("history", geojson(*liquefied))
    workflow.city_layer("shelters", geojson((Point(137, 35.104), {"名称": "<!--boring-->小学校"})))
    workflow.publish()

    in_c = answer_at(stranger, 35.0001)
    assert in_c.startswith("C High chance")
    assert "That boring is rank A. But the ground can change" in in_c
    assert "Another boring, 22 m away, is rank C." in in_c
    assert "shelter" not in in_c

    beyond_a = answer_at(stranger, 35.0001, 137.008)
    assert "That boring is rank A, but it is too far away" in beyond_a
    assert "Another boring" not in beyond_a

    beside_assumed_c = answer_at(stranger, 35.0505)
    assert (
        "a boring 56 m away is rank C, with a high chance of serious damage. Its water level is assumed"
        in beside_assumed_c
    )

    on_history = answer_at(stranger, 35.1)
    assert "has liquefied before (2024, <b>1948)." in on_history
    assert "never shows ground that has liquefied before as A" in on_history
    assert "about 440 m away: <!--boring-->小学校" in on_history

    without_level = answer_at(stranger, 35.15)
    order = ["Weak tendency", "can still liquefy", "has liquefied before.", "Not assessed", "does not mean safe"]
    assert sorted(order, key=without_level.index) == order
    assert "liquefied before" not in answer_at(stranger, 35.16)
    assert [risk(stranger, lat)["history"] for lat in (35.1, 35.15, 35.16)] == [["2024", "<b>1948"], [""], []]

    with django_assert_num_queries(1):  # for the published edition
        risk(stranger, 35.15)


def test_the_frequency_of_c_is_rounded_and_is_never_none(edition, monkeypatch):
    expected = {0: "fewer than one was rank C, the worst. It can still happen", 0.04: "fewer than one"}
    expected |= {0.05: "about 1 ", 0.27: "about 3 ", None: "too few borings"}
    for share, words in expected.items():
        monkeypatch.setattr(pieces, "share_of_c", lambda *asked, share=share: share)
        frame = pieces.AnswerPieces(edition.main_layer, uuid4(), "en").frame(Level.A, 20, Support.NEAR)
        assert words in words_of(frame)


def test_the_chances_are_withheld_where_only_a_hidden_borehole_is_near(stranger):
    workflow.upload({"t.csv": table_csv(LOOSE, ("hidden", 35.006, 137.0, 2, 20))})
    Borehole.objects.filter(name="hidden").update(is_public=False)
    workflow.publish()
    assert [risk(stranger, lat)["p_c"] is None for lat in (35.0, 34.994, 35.006)] == [False, False, True]
    assert "rank C," not in answer_at(stranger, 35.0065).partition("How sure")[0]


def test_the_page_on_how_the_map_was_made(edition, stranger):
    assert 'href="/about/"' in stranger.get("/?lat=35&lon=137&part").text
    words = words_of(stranger.get("/about/").text)
    for expected in ("Borings with a rank: 2.", "not shown on the map", "JRA H1-PL method", "within 1000 m", "Lateral"):
        assert expected in words
    assert "layer.geojson" not in words
    # This city has loaded no population, so the page must not speak of homes or residents.
    assert "as far from a boring as the assessed ground does" in words
    assert "Area in each level" in words
