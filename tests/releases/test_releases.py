"""Each release's backup opens in this one; and a backup of that, restored again, holds the same."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.support.command import ekijoka
from tests.support.samples import zipped
from tests.support.shared_data import ROOT

pytestmark = pytest.mark.service

BACKUPS = sorted(Path(__file__).parent.glob("*.zip"))


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_release_opens_whole(backup, tmp_path):
    for source, name in ((backup, "first"), (tmp_path / "first.zip", "second")):
        restored = ekijoka("restore", source, "--data", tmp_path / name)
        assert restored.returncode == 0, restored.stderr
        assert ekijoka("backup", tmp_path / f"{name}.zip", "--data", tmp_path / name).returncode == 0
    first, second = (
        {name: sorted(content.splitlines()) for name, content in members(tmp_path / each).items()}
        for each in ("first.zip", "second.zip")
    )
    assert (first == second, (tmp_path / "first.zip").stat().st_mode & 0o077) == (True, 0)
    script = "from tests.releases.contents import *; show(); open_every_page()"
    shown = ekijoka("manage", "--data", tmp_path / "second", "shell", "-v0", "-c", script, PYTHONPATH=str(ROOT))
    assert shown.returncode == 0, shown.stderr
    assert json.loads(shown.stdout) == json.loads(backup.with_suffix(".json").read_text())
    assert "not empty" in ekijoka("restore", backup, "--data", tmp_path / "second").stderr


def test_what_cannot_be_restored_leaves_the_database_empty(tmp_path):
    whole = members(BACKUPS[0])
    later = whole["ekijoka-backup.json"].replace(b'"migrations":[', b'"migrations":[["maps","9999_later"],')
    for changed, told in (
        ({"maps_layer": b""}, "not a whole backup"),
        ({"ekijoka-backup.json": later}, "later release"),
    ):
        (tmp_path / "b.zip").write_bytes(zipped(whole | changed))
        refused = ekijoka("restore", tmp_path / "b.zip", "--data", tmp_path / "data")
        assert (refused.returncode, told in refused.stderr) == (2, True), refused.stderr
    assert "nothing to back up" in ekijoka("backup", tmp_path / "b.zip", "--data", tmp_path / "data").stderr
    assert members(tmp_path / "b.zip")["ekijoka-backup.json"] == later
