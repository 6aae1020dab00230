"""`./run dev`, on a copy of the checkout that the test edits while it runs."""

import shutil
import sys
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as PageTimeoutError

from tests.support.command import Service, eventually
from tests.support.shared_data import ROOT

pytestmark = pytest.mark.service

FOLDERS = ("config", "maps", "evaluation", "boreholes", "jobs", "ekijoka", "templates", "static", "locale")


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def wait_for_edit(page, path, selector):
    """An edit is missed while the server or the page is not yet listening, so the file is then saved again."""

    def is_shown():
        try:
            return page.wait_for_selector(selector, state="attached", timeout=10_000)
        except PageTimeoutError:
            path.touch()
            return None

    eventually(is_shown)
    page.wait_for_load_state()


def test_a_change_to_a_template_a_script_or_python_shows_without_a_restart(tmp_path, copy_data_folder, page):
    checkout = tmp_path / "checkout"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, checkout / folder)
    program = [sys.executable, "-P", "-m", "config.dev"]

    with Service(copy_data_folder(demo=True), program=program, subcommand=(), PYTHONPATH=str(checkout)) as service:
        page.goto(service.url)
        assert "この町とボーリングは架空のものです" in page.content()

        # The open page refreshes by itself.
        replace_in(checkout / "templates/base.html", "</body>", '<p id="edited">edited</p></body>')
        wait_for_edit(page, checkout / "templates/base.html", "#edited")

        with (checkout / "static/js/map/points.js").open("a") as script:
            script.write('\ndocument.documentElement.id = "script-edited";\n')
        wait_for_edit(page, checkout / "static/js/map/points.js", "#script-edited")
        page.goto("about:blank")  # it would report the restart below as a failed request

        def health():
            with suppress(OSError):
                return service.json("/healthz")

        replace_in(checkout / "config/views.py", '"ok"', '"edited"')
        eventually(lambda: health() == {"status": "edited"})

        with (checkout / "jobs/tasks.py").open("a") as tasks:
            tasks.write('\nprint("the worker has the edit", flush=True)\n')
        eventually(lambda: "the worker has the edit" in (service.data / "logs/worker.log").read_text())
