"""A city's first day, in Chromium, through the real web server, Redis and worker."""

import pytest
from playwright.sync_api import expect

from tests.browser import wait_for_colour
from tests.command import Service
from tests.outside import outside
from tests.samples import boring_xml, table_csv

RED, BLUE = (255, 75, 0), (191, 228, 255)
HOSTILE = "</script><img src=x onerror=alert(1)>{{ 6*7 }}"


def upload(page, chooser, files):
    page.get_by_role("navigation").get_by_role("link", name="取り込み", exact=True).click()
    page.set_input_files(chooser, files)
    page.get_by_role("button", name="取り込む").click()
    page.wait_for_selector("#outcome")
    return [
        int(page.inner_text(f"#{name}").replace(",", "")) for name in ("created", "improved", "repeated", "refused")
    ]


def generate_and_publish(page):
    page.get_by_role("navigation").get_by_role("link", name="版の作成・公開").click()
    page.get_by_role("button", name="版を作成する").click()
    page.get_by_role("button", name="この版を公開する").click()
    expect(page.get_by_role("status")).to_contain_text("公開しました")


def test_from_the_demo_to_the_citys_own_map(tmp_path, page):
    survey = tmp_path / "調査"
    (survey / "DATA").mkdir(parents=True)
    (survey / "DATA" / "BED0001.XML").write_bytes(boring_xml(lat=("34", "30", "00")))
    (survey / "DATA" / "BED0002.XML").write_bytes(boring_xml()[:400])
    (survey / "photo.jpg").write_bytes(b"\xff\xd8")
    (survey / "houses.csv").write_bytes(table_csv((HOSTILE, 34.51, 137.5, 30, 10)))

    with Service(tmp_path / "data", "--demo") as service:
        page.goto(service.url)
        expect(page.get_by_text("この町とボーリングは架空のものです")).to_be_visible()
        wait_for_colour(page, RED)

        service.sign_in(page)
        page.get_by_role("link", name="デモの町を削除する").click()
        page.get_by_role("button", name="完全に削除する").click()
        assert "まだ公開されていません" in service.get("/")

        assert upload(page, "#folder", survey) == [2, 0, 0, 1]
        expect(page.get_by_role("row").last).to_contain_text("調査/DATA/BED0002.XML")
        expect(page.get_by_role("row").last).to_contain_text("途中で切れています")
        page.get_by_role("link", name="判定結果を見る").click()
        expect(page.get_by_role("link", name=HOSTILE)).to_be_visible()
        generate_and_publish(page)
        page.get_by_role("button", name="ログアウト").click()

        page.set_viewport_size({"width": 360, "height": 740})
        page.goto(f"{service.url}/?lat=34.5&lon=137.5")
        wait_for_colour(page, RED)
        expect(page.locator("#answer")).to_contain_text("顕著な被害の可能性が高い")
        page.locator("#map_frame").click(position={"x": 340, "y": 30})
        expect(page.locator("#answer")).to_contain_text("安全という意味ではありません")
        page.get_by_role("link", name="English").click()
        expect(page.locator("#answer")).to_contain_text("Not assessed")
        expect(page.get_by_text("JRA H1-PL10 method")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert service.json("/api/v1/risk/?lat=34.51&lon=137.5")["basis"] == 10


@pytest.fixture
def fukui_zips():
    return [outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip")]


def test_fukui_from_its_files_to_its_map(tmp_path, fukui_zips, page):
    with Service(tmp_path / "data") as service:
        service.sign_in(page)
        first, second = (upload(page, "#files", path) for path in fukui_zips)
        assert first == [396, 0, 0, 0]
        assert (sum(second), second[3]) == (1232, 0)
        generate_and_publish(page)
        page.get_by_role("button", name="ログアウト").click()
        wait_for_colour(page, RED)
        wait_for_colour(page, BLUE)
        assert service.json("/api/v1/risk/?lat=36.15231&lon=136.09732")["level"] is not None
