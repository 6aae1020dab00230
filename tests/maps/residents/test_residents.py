"""The answer, the search, the calculator, the lessons and the printed map, without a browser."""

import io
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import Point, box

from boreholes.models import Borehole, Change, LogVersion, Original
from maps.models import CityFeature, LessonText
from maps.printing.sheet import ZONE_LOOKS
from tests.support import workflow
from tests.support.samples import geojson, table_csv, zipped

pytestmark = pytest.mark.django_db
CITY = box(136.98, 34.98, 137.02, 35.02)
HOUSE = {"width_m": 8, "length_m": 8, "load": 10, "foundation_height_m": 0.3, "estimate": "cautious"}


@pytest.fixture
def edition(db):
    workflow.upload({"t.csv": table_csv(("山田邸", 35.0, 137.0, 2, 20), ("hidden", 35.001, 137.0, 2, 20))})
    Borehole.objects.filter(name="hidden").update(is_public=False)
    workflow.city_layer("boundary", geojson(CITY))
    workflow.city_layer("landforms", geojson((CITY, {"地形": "旧河道"})))
    workflow.city_layer("districts", geojson((box(136.995, 34.995, 137.005, 35.005), {"名称": "<b>本町&"})))
    workflow.city_layer(
        "towns", geojson((Point(137.0005, 35), {"名称": "本町一丁目"}), (Point(137.01, 35), {"名称": "本町二丁目"}))
    )
    return workflow.publish()


def test_an_address_gets_a_whole_answer_without_the_map(edition, stranger):
    page = stranger.get("/answer/", {"q": "本町１－２－３"}).text
    for said in (
        "High chance of serious damage",
        "one point in 本町一丁目, not for your house",
        "Old river channel",
        "46 m away, found loose, wet, sandy ground that may liquefy, from 1.0 m down",
        "Borings shown within 250 m: 1.",
        "JRA H1-PL method",
        f"Edition {edition.pk}",
        "Check your earthquake insurance",
        "A sale or a building needs a survey",
    ):
        assert said in page
    assert "山田邸" not in page
    assert "leaflet" not in page


def test_not_assessed_warns_of_its_landform_and_a_vague_address_gets_a_choice(edition, stranger):
    page = stranger.get("/answer/", {"q": "本町2"}).text
    assert "This does not mean safe" in page
    assert "has often liquefied" in page
    assert "How sure we are" not in page
    assert len(stranger.get("/", {"q": "本町"}).context["candidates"]) == 2
    assert "&lt;script" in stranger.get("/", {"q": "<script>\x00"}).text


@pytest.fixture
def address_service(settings):
    class Service(BaseHTTPRequestHandler):
        reply = b"[]"

        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(self.reply)

    server = HTTPServer(("127.0.0.1", 0), Service)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    settings.ADDRESS_SEARCH_URL = f"http://127.0.0.1:{server.server_port}/search"
    yield Service
    server.shutdown()
    server.server_close()


def test_gsi_is_used_for_block_numbers_in_the_city_and_the_towns_for_the_rest(edition, stranger, address_service):
    def found(*hits):
        listed = [{"geometry": {"coordinates": [lon, 35]}, "properties": {"title": title}} for title, lon in hits]
        address_service.reply = json.dumps(listed).encode() if hits else b"<html>"
        return stranger.get("/answer/", {"q": "本町1-2"}).context["place"].name

    assert found(("甲市本町一丁目２番", 137.001), ("乙市本町一丁目２番", 139)) == "甲市本町一丁目２番"
    assert found(("甲市", 137.001)) == found() == "本町一丁目"


def test_the_calculator_offers_public_borings_alone(edition, stranger):
    ((point, _),) = stranger.get("/house/?lat=35.0009&lon=137").context["nearby"]
    page = stranger.post("/house/", HOUSE | {"source": "borehole", "borehole": point.pk})
    assert page.context["result"].settlement_m > 0.3
    assert "no basis for planning" in page.text
    assert "山田邸" not in page.text + stranger.post("/api/v1/house/", {"borehole": point.pk}).text
    hidden = edition.main_layer.points.get(is_public=False)
    assert "not on the published map" in stranger.post("/api/v1/house/", {"borehole": hidden.pk}).text


def test_the_calculator_starts_from_the_worst_boring_in_range_and_warns_of_a_milder(stranger):
    workflow.upload({"t.csv": table_csv(("firm", 35.0001, 137.0001, 40, 20), ("loose", 35.0002, 137.0003, 2, 20))})
    firm, loose = workflow.publish().main_layer.points.order_by("rank")
    address = "/house/?lat=35.0001&lon=137.0001"
    assert stranger.get(address).context["chosen"] == loose.pk
    assert "The map shows C" in stranger.post(address, HOUSE | {"source": "borehole", "borehole": firm.pk}).text


def test_typed_layers_give_the_worked_examples_sinking_on_the_page_and_by_the_api(stranger):
    typed = {"source": "layers", "water_m": 1, "bottom1": 5, "soil1": "medium_sand", "n1": 5, "dense": "on"}
    page = stranger.post("/house/", HOUSE | typed).text
    assert all(said in page for said in ("about 32 cm", "41.6/1000", "Heavily damaged", "ends at 5 m"))
    asked = {"layers": [{"bottom_m": 5, "soil": "medium_sand", "n": 5}], "water_m": 1}
    assert round(stranger.post("/api/v1/house/", asked, "application/json").json()["tilt_per_mille"], 1) == 22.4
    assert stranger.post("/house/", HOUSE | typed | {"bottom2": 9, "soil2": "clay"}).context["form"].errors.keys() == {
        "n2"
    }
    assert "is not below" in stranger.post("/house/", HOUSE | typed | {"bottom2": 4, "soil2": "clay", "n2": 1}).text


def test_a_residents_sounding_needs_no_position_and_is_not_kept(stranger):
    sheet = stranger.get("/house/sounding.csv").content
    page = stranger.post("/house/", HOUSE | {"source": "file", "file": SimpleUploadedFile("s.csv", sheet)})
    assert page.context["result"].leading_m > 0.05
    assert "converted from a sounding" in page.text
    assert (len(page.cookies), Original.objects.count(), LogVersion.objects.count()) == (0, 0, 0)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.pdf", b"%PDF-1.4", "Type in the layers"),
        ("a.zip", zipped({"t.csv": b"a"}), "Unpack the zip"),
        ("a.xlsx", zipped({"x.xml": bytes(30_000_000)}), "unpacked size"),
        ("a.csv", bytes(3_000_000), "2 MB"),
        ("a.csv", table_csv(("ok", 35, 137, 9, 5), ("bad", 35.1, 137, "x", 5)), "row 7"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_file_that_cannot_be_read_whole_gives_no_result(stranger, name, content, said):
    page = stranger.post("/house/", HOUSE | {"source": "file", "file": SimpleUploadedFile(name, content)})
    assert "result" not in page.context
    assert said in " ".join(page.context["refusals"])
    assert stranger.post("/api/v1/house/", {"file": SimpleUploadedFile(name, content)}).status_code == 400


def test_an_admins_text_is_shown_as_text_and_can_be_taken_back(admin, stranger):
    body = "First <script>x</script> **bold**\r\n\r\n[a](javascript:alert(1)) ![b](https://example.org/b.png)"
    english = admin.get("/staff/site/lessons/how/").context["forms"][1][1].initial
    texts = {
        "ja-title": "見出し",
        "ja-body": body,
        "en-title": english["title"],
        "en-body": english["body"].replace("\n", "\r\n"),
    }
    admin.post("/staff/site/lessons/how/", texts)
    assert (LessonText.objects.get().language, Change.objects.count()) == ("ja", 1)
    page = stranger.get("/learn/?lang=ja").text
    assert "First &lt;script&gt;x&lt;/script&gt; <strong>bold</strong>" in page
    assert 'href="javascript' not in page
    assert 'src="https' not in page
    admin.post("/staff/site/lessons/how/", {"reset": ""})
    assert "液状化のしくみ" in stranger.get("/learn/").text


def test_the_printed_map(edition, admin, stranger):
    admin.post("/staff/site/", {"name_ja": "甲市", "contact_ja": "<防災課> & 係", "credits": "乙県の調査"})
    assert "甲市 液状化ハザードマップ" in stranger.get("/?lang=ja").text
    district = CityFeature.objects.get(layer__kind="districts")
    front, back = pypdf.PdfReader(io.BytesIO(stranger.get(f"/print.pdf?district={district.pk}").content)).pages
    for side, words in (
        (front, "発生傾向図 旧河道 地盤調査が必要"),
        (back, "危険度マップ 道示H1-PL法 罹災証明書 顕著な被害"),
    ):
        assert [round(float(edge) / 72 * 25.4) for edge in side.mediabox[2:]] == [420, 297]
        text = side.extract_text().replace("\n", "")
        assert [
            each for each in f"{words} 甲市 <b>本町& <防災課> 乙県の調査 未評価 1:".split() if each not in text
        ] == []
        assert all(
            "/FontFile2" in font.get_object()["/FontDescriptor"] for font in side["/Resources"]["/Font"].values()
        )
    assert "1:7,000" in back.extract_text()  # 1,109 m on 183 mm is 1:6,060
    assert (
        "Liquefaction hazard map"
        in pypdf.PdfReader(io.BytesIO(stranger.get("/print.pdf?lang=en").content)).pages[0].extract_text()
    )
    assert stranger.get("/print.pdf?district=0").status_code == 404


def test_the_printed_levels_stay_apart_in_grey():
    a, b, c = (0.299 * r + 0.587 * g + 0.114 * b for r, g, b in (ZONE_LOOKS[level, 20].colour for level in "ABC"))
    assert a - b > 40 < b - c
