"""Read a line's plasticity index, from its own column or from the liquid and plastic limits."""

from boreholes.readers.table import cells
from boreholes.readers.table.columns import Column
from boreholes.readers.table.lines import Line
from ekijoka.problems import ProblemReport

_ROUNDING = 1.0  # limits in whole percent may miss the index by this much


def read_plasticity_index(line: Line, report: ProblemReport) -> float | None:
    """Return a line's Ip. Where its own column and its limits differ, the lower counts, with a warning."""
    stated = line.read(Column.IP, cells.parse_plasticity)
    liquid_pct = line.read_or_warn(Column.LIQUID_LIMIT, cells.parse_plasticity, report)
    plastic_pct = line.read_or_warn(Column.PLASTIC_LIMIT, cells.parse_plasticity, report)
    from_limits = _index_from_limits(liquid_pct, plastic_pct)
    if from_limits is None:
        if stated is None and (liquid_pct or plastic_pct):
            line.layout.warn_once(
                "液性限界と塑性限界がそろっていない行や、大小が逆の行では、塑性指数を求められません。",
                "A row gives no plasticity index unless it has a liquid limit and a plastic limit no higher than that.",
                line.place(Column.LIQUID_LIMIT if liquid_pct else Column.PLASTIC_LIMIT),
            )
        return stated
    if stated is None:
        return from_limits
    if abs(stated - from_limits) <= _ROUNDING:
        return stated
    report.warn(
        f"塑性指数 {stated:g} が、液性限界と塑性限界の差 {from_limits:g} と合いません。小さい方で判定します。",
        f"The plasticity index is {stated:g}, but the limits give {from_limits:g}; the lower is used.",
        line.place(Column.IP),
    )
    return min(stated, from_limits)


def _index_from_limits(liquid_pct: float | None, plastic_pct: float | None) -> float | None:
    """Return Ip = wL − wP. A limit of 0 stands for NP, and makes the soil non-plastic."""
    if liquid_pct == 0 or plastic_pct == 0:
        return 0.0
    if liquid_pct is None or plastic_pct is None or not 0 < plastic_pct <= liquid_pct:
        return None
    return round(liquid_pct - plastic_pct, 6)
