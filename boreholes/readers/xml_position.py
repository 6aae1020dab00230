"""Read the position and the elevation, which boring XML and sounding sheets write in the same way."""

from boreholes.readers.xml_document import Element, element_place, find_text, optional_number, required_number
from ekijoka import positions
from ekijoka.numbers import is_blank, parse_number_or_none
from ekijoka.positions import Datum, Position
from ekijoka.problems import InputError
from ekijoka.text import excerpt

# From version 4.00, 1 is JGD2000, 2 is JGD2011 and 3 is JGD2024. They are all taken as one.
_DATUM_BY_CODE = {0: Datum.TOKYO, 1: Datum.WORLD, 2: Datum.WORLD, 3: Datum.WORLD}
# No ground in Japan lies outside this range, so a value outside it stands for "no value".
_LOWEST_ELEVATION_M = -99
_HIGHEST_ELEVATION_M = 3800


def read_position(block: Element) -> tuple[Position, Datum]:
    """Return the position in JGD2011, and the datum in which the file gives it.

    `block` is the element that holds the latitude, the longitude and `測地系`.
    """
    datum = _read_datum(block)
    try:
        lat = _read_angle(block, "緯度")
        lon = _read_angle(block, "経度")
        return positions.from_degrees(lat, lon, datum), datum
    except InputError as refusal:
        raise refusal.with_place(element_place(block)) from refusal


def parse_elevation(text: str) -> float | None:
    """Return an elevation in metres, or None if the text is not a possible one."""
    elevation_m = parse_number_or_none(text)
    if elevation_m is not None and _LOWEST_ELEVATION_M < elevation_m < _HIGHEST_ELEVATION_M:
        return elevation_m
    return None


def _read_angle(block: Element, axis: str) -> float:
    """Return the latitude or the longitude in degrees, from its degrees, minutes and seconds."""
    parts: list[float] = []
    for unit in ("度", "分", "秒"):
        path = f".//{axis}_{unit}"
        # A part may be blank only after one with decimals: blank seconds are an error of up to 1.8 km.
        follows_decimals = sum(parts) % 1 != 0
        read_number = optional_number if follows_decimals else required_number
        parts.append(read_number(block, path) or 0.0)
    degrees, minutes, seconds = parts
    return positions.from_sexagesimal(degrees, minutes, seconds)


def _read_datum(block: Element) -> Datum:
    text = find_text(block, "測地系")
    if is_blank(text):
        return Datum.UNSTATED
    code = parse_number_or_none(text)
    if code is None or code not in _DATUM_BY_CODE:
        raise InputError(
            f"測地系コード「{excerpt(text)}」は不明です（0 は日本測地系、1～3 は世界測地系）。",
            f'The datum code "{excerpt(text)}" is unknown (0 is Tokyo, 1 to 3 are the world datum).',
            element_place(block, "測地系"),
        )
    return _DATUM_BY_CODE[int(code)]
