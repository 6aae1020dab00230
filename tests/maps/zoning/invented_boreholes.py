"""Invented boreholes, and shortcuts for zoning them."""

from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from evaluation.engine.verdicts import Verdict
from maps.zoning import mesh
from maps.zoning.risk_map import build_risk_map
from maps.zoning.sites import A, B, C, LocatedVerdict
from maps.zoning.study_area import StudyArea

LAT = 35.0002
LON = 137.0003


class TypicalGround(NamedTuple):
    h1_m: float
    pl: float
    least_fl: float
    rank: Rank


GROUND_BY_LEVEL = {
    A: TypicalGround(h1_m=12.0, pl=0.0, least_fl=2.0, rank=Rank.A),
    B: TypicalGround(h1_m=4.0, pl=3.0, least_fl=0.9, rank=Rank.B1),
    C: TypicalGround(h1_m=1.0, pl=20.0, least_fl=0.5, rank=Rank.C),
}


def position(north_m, east_m):
    return LAT + north_m / 110_940, LON + east_m / 91_290


def rectangle(south_m, west_m, north_m, east_m):
    south, west = position(south_m, west_m)
    north, east = position(north_m, east_m)
    return shapely.box(west, south, east, north)


def key_of(borehole):
    return mesh.key_at(np.array([borehole.lat]), np.array([borehole.lon]))


def hole(level, north_m=0.0, east_m=0.0, basis=20, collar_m=None, doubted=False, **changes):
    ground = GROUND_BY_LEVEL[level]
    verdict = Verdict(
        water_m=1.0,
        water_assumed=False,
        basis=basis,
        h1_m=ground.h1_m,
        pl20=ground.pl if basis == 20 else None,
        pl10=ground.pl if basis else None,
        least_fl=ground.least_fl,
        rank=ground.rank if basis else None,
    )
    return LocatedVerdict(*position(north_m, east_m), verdict._replace(**changes), collar_m, doubted)


def town(seed, count=400):
    """Return a belt of C through ground of A, in which one borehole in five has a random level."""
    random = np.random.default_rng(seed)
    north_m, east_m = random.uniform(0, 4000, (2, count))
    from_belt_m = abs(east_m - 2000)
    levels = np.select([from_belt_m < 300, from_belt_m < 700], [C, B], A)
    is_random = random.random(count) < 0.2
    levels = np.where(is_random, random.choice([A, A, B, C], count), levels)
    return [hole(level, north, east) for level, north, east in zip(levels.tolist(), north_m, east_m, strict=True)]


def grid(level, north_m=0, east_m=0, **options):
    """Return 25 boreholes of one level, 100 m apart, whose south-west one lies at this offset."""
    steps_m = range(0, 500, 100)
    return [hole(level, north_m + north, east_m + east, **options) for north, east in product(steps_m, steps_m)]


def zoned(holes, range_m=250, with_pl10=True, **layers):
    return build_risk_map(holes, Method.JRA2017_PL, range_m, StudyArea(**layers), with_pl10)


def cell_at(result, borehole):
    """Return the level and the basis of the borehole's cell, or None if that is not assessed."""
    (index,) = result.cells.find(key_of(borehole))
    if index < 0:
        return None
    return result.cells.level[index], result.cells.basis[index]
