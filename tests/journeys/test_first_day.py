"""A city's first day, in Chromium, through the real web server, Redis and worker."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import wait_for_colour
from tests.support.command import Service
from tests.support.samples import boring_xml, table_csv
from tests.support.shared_data import outside

RED, BLUE, GREY, YELLOW = (255, 75, 0), (191, 228, 255), (232, 232, 232), (255, 226, 60)
HOSTILE = "</script><img src=x onerror=alert(1)>{{ 6*7 }}"


def upload(page, chooser, files):
    page.get_by_role("navigation").get_by_role("link", name="取り込み", exact=True).click()
    page.set_input_files(chooser, files)
    page.get_by_role("button", name="取り込む").click()
    page.wait_for_selector("#outcome")
    return [
        int(page.inner_text(f"#{name}").replace(",", "")) for name in ("created", "improved", "repeated", "refused")
    ]


def generate(page, with_hazard=False):
    page.get_by_role("navigation").get_by_role("link", name="版の作成・公開").click()
    if with_hazard:
        page.locator("summary", has_text="沈下の確率").click()
        page.check("[name=hazard_public]")
    page.get_by_role("button", name="版を作成する").click()
    page.get_by_role("link", name="マップを確認する").wait_for()


def publish(page):
    review = page.get_by_role("link", name="PL10 の検証")
    if review.count():
        review.click()
        for label in ("比較検証の所見", "意見を聴いた有識者", "有識者の意見"):
            page.get_by_label(label).fill("試験")
        page.get_by_role("button", name="検証結果を記録する").click()
    page.get_by_role("button", name="この版を公開する").click()
    expect(page.get_by_role("status")).to_contain_text("公開しました")


def generate_and_publish(page, with_hazard=False):
    generate(page, with_hazard)
    publish(page)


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
        page.locator("#map_frame").click(position={"x": 350, "y": 150})
        expect(page.locator("#answer")).to_contain_text("安全という意味ではありません")
        page.get_by_role("link", name="English").click()
        expect(page.locator("#answer")).to_contain_text("Not assessed")
        expect(page.get_by_text("By the JRA H1-PL10 method")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert service.json("/api/v1/risk/?lat=34.51&lon=137.5")["basis"] == 10


@pytest.fixture
def fukui_zips():
    return [outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip")]


def add_city_layer(page, kind, path, system=None):
    page.get_by_role("navigation").get_by_role("link", name="地図データ").click()
    page.set_input_files(f"#{kind} [type=file]", path)
    page.locator(f"#{kind}").get_by_role("button", name="読み込む").click()
    if system:
        page.get_by_label("座標系").select_option(label=system)
    page.get_by_role("button", name="この内容で取り込む").click()
    return int(page.inner_text("#count"))


def test_fukui_is_published_then_surveyed_further_then_restored(tmp_path, fukui_zips, page):
    with Service(tmp_path / "data") as service:

        def seen():
            return service.json("/api/v1/risk/?lat=36.152306&lon=136.156303"), service.content(
                "/tiles/risk/10/899/401.png"
            )

        service.sign_in(page)
        assert upload(page, "#files", fukui_zips[0]) == [396, 0, 0, 0]
        assert add_city_layer(page, "boundary", outside("data/fukui-boundary.geojson")) == 1
        assert add_city_layer(page, "districts", outside("data/fukui-districts.geojson")) == 729
        assert add_city_layer(page, "towns", outside("data/fukui-towns.csv"), "世界測地系 緯度経度") == 730
        expect(page.get_by_text("450行目、東郷美里町")).to_be_visible()
        generate_and_publish(page)
        first_page, first = page.url, seen()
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
        assert seen() == first

        page.go_back()
        publish(page)
        answer, tile = seen()
        assert answer["edition"] == first[0]["edition"] + 1
        assert answer["level"] == "C"
        assert tile != first[1]
        page.get_by_role("link", name="地区別の優先順位").click()
        expect(page.locator("tbody tr")).to_have_count(100)

        page.goto(first_page)
        page.get_by_role("button", name="この版に戻す").click()
        expect(page.get_by_role("status")).to_contain_text("公開しました")
        assert seen() == first
