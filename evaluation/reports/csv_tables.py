"""The rows of the CSV files that `ekijoka judge` writes. A new column goes at the end of its file."""

from collections.abc import Iterable
from typing import NamedTuple

from boreholes.readers.reading import Reading
from ekijoka.documents.csv_files import Rows, escape_formula
from ekijoka.problems import Problem, Severity
from evaluation.engine.doubts import RankDoubt, join_names
from evaluation.engine.sensitivity import Sensitivity
from evaluation.engine.slice_rows import SliceRow
from evaluation.engine.verdicts import Verdict

SUMMARY_COLUMNS = [
    "source",
    "name",
    "lat",
    "lon",
    "water_m",
    "water_assumed",
    "basis",
    "h1_m",
    "pl20",
    "pl10",
    "dcy_cm",
    "rank",
    "notes",
    "critical_pga_gal",
    "critical_pga_is",
    "kh",
    "design_water_m",
    "rank_water_higher",
    "rank_water_lower",
    "rank_soft_clay",
    "rank_sandier",
    "rank_more_clayey",
    "settlement_cm",
    "doubts",
]
SLICE_COLUMNS = [
    "source",
    "name",
    "top_m",
    "bottom_m",
    "depth_m",
    "soil",
    "n",
    "fc",
    "ip",
    "target",
    "sigma_v",
    "sigma_v_eff",
    "na",
    "resistance",
    "load",
    "fl",
    "clay",
    "d50",
    "d10",
    "unit_weight",
    "n_borrowed",
    "sigma_test_eff",
    "n1",
    "not_judged",
    "n_used",
    "rl",
    "cw",
    "ch",
]
PROBLEM_COLUMNS = ["source", "place", "severity", "message"]

# A log that could not be judged has no rank in any case.
_NO_RANKS = Sensitivity(rank=None, water_higher=None, water_lower=None, soft_clay=None, sandier=None, more_clayey=None)


class JudgedBoring(NamedTuple):
    """A boring as it was read, with its verdict and the doubts about that."""

    reading: Reading
    verdict: Verdict
    doubts: tuple[RankDoubt, ...]


def _fixed(value: float | None, decimals: int = 3) -> str:
    return "" if value is None else f"{value:.{decimals}f}"


def _flag(value: bool) -> str:
    return "1" if value else "0"


def join_notes(verdict: Verdict, language: str) -> str:
    """Return the verdict's notes as one run of sentences."""
    return " ".join(note.text.in_language(language) for note in verdict.notes)


def summary_row(
    judged: JudgedBoring, sensitivity: Sensitivity | None, settlement_cm: float | None, language: str
) -> list[str]:
    """Return a borehole's row of summary.csv, in the order of SUMMARY_COLUMNS."""
    reading, verdict, doubts = judged
    if sensitivity is None:
        sensitivity = _NO_RANKS
    cells = {
        "source": escape_formula(reading.source),
        "name": escape_formula(reading.log.name),
        "lat": _fixed(reading.log.lat, 6),
        "lon": _fixed(reading.log.lon, 6),
        "water_m": _fixed(verdict.water_m),
        "water_assumed": _flag(verdict.water_assumed),
        "basis": str(verdict.basis or ""),
        "h1_m": _fixed(verdict.h1_m),
        "pl20": _fixed(verdict.pl20),
        "pl10": _fixed(verdict.pl10),
        "dcy_cm": _fixed(verdict.dcy_cm),
        "rank": verdict.rank or "",
        "notes": join_notes(verdict, language),
        "critical_pga_gal": _fixed(verdict.critical_gal),
        "critical_pga_is": verdict.critical_is,
        "kh": _fixed(verdict.kh, 5),
        "design_water_m": _fixed(verdict.design_water_m),
        "rank_water_higher": sensitivity.water_higher or "",
        "rank_water_lower": sensitivity.water_lower or "",
        "rank_soft_clay": sensitivity.soft_clay or "",
        "rank_sandier": sensitivity.sandier or "",
        "rank_more_clayey": sensitivity.more_clayey or "",
        "settlement_cm": _fixed(settlement_cm),
        "doubts": join_names(doubts),
    }
    return [cells[column] for column in SUMMARY_COLUMNS]


def slice_rows(reading: Reading, verdict: Verdict) -> Rows:
    """Yield a borehole's rows of slices.csv, in the order of SLICE_COLUMNS."""
    for row in verdict.slices:
        cells = _slice_cells(reading, row)
        yield [cells[column] for column in SLICE_COLUMNS]


def _slice_cells(reading: Reading, row: SliceRow) -> dict[str, str]:
    return {
        "source": escape_formula(reading.source),
        "name": escape_formula(reading.log.name),
        "top_m": _fixed(row.top_m),
        "bottom_m": _fixed(row.bottom_m),
        "depth_m": _fixed(row.depth_m),
        "soil": escape_formula(reading.log.strata[row.stratum].name),
        "n": _fixed(row.n),
        "fc": _fixed(row.values["fc"]),
        "ip": _fixed(row.values["ip"]),
        "target": _flag(row.target),
        "sigma_v": _fixed(row.sigma_v),
        "sigma_v_eff": _fixed(row.sigma_v_eff),
        "na": _fixed(row.na),
        "resistance": _fixed(row.resistance, 5),
        "load": _fixed(row.load, 5),
        "fl": _fixed(row.fl, 5),
        "clay": _fixed(row.values["clay"]),
        "d50": _fixed(row.values["d50"], 4),
        "d10": _fixed(row.values["d10"], 4),
        "unit_weight": _fixed(row.values["unit_weight"]),
        "n_borrowed": _flag(row.borrowed),
        "sigma_test_eff": _fixed(row.sigma_test_eff),
        "n1": _fixed(row.n1),
        "not_judged": row.skip or "",
        "n_used": _fixed(row.n_used),
        "rl": _fixed(row.rl, 5),
        "cw": _fixed(row.cw, 5),
        "ch": _fixed(row.ch, 5),
    }


def problem_rows(problems: Iterable[Problem], language: str) -> Rows:
    """Yield the rows of problems.csv, with the errors first."""
    severities = list(Severity)
    for problem in sorted(problems, key=lambda problem: severities.index(problem.severity)):
        yield [
            escape_formula(problem.source),
            escape_formula(problem.place.in_language(language)),
            problem.severity,
            escape_formula(problem.message.in_language(language)),
        ]
