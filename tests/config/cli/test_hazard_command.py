"""The `ekijoka hazard` command."""

import pytest

from tests.config.cli.test_judge import rows
from tests.maps.samples import SETTLEMENT_BORINGS, SETTLEMENT_SOURCES, chance_of_any_settlement
from tests.support.command import run_in_process


def test_the_command(tmp_path):
    (tmp_path / "b.csv").write_bytes(SETTLEMENT_BORINGS)
    (tmp_path / "s.csv").write_bytes(SETTLEMENT_SOURCES)
    for _ in range(2):
        run = run_in_process(
            "hazard", ".", "--sources", "s.csv", "--out", "out", "--years", 30, "--avs30", 900, cwd=tmp_path
        )
        assert run.returncode == 1
    assert 'row 3, kind: The source "bad"' in run.stderr
    curves = rows(tmp_path / "out/curves.csv")
    loose = [row for row in curves if row["name"] == "loose"]
    assert list(curves[0])[:4] == ["source", "name", "settlement_cm", "probability"]
    # Dr = 0.21 √(7.87/1.7) = 0.452, so 4 m settle at most 400 × 1.5 exp(−1.13) × 0.08 = 15.5 cm.
    assert [row["settlement_cm"] for row in loose] == [str(cm) for cm in range(17)]
    assert [float(loose[at]["probability"]) for at in (0, -1)] == pytest.approx(
        [chance_of_any_settlement(900), 0], rel=0.002
    )
    assert [(row["name"], row["basis"], row["can_reach"]) for row in rows(tmp_path / "out/boreholes.csv")] == [
        ("loose", "20", "1"),
        ("thin", "20", "0"),
        ("shallow", "10", "1"),
        ("short", "", ""),
    ]
    assert rows(tmp_path / "out/contributions.csv")[0]["earthquake"] == "'=under"
    assert [row["message"][:19] for row in rows(tmp_path / "out/problems.csv")][-1] == "short: not assessed"
    assert run_in_process("hazard", "b.csv", "--sources", "b.csv", "--out", "out", cwd=tmp_path).returncode == 2
    assert not (tmp_path / "out/curves.csv").exists()
