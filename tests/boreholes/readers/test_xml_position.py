import pytest

from ekijoka.positions import distance_m
from tests.support.samples import boring_xml, read


@pytest.mark.parametrize("code", ["0", "00"])
def test_the_tokyo_datum_is_converted(code):
    # The origin of Japan's surveys, as the Survey Act's order gave it before and after 2002.
    content = boring_xml(lat=("35", "39", "17.5148"), lon=("139", "44", "40.5020"), datum=code)
    log = read("b.xml", content).log
    assert distance_m(log.lat, log.lon, 35 + 39 / 60 + 29.1572 / 3600, 139 + 44 / 60 + 28.8759 / 3600) < 1


@pytest.mark.parametrize("code", ["1", "01", "02", "03"])
def test_a_world_datum_is_left_alone(code):
    log = read("b.xml", boring_xml(datum=code)).log
    assert (log.lat, log.lon) == (34.5, 137.5)


def test_a_blank_datum_and_swapped_axes_are_reported():
    result = read("b.xml", boring_xml(lat=("137", "30", "0"), lon=("34", "30", "0"), datum=""))
    assert (result.log.lat, result.log.lon) == (34.5, 137.5)
    assert "swapped" in result.warnings[0]
    assert "datum is blank" in result.warnings[1]
