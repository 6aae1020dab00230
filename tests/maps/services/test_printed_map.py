"""The printed map."""

import io

import pypdf
import pytest

from maps.models import CityFeature
from maps.printing.sheet import PRINTED_ZONE_STYLES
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
        for expected in f"{words} 甲市 <b>本町& <防災課> 乙県の調査 未評価 1:".split():
            assert expected in text
        for font in side["/Resources"]["/Font"].values():
            assert "/FontFile2" in font.get_object()["/FontDescriptor"]
    assert "1:7,000" in back.extract_text()  # 1,109 m on 183 mm is 1:6,060
    english = pypdf.PdfReader(io.BytesIO(stranger.get("/print.pdf?lang=en").content))
    assert "Liquefaction hazard map" in english.pages[0].extract_text()
    assert stranger.get("/print.pdf?district=0").status_code == 404


def lightness(level):
    red, green, blue = PRINTED_ZONE_STYLES[level, 20].colour
    return 0.299 * red + 0.587 * green + 0.114 * blue


def test_the_printed_levels_stay_apart_in_grey():
    assert lightness("A") - lightness("B") > 40
    assert lightness("B") - lightness("C") > 40
