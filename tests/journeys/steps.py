"""The steps that staff take in the browser, and the map's colours, as the journeys share them."""

from playwright.sync_api import expect

RED = (255, 105, 60)  # level C
BLUE = (200, 230, 255)  # level A
GREY = (236, 236, 236)  # not assessed
YELLOW = (255, 226, 60)  # newly assessed, when two editions are compared


def upload(page, chooser, files):
    page.get_by_role("navigation").get_by_role("link", name="取り込み", exact=True).click()
    page.set_input_files(chooser, files)
    page.get_by_role("button", name="取り込む").click()
    page.wait_for_selector("#outcome")
    counts = [page.inner_text(f"#{name}") for name in ("created", "improved", "repeated", "refused")]
    return [int(count.replace(",", "")) for count in counts]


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


def add_city_layer(page, kind, path, system=None):
    page.get_by_role("navigation").get_by_role("link", name="地図データ").click()
    page.set_input_files(f"#{kind} [type=file]", path)
    page.locator(f"#{kind}").get_by_role("button", name="読み込む").click()
    if system:
        page.get_by_label("座標系").select_option(label=system)
    page.get_by_role("button", name="この内容で取り込む").click()
    return int(page.inner_text("#count"))
