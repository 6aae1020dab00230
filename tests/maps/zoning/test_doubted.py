"""A doubted rank of A is no evidence for level A, and makes no cell milder by dropping out."""

import numpy as np

from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from evaluation.engine.verdicts import Verdict
from maps.zoning.risk_map import build_risk_map
from maps.zoning.sites import A
from maps.zoning.study_area import StudyArea

SAFE = Verdict(water_m=1, water_assumed=False, basis=20, h1_m=20, pl20=0, pl10=0, rank=Rank.A)
LOOSE = Verdict(water_m=1, water_assumed=False, basis=20, h1_m=1, pl20=20, pl10=20, rank=Rank.C, least_fl=0.6)


def test_each_cell_is_as_severe_as_it_is_with_the_doubted_and_without_them():
    places = np.random.default_rng(1).uniform([35, 137], [35.03, 137.03], (130, 2))
    boreholes = [(lat, lon, LOOSE if lat < 35.008 or i % 9 == 0 else SAFE) for i, (lat, lon) in enumerate(places)]
    doubted = [borehole for borehole in boreholes[::3] if borehole[2] is SAFE]
    sound = [borehole for borehole in boreholes if borehole not in doubted]

    risk = build_risk_map(sound, Method.JRA2017_PL, 250, StudyArea(), doubted=doubted)
    without = build_risk_map(sound, Method.JRA2017_PL, 250, StudyArea())
    with_all = build_risk_map(boreholes, Method.JRA2017_PL, 250, StudyArea()).cells

    shown = risk.cells.levels_at(with_all.key)
    by_sound = without.cells.levels_at(with_all.key)
    assert (by_sound[shown == A] == A).all()
    assert (shown >= by_sound).all()
    assert (shown >= with_all.level)[with_all.level > A].all()
    assert 0 < (shown == A).sum() < (with_all.level == A).sum()
    assert risk.validation == without.validation
