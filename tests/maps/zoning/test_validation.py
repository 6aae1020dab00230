import numpy as np
import pytest
from pyproj import Geod

from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilTable
from boreholes.readers import repeats
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.verdicts import judge_logs
from maps.zoning import classifier, mesh, validation
from maps.zoning.sites import NOT_ASSESSED, A, C, group_sites
from tests.maps.zoning.invented_boreholes import GROUND_BY_LEVEL, cell_at, hole, town, zoned
from tests.support.samples import read_paths
from tests.support.shared_data import outside

EARTH = Geod(ellps="GRS80")


def nearest_to_cell_of(borehole, others):
    (lat,), (lon,) = mesh.centres(borehole.cell_key)

    def distance_m(other):
        _, _, distance = EARTH.inv(other.lon, other.lat, lon, lat)
        return distance

    return min(others, key=distance_m)


def test_validation_is_what_the_map_would_show_without_the_borehole():
    few = [*town(1, 45), hole(C, 10, 10), hole(A, 12, 12)]  # too few for fitting
    level_by_h1 = {ground.h1_m: level for level, ground in GROUND_BY_LEVEL.items()}
    expected = np.zeros((3, 4), int)
    for left_out in few:
        others = [other for other in few if other is not left_out]
        shown = NOT_ASSESSED
        if cell_at(zoned(others), left_out):
            shown = level_by_h1[nearest_to_cell_of(left_out, others).verdict.h1_m]
        expected[level_by_h1[left_out.verdict.h1_m], shown] += 1
    _, _, _, nearest = zoned(few).validation[20]
    assert nearest.shown == expected.tolist()


def test_no_classifier_is_tested_on_a_borehole_that_it_was_fitted_to(monkeypatch):
    sites = group_sites(town(0, 100), Method.JRA2017_PL).deep
    held_out_lats = []
    real_fit = classifier.fit

    def recording_fit(training_sites, range_m):
        held_out_lats.extend(set(sites.lat) - set(training_sites.lat))
        return real_fit(training_sites, range_m)

    monkeypatch.setattr(classifier, "fit", recording_fit)
    validation.cross_validate(sites, 250)
    assert sorted(held_out_lats) == sorted(sites.lat)


@pytest.mark.parametrize("seed", range(3))
def test_in_an_invented_town_it_is_more_cautious_than_interpolation(seed):
    ours, _, inverse_distance, nearest = zoned(town(seed)).validation[20]
    assert ours.share(C, A).count < nearest.share(C, A).count
    assert ours.share(C, A).count <= inverse_distance.share(C, A).count


@pytest.mark.whole_city
@pytest.mark.parametrize("table", SoilTable)
def test_fukui_city(table):
    result = read_paths(outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip"))
    logs = [reading.log for reading in repeats.drop_repeats(result.readings)[0]]
    verdicts = judge_logs(logs, Scenario(), SoilBook.from_table(table))
    judged = [(log.lat, log.lon, verdict) for log, verdict in zip(logs, verdicts, strict=True)]
    ours, _, inverse_distance, _ = zoned(judged).validation[20]
    assert ours.share(C, A).percent <= 8
    assert ours.share(C, C).percent >= 45
    if table is SoilTable.JRA:  # with which this baseline was measured
        assert inverse_distance.share(C, A).percent > 33
