from boreholes.logs.soil_book import STANDARD_BOOK
from boreholes.logs.soil_classes import SoilClass


def test_each_soil_that_can_be_typed_is_read_as_itself():
    assert [STANDARD_BOOK.soil(soil.label.ja).soil_class for soil in SoilClass] == list(SoilClass)
