"""Tells main roads, railways and rivers from other roads, by the words and codes that maps use for them."""

import re

from ekijoka.numbers import normalise_text
from maps.city.overlays import RoadKind

# The English words are OpenStreetMap's values of `highway`, `railway` and `waterway`. The first pattern that is found
# counts, so that a road along a river (河川管理用道路) is a road.
_PATTERNS = [
    (RoadKind.MAIN_ROAD, r"高速|自動車専用道|国道|[都道府県]道|主要|幹線(道|街)路|^幹線$"),
    (RoadKind.MAIN_ROAD, r"^(motorway|trunk|primary|secondary|expressway|(main|major)([ _]road)?$)"),
    (RoadKind.ROAD, r"道路|通路"),
    (
        RoadKind.RIVER,
        r"河川|川$|水路|水域|水涯線|海岸線|運河|湖|池|^(river|stream|canal|drain|ditch|water|lake|coastline)",
    ),
]
# These are tried before all others, since 都市高速鉄道 is no expressway.
_RAILWAY_PATTERN = (
    r"鉄道|軌道|線路|新幹線|在来線|地下鉄|モノレール|^(rail|light_rail|narrow_gauge|monorail|subway|tram)"
)

# By column of 国土数値情報, the codes of expressways and of national and prefectural roads.
_MAIN_ROAD_CODES = {"n13_003": ("1", "2", "4")}


def classify(value: str, column_name: str) -> RoadKind:
    """Return the kind that a value of this column stands for. Whatever is not recognised is an ordinary road.

    >>> [classify(value, "種別").name for value in ("一般国道", "市区町村道等", "普通鉄道", "riverbank", "")]
    ['MAIN_ROAD', 'ROAD', 'RAILWAY', 'RIVER', 'ROAD']
    """
    word = normalise_text(value).lower()
    if word in _MAIN_ROAD_CODES.get(column_name.lower(), ()):
        return RoadKind.MAIN_ROAD
    if re.search(_RAILWAY_PATTERN, word):
        return RoadKind.RAILWAY
    for kind, pattern in _PATTERNS:
        if re.search(pattern, word):
            return kind
    return RoadKind.ROAD
