"""The line of a calculation sheet that says what decides the rank, or why there is none."""

import numpy as np

from ekijoka.documents.blocks import Callout
from evaluation.engine.notes import Note
from evaluation.engine.ranks import SEVERE_INDEX, THICK_CRUST_M, THIN_CRUST_M, Rank, is_severe
from evaluation.engine.slice_rows import SliceRow
from evaluation.engine.slices import JUDGED_DEPTH_M
from evaluation.engine.verdicts import Verdict
from evaluation.figures.soil_column import ranking_index
from evaluation.reports.case import Case

_NO_RANK_NOTES = {Note.DEFECTIVE, Note.FAILED, Note.NO_TEST, Note.NO_PGA, Note.TOO_SHORT, Note.GAP}
_H1_NOTES = {Note.SOFT_FILL, Note.SOFT_CLAY, Note.H1_OPEN, Note.H1_HELD}
_MAX_DECIMALS = 6


def notes_in_decision(verdict: Verdict) -> set[Note]:
    """Return the notes whose content the line gives, so that the sheet need not repeat them."""
    return _H1_NOTES if verdict.rank else _NO_RANK_NOTES


def decision_callout(case: Case) -> Callout:
    """Return the rank with its reasons, by figure 2.1.1 of the guidance: what ends H1, and the index against 5."""
    verdict = case.verdict
    index_name, index = ranking_index(case.scenario.method, verdict)
    if verdict.rank is None or verdict.h1_m is None or index is None:
        reasons = [note.text.in_language(case.language) for note in verdict.notes if note in _NO_RANK_NOTES]
        return Callout(case.translate("判定なし: ", "No rank: ") + case.translate("", " ").join(reasons))

    cause = _what_ends_crust(case, verdict.h1_m)
    crust = _compare_h1(verdict.h1_m)
    severity = _compare_index(index_name, index)
    if verdict.rank is Rank.A:
        return Callout(
            case.translate(
                f"判定 A: {cause}ため、{crust}。この厚さでは指標（{severity}）によらず A です。",
                f"Rank A: {cause}, so {crust}. That gives A whatever the index ({severity}).",
            )
        )
    return Callout(
        case.translate(
            f"判定 {verdict.rank}: {cause}ため、{crust}。かつ {severity}。",
            f"Rank {verdict.rank}: {cause}, so {crust}; and {severity}.",
        )
    )


def _what_ends_crust(case: Case, h1_m: float) -> str:
    """Return a clause that names the slice at which H1 ends, or else the rule that gives H1."""
    if Note.H1_HELD in case.verdict.notes:
        return case.translate(
            "未調査の盛土を除くと非液状化層が5 mを超えず、H1 を5 mにとどめる",
            "only untested fill would take the crust past 5 m, where it is held",
        )
    for number, row in enumerate(case.verdict.slices, start=1):
        if row.top_m == h1_m:
            return _describe_weak_slice(case, number, row)

    bottom = f"{case.judged_log.bottom_m:.2f} m"
    if case.judged_log.bottom_m >= JUDGED_DEPTH_M:
        return case.translate("深さ20 mまでに液状化する区間がない", "no slice liquefies down to 20 m")
    if h1_m >= JUDGED_DEPTH_M:
        return case.translate(
            f"液状化する区間がないまま支持層で掘り止めている（孔底 {bottom}）",
            f"no slice liquefies and the log ends on a firm base at {bottom}",
        )
    return case.translate(
        f"孔底（{bottom}、その下は不明）までに液状化する区間がない",
        f"no slice liquefies down to the log's bottom at {bottom}, below which nothing is known",
    )


def _describe_weak_slice(case: Case, number: int, row: SliceRow) -> str:
    soil = case.judged_log.strata[row.stratum].name
    depths = f"{row.top_m:.2f}–{row.bottom_m:.2f} m"
    place = case.translate(f"区間 No.{number}（{soil}、深度 {depths}）", f"slice {number} ({soil}, {depths})")
    if row.liquefies:
        return case.translate(
            f"{place}で初めて FL = {row.fl:.3f} ≦ 1 となる",
            f"{place} is the first to liquefy, with FL = {row.fl:.3f} ≦ 1",
        )
    if row.soft:
        return case.translate(
            f"{place}がN値2以下の粘性土で非液状化層に数えられない", f"{place} is clay with N ≦ 2, which is no crust"
        )
    return case.translate(f"{place}にN値がなく非液状化層と確認できない", f"{place} has no N to prove it a crust")


def _compare_h1(h1_m: float) -> str:
    """Return H1 between the limits of its row in the rank chart.

    >>> _compare_h1(3), _compare_h1(4.5), _compare_h1(5.002)
    ('H1 = 3.00 m ≦ 3 m', '3 m < H1 = 4.50 m ≦ 5 m', 'H1 = 5.002 m > 5 m')
    """
    if h1_m > THICK_CRUST_M:
        return f"H1 = {_apart_from(THICK_CRUST_M, h1_m)} m > {THICK_CRUST_M} m"
    if h1_m > THIN_CRUST_M:
        return f"{THIN_CRUST_M} m < H1 = {_apart_from(THIN_CRUST_M, h1_m)} m ≦ {THICK_CRUST_M} m"
    return f"H1 = {h1_m:.2f} m ≦ {THIN_CRUST_M} m"


def _compare_index(name: str, index: float) -> str:
    """Return the index against its limit.

    >>> _compare_index("PL20", 5), _compare_index("Dcy (cm)", 4.9996)
    ('PL20 = 5.00 ≧ 5', 'Dcy (cm) = 4.9996 < 5')
    """
    if is_severe(np.asarray(index)):
        return f"{name} = {index:.2f} ≧ {SEVERE_INDEX}"
    return f"{name} = {_apart_from(SEVERE_INDEX, index)} < {SEVERE_INDEX}"


def _apart_from(limit: float, value: float) -> str:
    """Return the value with two decimals, or with as many more as it takes not to be rounded onto the limit."""
    decimals = 2
    while round(value, decimals) == limit and decimals < _MAX_DECIMALS:
        decimals += 1
    return f"{value:.{decimals}f}"
