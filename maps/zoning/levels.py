"""Gives each cell its level: the classifier's, made more severe wherever the evidence in or near the cell demands."""

from typing import NamedTuple

import numpy as np

from ekijoka.arrays import Flags, Ints
from maps.zoning import mesh
from maps.zoning.cells import NO_CELLS, Cells
from maps.zoning.classifier import Thresholds
from maps.zoning.predictor import Predictor
from maps.zoning.reach import Reach
from maps.zoning.sites import NOT_ASSESSED, A, B, SiteGroups, Sites

_FARTHEST_M = 99_999  # stands for the distance to a usable borehole where there is none


class Rule(NamedTuple):
    """What the cells of one basis are estimated by."""

    basis: int
    predictor: Predictor
    thresholds: Thresholds


def estimate_cells(reach: Reach, rules: dict[int, Rule], groups: SiteGroups, liquefied_keys: Ints) -> Cells:
    """Return the assessed cells with their levels. `rules` has an entry for each basis that has any borehole."""
    cells = NO_CELLS
    for basis, rule in rules.items():
        on_basis = reach.basis == basis
        cells = cells.merge(_estimate_on_basis(rule, reach.key[on_basis], reach.only_doubted[on_basis]))

    nearest_is_shallow_c = _is_nearer_to(groups.shallow_c, cells) & (cells.level == A)
    if 10 in rules:
        holds_worse_log = groups.shallow.worst_levels_in(cells.key) > cells.level
        contested_keys = cells.key[(cells.basis == 20) & (holds_worse_log | nearest_is_shallow_c)]
        on_basis_10 = _estimate_on_basis(rules[10], contested_keys, only_doubted=np.zeros(contested_keys.size, bool))
        cells = cells.merge(on_basis_10.take(on_basis_10.level > cells.levels_at(contested_keys)))

    holds_log_not_a = groups.not_a.worst_levels_in(cells.key) != NOT_ASSESSED
    has_liquefied = np.isin(cells.key, liquefied_keys)
    nearest_is_assumed_c = _is_nearer_to(groups.assumed_c, cells)
    cannot_be_a = nearest_is_shallow_c | nearest_is_assumed_c | holds_log_not_a | has_liquefied
    cells.level[cannot_be_a & (cells.level == A)] = B
    return cells


def nearest_usable_m(sites: Sites, keys: Ints) -> Ints:
    """Return the distance in whole metres from each cell's centre to the nearest usable one of the sites."""
    distance_m = np.minimum(sites.usable.distances_to(keys), _FARTHEST_M)
    return np.rint(distance_m).astype(np.int64)


def _is_nearer_to(sites: Sites, cells: Cells) -> Flags:
    """Return whether one of these sites is at least as near to each cell as its nearest usable borehole."""
    return np.rint(sites.distances_to(cells.key)) <= cells.nearest_m


def _estimate_on_basis(rule: Rule, keys: Ints, only_doubted: Flags) -> Cells:
    """Return the cells with these keys. Each is at least as severe as any borehole of the basis in it.

    A doubted A is no evidence for level A, so a cell that only such boreholes reach is dropped if they would make it A.
    """
    if not keys.size:
        return NO_CELLS
    sites = rule.predictor.sites
    chance, min_level = rule.predictor.predict_many(keys)
    level = np.maximum(rule.thresholds.levels(chance), sites.worst_levels_in(keys))
    centres = mesh.geocentric_centres(keys)
    sites_in_range = sites.tree.query_ball_point(centres, rule.predictor.range_m, return_length=True, workers=2)
    cells = Cells(
        key=keys,
        level=np.maximum(level, min_level),
        basis=np.full(keys.size, rule.basis),
        p_a=np.round(chance.a, 3),
        p_c=np.round(chance.c, 3),
        boreholes=np.maximum(sites_in_range, 1),  # a cell's own borehole counts, however short the range is
        nearest_m=nearest_usable_m(sites, keys),
    )
    return cells.take(~(only_doubted & (level == A)))
