"""The CSV files of `ekijoka judge`."""

from collections.abc import Iterable

from boreholes.readers.reading import Reading
from ekijoka.documents.csv_files import Rows, as_text
from ekijoka.problems import Problem, Severity
from evaluation.engine.sensitivity import Firmness
from evaluation.engine.verdicts import Verdict

SUMMARY_COLUMNS = (
    "source name lat lon water_m water_assumed basis h1_m pl20 pl10 dcy_cm rank notes critical_pga_gal critical_pga_is"
    " kh design_water_m rank_water_higher rank_water_lower rank_soft_clay rank_sandier rank_more_clayey settlement_cm"
).split()
SLICE_COLUMNS = (
    "source name top_m bottom_m depth_m soil n fc ip target sigma_v sigma_v_eff na resistance load fl clay d50"
    " d10 unit_weight n_borrowed sigma_test_eff n1 not_judged n_used rl cw ch"
).split()
PROBLEM_COLUMNS = ["source", "place", "severity", "message"]


def _fixed(value: float | None, decimals: int = 3) -> str:
    return "" if value is None else f"{value:.{decimals}f}"


def notes_of(verdict: Verdict, language: str) -> str:
    return " ".join(note.text.of(language) for note in verdict.notes)


def summary_row(
    reading: Reading, verdict: Verdict, firmness: Firmness | None, settlement_cm: float | None, language: str
) -> list[str]:
    cases = ("water_higher", "water_lower", "soft_clay", "sandier", "more_clayey")
    return [
        as_text(reading.source),
        as_text(reading.log.name),
        _fixed(reading.log.lat, 6),
        _fixed(reading.log.lon, 6),
        _fixed(verdict.water_m),
        str(int(verdict.water_assumed)),
        str(verdict.basis or ""),
        *map(_fixed, (verdict.h1_m, verdict.pl20, verdict.pl10, verdict.dcy_cm)),
        verdict.rank or "",
        notes_of(verdict, language),
        _fixed(verdict.critical_gal),
        verdict.critical_is,
        _fixed(verdict.kh, 5),
        _fixed(verdict.design_water_m),
        *(getattr(firmness, case, None) or "" for case in cases),
        _fixed(settlement_cm),
    ]


def slice_rows(reading: Reading, verdict: Verdict) -> Rows:
    for row in verdict.slices:
        values = row.values
        yield [
            as_text(reading.source),
            as_text(reading.log.name),
            *map(_fixed, (row.top_m, row.bottom_m, row.depth_m)),
            as_text(reading.log.strata[row.stratum].name),
            *map(_fixed, (row.n, values["fc"], values["ip"])),
            str(int(row.target)),
            *map(_fixed, (row.sigma_v, row.sigma_v_eff, row.na)),
            *(_fixed(ratio, 5) for ratio in (row.resistance, row.load, row.fl)),
            _fixed(values["clay"]),
            *(_fixed(values[size], 4) for size in ("d50", "d10")),
            _fixed(values["unit_weight"]),
            str(int(row.borrowed)),
            *map(_fixed, (row.sigma_test_eff, row.n1)),
            row.skip or "",
            _fixed(row.n_used),
            *(_fixed(ratio, 5) for ratio in (row.rl, row.cw, row.ch)),
        ]


def problem_rows(problems: Iterable[Problem], language: str) -> Rows:
    """Errors first."""
    for problem in sorted(problems, key=lambda problem: list(Severity).index(problem.severity)):
        place, message = problem.place.of(language), problem.message.of(language)
        yield [as_text(problem.source), as_text(place), problem.severity, as_text(message)]
