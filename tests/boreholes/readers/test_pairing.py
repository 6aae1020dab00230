import pytest

from boreholes.logs.model import Log, Stratum, Test
from boreholes.readers.pairing import pair_readings
from boreholes.readers.reading import Reading
from ekijoka.text import untranslated


def boring(name, row, lat=35.0, n=5):
    log = Log(name, lat, 137.0, strata=(Stratum(5, "砂"),), tests=(Test(1.3, n),))
    return Reading("t.csv", untranslated(f"row {row}"), log, [])


@pytest.mark.parametrize(
    ("old", "new", "pairs"),
    [
        pytest.param([boring("", 2)], [boring("A", 3, 35.1, 9)], {0: 0}, id="the only boring of its file"),
        pytest.param(
            [boring("B", 9)], [boring("A", 2), boring("B", 9, 35.1, 9)], {0: 1}, id="one more is read above it"
        ),
        pytest.param(
            [boring("", 2, n=3), boring("", 9, n=4)],
            [boring("B", 2, n=4), boring("A", 9, n=3)],
            {0: 1, 1: 0},
            id="names are found",
        ),
        pytest.param(
            [boring("A", 2, 35.1), boring("A", 9, 35.2)],
            [boring("A", 3, 35.2, 7), boring("A", 8, 35.1, 7)],
            {0: 1, 1: 0},
            id="namesakes go by position",
        ),
        pytest.param(
            [boring("A", 2, n=3), boring("B", 9, n=4)],
            [boring("A", 2, n=3), boring("C", 20, n=8)],
            {0: 0},
            id="a lost boring is not taken for a new one",
        ),
    ],
)
def test_borings_are_found_again(old, new, pairs):
    assert pair_readings(old, new) == pairs
