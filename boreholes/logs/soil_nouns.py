"""The nouns of Japanese soil names, and the soil class of one phrase.

In a phrase the last noun is the soil, and the nouns before it qualify it. A suffix says how much of a qualifier there
is: 質 means much, and 混じり some. So 砂質シルト is a silt with much sand, and シルト混じり砂 a sand with some silt.
"""

import re
from enum import Enum, auto

from boreholes.logs.soil_classes import SoilClass


class Noun(Enum):
    """A material that a soil name can mention."""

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


SAND_NOUNS = {Noun.VERY_FINE_SAND, Noun.FINE_SAND, Noun.MEDIUM_SAND, Noun.COARSE_SAND, Noun.SAND}
COARSE_NOUNS = SAND_NOUNS | {Noun.GRAVEL, Noun.BOULDER}
FINE_NOUNS = {Noun.SILT, Noun.CLAY, Noun.FINES}

# The order matters: at each place in a name the first pattern that matches wins, so 砂岩 is rock and 砂礫 is gravel.
_PATTERNS = {
    Noun.PAVEMENT: (
        "コンクリ[ー-]?ト?|(?<![ァ-ン])コン(?![ァ-ン])|アスファルト|アスコン|モルタル|舗装"
        "|煉瓦|レンガ|石[張積]|擁壁|堰堤|ヒューム管|(?<![a-z])con?(?![a-z])"
    ),
    Noun.BOULDER: "転石|玉石|巨石|岩(?:[塊片屑砕滓]|ずり|ズリ|さい)|砕石|割?栗石|捨て?石|クラッシャ|瓦礫|路盤",
    Noun.ROCK: (
        # The grains that the rock is made of, which must not be read as a soil.
        "(?:砂|礫|泥|シルト|粘土|火山灰)?"
        # At the start of a word and before another letter, 岩 begins the name of a place (岩見沢層), unless it is
        # 岩盤 or 岩石.
        "(?:(?<=[一-龥ァ-ンーぁ-ん])|(?!岩[^盤石\\W\\da-z]))"
        # Rock in pieces is not rock. Before most hiragana, 岩 begins some word that we do not know.
        "岩(?![塊片屑砕錐錘]|[^\\W一-龥ァ-ンa-z0-9のとまもお])"
        # Rocks whose names have no 岩.
        "|チャート|メランジ[ュェ]|大理石|破砕帯|[褐亜石]炭(?![灰殻])"
        "|土丹|ホルンフェルス|アグロメレート|(?:デイサ|ドレラ|ペグマタ|アプラ|マイロナ|カタクレーサ)イト"
    ),
    Noun.TOPSOIL: "表土|表層|耕作?土|[田畑]土|作土",
    Noun.ORGANIC: "有機質?土|有機物|有機|腐[植食]土?物?|泥炭|ピート|黒泥|木片|[流埋]木",
    Noun.ASH: "(?:火山|石炭|焼却)灰|アッシュ|シラス",
    Noun.FINES: "細粒分",
    Noun.GRAVEL: "砂礫|砂利|礫質?土|礫",
    Noun.VERY_FINE_SAND: "(?:微細?|極細)粒?砂",
    Noun.COARSE_SAND: "(?<![中細~])粗粒?砂",
    Noun.MEDIUM_SAND: "[細中粗]~?[細中粗]粒?砂|中粒?砂",  # a range of sizes, such as 細~中砂, counts as medium
    Noun.FINE_SAND: "細粒?砂",
    Noun.SAND: "砂質土|(?<!土)砂|マサ土?|まさ土?|真砂土?|軽石|浮石|パミス|スコリア",
    Noun.SILT: "シルト",
    Noun.CLAY: "粘性土|粘質土|粘土|ローム|黒ボク|ヘドロ|泥(?![岩流])",
}
_ANY_NOUN = "|".join(f"(?P<{noun.name}>{pattern})" for noun, pattern in _PATTERNS.items())
_MUCH_SUFFIX = "(?P<much>質|状|性)"
_SOME_SUFFIX = "を?(?P<some>混|まじり|交じ?り|含[みむ有]|入り)"
# A token is one noun, with the suffix that makes it a qualifier if it has one. 片 and 分 change nothing.
TOKEN = re.compile(f"(?:{_ANY_NOUN})(?:片|分)?(?:{_MUCH_SUFFIX}|{_SOME_SUFFIX})?")

_UNQUALIFIED_CLASSES = {
    Noun.PAVEMENT: SoilClass.PAVEMENT,
    Noun.ROCK: SoilClass.ROCK,
    Noun.BOULDER: SoilClass.GRAVEL,
    Noun.GRAVEL: SoilClass.GRAVEL,
    Noun.TOPSOIL: SoilClass.TOPSOIL,
    Noun.ORGANIC: SoilClass.ORGANIC,
    Noun.ASH: SoilClass.SILTY_SAND,
    Noun.FINES: SoilClass.SANDY_SILT,
    Noun.VERY_FINE_SAND: SoilClass.VERY_FINE_SAND,
    Noun.FINE_SAND: SoilClass.FINE_SAND,
    Noun.SAND: SoilClass.MEDIUM_SAND,
    Noun.MEDIUM_SAND: SoilClass.MEDIUM_SAND,
    Noun.COARSE_SAND: SoilClass.COARSE_SAND,
    Noun.SILT: SoilClass.SILT,
    Noun.CLAY: SoilClass.CLAY,
}


def get_noun(token: re.Match[str]) -> Noun:
    """Return the noun of a match of TOKEN."""
    return next(noun for noun in Noun if token[noun.name])


def parse_phrase(phrase: str) -> list[SoilClass]:
    """Return the class of each soil that a phrase names, in order.

    There is usually one. Nouns that stand side by side without a suffix, as in 砂シルト互層, are several soils.
    """
    tokens = list(TOKEN.finditer(phrase))
    classes = []
    much: set[Noun] = set()
    some: set[Noun] = set()
    for index, token in enumerate(tokens):
        noun = get_noun(token)
        if token["much"]:
            much.add(noun)
        elif token["some"] or _shares_next_suffix(tokens, index):
            some.add(noun)
        else:
            classes.append(_qualified_class(noun, much, some))
            much = set()
            some = set()
    return classes


def _shares_next_suffix(tokens: list[re.Match[str]], index: int) -> bool:
    """Return whether the 混り of the next noun covers this one too, as it covers 礫 in 礫砂混りシルト."""
    if index + 2 >= len(tokens):
        return False  # no noun would be left for the two to qualify
    following = tokens[index + 1]
    return bool(following["some"]) and following.start() == tokens[index].end()


def _qualified_class(head: Noun, much: set[Noun], some: set[Noun]) -> SoilClass:
    """Return the class of the soil `head`, given the nouns of which it holds much and those of which it holds some."""
    if head in (Noun.FINE_SAND, Noun.VERY_FINE_SAND):
        if much & FINE_NOUNS:
            return SoilClass.SILTY_FINE_SAND
        return _UNQUALIFIED_CLASSES[head]
    if head in SAND_NOUNS and much & FINE_NOUNS:
        return SoilClass.SILTY_SAND
    if head in SAND_NOUNS and some & FINE_NOUNS:
        return SoilClass.SAND_WITH_SILT
    if head is Noun.SILT and much & COARSE_NOUNS:
        return SoilClass.SANDY_SILT
    if head is Noun.SILT and Noun.ASH in much | some:
        return SoilClass.VOLCANIC_SILT
    if head is Noun.CLAY and much & COARSE_NOUNS:
        has_gravel = Noun.GRAVEL in much | some or Noun.BOULDER in much | some
        return SoilClass.GRAVELLY_CLAY if has_gravel else SoilClass.SANDY_CLAY
    return _UNQUALIFIED_CLASSES[head]
