import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from boreholes.readers import repeats
from ekijoka.mesh_codes import square_of
from evaluation.engine.notes import Note
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method, Scenario
from evaluation.engine.verdicts import Verdict, verdicts
from maps.zoning import classifier, mesh, pl10, validation
from maps.zoning.kriging import Covariance, Neighbourhood
from maps.zoning.risk_map import risk_map
from maps.zoning.sites import NOT_ASSESSED, A, B, C, evidence_of
from tests.support.samples import read_paths
from tests.support.shared_data import outside

EARTH = Geod(ellps="GRS80")
LAT, LON = 35.0002, 137.0003
GROUND = {A: (12.0, 0.0, 2.0), B: (4.0, 3.0, 0.9), C: (1.0, 20.0, 0.5)}  # H1, PL, least FL


def hole(level, north_m=0.0, east_m=0.0, basis=20, **changes):
    h1, pl, fl = GROUND[level]
    verdict = Verdict(1.0, False, basis, h1, pl if basis == 20 else None, pl if basis else None, least_fl=fl)
    verdict = verdict._replace(rank=basis and [Rank.A, Rank.B1, Rank.C][level])
    return LAT + north_m / 110_940, LON + east_m / 91_290, verdict._replace(**changes)


def zoned(holes, **options):
    return risk_map(holes, Method.JRA2017_PL, 250, **options)


def cell_at(found, place):
    (at,) = found.cells.find(mesh.key_at(np.array([place[0]]), np.array([place[1]])))
    return None if at < 0 else (found.cells.level[at], found.cells.basis[at])


def town(seed, count=400):
    """A belt of C through ground of A, with one borehole in five at random."""
    random = np.random.default_rng(seed)
    north, east = random.uniform(0, 4000, (2, count))
    level = np.select([abs(east - 2000) < 300, abs(east - 2000) < 700], [C, B], A)
    level = np.where(random.random(count) < 0.2, random.choice([A, A, B, C], count), level)
    return [hole(*each) for each in zip(level.tolist(), north, east, strict=True)]


def test_no_borehole_gives_no_zone():
    assert (zoned([]).zones, zoned([]).validation) == ([], {})


@pytest.mark.parametrize("level", [A, B, C])
def test_one_borehole_gives_a_disc_that_is_no_milder_than_it(level):
    found = zoned([hole(level)])
    assert sum(zone.hectares for zone in found.zones) == pytest.approx(np.pi * 2.5**2, rel=0.05)
    assert found.cells.level.min() >= level
    assert cell_at(found, hole(level)) == (level, 20)
    assert "too few" in validation.sentence(found.validation.get(20, [])).en


@pytest.mark.parametrize("level", [A, B, C])
def test_ground_all_of_one_level_is_shown_so(level):
    found = zoned([hole(level, north, east) for north in range(0, 1000, 100) for east in range(0, 1000, 100)])
    assert set(found.cells.level) == {level}
    assert found.validation[20][0].shown[level][level] == 100
    assert ("could not be checked" in validation.sentence(found.validation[20]).en) == (level != C)


def test_many_at_one_position_do_not_outvote_the_worst():
    found = zoned([hole(A)] * 300 + [hole(C)])
    assert np.array_equal(found.cells.level, zoned([hole(C)]).cells.level)
    assert found.cells.boreholes.max() == 301


def test_what_is_no_evidence():
    assert not zoned([hole(A, water_assumed=True), hole(A, basis=None)]).zones
    assert not zoned([hole(A, basis=10)], with_pl10=False).zones


def test_basis_10_fills_blanks_and_its_own_worse_cell():
    deep, worse, beyond = hole(A), hole(C, 100, basis=10), hole(A, 2000, basis=10)
    found = zoned([deep, hole(A, 0, 60), hole(A, -60), hole(A, 0, -60), worse, beyond])
    assert [cell_at(found, each) for each in (deep, worse, hole(A, 0, 60))] == [(A, 20), (C, 10), (A, 20)]
    assert cell_at(found, beyond)[1] == cell_at(found, hole(A, 310))[1] == 10
    assert cell_at(zoned([hole(C), hole(A, 100, basis=10)]), hole(A, 100)) == (C, 20)


def test_short_logs_of_rank_c_around_deep_ones_of_rank_a_leave_no_a_between_them():
    deep = [hole(A), hole(A, 0, 10), hole(A, 10, 0)]
    ring = [hole(C, 120 * np.sin(turn), 120 * np.cos(turn), basis=10) for turn in np.arange(8) * np.pi / 4]
    beside = hole(A, 70, 160)
    assert cell_at(zoned(deep), beside) == (A, 20)
    assert cell_at(zoned(deep + ring), beside) == (C, 10)
    assert cell_at(zoned(deep + ring), deep[0]) == (A, 20)
    assert cell_at(zoned(deep + ring, with_pl10=False), beside) == (B, 20)


def test_rank_c_under_an_assumed_water_level_keeps_its_cell_from_a():
    assert cell_at(zoned([hole(A), hole(C, 100, water_assumed=True)]), hole(A, 100)) == (B, 20)


def test_a_thin_crust_in_a_log_without_a_rank_keeps_its_cell_from_a():
    assert cell_at(zoned([hole(A), hole(C, 100, basis=None)]), hole(A, 100)) == (B, 20)
    assert cell_at(zoned([hole(A), hole(C, 100, basis=None, notes=(Note.H1_OPEN,))]), hole(A, 100)) == (A, 20)


holes = st.lists(
    st.builds(hole, st.sampled_from([A, B, C]), st.integers(0, 900), st.integers(0, 900), st.sampled_from([20, 10])),
    min_size=1,
    max_size=25,
)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(holes)
def test_whatever_the_boreholes(found_holes):
    found = zoned(found_holes)
    cells = found.cells
    for lat, lon, verdict in found_holes:
        assert GROUND[cell_at(found, (lat, lon))[0]][0] <= verdict.h1_m
    lat, lon = mesh.centres(cells.key)
    distances = [EARTH.inv(lon, lat, np.full_like(lon, h[1]), np.full_like(lat, h[0]))[2] for h in found_holes]
    assert np.min(distances, axis=0).max() <= 250.01
    assert ((cells.p_a >= 0) & (cells.p_c >= 0) & (cells.p_a + cells.p_c <= 1.001)).all()
    areas = [zone.area for zone in found.zones]
    assert shapely.is_valid(areas).all()
    assert shapely.union_all(areas).area == pytest.approx(sum(area.area for area in areas))
    assert sum(area.area for area in areas) == pytest.approx(len(cells) * 1.5 * 2.25 / 3600**2)
    assert np.array_equal(zoned(found_holes[::-1]).cells.level, cells.level)


def test_zones_are_cut_to_the_boundary_and_a_neighbours_borehole_counts():
    boundary = shapely.box(136.9, 34.9, LON - 0.0005, 35.1)
    (zone,) = zoned([hole(C)], boundary=boundary).zones
    assert zone.area.bounds[2] == boundary.bounds[2]


def test_kriging_from_two_sites_by_hand():
    sites = evidence_of([hole(C), hole(A, 200)], Method.JRA2017_PL).deep
    near, between = (0.3 * np.exp(-d / 150) + 0.25 * np.exp(-d / 2500) for d in (100, 200))
    halfway = Neighbourhood(sites, mesh.geocentric(np.array([hole(A, 100)[0]]), np.array([LON])))
    (estimate,) = halfway.estimate((sites.level == C)[:, None], np.array([0.1]), Covariance())[0]
    assert estimate == pytest.approx(0.1 + near / (1 + between) * (0.9 - 0.1), rel=1e-4)


def test_validation_is_what_the_map_would_show_without_the_borehole():
    few = [*town(1, 45), hole(C, 10, 10), hole(A, 12, 12)]  # too few for fitting
    expected = np.zeros((3, 4), int)
    for position, left_out in enumerate(few):
        nearest = min(
            (each for each in few if each is not left_out), key=lambda e: EARTH.inv(e[1], e[0], *middle(left_out))[2]
        )
        assessed = cell_at(zoned(few[:position] + few[position + 1 :]), left_out)
        level_of = {ground[0]: level for level, ground in GROUND.items()}
        expected[level_of[left_out[2].h1_m], level_of[nearest[2].h1_m] if assessed else NOT_ASSESSED] += 1
    assert zoned(few).validation[20][3].shown == expected.tolist()


def middle(place):
    lat, lon = mesh.centres(mesh.key_at(np.array([place[0]]), np.array([place[1]])))
    return lon[0], lat[0]


def test_no_rule_is_tried_on_a_borehole_that_it_was_fitted_to(monkeypatch):
    sites = evidence_of(town(0, 100), Method.JRA2017_PL).deep
    fitted, fit = [], classifier.fit
    monkeypatch.setattr(
        classifier, "fit", lambda others, range_m: fitted.append(set(others.lat)) or fit(others, range_m)
    )
    validation.validate(sites, 250)
    assert sorted(lat for each in fitted for lat in set(sites.lat) - each) == sorted(sites.lat)


@pytest.mark.parametrize("seed", range(3))
def test_in_an_invented_town_it_is_more_cautious_than_interpolation(seed):
    ours, _, inverse_distance, nearest = zoned(town(seed)).validation[20]
    assert ours.share(C, A).count < nearest.share(C, A).count
    assert ours.share(C, A).count <= inverse_distance.share(C, A).count


def test_fukui_city():
    found = read_paths(outside("data/fukui-deliveries.zip"), outside("data/fukui-archive.zip"))
    logs = [each.log for each in repeats.distinct(found.readings)[0]]
    judged = [(log.lat, log.lon, verdict) for log, verdict in zip(logs, verdicts(logs, Scenario()), strict=True)]
    ours, _, inverse_distance, _ = zoned(judged).validation[20]
    assert ours.share(C, A).percent <= 8
    assert ours.share(C, C).percent >= 45
    assert inverse_distance.share(C, A).percent > 33


def test_pl10_against_pl20_by_hand():
    deep = [pl10.Deep(2, 6, 4.9, 4, 3), pl10.Deep(2, 6, 7, 3, 0), pl10.Deep(4, 4, 5.5, 3, 0), pl10.Deep(9, 0, 0, 0, 0)]
    found = pl10.agreement(deep)
    assert (found.within, found.above, found.below) == (2, 1, 1)
    assert (found.changed, found.rank_c, found.c_lost, found.percent_below_10_m) == (2, 2, 1, 30)
    assert pl10.agreement([]).percent_below_10_m is None


@given(st.floats(24, 45), st.floats(123, 146))
@settings(derandomize=True)
def test_a_cell_lies_in_the_mesh_that_its_code_names(lat, lon):
    keys = mesh.key_at(np.array([lat]), np.array([lon]))
    code = str(mesh.codes(keys)[0])
    (middle_lat,), (middle_lon,) = mesh.centres(keys)
    assert code[:4] == f"{int(middle_lat * 1.5)}{int(middle_lon) - 100}"  # JIS X 0410
    assert shapely.box(*square_of(code[:10]).bounds).buffer(1e-9).contains(mesh.boxes(keys)[0])
    assert mesh.areas_ha(keys)[0] == pytest.approx(
        abs(EARTH.geometry_area_perimeter(mesh.boxes(keys)[0])[0]) / 1e4, 1e-4
    )
