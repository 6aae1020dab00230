"""Reads the names and the codes that maps give landforms as those of the standard table."""

import re
from collections.abc import Mapping

import shapely

from ekijoka.numbers import normalise_text
from ekijoka.text import Text, untranslated
from maps.city.layer_content import Feature
from maps.city.layer_kinds import LayerKind
from maps.city.standard_landforms import (
    BAR,
    BETWEEN_DUNES,
    DUNE_FOOT,
    DUNES,
    FILL,
    HOLLOW,
    STANDARD_LANDFORMS,
    WATER,
    Landform,
    Works,
)
from maps.zoning.study_area import LandformGroup

_MIN_STEEP_SLOPE = 1 / 100
_STEEP_SUFFIX = "(急勾配)"
_SEPARATORS = r"\s*[・·•/、,]\s*"
_GSI_CODE_COLUMNS = ("code", "図式コード")
_ADJOINING_DEGREES = 1e-5  # about 1 m, since neighbours seldom share their edge exactly


def _index_by_spelling() -> dict[str, Landform]:
    index = {}
    for landform in STANDARD_LANDFORMS:
        for spelling in (landform.name.ja, *landform.spellings):
            index[normalise_text(spelling)] = landform
    return index


def _index_by_gsi_code() -> dict[int, Landform]:
    index = {}
    for landform in STANDARD_LANDFORMS:
        for code in landform.gsi_codes:
            index[code] = landform
    return index


BY_JCODE = {landform.jcode: landform for landform in STANDARD_LANDFORMS if landform.jcode is not None}
_BY_GSI_CODE = _index_by_gsi_code()
_BY_NAME = {landform.name.ja: landform for landform in STANDARD_LANDFORMS}
_BY_SPELLING = _index_by_spelling()

# What the legend says of each class.
TENDENCY_LABELS = {
    1: Text("液状化の発生傾向が強い", "Strong tendency to liquefy"),
    2: Text("液状化の発生傾向がやや強い", "Fairly strong tendency"),
    3: Text("液状化の発生傾向は中程度", "Moderate tendency"),
    4: Text("液状化の発生傾向がやや弱い", "Fairly weak tendency"),
    5: Text("液状化の発生傾向が弱い", "Weak tendency"),
}


def decode(text: str, column_name: str) -> str:
    """Return the name of the landform that a code of J-SHIS's or GSI's stands for, and any other text as it is.

    Other maps number their landforms too, so a number is a code only in a column that is named as those two name it.

    >>> decode("12", "JCODE"), decode("10704", "code"), decode("12", "code"), decode("10704", "区分")
    ('自然堤防', '旧河道', '12', '10704')
    """
    by_code: Mapping[int, Landform] = {}
    if column_name.lower() == "jcode":
        by_code = BY_JCODE
    elif column_name.lower() in _GSI_CODE_COLUMNS:
        by_code = _BY_GSI_CODE
    if re.fullmatch(r"\d{1,9}", text) and int(text) in by_code:
        return by_code[int(text)].name.ja
    return text


def standard_name(written: str) -> str:
    """Return the standard name of a landform, however a map spells it. An unknown name stays as it was written.

    A name that lists several known landforms gives the one with the strongest tendency.

    >>> standard_name("後背低地"), standard_name("谷底平野・氾濫平野"), standard_name("浜")
    ('後背湿地', '氾濫平野', '浜')
    """
    name = normalise_text(written)
    parts = re.split(_SEPARATORS, name.replace("洲", "州"))
    if whole := _BY_SPELLING.get("・".join(parts)):
        return whole.name.ja
    if not all(part in _BY_SPELLING for part in parts):
        return name
    listed = [_BY_SPELLING[part] for part in parts]
    strongest = min(listed, key=lambda landform: (landform.tendency == WATER, landform.tendency))
    return strongest.name.ja


def depends_on_slope(name: str) -> bool:
    """Return whether the landform has a weaker class where it is steep, as fans and valley floors do."""
    return name + _STEEP_SUFFIX in _BY_NAME


def name_with_slope(name: str, slope: float | None) -> str:
    """Return the name of the landform's steep variant if the slope is 1/100 or more, and otherwise its own name."""
    if slope is not None and slope >= _MIN_STEEP_SLOPE:
        return name + _STEEP_SUFFIX
    return name


def artificial_name(written: str) -> str:
    """Return the name under which a shape of artificial land is classed.

    A natural landform in this layer tells what lay there before the works. It must not give the fill its class, so
    it counts as fill, and so does a blank. The foot of a dune is the exception: no national map has it, so a city
    draws it in this layer. An unknown name is kept, for an admin to class.

    >>> artificial_name("埋立"), artificial_name("湖沼"), artificial_name("切土"), artificial_name("造成地")
    ('埋立地', '低地の盛土', '切土地', '造成地')
    """
    name = standard_name(written)
    is_natural = name in _BY_NAME and _BY_NAME[name].works is None
    if not name or (is_natural and name != DUNE_FOOT):
        return FILL
    return name


def name_hollows_in_dunes(features: list[Feature]) -> list[Feature]:
    """Return the features, with each hollow that adjoins a dune or a bar named as lowland between them.

    GSI has one name for the hollows of terraces and of dunes, and says that the latter liquefy.
    """
    sand = shapely.STRtree([feature.shape for feature in features if feature.name in (*DUNES, BAR, DUNE_FOOT)])
    named = []
    for feature in features:
        if feature.name == HOLLOW and sand.query(feature.shape, "dwithin", _ADJOINING_DEGREES).size:
            named.append(feature._replace(name=BETWEEN_DUNES))
        else:
            named.append(feature)
    return named


def is_cut(name: str) -> bool:
    """Return whether the landform is ground from which soil was taken away."""
    return name in _BY_NAME and _BY_NAME[name].works is Works.CUT


def get_group(name: str, kind: LayerKind) -> LandformGroup | None:
    """Return the group of a landform from a layer of this kind. Unknown artificial land is in that of fill."""
    if name in _BY_NAME:
        return _BY_NAME[name].group
    if kind is LayerKind.ARTIFICIAL:
        return _BY_NAME[FILL].group
    return None


def label(name: str) -> Text:
    """Return a landform's name in both languages. One that is not in the standard table is not translated."""
    if name in _BY_NAME:
        return _BY_NAME[name].name
    return untranslated(name)


def class_table(own: Mapping[str, int]) -> dict[str, int]:
    """Return the class of each landform by name: the standard table, with the city's own entries laid over it."""
    standard = {landform.name.ja: landform.tendency for landform in STANDARD_LANDFORMS}
    return standard | dict(own)
