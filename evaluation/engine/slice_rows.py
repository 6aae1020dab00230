"""A judgement's slices as rows of plain Python values, for sheets, figures and CSV files."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple, TypeVar

import numpy as np

from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.judgement import Judgement
from evaluation.engine.ragged import values_or_none
from evaluation.engine.spans import Source, is_hard

_Value = TypeVar("_Value")
_SOURCES_BY_VALUE = {source.value: source for source in Source}  # much faster than calling Source(value)


class Skip(StrEnum):
    """Why a slice has no FL."""

    HARD = "hard"
    OLD = "old"
    SCREENED = "screened"
    DRY = "dry"
    NO_N = "no_n"
    NO_PGA = "no_pga"

    @property
    def text(self) -> Text:
        """The reason in a few words for the reader."""
        return _SKIP_TEXTS[self]


_SKIP_TEXTS = {
    Skip.HARD: Text("岩・舗装", "rock or pavement"),
    Skip.OLD: Text("更新世以前の地層", "older than the Holocene"),
    Skip.SCREENED: Text("判定対象外の土質", "not a soil that the code judges"),
    Skip.DRY: Text("地下水位より上", "above the water table"),
    Skip.NO_N: Text("N値なし", "no N"),
    Skip.NO_PGA: Text("加速度の値なし", "no acceleration"),
}


class SliceRow(NamedTuple):
    """One slice, with every value on the way from its soil to its FL."""

    # Its place
    stratum: int  # the position of its stratum in `seen_from_ground(log)`
    top_m: float
    bottom_m: float
    depth_m: float  # where the load is taken
    test_depth_m: float  # where N1 is taken

    # Its soil
    n: float | None  # as tested; None in new fill, and where the log has no test in soil
    n_used: float | None  # after staff's correction
    borrowed: bool  # N comes from a test in another stratum
    values: dict[str, float | None]  # by SOIL_VALUE_NAMES; "unit_weight" is the one of the two below that applies
    sources: dict[str, Source]  # where each of those values came from
    weight_above: float  # kN/m³ above the water table
    weight_below: float  # kN/m³ below it
    target: bool  # the soil is one to be judged where it is wet
    skip: Skip | None  # why the slice is not judged
    soft: bool  # it is no crust, by the soft clay rule

    # Its stresses, in kN/m²
    sigma_v: float
    sigma_v_eff: float
    sigma_test_eff: float  # at `test_depth_m`, at the time of the survey

    # The steps to FL. Those that may be None are None where the slice is not judged.
    n1: float | None
    terms: dict[str, float]  # the terms between N1 and Na, by their symbols
    na: float | None
    rl: float | None
    rl_measured: bool
    cw: float | None
    resistance: float | None
    ch: float
    load: float | None
    fl: float | None

    # What it adds to the borehole's indices
    strain_pct: float
    pl20: float
    pl10: float

    @property
    def liquefies(self) -> bool:
        """Whether the slice is judged and has an FL of 1 or less."""
        return self.fl is not None and self.fl <= 1

    @property
    def thickness_m(self) -> float:
        """The thickness of the slice."""
        return self.bottom_m - self.top_m


def slice_rows_by_borehole(judgement: Judgement) -> list[tuple[SliceRow, ...]]:
    """Return the slices of each borehole as rows, from the top down."""
    # Whole columns are converted and then zipped, because reading arrays one element at a time is slow.
    columns = _columns_by_field(judgement)
    ordered_columns = [columns[field] for field in SliceRow._fields]
    all_rows = map(SliceRow._make, zip(*ordered_columns, strict=True))

    rows: list[list[SliceRow]] = [[] for _ in range(len(judgement.profiles))]
    for hole, row in zip(judgement.slices.hole.tolist(), all_rows, strict=True):
        rows[hole].append(row)
    return [tuple(own_rows) for own_rows in rows]


def _columns_by_field(judgement: Judgement) -> dict[str, Sequence[object]]:
    """Return for each field of SliceRow its value in every slice."""
    slices = judgement.slices
    spans = judgement.spans
    results = judgement.results
    strength = results.strength
    first_stratum = ragged.first_rows(judgement.profiles.strata.hole)
    return {
        "stratum": (slices.stratum - first_stratum[slices.hole]).tolist(),
        "top_m": slices.top_m.tolist(),
        "bottom_m": slices.bottom_m.tolist(),
        "depth_m": slices.depth_m.tolist(),
        "test_depth_m": slices.test_depth_m.tolist(),
        "n": values_or_none(slices.n, slices.has_n),
        "n_used": values_or_none(slices.n_used, slices.has_n),
        "borrowed": (spans.borrowed[slices.span] & slices.has_n).tolist(),
        "values": _soil_values(judgement),
        "sources": _soil_sources(judgement),
        "weight_above": spans.weight_above[slices.span].tolist(),
        "weight_below": spans.values["unit_weight"][slices.span].tolist(),
        "target": results.target.tolist(),
        "skip": _skip_reasons(judgement),
        "soft": results.soft_clay.tolist(),
        "sigma_v": slices.sigma_v.tolist(),
        "sigma_v_eff": slices.sigma_v_eff.tolist(),
        "sigma_test_eff": slices.sigma_test_eff.tolist(),
        "n1": values_or_none(strength.n1, results.judged),
        "terms": _strength_terms(judgement),
        "na": values_or_none(strength.na, results.judged),
        "rl": values_or_none(strength.rl, results.judged),
        "rl_measured": results.rl_measured.tolist(),
        "cw": values_or_none(strength.cw, results.judged),
        "resistance": values_or_none(strength.resistance, results.judged),
        "ch": results.ch.tolist(),
        "load": values_or_none(results.load, results.judged),
        "fl": values_or_none(results.fl, results.judged),
        "strain_pct": results.strain_pct.tolist(),
        "pl20": results.pl20.tolist(),
        "pl10": results.pl10.tolist(),
    }


def _soil_values(judgement: Judgement) -> list[dict[str, float | None]]:
    """Return each slice's soil values, with the unit weight for its side of the design water table."""
    slices = judgement.slices
    spans = judgement.spans
    columns = {}
    for name, span_values in spans.values.items():
        values = span_values[slices.span]
        if name == "unit_weight":
            values = np.where(slices.wet, values, spans.weight_above[slices.span])
        columns[name] = values_or_none(values, ~np.isnan(values))
    return _transpose(columns)


def _soil_sources(judgement: Judgement) -> list[dict[str, Source]]:
    """Return where each slice's soil values came from."""
    columns = {}
    for name, span_sources in judgement.spans.sources.items():
        sources = span_sources[judgement.slices.span].tolist()
        columns[name] = [_SOURCES_BY_VALUE[source] for source in sources]
    return _transpose(columns)


def _strength_terms(judgement: Judgement) -> list[dict[str, float]]:
    """Return the terms between N1 and Na that play a part in each slice."""
    terms_by_slice: list[dict[str, float]] = [{} for _ in range(judgement.slices.hole.size)]
    for symbol, values in judgement.results.strength.terms.items():
        for terms, value in zip(terms_by_slice, values.tolist(), strict=True):
            if not math.isnan(value):
                terms[symbol] = value
    return terms_by_slice


def _skip_reasons(judgement: Judgement) -> list[Skip | None]:
    """Return the first reason why each slice is not judged, or None where it is judged."""
    slices = judgement.slices
    results = judgement.results
    conditions = {
        Skip.HARD: is_hard(judgement.profiles.strata.group[slices.stratum]),
        Skip.OLD: ~slices.young,
        Skip.SCREENED: ~results.target,
        Skip.DRY: ~slices.wet,
        Skip.NO_N: ~slices.has_n,
        Skip.NO_PGA: ~results.judged,
    }
    reasons = np.full(slices.hole.size, None, dtype=object)
    for reason, applies in reversed(conditions.items()):  # so that an earlier reason overwrites a later one
        reasons[applies] = reason
    return list(reasons.tolist())


def _transpose(columns: dict[str, list[_Value]]) -> list[dict[str, _Value]]:
    """Turn named columns into one dict for each row.

    >>> _transpose({"fc": [10, 20], "ip": [0, 5]})
    [{'fc': 10, 'ip': 0}, {'fc': 20, 'ip': 5}]
    """
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
