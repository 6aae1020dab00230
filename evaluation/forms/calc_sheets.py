"""The order of a bundle of calculation sheets, which is sent from the list of boreholes."""

from django.http import QueryDict

_MAX_ID_DIGITS = 18  # any number of this length fits the database's 64-bit integer


def parse_ticked_ids(data: QueryDict) -> list[int]:
    """Return the ids of the boreholes that are ticked in the list. A value that cannot be an id is ignored."""
    ids = []
    for value in data.getlist("borehole"):
        if value.isascii() and value.isdecimal() and len(value) <= _MAX_ID_DIGITS:
            ids.append(int(value))
    return ids
