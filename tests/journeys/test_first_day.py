"""A city's first day, in Chromium, through the real web server, Redis and worker."""

import pytest
from playwright.sync_api import expect

from tests.journeys.steps import BLUE, GREY, RED, YELLOW, add_city_layer, generate_and_publish, publish, upload
from tests.support.browser import wait_for_colour
from tests.support.command import Service
from tests.support.samples import boring_xml, table_csv
from tests.support.shared_data import outside

HOSTILE = "</script><img src=x onerror=alert(1)>{{ 6*7 }}"


def test_from_the_demo_to_the_citys_own_map(tmp_path, copy_data_folder, page):
    survey = tmp_path / "調査"
    (survey / "DATA").mkdir(parents=True)
    (survey / "DATA" / "BED0001.XML").write_bytes(boring_xml(lat=("34", "30", "00")))
    (survey / "DATA" / "BED0002.XML").write_bytes(boring_xml()[:400])
    (survey / "photo.jpg").write_bytes(b"\xff\xd8")
    (survey / "houses.csv").write_bytes(table_csv((HOSTILE, 34.51, 137.5, 30, 10)))

    with Service(copy_data_folder(demo=True), "--demo") as service:
        page.goto(service.url)
        expect(page.get_by_text("この町とボーリングは架空のものです")).to_be_visible()
        wait_for_colour(page, RED)

        service.sign_in(page)
        page.goto(f"{service.url}/staff/engineering/section/")
        expect(page.locator(".leaflet-overlay-pane img[src*='/outline/']").first).to_be_visible()
        page.get_by_role("link", name="ホーム").click()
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
        page.evaluate("void map_frame.setView([34.5, 137.53], 16, { animate: false })")  # beyond the range
        page.locator("#map_frame").click()
        expect(page.locator("#answer")).to_contain_text("安全という意味ではありません")
        page.get_by_role("link", name="English").click()
        expect(page.locator("#answer")).to_contain_text("Not assessed")
        expect(page.get_by_text("By the JRA H1-PL10 method")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert service.json("/api/v1/risk/?lat=34.51&lon=137.5")["basis"] == 10
        page.wait_for_load_state("networkidle")  # or the service would stop while tiles are on their way


@pytest.fixture
def fukui_zips():
    return [outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip")]


def test_fukui_is_published_then_surveyed_further_then_restored(tmp_path, fukui_zips, page):
    with Service(tmp_path / "data") as service:

        def public_view():
            answer = service.json("/api/v1/risk/?lat=36.152306&lon=136.156303")
            tile = service.content("/tiles/risk/10/899/401.png")
            return answer, tile

        service.sign_in(page)
        assert upload(page, "#files", fukui_zips[0]) == [396, 0, 0, 0]
        assert add_city_layer(page, "boundary", outside("data/fukui-boundary.geojson")) == 1
        assert add_city_layer(page, "districts", outside("data/fukui-districts.geojson")) == 729
        assert add_city_layer(page, "towns", outside("data/fukui-towns.csv"), "世界測地系 緯度経度") == 730
        expect(page.get_by_text("450行目、東郷美里町")).to_be_visible()
        generate_and_publish(page)
        first_page = page.url
        first = public_view()
        page.goto(service.url)
        for colour in (RED, BLUE, GREY):
            wait_for_colour(page, colour)

        page.goto(first_page)
        second = upload(page, "#files", fukui_zips[1])
        assert (sum(second), second[3]) == (1232, 0)
        page.get_by_role("link", name="ホーム").click()
        expect(page.locator("#behind")).to_contain_text(f"追加されたボーリング: {second[0]} 本")
        page.get_by_role("button", name="最新のデータで版を作り直す").click()
        page.get_by_role("link", name="公開中の版と比べる").click()
        wait_for_colour(page, YELLOW)
        assert float(page.inner_text("#assessed").replace(",", "")) > 1000
        assert public_view() == first

        page.go_back()
        publish(page)
        answer, tile = public_view()
        assert answer["edition"] == first[0]["edition"] + 1
        assert answer["level"] == "C"
        assert tile != first[1]
        page.get_by_role("link", name="地区別の優先順位").click()
        expect(page.locator("tbody tr")).to_have_count(100)

        page.goto(first_page)
        page.get_by_role("button", name="この版に戻す").click()
        expect(page.get_by_role("status")).to_contain_text("公開しました")
        assert public_view() == first
