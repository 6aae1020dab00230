import json

from tests.support.command import run_in_process
from tests.support.samples import sounding_xml, table_csv
from tests.support.shared_data import outside


def test_the_command_on_the_worked_example():
    run = run_in_process("house", outside("checks/house-example.csv"), *"--width 8 --length 8 --dense --json".split())
    result = json.loads(run.stdout)
    assert (round(result["settlement_m"], 2), round(result["tilt_per_mille"], 1), result["grade"]) == (
        0.32,
        41.6,
        "大規模半壊",
    )


def test_the_command_leads_with_the_worst_and_says_what_it_refused(tmp_path):
    (tmp_path / "t.csv").write_bytes(table_csv(("firm", 35, 137, 40, 10), ("loose", 35.1, 137, 2, 10)))
    size = "--width 7 --length 9 --lang en".split()
    run = run_in_process("house", tmp_path, *size)
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "loose (the worst of 2)")
    assert "no basis for planning" in run.stdout
    (tmp_path / "s.xml").write_bytes(sounding_xml([])[:60])
    assert run_in_process("house", tmp_path, *size).returncode == 1
    for arguments in ([tmp_path / "s.xml", *size], [tmp_path, "--width", "nan", "--length", "8"]):
        run = run_in_process("house", *arguments)
        assert (run.returncode, "Traceback" in run.stderr) == (2, False)
