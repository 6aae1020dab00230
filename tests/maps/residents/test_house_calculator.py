"""The house calculator, on its page and through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from boreholes.models import LogVersion, Original
from tests.maps.samples import HOUSE, publish_town
from tests.support import workflow
from tests.support.samples import table_csv, zipped

pytestmark = pytest.mark.django_db


@pytest.fixture
def edition(db):
    return publish_town()


def test_the_calculator_offers_public_borings_alone(edition, stranger):
    ((point, _),) = stranger.get("/house/?lat=35.0009&lon=137").context["nearby"]
    page = stranger.post("/house/", HOUSE | {"source": "borehole", "borehole": point.pk})
    assert page.context["result"].settlement_m > 0.3
    assert "no basis for planning" in page.text
    assert "山田邸" not in page.text + stranger.post("/api/v1/house/", {"borehole": point.pk}).text
    hidden = edition.main_layer.points.get(is_public=False)
    assert "not on the published map" in stranger.post("/api/v1/house/", {"borehole": hidden.pk}).text


def test_the_calculator_says_when_its_boring_is_far_away(edition, stranger):
    far = "/house/?lat=34.992&lon=137"
    form = stranger.get(far)
    assert "These borings are all far from this place" in form.text
    posted = HOUSE | {"source": "borehole", "borehole": form.context["chosen"]}
    assert "calculated on a boring 890 m away" in stranger.post(far, posted).text
    assert "calculated on a boring" not in stranger.post("/house/?lat=34.999&lon=137", posted).text


def test_the_calculator_starts_from_the_worst_boring_close_by_and_warns_of_a_milder(stranger):
    borings = [("firm", 35.0001, 137.0001, 40, 20), ("loose", 35.0002, 137.0003, 2, 20), ("far", 35.006, 137, 40, 20)]
    workflow.upload({"t.csv": table_csv(*borings)})
    firm, loose, far = workflow.publish().main_layer.points.order_by("borehole")
    assert stranger.get("/house/?lat=35.006&lon=137").context["chosen"] == far.pk
    address = "/house/?lat=35.0001&lon=137.0001"
    assert stranger.get(address).context["chosen"] == loose.pk
    assert "The map shows C" in stranger.post(address, HOUSE | {"source": "borehole", "borehole": firm.pk}).text


def test_typed_layers_give_the_worked_examples_sinking_on_the_page_and_by_the_api(stranger):
    typed = {"source": "layers", "water_m": 1, "bottom1": 5, "soil1": "medium_sand", "n1": 5, "dense": "on"}
    page = stranger.post("/house/", HOUSE | typed).text
    assert all(words in page for words in ("about 32 cm", "41.6/1000", "Heavily damaged", "ends at 5 m"))
    asked = {"layers": [{"bottom_m": 5, "soil": "medium_sand", "n": 5}], "water_m": 1}
    assert round(stranger.post("/api/v1/house/", asked, "application/json").json()["tilt_per_mille"], 1) == 22.4
    without_n = stranger.post("/house/", HOUSE | typed | {"bottom2": 9, "soil2": "clay"})
    assert without_n.context["form"].errors.keys() == {"n2"}
    assert "is not below" in stranger.post("/house/", HOUSE | typed | {"bottom2": 4, "soil2": "clay", "n2": 1}).text


def test_a_residents_sounding_needs_no_position_and_is_not_kept(stranger):
    sheet = stranger.get("/house/sounding.csv").content
    page = stranger.post("/house/", HOUSE | {"source": "file", "file": SimpleUploadedFile("s.csv", sheet)})
    assert page.context["result"].governing_settlement_m > 0.05
    assert "converted from a sounding" in page.text
    assert (len(page.cookies), Original.objects.count(), LogVersion.objects.count()) == (0, 0, 0)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.pdf", b"%PDF-1.4", "Type in the layers"),
        ("a.zip", zipped({"t.csv": b"a"}), "Unpack the zip"),
        ("a.xlsx", zipped({"x.xml": bytes(30_000_000)}), "unpacked size"),
        ("a.csv", bytes(3_000_000), "2 MB"),
        ("a.csv", table_csv(("ok", 35, 137, 9, 5), ("bad", 35.1, 137, "x", 5)), "row 7"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_file_that_cannot_be_read_whole_gives_no_result(stranger, name, content, words):
    page = stranger.post("/house/", HOUSE | {"source": "file", "file": SimpleUploadedFile(name, content)})
    assert "result" not in page.context
    assert words in " ".join(page.context["refusals"])
    assert stranger.post("/api/v1/house/", {"file": SimpleUploadedFile(name, content)}).status_code == 400
