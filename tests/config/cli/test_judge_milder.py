"""A scenario that comes out milder than the standard earthquake says so in every file that may be handed on."""

import pytest
from pypdf import PdfReader

from tests.support.command import run_in_process

# Sand of N 4 under water at 1 m is C under the standard earthquake, and does not liquefy at 60 gal.
LOOSE_SAND = "name,lat,lon,water_m,bottom_m,soil,depth_m,n\n" + "".join(
    f"B-1,35,137,1,20.5,砂,{metre + 0.3},4\n" for metre in range(1, 21)
)


@pytest.mark.parametrize(("pga", "is_milder"), [("60", True), ("400", False)])
def test_the_warning_reaches_the_problems_the_map_and_the_sheet(tmp_path, pga, is_milder):
    (tmp_path / "boring.csv").write_text(LOOSE_SAND)
    out = tmp_path / "out"
    options = ["--out", str(out), "--pga", pga, "--sheets", "pdf", "--lang", "en"]
    result = run_in_process("judge", tmp_path / "boring.csv", *options)
    assert result.returncode == 0, result.stderr

    sheet = " ".join(page.extract_text() for page in PdfReader(out / "sheets-00001-00001.pdf").pages)
    assert ("come out milder" in result.stdout) == is_milder
    assert ("come out milder" in (out / "problems.csv").read_text()) == is_milder
    assert ("shows some places as safer" in (out / "map.html").read_text()) == is_milder
    assert ("a milder rank than" in sheet) == is_milder
