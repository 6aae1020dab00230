"""Spans: the stretches of a log that share one N and one set of soil values.

A stratum has a span for each of its tests, or a single one that borrows N. Spans cover the whole log
and do not depend on the scenario.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from boreholes.logs.model import SOIL_VALUE_NAMES
from boreholes.logs.soil_classes import Group
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.profiles import Profiles, Samples
from evaluation.engine.ragged import NOWHERE

BORROW_WITHIN_M = 3.0


class Source(IntEnum):
    """Where a soil value came from."""

    DEFAULT = 0
    NEAREST_SAMPLE = 1
    STRATUM = 2
    SAMPLE = 3
    EDIT = 4


@dataclass(frozen=True)
class Spans:
    hole: Ints
    stratum: Ints
    top_m: Floats
    bottom_m: Floats
    test: Ints  # the test that gives N, or NOWHERE
    borrowed: Flags
    values: dict[str, Floats]  # by SOIL_VALUE_NAMES; NaN only for an unknown clay, D50 or D10
    sources: dict[str, Ints]
    weight_above: Floats  # above the water table; values["unit_weight"] holds below it


def is_hard(group: Ints) -> Flags:
    """Rock and pavement: they do not liquefy, and their N says nothing about soil."""
    return np.asarray((group == Group.ROCK) | (group == Group.PAVEMENT))


def spans_of(profiles: Profiles) -> Spans:
    strata, tests = profiles.strata, profiles.tests
    tests_in = np.bincount(tests.stratum, minlength=strata.hole.size)
    stratum = np.repeat(np.arange(strata.hole.size), np.maximum(tests_in, 1))
    borrowed = tests_in[stratum] == 0

    test = np.empty(stratum.size, dtype=np.int64)
    test[~borrowed] = np.arange(tests.hole.size)
    test[borrowed] = _lenders(profiles, stratum[borrowed])
    stratum_top, stratum_bottom = strata.top_m[stratum], strata.bottom_m[stratum]
    anchor = ragged.tidy((stratum_top + stratum_bottom) / 2)
    anchor[~borrowed] = tests.depth_m

    midway = np.minimum(ragged.tidy((anchor + np.roll(anchor, -1)) / 2), stratum_bottom)
    bottom = np.where(ragged.is_last(stratum), stratum_bottom, midway)
    top = np.where(ragged.is_first(stratum), stratum_top, np.roll(bottom, 1))
    kept = bottom > top  # a second test below the log's end has no ground of its own
    stratum, top, bottom, anchor = stratum[kept], top[kept], bottom[kept], anchor[kept]

    values, sources = {}, {}
    for column, name in enumerate(SOIL_VALUE_NAMES):
        values[name], sources[name] = _soil_value(profiles, column, stratum, top, bottom, anchor)
    weighed = sources["unit_weight"] != Source.DEFAULT
    return Spans(
        hole=strata.hole[stratum],
        stratum=stratum,
        top_m=top,
        bottom_m=bottom,
        test=test[kept],
        borrowed=borrowed[kept],
        values=values,
        sources=sources,
        weight_above=np.where(weighed, values["unit_weight"], strata.default_weight_above[stratum]),
    )


def _lenders(profiles: Profiles, untested: Ints) -> Ints:
    """For each untested stratum: the nearest test of its group within 3 m, else the nearest in any soil."""
    strata, tests = profiles.strata, profiles.tests
    hole, group = strata.hole[untested], strata.group[untested]
    middle = ragged.tidy((strata.top_m[untested] + strata.bottom_m[untested]) / 2)
    test_group = strata.group[tests.stratum]

    alike, distance = ragged.nearest(
        tests.hole * len(Group) + test_group, tests.depth_m, hole * len(Group) + group, middle
    )
    in_soil = np.flatnonzero(~is_hard(test_group))
    nearest_in_soil, _ = ragged.nearest(tests.hole[in_soil], tests.depth_m[in_soil], hole, middle)
    return np.where(distance <= BORROW_WITHIN_M, alike, np.append(in_soil, NOWHERE)[nearest_in_soil])


def _soil_value(
    profiles: Profiles, column: int, stratum: Ints, top: Floats, bottom: Floats, anchor: Floats
) -> tuple[Floats, Ints]:
    """The first of: an edit, a sample in the span, the stratum's own value, its nearest sample, the default."""
    strata = profiles.strata
    sampled, inside = _sampled(profiles.samples, column, stratum, top, bottom, anchor)
    value = strata.defaults[stratum, column]
    source = np.full(stratum.size, Source.DEFAULT, dtype=np.int64)
    for origin, candidate in (
        (Source.NEAREST_SAMPLE, sampled),
        (Source.STRATUM, strata.stated[stratum, column]),
        (Source.SAMPLE, np.where(inside, sampled, np.nan)),
        (Source.EDIT, strata.edits[stratum, column]),
    ):
        given = ~np.isnan(candidate)
        value[given], source[given] = candidate[given], origin
    return value, source


def _sampled(
    samples: Samples, column: int, stratum: Ints, top: Floats, bottom: Floats, anchor: Floats
) -> tuple[Floats, Flags]:
    """The value of a sample in each span, else of its stratum's nearest, else NaN; and which of the two."""
    measured = ~np.isnan(samples.values[:, column])
    depths = samples.depth_m[measured]
    above, below = ragged.neighbours(samples.stratum[measured], depths, stratum, anchor)
    depth_above, depth_below = ragged.pick(depths, above, -np.inf), ragged.pick(depths, below, np.inf)
    above_is_nearer = ragged.tidy(anchor - depth_above) <= ragged.tidy(depth_below - anchor)
    above_inside, below_inside = depth_above >= top, depth_below <= np.maximum(bottom, anchor)
    chosen = np.where(np.where(above_inside == below_inside, above_is_nearer, above_inside), above, below)
    return ragged.pick(samples.values[measured, column], chosen, np.nan), above_inside | below_inside
