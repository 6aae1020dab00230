import shutil
import sys

from babel.messages.pofile import read_po

from tests.support.command import ekijoka
from tests.support.shared_data import ROOT


def test_every_message_has_its_japanese(tmp_path):
    for folder in ("config", "jobs", "boreholes", "evaluation", "maps", "templates", "locale"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    run = ekijoka("makemessages", "-l", "ja", cwd=tmp_path, program=[sys.executable, "-Pm", "django"])
    assert run.returncode == 0, run.stderr
    with (tmp_path / "locale/ja/LC_MESSAGES/django.po").open("rb") as stream:
        catalogue = read_po(stream)
    assert len(catalogue) > 100
    assert [message.id for message in catalogue if message.id and (message.fuzzy or not message.string)] == []
    assert list(catalogue.obsolete) == []


def test_pages_are_japanese_until_english_is_chosen(client, db):
    assert "マップはまだ公開されていません" in client.get("/").text
    assert "No map is published yet" in client.get("/?lang=en").text
    assert "Staff sign-in" in client.get("/staff/login/").text
    assert "職員ログイン" in client.get("/staff/login/?lang=ja").text
