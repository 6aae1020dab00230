"""Soil names to classes, by the grammar of the names.

A name is one or more phrases. In a phrase the last noun is the soil, and the nouns before it
qualify it: 質 means much, 混じり some. Of several phrases (互層, ～, ・) the one that liquefies most
readily counts. Words such as 盛土 and 崖錐 tell how the ground came there, not what it is.
"""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from boreholes.logs.model import Origin
from boreholes.logs.soil_classes import STANDARD_DEFAULTS, Group, SoilClass

FILL_WORDS = re.compile(
    "盛り?土|埋め?土|埋め?立|埋め?戻|客土|造成|置換|改良|浚渫|築堤|堤体|廃棄物|産廃|ゴミ|瓦礫|ガラ(?!ス)|砕石"
    "|クラッシャ|路盤|路床|人工|充填|覆土|捨て?石|割?栗石|スラグ|[鉱岩](?:滓|さい)|ズリ|ずり|石炭[灰殻]|焼却灰|アッシュ"
)
_DEPOSIT_WORDS = re.compile(
    "[崖岩][錐錘]|崩積|崩土|崩壊土|堆積[物層]|沖積|洪積|段丘|扇状地|土石流|河床|風化土|残積土|土砂|空洞|混じ?り土"
)
_BROKEN = re.compile("[片塊殻]|ガラ")
_VOLCANIC_WORDS = re.compile(
    "火山灰|軽石|浮石|[しシ][らラ][すス]|スコリア|ローム|黒ボク|火山(?:[砂礫]|噴出|砕屑)|火砕流|パミス"
)


class _Noun(Enum):
    PAVEMENT = auto()
    ROCK = auto()
    BOULDER = auto()
    TOPSOIL = auto()
    ORGANIC = auto()
    ASH = auto()
    FINES = auto()
    GRAVEL = auto()
    VERY_FINE_SAND = auto()
    COARSE_SAND = auto()
    MEDIUM_SAND = auto()
    FINE_SAND = auto()
    SAND = auto()
    SILT = auto()
    CLAY = auto()


# At one place in a name the first pattern that fits wins, so 砂岩 is rock and 砂礫 gravel.
_NOUNS = {
    _Noun.PAVEMENT: "コンクリ[ー-]?ト?|(?<![ァ-ン])コン(?![ァ-ン])|アスファルト|アスコン|モルタル|舗装"
    "|煉瓦|レンガ|石[張積]|擁壁|堰堤|ヒューム管|(?<![a-z])con?(?![a-z])",
    _Noun.BOULDER: "転石|玉石|巨石|岩(?:[塊片屑砕滓]|ずり|ズリ|さい)|砕石|割?栗石|捨て?石|クラッシャ|瓦礫|路盤",
    # Followed by other hiragana, 岩 begins some word that we do not know; at the start, a place (岩見沢層).
    _Noun.ROCK: "(?:砂|礫|泥|シルト|粘土|火山灰)?"
    "(?:(?<=[一-龥ァ-ンーぁ-ん])|(?!岩[^盤石\\W\\da-z]))岩(?![塊片屑砕錐錘]|[^\\W一-龥ァ-ンa-z0-9のとまもお])"
    "|チャート|メランジ[ュェ]|大理石|破砕帯|[褐亜石]炭(?![灰殻])"
    "|土丹|ホルンフェルス|アグロメレート|(?:デイサ|ドレラ|ペグマタ|アプラ|マイロナ|カタクレーサ)イト",
    _Noun.TOPSOIL: "表土|表層|耕作?土|[田畑]土|作土",
    _Noun.ORGANIC: "有機質?土|有機物|有機|腐[植食]土?物?|泥炭|ピート|黒泥|木片|[流埋]木",
    _Noun.ASH: "(?:火山|石炭|焼却)灰|アッシュ|[しシ][らラ][すス]",
    _Noun.FINES: "細粒分",
    _Noun.GRAVEL: "砂礫|砂利|礫質?土|礫|レキ|れき",
    _Noun.VERY_FINE_SAND: "(?:微細?|極細)粒?砂",
    _Noun.COARSE_SAND: "(?<![中細~])粗粒?砂",
    _Noun.MEDIUM_SAND: "[細中粗]~?[細中粗]粒?砂|中粒?砂",
    _Noun.FINE_SAND: "細粒?砂",
    _Noun.SAND: "砂質土|(?<!土)砂|スナ|マサ土?|まさ土?|真砂土?|軽石|浮石|パミス|スコリア",
    _Noun.SILT: "シルト",
    _Noun.CLAY: "粘性土|粘質土|粘土|ローム|黒ボク|ヘドロ|泥(?![岩流])",
}
_TOKEN = re.compile(
    "(?:" + "|".join(f"(?P<{noun.name}>{pattern})" for noun, pattern in _NOUNS.items()) + ")"
    "(?:片|分)?(?:(?P<much>質|状|性)|を?(?P<some>混|まじり|交じ?り|含[みむ有]|入り))?"
)
_ENGLISH = {
    "sandstone": "砂岩", "mudstone": "泥岩", "siltstone": "シルト岩", "bedrock": "岩", "rock": "岩",
    "gravelly": "礫質", "gravel": "礫", "sandy": "砂質", "silty": "シルト質", "clayey": "粘土質",
    "sand": "砂", "silt": "シルト", "clay": "粘土", "fine": "細", "medium": "中", "coarse": "粗",
    "peat": "泥炭", "organic": "有機質", "topsoil": "表土", "fill": "盛土", "loam": "ローム",
    "concrete": "コンクリート", "asphalt": "アスファルト",
    "volcanic ash": "火山灰", "pumice": "軽石", "scoria": "スコリア", "shirasu": "しらす",
}  # fmt: skip
_ENGLISH_WORD = re.compile(r"\b(" + "|".join(_ENGLISH) + r")\b ?")
_SEPARATOR = re.compile(r"[・、,/()\[\]_と]|(?<![細中粗])~|もしくは|または|及び|および| ")
_PLAIN_CLASSES = {
    _Noun.PAVEMENT: SoilClass.PAVEMENT,
    _Noun.ROCK: SoilClass.ROCK,
    _Noun.BOULDER: SoilClass.GRAVEL,
    _Noun.GRAVEL: SoilClass.GRAVEL,
    _Noun.TOPSOIL: SoilClass.TOPSOIL,
    _Noun.ORGANIC: SoilClass.ORGANIC,
    _Noun.ASH: SoilClass.SILTY_SAND,
    _Noun.FINES: SoilClass.SANDY_SILT,
    _Noun.VERY_FINE_SAND: SoilClass.VERY_FINE_SAND,
    _Noun.FINE_SAND: SoilClass.FINE_SAND,
    _Noun.SAND: SoilClass.MEDIUM_SAND,
    _Noun.MEDIUM_SAND: SoilClass.MEDIUM_SAND,
    _Noun.COARSE_SAND: SoilClass.COARSE_SAND,
    _Noun.SILT: SoilClass.SILT,
    _Noun.CLAY: SoilClass.CLAY,
}
_SANDS = {_Noun.VERY_FINE_SAND, _Noun.FINE_SAND, _Noun.MEDIUM_SAND, _Noun.COARSE_SAND, _Noun.SAND}
_COARSE = _SANDS | {_Noun.GRAVEL, _Noun.BOULDER}
_FINE = {_Noun.SILT, _Noun.CLAY, _Noun.FINES}


class Soil(NamedTuple):
    """What a name says."""

    soil_class: SoilClass
    fill: bool = False
    assumed: bool = False  # the name holds no soil, so it is taken for a sand
    unknown: bool = False  # and holds nothing else that we know either
    volcanic: bool = False

    def origin(self, stated: Origin | None) -> Origin:
        """Unknown age counts as alluvium. A name that says fill outweighs an age from elsewhere."""
        return Origin.FILL if self.fill else stated or Origin.ALLUVIAL


def normalise(name: str) -> str:
    """One spelling for the names that differ only in width, case and spacing.

    >>> normalise(" ｼﾙﾄ混　り砂（Ｓ）")
    'シルト混 り砂(s)'
    """
    return " ".join(unicodedata.normalize("NFKC", name).replace("〜", "~").lower().split())


@lru_cache(maxsize=8192)
def classify(name: str) -> Soil:
    """
    >>> [classify(name).soil_class.value for name in ("砂質シルト", "シルト質砂", "砂岩", "砂・粘土互層")]
    ['sandy_silt', 'silty_sand', 'rock', 'medium_sand']
    >>> classify("盛土（砂礫）")[:2]
    (<SoilClass.GRAVEL: 'gravel'>, True)
    """
    text = _ENGLISH_WORD.sub(lambda word: _ENGLISH[word[1]], normalise(name))
    # A space inside a word is padding; between two words it separates them.
    text = re.sub(r" (?=[質混りじ土洞])|(?<=[質り混]) ", "", text)
    text = text.replace("砂利・礫", "礫")  # one word in the national code list
    text = re.sub(r"([^ ・、,(]+)\(([^()]+(?:質|混じ?り|塑性))\)", r"\2\1", text)  # シルト(砂質)
    text = re.sub("[非低]塑性", "砂質", text)  # the classes whose Ip is low
    fill = bool(FILL_WORDS.search(text))
    moved = fill or bool(_DEPOSIT_WORDS.search(text))
    volcanic = bool(_VOLCANIC_WORDS.search(text))
    classes = [found for phrase in _phrases(text) if (found := _class_of(phrase))]
    if not classes or (_half_unknown(text) and _readiness(_readiest(classes))[1]):
        return Soil(SoilClass.MEDIUM_SAND, fill, assumed=True, unknown=not moved, volcanic=volcanic)
    soil_class = _governing(classes, text, moved)
    # Topsoil or concrete beside 盛土 says nothing of the rest, and broken concrete is loose.
    partly_paved = soil_class is SoilClass.PAVEMENT and ((moved and "(" not in text) or _BROKEN.search(text))
    if partly_paved or (soil_class is SoilClass.TOPSOIL and moved):
        return Soil(SoilClass.MEDIUM_SAND, fill or bool(partly_paved), assumed=True, volcanic=volcanic)
    volcanic &= soil_class is not SoilClass.ROCK
    return Soil(soil_class, fill or soil_class is SoilClass.PAVEMENT, volcanic=volcanic)


def _half_unknown(text: str) -> bool:
    """粘土/SM: a soil alternates with something that we cannot read. A symbol in brackets is only a symbol."""
    phrases = re.split("[・/~]", re.sub(r"\([^()]*\)|互層", "", text))
    return any(re.fullmatch("[a-zァ-ンー-]+", each) and not _TOKEN.search(each) for each in phrases)


def _phrases(text: str) -> list[str]:
    if "互層" in text:
        return _SEPARATOR.split(text)
    # In 玉石・シルト混り砂礫 the dot joins two qualifiers, not two soils.
    phrases: list[str] = []
    for phrase in _SEPARATOR.split(text):
        first = _TOKEN.match(phrase)
        previous = _TOKEN.fullmatch(phrases[-1]) if phrases else None
        if first and first["some"] and previous and _noun(previous) in _COARSE | _FINE:
            phrases[-1] += "混" + phrase
        else:
            phrases.append(phrase)
    return phrases


def _noun(token: re.Match[str]) -> _Noun:
    return next(noun for noun in _Noun if token[noun.name])


def _class_of(phrase: str) -> SoilClass | None:
    """Nouns side by side (砂シルト互層, 細砂シルト挟む) are several soils, unless the last makes them a rock."""
    tokens = list(_TOKEN.finditer(phrase))
    classes: list[SoilClass] = []
    much, some = set[_Noun](), set[_Noun]()
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        # In 礫砂混りシルト the 混り belongs to both nouns before it.
        shares_mark = (
            following and following["some"] and following.start() == token.end() and following is not tokens[-1]
        )
        if token["much"] or token["some"] or shares_mark:
            (much if token["much"] else some).add(_noun(token))
        else:
            classes.append(_qualified(_noun(token), much, some))
            much, some = set(), set()
    if not classes or classes[-1] is SoilClass.ROCK:
        return classes[-1] if classes else None
    return _readiest(classes)


def _qualified(head: _Noun, much: set[_Noun], some: set[_Noun]) -> SoilClass:
    if head in (_Noun.FINE_SAND, _Noun.VERY_FINE_SAND):
        return SoilClass.SILTY_FINE_SAND if much & _FINE else _PLAIN_CLASSES[head]
    if head in _SANDS and much & _FINE:
        return SoilClass.SILTY_SAND
    if head in _SANDS and some & _FINE:
        return SoilClass.SAND_WITH_SILT
    if head is _Noun.SILT and much & _COARSE:
        return SoilClass.SANDY_SILT
    if head is _Noun.CLAY and much & _COARSE:
        return SoilClass.SANDY_CLAY if (much | some) & _COARSE <= _SANDS else SoilClass.GRAVELLY_CLAY
    return _PLAIN_CLASSES[head]


def _governing(classes: list[SoilClass], text: str, moved: bool) -> SoilClass:
    soils = [found for found in classes if found.group not in (Group.ROCK, Group.PAVEMENT)]
    if SoilClass.ROCK in classes:
        if moved and "風化土" not in text and "残積土" not in text:
            soils = soils or [SoilClass.GRAVEL]  # 崩積土（砂岩） is pieces of rock
        elif "風化" in text and "(" in text and "互層" not in text:
            return SoilClass.ROCK  # 強風化岩（砂礫） is rock, described by how its core looks
    if not soils:
        return classes[0]
    return _readiest(soils)


def _readiest(classes: list[SoilClass]) -> SoilClass:
    # 表土（粘土）: the soil that is named says more than "topsoil".
    return min([each for each in classes if each is not SoilClass.TOPSOIL] or classes, key=_readiness)


def _readiness(soil_class: SoilClass) -> tuple[bool, bool, float]:
    """Sorts first what is judged at all, and then what is weakest at a given N."""
    defaults = STANDARD_DEFAULTS[soil_class]
    return soil_class.group in (Group.ROCK, Group.PAVEMENT), defaults.ip > 15, defaults.fc
