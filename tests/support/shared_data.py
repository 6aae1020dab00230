"""Real data and other programs' results. They are not part of the project, and lie in a folder beside it."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def outside(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} is outside data, and is not in ../shared")
    return path


def outside_rows(name):
    with outside(name).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))
