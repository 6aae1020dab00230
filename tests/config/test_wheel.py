import subprocess
import sys
import zipfile

import pytest

from tests.support.command import Service, ekijoka
from tests.support.samples import boring_xml
from tests.support.shared_data import ROOT

pytestmark = pytest.mark.service


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    from_wheel = {"program": [sys.executable, "-P", "-m", "config"], "PYTHONPATH": str(tmp_path / "site")}
    assets = ekijoka(
        "import config.page_settings as s; print(s.ASSETS)", **from_wheel | {"program": [sys.executable, "-Pc"]}
    )
    assert assets.stdout.strip() == str(tmp_path / "site" / "config" / "assets")

    (tmp_path / "b.xml").write_bytes(boring_xml())
    assert ekijoka("judge", "b.xml", "--out", "out", "--sheets", "pdf", cwd=tmp_path, **from_wheel).returncode == 0
    assert b"NotoSansJP" in (tmp_path / "out/sheets-00001-00001.pdf").read_bytes()
    assert "SIL Open Font License" in (tmp_path / "site/ekijoka/figures/fonts/LICENSE").read_text()
    with Service(tmp_path / "data", "--demo", **from_wheel) as service:
        assert "この町とボーリングは架空のものです" in service.get("/")
        assert "GridLayer" in service.get("/static/js/map/points.js")
