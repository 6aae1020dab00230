from dataclasses import replace

import numpy as np
import pytest
from pyproj import Geod

from evaluation.engine.scenario import Method
from maps.zoning import validation
from maps.zoning.classifier import Thresholds, shipped_classifier
from maps.zoning.predictor import Predictor
from maps.zoning.risk_map import gather_evidence
from maps.zoning.scores import Estimator, Score, Subset, describe_accuracy, share_of_c
from maps.zoning.sites import A, B, C
from maps.zoning.study_area import LandformArea, LandformGroup, PopulatedArea, StudyArea
from maps.zoning.support import Support
from maps.zoning.thresholds import choose_thresholds
from maps.zoning.trials import BUFFERS_M, Exposure, Trials, run_trials
from maps.zoning.trials import tested_sites as sites_that_are_tried
from tests.maps.zoning.invented_boreholes import grid, hole, rectangle, town, zoned

EARTH = Geod(ellps="GRS80")
LANDFORMS = [
    LandformArea(rectangle(-2000, 1300, 6000, 2700), LandformGroup.LOWLAND, tendency=2),
    LandformArea(rectangle(-2000, -2000, 6000, 6000), LandformGroup.TERRACE, tendency=5),
]


def invented_trials(**columns):
    size = len(next(iter(columns.values())))
    zeros = {name: np.zeros(size, dtype=int) for name in Trials.__dataclass_fields__}
    return Trials(**zeros | {name: np.array(values) for name, values in columns.items()})


@pytest.mark.parametrize("landforms", [[], LANDFORMS])
def test_a_trial_is_what_the_map_would_show_without_the_boreholes_in_its_buffer(landforms):
    holes = [*town(1, 30), hole(C, 10, 10), hole(A, 12, 12), hole(A, 70, 10, doubted=True)]
    evidence = gather_evidence(holes, Method.JRA2017_PL, 1000, StudyArea(landforms=landforms))
    classifier = shipped_classifier()
    trials = run_trials(Predictor(evidence.groups.deep, evidence.terrain, classifier.curves, 1000))
    tested = sites_that_are_tried(evidence.groups.deep)
    levels = trials.levels(classifier.thresholds)
    assert set(trials.buffer_m) >= set(BUFFERS_M[:-1])

    beside_another = np.flatnonzero(trials.nearest_m < 30)
    for trial in [*range(0, levels.size, 41), *beside_another[:1]]:
        lat, lon = tested.lat[trials.site[trial]], tested.lon[trials.site[trial]]
        others = [other for other in holes if EARTH.inv(lon, lat, other.lon, other.lat)[2] > trials.buffer_m[trial]]
        cells = zoned(others, range_m=1000, landforms=landforms).cells
        (cell,) = cells.find(trials.key[[trial]])
        assert cells.level[cell] == levels[trial]
        assert cells.p_a[cell] == pytest.approx(trials.p_a[trial], abs=0.001)
        assert cells.nearest_m[cell] == round(trials.nearest_m[trial])


def test_trials_are_weighted_to_lie_as_far_from_a_borehole_as_the_people():
    trials = invented_trials(nearest_m=[10, 20, 30, 40, 400, 900])
    exposure = Exposure(nearest_m=np.array([30, 420, 480]), people=np.array([100.0, 500.0, 400.0]))
    assert trials.weights(exposure).tolist() == [25, 25, 25, 25, 900, 0]


def test_residents_decide_the_weights_where_there_are_any():
    holes = grid(A)
    beside = PopulatedArea(rectangle(0, 0, 400, 400), 1000)
    assert zoned(holes, range_m=1000).validation[20][0].subsets[Subset.FAR].is_tried
    assert not zoned(holes, range_m=1000, districts=[beside]).validation[20][0].subsets[Subset.FAR].is_tried


def test_the_thresholds_are_the_mildest_that_meet_the_aims():
    # Of 100 of rank C, 60 have a P(C) of 0.2 or more, and 5 have a P(A) above 0.8.
    p_c = [0.3] * 30 + [0.2] * 30 + [0.01] * 40
    p_a = [0.1] * 90 + [0.8] * 5 + [0.88] * 5
    trials = invented_trials(true_level=[C] * 100, p_a=p_a, p_c=p_c)
    assert choose_thresholds(trials, np.ones(100)) == Thresholds(a=0.805, c=0.2)

    never_a = replace(trials, min_level=np.array([B] * 60 + [A] * 40))
    assert choose_thresholds(never_a, np.ones(100)) == Thresholds(a=0.885, c=0.2)


def test_no_thresholds_are_scored_on_a_borehole_that_they_were_chosen_by(monkeypatch):
    chosen_by = []

    def choose_and_record(trials, weights):
        chosen_by.append(set(trials.site))
        return Thresholds(a=0.8, c=0.2 + len(chosen_by) / 1000)

    real_levels = Trials.levels

    def check_levels(trials, thresholds):
        if thresholds != shipped_classifier().thresholds:
            assert chosen_by[round((thresholds.c - 0.2) * 1000) - 1].isdisjoint(trials.site)
        return real_levels(trials, thresholds)

    monkeypatch.setattr(validation, "choose_thresholds", choose_and_record)
    monkeypatch.setattr(Trials, "levels", check_levels)
    # The town has only just enough of rank C, so nine folds have too few. They must still score the map's own rule.
    holes = town(0, 500)
    spare = [borehole for borehole in holes if borehole.verdict.rank == "C"][50:]
    scores = zoned([borehole for borehole in holes if borehole not in spare], range_m=1000).validation[20]
    assert scores[0].overall.boreholes[C] == 50
    assert len(chosen_by) == 1 + 10  # for the map, and for each fold


def test_a_town_with_few_of_rank_c_takes_the_shipped_thresholds_and_is_told_that_its_figures_mean_little():
    scores = zoned(town(0, 100), range_m=500).validation[20]
    assert scores[0].thresholds == shipped_classifier().thresholds
    assert "mean little" in describe_accuracy(scores).en
    assert share_of_c(scores, B) is None


def test_in_an_invented_town_it_is_more_cautious_than_the_baselines():
    scores = zoned(town(0), range_m=1000, landforms=LANDFORMS).validation[20]
    c_as_a = {score.contender: score.overall.share(C, A).percent for score in scores}
    assert c_as_a[Estimator.OURS] < min(c_as_a[Estimator.NEAREST], c_as_a[Estimator.LANDFORMS])
    assert "mean little" not in describe_accuracy(scores).en
    assert share_of_c(scores, C, Support.FAR) > share_of_c(scores, B, Support.FAR)
    assert scores[0].subsets[Subset.LOWLAND].share(C, C).percent > 90
    assert sum(map(sum, scores[0].shown)) == 400


def test_the_scores_of_the_first_release_still_give_frequencies():
    scores = [Score(Estimator.OURS, shown=[[270, 100, 30, 9], [27, 60, 30, 9], [3, 40, 40, 9]])]
    assert [share_of_c(scores, level, Support.NEAR) for level in (A, B, C)] == [0.01, 0.2, 0.4]
    assert "hidden in turn, of 83 places that are really C the map showed 40 as C" in describe_accuracy(scores).en


def test_the_coverage_counts_only_the_residents_of_the_city():
    city = rectangle(-1000, -1000, 1000, 1000)
    districts = [
        PopulatedArea(rectangle(-1000, -1000, 1000, 3000), 8000),
        PopulatedArea(rectangle(0, 5000, 99, 5099), 7),
    ]
    coverage = zoned([hole(B)], range_m=500, boundary=city, districts=districts).coverage
    assert (coverage.city_area_ha, coverage.city_residents) == pytest.approx((400, 4000), rel=0.02)
    assert coverage.percent_of_residents_assessed == pytest.approx(100 * np.pi * 5**2 / 400, rel=0.03)
    assert sum(share.area_percent for share in coverage.shares) == pytest.approx(100)
