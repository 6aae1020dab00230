"""The printed map."""

import io

import pypdf
import pytest

from maps.models import CityFeature
from maps.printing.sheet import ZONE_LOOKS
from tests.maps.samples import publish_town

pytestmark = pytest.mark.django_db


@pytest.fixture
def edition(db):
    return publish_town()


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
