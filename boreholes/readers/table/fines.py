"""Read a line's fines and clay contents, from their own columns or from the fractions of a grading."""

from typing import NamedTuple

from boreholes.readers.table.columns import Column
from boreholes.readers.table.lines import Line
from ekijoka.problems import InputError, ProblemReport

_ROUNDING_PCT = 2.0  # four fractions in whole percent may miss 100 by this much


class Fines(NamedTuple):
    """The fines content and the clay content in %. None means unknown."""

    fc: float | None
    clay: float | None


def read_fines(line: Line, report: ProblemReport) -> Fines:
    """Return a line's FC and clay content. Where its FC and its fractions differ, the lower counts, with a warning."""
    stated_fc = line.read_lab_value(Column.FC, "%")
    graded = _read_grading(line)
    if graded.fc is None:
        if stated_fc is None and (line.has_value(Column.SILT) or line.has_value(Column.SAND)):
            line.layout.warn_once(
                "粒度の内訳がそろっていない行では、細粒分含有率を求められません。シルト分と粘土分の両方が必要です。",
                "A row whose fractions are incomplete gives no fines content. It needs both silt and clay.",
                line.place(),
            )
        return Fines(stated_fc, graded.clay)
    if stated_fc is None:
        return graded
    if abs(stated_fc - graded.fc) <= _ROUNDING_PCT:
        return Fines(stated_fc, graded.clay)
    report.warn(
        f"細粒分含有率 {stated_fc:g} % が、粒度の内訳から求めた {graded.fc:g} % と合いません。小さい方で判定します。",
        f"The fines content is {stated_fc:g} %, but the fractions give {graded.fc:g} %; the lower is used.",
        line.place(Column.FC),
    )
    return Fines(min(stated_fc, graded.fc), graded.clay)


def _read_grading(line: Line) -> Fines:
    """Return what the fractions give: FC is silt and clay together, or else what gravel and sand leave of 100 %."""
    gravel = line.read_lab_value(Column.GRAVEL, "%")
    sand = line.read_lab_value(Column.SAND, "%")
    silt = line.read_lab_value(Column.SILT, "%")
    clay = line.read_lab_value(Column.CLAY, "%")
    remainder = None if sand is None else round(100 - (gravel or 0) - sand, 6)
    if silt is not None and clay is not None:
        return _add_fractions(line, silt, clay, remainder)
    if remainder is None or remainder < 0:
        return Fines(None, clay)
    # A lab that did not part silt from clay may write the fines under one of them.
    if silt is not None and _is_close(silt, remainder):
        return Fines(silt, None)
    if clay is not None and Column.SILT in line.layout.indices and _is_close(clay, remainder):
        return Fines(clay, None)
    # A blank gravel content may not be 0.
    return Fines(None if gravel is None else remainder, clay)


def _add_fractions(line: Line, silt: float, clay: float, remainder: float | None) -> Fines:
    """Return the sum of silt and clay, checked against the `remainder` that gravel and sand leave of 100 %."""
    total = round(silt + clay, 6)
    if remainder is None:
        if silt == clay > _ROUNDING_PCT:
            line.layout.warn_once(
                "シルト分と粘土分が同じ値の行も、両者の和を細粒分含有率とします。"
                "合計を両方に書いたのなら、砂分の列を加えてください。",
                "Equal silt and clay contents are added up too. "
                "If each is the total of the fines, add the sand content.",
                line.place(Column.SILT),
            )
        return Fines(total, clay)
    # A lab that did not part silt from clay may write the fines under both.
    if silt == clay and _is_close(silt, remainder) and abs(silt - remainder) < abs(total - remainder):
        return Fines(silt, None)
    # A sum below 100 % may lack the stones, and errs on the cautious side.
    if total > remainder + _ROUNDING_PCT:
        grand_total = 100 - remainder + total
        raise InputError(
            f"礫分・砂分・シルト分・粘土分の合計が {grand_total:g} % で、100 % を超えています。",
            f"Gravel, sand, silt and clay add up to {grand_total:g} %, which is more than 100 %.",
            line.place(Column.SILT),
        )
    return Fines(total, clay)


def _is_close(first_pct: float, second_pct: float) -> bool:
    return abs(first_pct - second_pct) <= _ROUNDING_PCT
