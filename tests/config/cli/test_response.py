import pytest

from evaluation.site_response.csv_tables import model_csv
from maps.demo import motion_records
from tests.config.cli.test_judge import rows
from tests.evaluation.helpers import SAND_ON_ROCK, UNCHECKED_WARNING
from tests.support.command import run_in_process
from tests.support.samples import (
    knet,
)


def test_the_command(tmp_path):
    (tmp_path / "model.csv").write_bytes(model_csv(motion_records.GROUND))
    (tmp_path / "m.NS").write_bytes(knet(motion_records.invent_motion(1, 60)))
    run = run_in_process(
        "response", "model.csv", "--motion", "m.NS", "--out", ".", "--effective-stress", "--peak", 120, cwd=tmp_path
    )
    assert run.returncode == 0
    assert UNCHECKED_WARNING in run.stderr
    assert "1 m is assumed" in run.stderr
    assert (tmp_path / "model.csv").read_bytes() == model_csv(motion_records.GROUND)

    profile = rows(tmp_path / "profile.csv")
    assert list(profile[0])[:4] == ["depth_m", "peak_acc_gal", "peak_strain", "pore_pressure_ratio"]
    assert (profile[-1]["depth_m"], float(profile[-1]["peak_acc_gal"])) == ("30", pytest.approx(120))
    assert 0.5 < max(float(row["pore_pressure_ratio"]) for row in profile) <= 1

    transfer = rows(tmp_path / "transfer.csv")
    assert [row["freq_hz"] for row in transfer[:2]] == ["0.01", "0.02"]
    assert float(transfer[0]["ratio"]) == pytest.approx(1, abs=1e-3)
    assert len(rows(tmp_path / "histories.csv")) == 3000
    assert len(list(tmp_path.glob("*.svg"))) == 6

    (tmp_path / "b.csv").write_bytes(SAND_ON_ROCK)
    assert run_in_process("response", "b.csv", "--motion", "m.NS", "--out", "b", cwd=tmp_path).returncode == 0
    assert rows(tmp_path / "b/profile.csv")[-1]["depth_m"] == "8"
    refused = run_in_process("response", "b.csv", "--motion", "b.csv", "--out", "b", cwd=tmp_path)
    assert refused.returncode == 2
    assert "b.csv: No header row" in refused.stderr
    assert list((tmp_path / "b").iterdir()) == []
