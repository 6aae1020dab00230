"""EKIJOKA_ASSUMED_WATER_M stands in for a missing water table in every command."""

import json
import math

import pytest

from config import page_settings
from tests.support.command import run_in_process

BORING_WITHOUT_WATER = """name,lat,lon,bottom_m,soil,depth_m,n
B-1,35,137,4,砂,1.3,4
,,,,,3.3,5
,,,12,粘土,6.3,4
,,,,,11.3,8
"""
LAYER_TABLE = "thickness_m,vs,density,phi_deg\n4,130,1.8,30\n6,200,1.9,35\n"


def run(*arguments):
    result = run_in_process(*arguments, "--lang", "en")
    assert result.returncode == 0, result.stderr
    return result


@pytest.fixture(autouse=True)
def assumed_at_half_a_metre(monkeypatch):
    monkeypatch.setattr(page_settings, "ASSUMED_WATER_M", 0.5)


@pytest.mark.parametrize("model_text", [LAYER_TABLE, BORING_WITHOUT_WATER], ids=["layer table", "boring"])
def test_response_assumes_the_configured_water_table(tmp_path, model_text):
    model = tmp_path / "ground.csv"
    model.write_text(model_text)
    motion = tmp_path / "motion.csv"
    samples = [f"{step / 100},{150 * math.sin(step / 8) * math.sin(math.pi * step / 200):.3f}" for step in range(200)]
    motion.write_text("\n".join(["t_s,acc_gal", *samples]))

    def profile(name, *options):
        run("response", model, "--motion", motion, "--out", tmp_path / name, *options)
        return (tmp_path / name / "profile.csv").read_text()

    assumed = profile("assumed")
    assert assumed == profile("half", "--water", 0.5)
    assert assumed != profile("one", "--water", 1)


def test_house_assumes_the_configured_water_table(tmp_path):
    boring = tmp_path / "boring.csv"
    boring.write_text(BORING_WITHOUT_WATER)

    def settlement_m(*options):
        result = run("house", boring, "--width", 8, "--length", 10, "--json", *options)
        return json.loads(result.stdout)["settlement_m"]

    assert settlement_m() == settlement_m("--water", 0.5)
    assert settlement_m() != settlement_m("--water", 1)
