"""A clerk works through the review queue, in Chromium."""

from playwright.sync_api import expect

from tests.support.command import Service
from tests.support.samples import boring_xml, spt, water

TESTS = "".join(spt(f"{i + 1}.15", 3, 30) for i in range(20))


def upload_on_a_slow_network(page, path):
    """The page's script is held back until the file has been chosen, and must still take it."""

    def choose_before_the_script_arrives(route):
        page.set_input_files("#files", path)
        route.continue_()

    page.route("**/js/pages/uploads.js", choose_before_the_script_arrives, times=1)
    page.get_by_role("navigation").get_by_role("link", name="取り込み", exact=True).click()
    expect(page.locator("#chosen")).to_contain_text(" 1 (")
    page.get_by_role("button", name="取り込む").click()
    expect(page.locator("#created")).to_have_text("1")


def test_correcting_a_borehole_on_the_map_and_mapping_a_name(tmp_path, copy_data_folder, page):
    (tmp_path / "b.xml").write_bytes(boring_xml(strata=[("20.45", "Ac")], core=TESTS + water("1.0") + water("4.0")))
    with Service(copy_data_folder()) as service:
        service.sign_in(page)
        upload_on_a_slow_network(page, tmp_path / "b.xml")
        page.get_by_role("navigation").get_by_role("link", name="要確認").click()
        page.get_by_role("link", name="修正する").click()
        page.get_by_label("GL-4.00 m").check()
        page.locator(".place-pin").drag_to(page.locator("#map_frame"), target_position={"x": 400, "y": 60})
        lat = float(page.get_by_label("緯度").input_value())
        assert 34.501 < lat < 34.51
        page.get_by_role("button", name="保存して再判定").click()
        expect(page.locator("tr.chosen")).to_contain_text("B2")
        expect(page.locator(".differences")).to_contain_text(f"位置: 34.5, 137.5 → {lat:.10g}")

        page.get_by_role("navigation").get_by_role("link", name="土質の設定").click()
        page.get_by_label("ac", exact=True).select_option(label="粘土")
        page.get_by_role("button", name="保存する").click()
        page.wait_for_selector(".progress", state="detached")
        page.get_by_role("navigation").get_by_role("link", name="要確認").click()
        expect(page.get_by_text("確認が必要なものはありません")).to_be_visible()
