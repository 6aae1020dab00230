"""--soil-defaults, alone and with --soil-book."""

import csv
import json

import pytest

from tests.support.command import run_in_process

ROWS = "".join(f"B,34.5,137.5,1.5,20.5,細砂,{depth}.3,9\n" for depth in range(1, 21))
CLEAN_SAND = {"fine_sand": {"unit_weight": 19.5, "unit_weight_above": 17.5, "fc": 3}}


@pytest.fixture(autouse=True)
def loose_fine_sand(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.csv").write_text(f"name,lat,lon,water_m,bottom_m,soil,depth_m,n\n{ROWS}")


def run(command, options):
    result = run_in_process(command, "b.csv", "--lang", "en", *options.split())
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


@pytest.mark.parametrize(
    ("options", "book", "rank"),
    [
        ("", {}, "C"),
        ("--soil-defaults jra", {}, "A"),
        ("--soil-book book.json", {"table": "jra"}, "A"),
        ("--soil-book book.json --soil-defaults cautious", {"table": "jra"}, "C"),
        ("--soil-defaults jra --soil-book book.json", {"table": "cautious", "defaults": CLEAN_SAND}, "C"),
    ],
)
def test_the_option_chooses_the_table_and_a_books_own_values_are_kept(tmp_path, options, book, rank):
    (tmp_path / "book.json").write_text(json.dumps(book))
    run("judge", f"--out out {options}")
    (row,) = csv.DictReader((tmp_path / "out" / "summary.csv").read_text(encoding="utf-8-sig").splitlines())
    assert row["rank"] == rank


def test_house_names_its_table():
    assert "Cautious defaults" in run("house", "--width 8 --length 10")
    assert "JRA's typical values" in run("house", "--width 8 --length 10 --soil-defaults jra")


def test_a_book_with_impossible_values_opens_with_a_warning(tmp_path):
    (tmp_path / "book.json").write_text(json.dumps({"defaults": {"fine_sand": CLEAN_SAND["fine_sand"] | {"clay": 6}}}))
    output = run("house", "--width 8 --length 10 --soil-book book.json")
    assert "book.json: fine_sand: The clay content (6 %) cannot exceed the fines content (3 %)." in output
