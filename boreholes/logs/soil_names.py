"""Classifying a soil name by its grammar. "Soil names" in docs/formats.md gives the rules with examples.

A name is one or more phrases, each of which `soil_nouns` reads. Of several phrases (joined by 互層, ～ or ・), the soil
that liquefies most readily counts. Words such as 盛土 and 崖錐 tell how the ground came to be there, not what it is.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from boreholes.logs.model import Origin
from boreholes.logs.soil_classes import JRA_DEFAULTS, SCREENING_MAX_IP, SoilClass, SoilGroup
from boreholes.logs.soil_nouns import COARSE_NOUNS, FINE_NOUNS, TOKEN, Noun, get_noun, parse_phrase
from boreholes.logs.soil_spellings import standardise_spelling

# Ground that people have placed.
FILL_WORDS = re.compile(
    "盛り?土|埋め?土|埋め?立|埋め?戻|客土|造成|置換|改良|浚渫|築堤|堤体|廃棄物|産廃|ゴミ|瓦礫|ガラ(?!ス)|砕石"
    "|クラッシャ|路盤|路床|路体|人工|充填|覆土|捨て?石|割?栗石|スラグ|[鉱岩](?:滓|さい)|ズリ|ずり|石炭[灰殻]|焼却灰|アッシュ"
    "|残土|発生土|廃材|塵芥"
)
# Natural deposits such as talus and terraces, and other loose ground whose name need not mention a soil.
_DEPOSIT_WORDS = re.compile(
    "[崖岩][錐錘]|崩積|崩土|崩壊土|堆積[物層]|沖積|洪積|段丘|扇状地|土石流|河床|風化土|残積土|土砂|空洞|混じ?り土"
)
_RUBBLE_WORDS = re.compile("[片塊殻屑]|ガラ|くず|クズ|破砕")
_PAVED_FILL = re.compile(r"\w+ ?\(\w*舗装\)")
_VOLCANIC_WORDS = re.compile("火山灰|軽石|浮石|シラス|スコリア|ローム|黒ボク|火山(?:[砂礫]|噴出|砕屑)|火砕流|パミス")
_ALTERNATING = "互層"
# A ~ after 細, 中 or 粗 separates nothing: it is part of a range of sizes, as in 細~中砂.
_PHRASE_SEPARATOR = re.compile(r"[・、,/()\[\]_と]|(?<![細中粗])~|もしくは|または|及び|および| ")

# English names are translated word by word, and then read as Japanese ones.
_ENGLISH_TO_JAPANESE = {
    "sandstone": "砂岩", "mudstone": "泥岩", "siltstone": "シルト岩", "bedrock": "岩", "rock": "岩",
    "gravelly": "礫質", "gravel": "礫", "sandy": "砂質", "silty": "シルト質", "clayey": "粘土質",
    "sand": "砂", "silt": "シルト", "clay": "粘土", "fine": "細", "medium": "中", "coarse": "粗",
    "peat": "泥炭", "organic": "有機質", "topsoil": "表土", "fill": "盛土", "loam": "ローム",
    "concrete": "コンクリート", "asphalt": "アスファルト",
    "volcanic ash": "火山灰", "pumice": "軽石", "scoria": "スコリア", "shirasu": "しらす",
}  # fmt: skip
_ENGLISH_WORD = re.compile(r"\b(" + "|".join(_ENGLISH_TO_JAPANESE) + r")\b ?")

_HARD_GROUPS = (SoilGroup.ROCK, SoilGroup.PAVEMENT)
_ASSUMED_CLASS = SoilClass.MEDIUM_SAND  # the cautious choice where a name does not say what the soil is


class Soil(NamedTuple):
    """What a soil name says about a stratum."""

    soil_class: SoilClass
    fill: bool = False
    assumed: bool = False  # the name holds no soil, so it is taken for a sand
    unknown: bool = False  # nor does it hold any other word that we know
    volcanic: bool = False

    def origin(self, recorded: Origin | None) -> Origin:
        """Return the origin to judge a stratum by, given the one that its source records.

        A name that says fill outweighs the record. Ground of unknown age counts as alluvium.
        """
        if self.fill:
            return Origin.FILL
        return recorded or Origin.ALLUVIAL


def normalise(name: str) -> str:
    """Return one spelling for all names that differ only in character width, case and spacing.

    >>> normalise(" ｼﾙﾄ混　り砂（Ｓ）")
    'シルト混 り砂(s)'
    """
    text = unicodedata.normalize("NFKC", name).replace("〜", "~").lower()
    return " ".join(text.split())


@lru_cache(maxsize=8192)
def classify(name: str) -> Soil:
    """Return what a soil name says by its grammar alone. `SoilBook.soil` adds the names that staff have mapped.

    >>> [classify(name).soil_class.value for name in ("砂質シルト", "シルト質砂", "砂岩", "砂・粘土互層")]
    ['sandy_silt', 'silty_sand', 'rock', 'medium_sand']
    >>> classify("盛土（砂礫）")[:2]
    (<SoilClass.GRAVEL: 'gravel'>, True)
    """
    text = _standardise_wording(name)
    is_fill = bool(FILL_WORDS.search(text))
    is_fill_or_deposit = is_fill or bool(_DEPOSIT_WORDS.search(text))
    is_volcanic = bool(_VOLCANIC_WORDS.search(text))

    classes = _phrase_classes(text)
    if not classes or _may_hide_a_sand(text, classes):
        return Soil(_ASSUMED_CLASS, fill=is_fill, assumed=True, unknown=not is_fill_or_deposit, volcanic=is_volcanic)

    soil_class = _governing_class(classes, text, is_fill_or_deposit)
    if soil_class is SoilClass.PAVEMENT:
        if _is_loose_or_partly_paved(text, is_fill_or_deposit):
            return Soil(_ASSUMED_CLASS, fill=True, assumed=True, volcanic=is_volcanic)
        return Soil(soil_class, fill=True, volcanic=is_volcanic)
    if soil_class is SoilClass.TOPSOIL and is_fill_or_deposit:
        # Topsoil beside a word such as 盛土 says nothing about the rest of the stratum.
        return Soil(_ASSUMED_CLASS, fill=is_fill, assumed=True, volcanic=is_volcanic)
    if soil_class is SoilClass.ROCK:
        return Soil(soil_class, fill=is_fill, volcanic=False)  # only soil is marked as volcanic
    return Soil(soil_class, fill=is_fill, volcanic=is_volcanic)


def names_boulders(name: str) -> bool:
    """Return whether a name gives boulders or cobbles as the soil itself, and not as something mixed into it.

    >>> [names_boulders(name) for name in ("転石（安山岩）", "砂混じり玉石", "玉石混じり砂礫")]
    [True, True, False]
    """
    for phrase in _split_into_phrases(_standardise_wording(name)):
        tokens = list(TOKEN.finditer(phrase))
        if tokens and get_noun(tokens[-1]) is Noun.BOULDER and not (tokens[-1]["some"] or tokens[-1]["much"]):
            return True
    return False


def _standardise_wording(name: str) -> str:
    """Rewrite a name in the forms that the grammar knows."""
    text = _ENGLISH_WORD.sub(lambda match: _ENGLISH_TO_JAPANESE[match[1]], normalise(name))
    # A space inside a word is only padding, whereas one between two words separates them.
    text = re.sub(r" (?=[質混りじ土洞])|(?<=[質り混]) ", "", text)
    text = standardise_spelling(text)
    # This is one word in the national code list, not two soils.
    text = text.replace("砂利・礫", "礫")
    # A qualifier in brackets moves in front of its noun: シルト(砂質) becomes 砂質シルト.
    text = re.sub(r"([^ ・、,(]+)\(([^()]+(?:質|混じ?り|塑性))\)", r"\2\1", text)
    # A soil of little or no plasticity is read as sandy, because the sandy classes are those with a low Ip.
    return re.sub("[非低]塑性", "砂質", text)


def _phrase_classes(text: str) -> list[SoilClass]:
    """Return one class for each phrase that names a soil."""
    classes = []
    for phrase in _split_into_phrases(text):
        soils = parse_phrase(phrase)
        if not soils:
            continue
        if soils[-1] is SoilClass.ROCK:
            classes.append(SoilClass.ROCK)  # the nouns before it only say what the rock is made of
        else:
            classes.append(_most_liquefiable(soils))
    return classes


def _split_into_phrases(text: str) -> list[str]:
    pieces = _PHRASE_SEPARATOR.split(text)
    if _ALTERNATING in text:
        return pieces
    phrases: list[str] = []
    for piece in pieces:
        if phrases and _are_joined_qualifiers(phrases[-1], piece):
            phrases[-1] += "混" + piece
        else:
            phrases.append(piece)
    return phrases


def _are_joined_qualifiers(before: str, after: str) -> bool:
    """Return whether a separator joins two qualifiers and not two soils, as the dot does in 玉石・シルト混り砂礫."""
    lone_token = TOKEN.fullmatch(before)
    next_token = TOKEN.match(after)
    if not lone_token or not next_token:
        return False
    return bool(next_token["some"]) and get_noun(lone_token) in COARSE_NOUNS | FINE_NOUNS


def _may_hide_a_sand(text: str, classes: list[SoilClass]) -> bool:
    """Return whether a soil too plastic to be judged alternates with something that we cannot read, as in 粘土/SM."""
    if not _is_plastic(_most_liquefiable(classes)):
        return False
    # A symbol in brackets, as in 粘土(CH), is only a symbol for the soil before it.
    without_brackets = re.sub(r"\([^()]*\)|互層", "", text)
    for phrase in re.split("[・/~]", without_brackets):
        is_latin_or_katakana = re.fullmatch("[a-zァ-ンー-]+", phrase)
        if is_latin_or_katakana and not TOKEN.search(phrase):
            return True
    return False


def _is_loose_or_partly_paved(text: str, is_fill_or_deposit: bool) -> bool:
    """Return whether a name that mentions only pavement stands for ground that may be loose.

    Broken concrete is loose. So is a fill of concrete, as in 埋土(コンクリート), and concrete beside 盛土 says nothing
    about the rest. Only 盛土(舗装) and 盛土(アスファルト舗装) say that the whole stratum is pavement.
    """
    if _RUBBLE_WORDS.search(text):
        return True
    return is_fill_or_deposit and not _PAVED_FILL.fullmatch(text)


def _governing_class(classes: list[SoilClass], text: str, is_fill_or_deposit: bool) -> SoilClass:
    """Return the class that the whole stratum is judged as, given the classes of the name's phrases."""
    soils = [soil_class for soil_class in classes if soil_class.group not in _HARD_GROUPS]
    if SoilClass.ROCK in classes:
        weathered_in_place = "風化土" in text or "残積土" in text
        if is_fill_or_deposit and not weathered_in_place:
            if not soils:
                return SoilClass.GRAVEL  # 崩積土（砂岩） is pieces of rock
        elif "風化" in text and "(" in text and _ALTERNATING not in text:
            return SoilClass.ROCK  # 強風化岩（砂礫） is rock, and the brackets describe how its core looks
    if not soils:
        return classes[0]
    return _most_liquefiable(soils)


def _most_liquefiable(classes: list[SoilClass]) -> SoilClass:
    # In 表土（粘土）, the soil that is named says more than "topsoil" does.
    named_soils = [soil_class for soil_class in classes if soil_class is not SoilClass.TOPSOIL]
    return min(named_soils or classes, key=_resistance_sort_key)


def _resistance_sort_key(soil_class: SoilClass) -> tuple[bool, bool, float]:
    """Sort the classes that are judged at all first, and among them the weakest at a given N: that with least fines."""
    # One table gives the order for all, so that a name has the same class in every book.
    return soil_class.group in _HARD_GROUPS, _is_plastic(soil_class), JRA_DEFAULTS[soil_class].fc


def _is_plastic(soil_class: SoilClass) -> bool:
    return JRA_DEFAULTS[soil_class].ip > SCREENING_MAX_IP
