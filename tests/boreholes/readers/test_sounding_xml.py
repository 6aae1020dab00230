import pytest

from boreholes.logs.model import Stratum
from tests.boreholes.readers.soundings import STEPS
from tests.support.samples import read, sounding_xml


@pytest.mark.parametrize(
    ("load", "depth", "message"),
    [(1, 1, None), (100, 1, "read as kg"), (1000, 1, "read as N"), (1, 100, "centimetres")],
)
def test_the_xml_sheet(load, depth, message):
    rows = [(0.75, 0, 0.25, 25, 0), (1, 4, 0.5, 25, 16), (1, 20, 0.6, 10, -1)]
    scaled = [(kn * load, half_turns, round(metres * depth, 2), *rest) for kn, half_turns, metres, *rest in rows]
    result = read("s.xml", sounding_xml(scaled))
    assert (result.log.name, result.log.lat, result.log.tests) == ("S-1", 34.5, STEPS)
    assert result.log.strata == (Stratum(0.6, ""),)
    assert len(result.warnings) == 2 + bool(message)  # no water level, and no soil
    assert not message or message in result.warnings[0]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ((1, 4, 0.5, 25, 4), "line 3, 貫入量1m当たりの半回転数: 4 half turns over 0.25 m are not 4 a metre"),
        ((1, 4, 0.5, 40, 16), "does not fit the step"),
        ((1, 4, 0.1, 25, 16), "less than in the row above"),
        ((7, 4, 0.5, 25, 16), "unit of a load of 7"),
    ],
)
def test_an_xml_sheet_that_contradicts_itself(second, message):
    assert message in read("s.xml", sounding_xml([(1, 0, 0.25, 25, 0), second])).error
