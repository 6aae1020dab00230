"""`./run dev`, on a copy of the checkout that the test edits while it runs."""

import shutil
import sys
from contextlib import suppress

import pytest

from tests.support.command import Service, eventually
from tests.support.shared_data import ROOT

pytestmark = pytest.mark.service

FOLDERS = ("config", "maps", "evaluation", "boreholes", "jobs", "ekijoka", "templates", "static", "locale")


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_a_change_to_a_template_a_script_or_python_shows_without_a_restart(tmp_path, page):
    checkout = tmp_path / "checkout"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, checkout / folder)
    program = [sys.executable, "-P", "-m", "config.dev"]

    with Service(tmp_path / "data", program=program, subcommand=(), PYTHONPATH=str(checkout)) as service:
        page.goto(service.url)
        assert "この町とボーリングは架空のものです" in page.content()

        # The open page refreshes by itself.
        page.wait_for_timeout(2000)  # until it listens for changes
        replace_in(checkout / "templates/base.html", "</body>", '<p id="edited">edited</p></body>')
        page.wait_for_selector("#edited", state="attached")

        page.wait_for_timeout(2000)
        with (checkout / "static/js/map/points.js").open("a") as script:
            script.write('\ndocument.documentElement.id = "script-edited";\n')
        page.wait_for_selector("#script-edited", state="attached")
        page.goto("about:blank")  # it would report the restart below as a failed request

        def health():
            with suppress(OSError):
                return service.json("/healthz")

        replace_in(checkout / "config/views.py", '"ok"', '"edited"')
        eventually(lambda: health() == {"status": "edited"})

        with (checkout / "jobs/tasks.py").open("a") as tasks:
            tasks.write('\nprint("the worker has the edit", flush=True)\n')
        eventually(lambda: "the worker has the edit" in (service.data / "logs/worker.log").read_text())
