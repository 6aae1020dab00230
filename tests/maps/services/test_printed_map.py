"""The printed map: its sheet, its atlas, the job that writes them, and the job that fetches their base map."""

import io

import pypdf
import pytest
from PIL import Image
from shapely import LineString, Point, box

from jobs import runner
from jobs.models import Job
from maps.drawing.folium_map import BaseMap
from maps.models import BaseMapTile, CityFeature, PrintedFile
from maps.services import base_map_job, editions, print_content, printed_map
from tests.maps.samples import DENSE, LOOSE, SHORT, publish_town
from tests.support import workflow
from tests.support.samples import geojson, table_csv
from tests.support.tile_server import NO_WAITING, serve_tiles

pytestmark = pytest.mark.django_db


def run_jobs():
    while job := Job.objects.filter(state="queued").last():
        runner.run_to_end(job)
        assert job.state == "done", job.error


def pages_of(response):
    assert response["Content-Type"] == "application/pdf"
    return pypdf.PdfReader(io.BytesIO(response.content)).pages


def text_of(page):
    return page.extract_text().replace("\n", "")


def test_the_sheet_is_served_before_any_job_has_run(admin, stranger):
    edition = publish_town()
    admin.post("/staff/site/", {"name_ja": "甲市", "contact_ja": "<防災課> & 係", "credits": "乙県の調査"})
    admin.post(f"/staff/editions/{edition.pk}/print/", {"map_approval": "承認 R7", "web_address": "example.jp/map"})
    assert "甲市 液状化ハザードマップ" in stranger.get("/?lang=ja").text
    district = CityFeature.objects.get(layer__kind="districts")
    front, back = pages_of(stranger.get(f"/print.pdf?district={district.pk}"))
    for side, words in (
        (front, "危険度マップ 顕著な被害 地盤調査が必要 B1 B2 B3 H1 https://example.jp/map"),
        (back, "発生傾向図 旧河道 罹災証明書"),
    ):
        assert [round(float(edge) / 72 * 25.4) for edge in side.mediabox[2:]] == [420, 297]
        for expected in f"{words} 甲市 <b>本町& <防災課> 乙県の調査 承認 道示H1-PL法 土質定数 未評価 一丁目".split():
            assert expected in text_of(side)
        for font in side["/Resources"]["/Font"].values():
            assert "/FontFile2" in font.get_object()["/FontDescriptor"]
    assert "1:7,000" in text_of(front)  # 1,109 m on 192 mm is 1:5,800
    assert "PL10" not in text_of(front)
    assert "Liquefaction hazard map" in text_of(pages_of(stranger.get("/print.pdf?lang=en"))[0])
    assert stranger.get("/print.pdf?district=0").status_code == 404
    assert stranger.get("/atlas.pdf").status_code == 404
    assert "/atlas.pdf" not in stranger.get("/data/").text

    (shown,) = print_content.load_boreholes(edition.main_layer)
    assert shown.shape == Point(137, 35)  # and not the hidden one beside it


def test_a_draft_is_marked_and_for_staff_until_publishing_writes_its_files_again(admin, staff, stranger, monkeypatch):
    workflow.upload({"t.csv": table_csv(LOOSE, DENSE)})
    workflow.city_layer("towns", geojson((Point(137, 35), {"名称": "西町"}), (Point(137.05, 35), {"名称": "東町"})))
    workflow.city_layer("shelters", geojson((Point(137.002, 35.002), {"名称": "西小学校"})))
    workflow.city_layer("history", geojson((box(137.003, 35, 137.004, 35.001), {"地震名": "甲地震"})))
    workflow.city_layer("roads", geojson(LineString([(136.99, 35), (137.06, 35)])))
    edition = workflow.generate()
    admin.post(f"/staff/editions/{edition.pk}/print/make/")
    run_jobs()
    address = f"/staff/prints/{PrintedFile.objects.get(kind='atlas', language='en').pk}.pdf"
    assert address in staff.get(f"/staff/editions/{edition.pk}/print/").text
    assert all("案 DRAFT" in text_of(page) for page in pages_of(staff.get(address)))
    assert "/login/" in stranger.get(address).url

    editions.record_pl10_review(edition, None, "alike", "an expert", "fit")
    editions.publish(edition, None)
    assert stranger.get("/atlas.pdf").status_code == 404
    run_jobs()
    monkeypatch.setattr(printed_map, "load_content", None)  # From here on, nothing may be drawn.
    assert "/atlas.pdf" in stranger.get("/data/").text
    index, west, east, towns, shelters = map(text_of, pages_of(stranger.get("/atlas.pdf?lang=ja")))
    assert "索引図" in index
    for expected in "詳細図 1|→|1:15,000|西町|西小学校|甲地震|道路|PL10（深さ10m程度までの調査）|B3".split("|"):
        assert expected in west
    assert "←" in east
    assert "東町" in east
    assert "西町" not in east
    assert "案" not in index + west
    assert "東町2" in towns.replace(" ", "")
    assert "西小学校1" in shelters.replace(" ", "")
    assert len(pages_of(stranger.get("/print.pdf"))) == 2

    admin.post(f"/staff/editions/{edition.pk}/print/make/")
    run_jobs()
    admin.post("/staff/site/", {"name_ja": "甲市"})
    assert staff.get(f"/staff/editions/{edition.pk}/print/?lang=en").text.count("Out of date") == 4
    assert stranger.get("/atlas.pdf").status_code == 200
    monkeypatch.undo()
    run_jobs()
    assert "甲市" in text_of(pages_of(stranger.get("/atlas.pdf"))[1])


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setattr(base_map_job, "PACING", NO_WAITING)
    with serve_tiles() as started:
        settings.BASE_MAP = BaseMap(started.url("pale"), '<a href="/">丙タイル &amp; 丁</a>')
        yield started


def test_the_base_map_is_fetched_only_on_request_and_a_failure_loses_nothing(server, admin, stranger):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    page = f"/staff/editions/{workflow.publish().pk}/print/"
    run_jobs()
    assert "The prints show no streets" in admin.get(f"{page}?lang=en").text
    assert not server.requests

    def fetch(answer):
        server.answer = answer
        server.requests.clear()
        admin.post(f"{page}base-map/")
        run_jobs()
        return [request.tile for request in server.requests]

    grey = Image.new("L", (256, 256), 170)
    first = fetch(lambda layer, tile: 503 if len(server.requests) > 40 else grey)
    assert len(first) == 40 + 4  # one tile is tried four times, and no other after it
    assert "HTTP 503" in admin.get(page).text
    assert not pages_of(stranger.get("/print.pdf"))[0].images

    second = fetch(lambda layer, tile: None if tile.x % 2 else grey)
    assert set(first) & set(second) == {first[-1]}
    assert len(set(second)) == len(second)
    assert "Fetch the base map" not in admin.get(page).text
    sheet = pages_of(stranger.get("/atlas.pdf"))[1]
    assert "丙タイル & 丁" in text_of(sheet)
    (picture,) = sheet.images
    assert picture.image.width / 310 * 25.4 > 190  # dots per inch
    assert picture.image.getextrema()[0] < 170

    admin.post(f"{page}base-map/", {"remove": ""})
    assert not BaseMapTile.objects.exists()
    fetch(lambda layer, tile: None)
    assert "all gave HTTP 404" in admin.get(page).text
    assert "丙タイル" not in text_of(pages_of(stranger.get("/atlas.pdf"))[1])


def test_a_fetch_is_refused_during_another_and_without_a_server(server, admin, settings):
    workflow.upload({"t.csv": table_csv(LOOSE)})
    address = f"/staff/editions/{workflow.generate().pk}/print/base-map/?lang=en"
    admin.post(address)
    for data in ({}, {"remove": ""}):
        assert "The base map is being fetched" in admin.post(address, data, follow=True).text
    settings.BASE_MAP = BaseMap("", "")
    assert "There is no base map to fetch" in admin.post(address, follow=True).text
    run_jobs()
    assert not server.requests


def test_an_edition_with_only_a_tendency_map_has_it_on_the_front(stranger):
    workflow.upload({"t.csv": table_csv(SHORT)})
    workflow.city_layer("landforms", geojson((box(136.99, 35.09, 137.01, 35.11), {"地形": "旧河道"})))
    workflow.publish()
    run_jobs()
    assert "Tendency to liquefy, by landform" in text_of(pages_of(stranger.get("/print.pdf"))[0])
    assert len(pages_of(stranger.get("/atlas.pdf"))) == 1
