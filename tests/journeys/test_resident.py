"""A resident's visit, in Chromium: to the service, and to its static export on a plain web server."""

import io
import json
import random
import re
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from typing import NamedTuple
from urllib.parse import urlencode

import pypdf
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect, sync_playwright
from shapely import LineString, Point, box

from tests.journeys.steps import RED, add_city_layer, generate_and_publish, upload
from tests.support.addresses import CASES, CITY, TOWNS
from tests.support.browser import chromium_page, launch_chromium, wait_for_colour, wait_for_mark
from tests.support.command import Service, ekijoka
from tests.support.samples import geojson, table_csv

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1280, "height": 800}
EARTHQUAKE = {"地震名": "架空地震"}
# The latitude and longitude of a boring of each rank on each basis.
RANKED = {
    ("A", 20): (35.0, 137.01),
    ("B1", 20): (35.0, 137.005),
    ("B2", 20): (35.001, 137.005),
    ("B3", 20): (35.002, 137.005),
    ("C", 20): (35.004, 137.0),
    ("A", 10): (35.006, 137.01),
    ("B1", 10): (35.003, 137.005),
    ("B2", 10): (35.004, 137.005),
    ("B3", 10): (35.005, 137.005),
    ("C", 10): (35.006, 137.0),
}


class Words(NamedTuple):
    level_c: str
    town_point: str
    to_calculator: str
    calculate: str
    grade: str


WORDS = {
    "ja": Words(
        level_c="顕著な被害の可能性が高い",
        town_point="ご自宅の結果ではありません",
        to_calculator="わが家の沈下と傾きを試算する",
        calculate="計算する",
        grade="被害の程度の目安",
    ),
    "en": Words(
        level_c="High chance of serious damage",
        town_point="not for your house",
        to_calculator="Estimate how far your house",
        calculate="Calculate",
        grade="Likely damage grade",
    ),
}


def borings_of_level_b():
    """Dense sand with one loose layer under the water: a thin one gives a PL under 5, and a thick one over 5."""
    water_and_thickness_m = {"B1": (4, 0.4), "B2": (4, 4), "B3": (2, 0.4)}
    rows = ["name,lat,lon,water_m,bottom_m,soil,depth_m,n,fc"]
    for (rank, basis), (lat, lon) in RANKED.items():
        if rank in water_and_thickness_m:
            water_m, thickness_m = water_and_thickness_m[rank]
            top_m = 0
            loose_bottom_m = water_m + thickness_m
            strata = [(water_m, 40), (loose_bottom_m, 2), (loose_bottom_m + 1.5, 40), (basis, 40), (basis + 0.6, 40)]
            for bottom_m, n_value in strata:
                rows.append(f"{rank}-{basis},{lat},{lon},{water_m},{bottom_m},砂,{(top_m + bottom_m) / 2},{n_value},5")
                top_m = bottom_m
    return "\n".join(rows)


@pytest.fixture(scope="module")
def service(tmp_path_factory, copy_data_folder):
    """A town whose west is loose and whose east is firm; 大手三丁目 lies in the west."""
    folder = tmp_path_factory.mktemp("resident")
    borings = []
    for x, y in product(range(6), range(4)):
        n_value = 30 if x > 2 else 2
        depth_m = 10 if y > 2 else 20
        borings.append((f"B-{x}-{y}", 35 + y / 500, 137 + x / 500, n_value, depth_m))
    for x, y in product(range(3), range(3)):  # enough on the firm hill for a zone of A
        borings.append((f"H-{x}-{y}", 35.003 + y / 2000, 137.011 + x / 2000, 40, 20))
    towns = [(Point(137 + n / 700, 35.001), {"名称": name}) for n, name in enumerate(TOWNS)]
    layers = {
        "boundary": geojson(Point(137.006, 35.003).buffer(0.012).union(box(137.01, 35, 137.026, 35.002))),
        "landforms": geojson(
            (box(136.9, 34.9, 137.008, 35.1), {"地形": "旧河道"}), (box(137.008, 34.9, 137.1, 35.006), {"地形": "丘陵"})
        ),
        "artificial": geojson(box(137.009, 35, 137.012, 35.002)),
        "towns": geojson(*towns),
        "history": geojson((Point(137.001, 35.005), EARTHQUAKE), (LineString([(137, 35), (137.002, 35)]), EARTHQUAKE)),
        "shelters": geojson((Point(137.003, 35.003), {"名称": "<i>西小学校"})),
    }
    (folder / "t.csv").write_bytes(table_csv(*borings))
    (folder / "b.csv").write_text(borings_of_level_b(), encoding="utf-8")
    with Service(copy_data_folder()) as running:
        with chromium_page() as page:
            running.sign_in(page)
            upload(page, "#files", [folder / "t.csv", folder / "b.csv"])
            for kind, content in layers.items():
                (folder / "layer.geojson").write_bytes(content)
                add_city_layer(page, kind, folder / "layer.geojson")
            (folder / "s.csv").write_text("name,kind,mw,lat,lon,depth_km,annual_rate\nx,crustal,7,35.1,137,9,0.002\n")
            page.goto(f"{running.url}/staff/engineering/sources/")
            page.set_input_files("#files", folder / "s.csv")
            page.get_by_role("button", name="取り込む").click()
            expect(page.locator(".leaflet-overlay-pane canvas")).to_be_visible()
            generate_and_publish(page, with_hazard=True)
            page.get_by_role("link", name="公開サイト").click()
            page.get_by_label("市町村名", exact=True).fill(CITY)
            page.get_by_role("button", name="保存する").click()
            page.get_by_role("button", name="サイトを書き出す").click()
            with page.expect_download() as download:
                page.locator("#static-site").click()
            zipfile.ZipFile(download.value.path()).extractall(folder / "host" / "hazard")
        running.exported = folder / "host" / "hazard"
        running.command = partial(ekijoka, "manage", "--data", running.data)
        yield running


@pytest.fixture(scope="module")
def static_url(service):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=service.exported.parent))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/hazard/"
    server.shutdown()
    server.server_close()


def check_page(page):
    page.evaluate(AXE_SCRIPT)
    report = page.evaluate("axe.run({runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], preload: false})")
    assert report["passes"]
    assert [(rule["id"], rule["nodes"][0]["html"]) for rule in report["violations"]] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("(element) => element === document.activeElement"):
            return
    raise AssertionError(f"{target} cannot be reached by keyboard")


def look_up(page, url, language):
    page.goto(url)
    if language == "en":
        page.get_by_role("link", name="English").click()
    wait_for_colour(page, RED)
    check_page(page)
    tab_to(page, page.locator("#q"))
    page.keyboard.type("福井市大手３－１０－１\n")
    expect(page.locator("#answer")).to_contain_text(WORDS[language].level_c)
    expect(page.locator("#answer")).to_contain_text(WORDS[language].town_point)
    check_page(page)


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("viewport", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_from_an_address_to_the_calculator_by_keyboard(service, viewport, language):
    words = WORDS[language]
    with chromium_page(viewport=viewport) as page:
        look_up(page, service.url, language)
        page.locator("#map_frame").focus()
        page.keyboard.press("Enter")
        expect(page.locator("#answer .verdict")).to_be_visible()
        expect(page.locator("#answer")).not_to_contain_text(words.town_point)
        tab_to(page, page.get_by_role("link", name=words.to_calculator))
        page.keyboard.press("Enter")
        page.wait_for_url("**/house/?lat=*")
        check_page(page)
        tab_to(page, page.get_by_role("button", name=words.calculate))
        page.keyboard.press("Enter")
        expect(page.locator("#result")).to_contain_text(words.grade)
        page.locator("#result summary").click()
        check_page(page)
        for path in (
            "/learn/",
            "/about/",
            "/data/",
            "/towns/",
            "/house/",
            "/answer/?q=大手",
            "/?map=tendency&lat=35&lon=137",
        ):
            page.goto(service.url + path)
            check_page(page)


@pytest.mark.parametrize(("viewport", "language"), [(PHONE, "ja"), (DESKTOP, "en")], ids=["phone", "desktop"])
def test_the_static_site_passes_the_address_test(static_url, viewport, language):
    with chromium_page(viewport=viewport) as page:
        look_up(page, static_url, language)
        for position, swatch in ((1, ".tendency-1"), (3, ".grade-3")):
            page.locator(".switch a").nth(position).click()
            expect(page.locator(f"#answer .verdict{swatch}")).to_be_visible()
        page.locator("#share a").click()
        expect(page.locator("#answer")).to_contain_text(WORDS[language].level_c)
        page.locator("#answer li a").first.click()
        expect(page.locator("#survey")).to_be_visible()
        page.locator(".footer a").click()
        expect(page.locator("table.validation").first).to_be_visible()


def test_the_static_site_finds_and_answers_as_the_service_does(service, static_url, page):
    def bare_text(html):
        without_live_links = re.sub(r"<li data-live>.*?</li>", "", html, flags=re.DOTALL)
        return re.sub(r"\s|<[^>]*>", "", without_live_links)

    page.goto(static_url)
    load = """async (query) => {
        const { loadOfflineAnswer } = await import(new URL("static/js/answer/offline.js", location));
        const answer = await loadOfflineAnswer(new URLSearchParams(query));
        return answer.html;
    }"""
    places = random.Random(0)
    queries = [{"q": typed} for typed in CASES]
    for _ in range(80):
        lat = round(places.uniform(34.994, 35.012), 6)
        lon = round(places.uniform(136.995, 137.019), 6)
        queries.append({"lat": lat, "lon": lon})
    queries += [{"lat": lat + 0.0001, "lon": lon} for lat, lon in RANKED.values()]
    queries += [{"lat": 35.0, "lon": 137.001}, {"lat": 35.0035, "lon": 137.0115}, {"lat": 35.001, "lon": 137.025}]
    kinds = {"verdict level-A", "verdict level-C", "verdict none", "verdict tendency", "市域の外", "沈む確率は"}
    kinds |= {"先の調査地点は C", "この地点の結果は A", "離れた調査地点", "離れているため", "架空地震", "西小学校"}
    seen = set()
    for query in map(urlencode, queries):
        expected = service.get(f"/?{query}&part")
        assert bare_text(page.evaluate(load, query)) == bare_text(expected), query
        seen |= {kind for kind in kinds if kind in expected}
    assert seen == kinds


def test_the_static_site_shows_its_zones_and_says_what_to_do_when_opened_from_disk(service):
    with sync_playwright() as playwright:
        # Not `chromium_page`, which counts it as a fault when the browser refuses a module or a fetch.
        browser = launch_chromium(playwright)
        page = browser.new_page(offline=True)
        page.goto((service.exported / "index.html").as_uri())
        expect(page.locator(".leaflet-tint-pane .leaflet-tile-loaded").first).to_be_visible()
        expect(page.locator(".map-key")).to_have_count(1)
        page.locator("#map_frame").click()
        expect(page.locator("#answer")).to_contain_text("Web サーバーに置き")
        page.locator("#opened-as-file a").click()
        page.get_by_role("link", name="大手三丁目").click()
        expect(page.locator("#answer")).to_contain_text(WORDS["ja"].level_c)
        page.get_by_role("img", name="調査地点の地盤の断面図").evaluate("(picture) => picture.decode()")


def test_the_command_writes_the_same_files(service, tmp_path):
    def listed(folder):
        return {path.relative_to(folder) for path in folder.rglob("*")}

    assert service.command("export_site", tmp_path).returncode == 0
    assert listed(tmp_path) == listed(service.exported)
    assert "not empty" in service.command("export_site", tmp_path).stderr


def test_without_javascript(service, static_url):
    with chromium_page(java_script_enabled=False) as page:
        page.goto(service.url)
        page.fill("#q", "大手")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="大手三丁目").click()
        expect(page.locator("#answer")).to_contain_text(WORDS["ja"].level_c)
        page.goto(static_url)
        page.get_by_role("link", name="町名の一覧").click()
        page.get_by_role("link", name="大手三丁目").click()
        expect(page.locator("#answer")).to_contain_text(WORDS["ja"].level_c)


def test_the_present_position_the_ground_the_view_and_one_printed_page(service):
    here = {"latitude": 35.002, "longitude": 137.002, "accuracy": 300}
    with chromium_page(geolocation=here, permissions=["geolocation", "clipboard-read", "clipboard-write"]) as page:
        page.goto(service.url)
        page.get_by_role("button", name="現在地で調べる").click()
        expect(page.locator("#answer")).to_contain_text("（0 m 先）")
        expect(page.get_by_text("現在地の誤差が大きい")).to_be_visible()
        page.wait_for_load_state("networkidle")
        page.wait_for_function(
            "() => [...document.querySelectorAll('canvas')].filter(({ width }) => width > 300).length > 3"
        )
        page.locator("#map_frame").click()
        expect(page.get_by_role("img", name="調査地点の地盤の断面図")).to_be_visible()
        page.get_by_role("button", name="リンクをコピー").click()
        assert "lat=35.00" in page.evaluate("navigator.clipboard.readText()")
        with page.expect_request("**/xyz/lcmfc2/16/**"):
            page.get_by_label("背景地図").select_option(label="治水地形分類図")
        page.get_by_label("色の濃さ").fill("40")
        page.get_by_role("link", name="地形から").click()
        expect(page.locator(".leaflet-tint-pane")).to_have_css("opacity", "0.4")
        for language in WORDS:
            page.goto(f"{service.url}/answer/?q=大手3&lang={language}")
            assert len(pypdf.PdfReader(io.BytesIO(page.pdf(format="A4"))).pages) == 1


def test_the_first_view_is_light(service, page):
    page.goto(service.url)
    wait_for_colour(page, RED)
    page.wait_for_load_state("networkidle")
    sizes = json.loads(
        page.evaluate("JSON.stringify(performance.getEntries().map((entry) => entry.transferSize ?? 0))")
    )
    assert 40_000 < sum(sizes) < 200_000


def legend_colour(page, box, symbol):
    fill = page.locator(f"{box} [data-symbol={symbol}] polygon").nth(1).get_attribute("fill")
    return tuple(bytes.fromhex(fill.removeprefix("#")))


@pytest.mark.parametrize("viewport", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_all_five_ranks_and_both_legends_are_on_the_first_view(service, static_url, viewport):
    with chromium_page(viewport=viewport) as page:
        page.goto(service.url if viewport is PHONE else static_url)
        colours = set()
        for (rank, basis), position in RANKED.items():
            expect(page.locator(f"#key-{basis} [data-symbol={rank}-{basis}]")).to_be_in_viewport(ratio=1)
            colour = legend_colour(page, f"#key-{basis}", f"{rank}-{basis}")
            colours.add(colour)
            # A mark of basis 10 is open.
            wait_for_mark(page, position, middle=colour if basis == 20 else (255, 255, 255), body=colour)
        assert len(colours) == 5
        for basis, index in ((20, "PL が"), (10, "PL10 が")):
            expect(page.locator(f"#key-{basis} .swatch[class*=level-]")).to_have_count(3)
            expect(page.locator(f"[aria-labelledby=legend-{basis}]").get_by_role("img", name=index)).to_be_visible()

        page.evaluate("void map_frame.setView([35.004, 137.002], 16, { animate: false })")
        expect(page.locator(".shelter-name")).to_have_text("<i>西小学校")
        expect(page.locator(".history-name").first).to_have_text("架空地震")
        for symbol in ("history", "shelter"):
            wait_for_colour(page, legend_colour(page, ".map-key", symbol))
        tab_to(page, page.get_by_role("checkbox", name="避難場所"))
        page.keyboard.press("Space")
        expect(page.locator(".shelter-name")).to_have_count(0)
        page.get_by_role("link", name="地形から").click()
        page.wait_for_url("**tendency**")
        expect(page.locator(".history-name").first).to_have_text("架空地震")


def test_one_missing_tile_is_no_failure_of_the_base_map(service, page):
    def refuse(route):
        route.fulfill(body="no picture")  # a 404 would do the same, but counts as a fault of the page

    note = page.get_by_text("背景地図を読み込めませんでした")
    stand_in = page.locator(".leaflet-overlay-pane img[src*='/outline/']")
    page.route("**/xyz/pale/**", refuse, times=1)
    page.goto(service.url)
    page.wait_for_function("() => [...document.querySelectorAll('img.leaflet-tile')].every((tile) => tile.complete)")
    page.wait_for_timeout(1600)  # for longer than the page gives the other tiles
    expect(note).to_be_hidden()
    expect(stand_in).to_have_count(0)

    page.route("**/xyz/pale/**", refuse)
    page.reload()
    expect(note).to_be_visible()
    expect(stand_in.first).to_be_visible()
    page.unroute("**/xyz/pale/**")
    page.locator(".leaflet-control-zoom-in").click()
    expect(note).to_be_hidden()
    expect(stand_in).to_have_count(0)

    with page.expect_request("**/xyz/ort_USA10/*/*/*.png"):
        page.get_by_label("背景地図").select_option(label="空中写真（1945〜50年）")
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("地理院タイル 空中写真（1945〜50年）")
    page.route("**/xyz/gazo1/*/*/*.jpg", refuse)
    page.get_by_label("背景地図").select_option(label="空中写真（1974〜78年）")
    expect(page.get_by_text("この範囲のデータがありません")).to_be_visible()
