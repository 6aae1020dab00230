"""The columns of our table: their names in both languages, and the units a header may carry."""

import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from ekijoka.numbers import plain
from ekijoka.problems import Refusal
from ekijoka.text import excerpt


class Column(StrEnum):
    NAME = "name"
    LAT = "lat"
    LON = "lon"
    X = "x"
    Y = "y"
    ZONE = "zone"
    DATUM = "datum"
    ELEVATION = "elevation_m"
    WATER = "water_m"
    BOTTOM = "bottom_m"
    THICKNESS = "thickness_m"
    SOIL = "soil"
    ORIGIN = "origin"
    UNIT_WEIGHT = "unit_weight"
    DEPTH = "depth_m"
    START = "start_m"
    END = "end_m"
    N = "n"
    BLOWS = "blows"
    PENETRATION = "penetration_cm"
    CONVERTED_N = "converted_n"
    WSW = "wsw"
    NSW = "nsw"
    HALF_TURNS = "half_turns"
    QT = "qt"
    FC = "fc"
    CLAY = "clay"
    IP = "ip"
    D50 = "d50"
    D10 = "d10"
    REMARK = "remark"


_NAMES = {
    Column.NAME: "borehole boreholename boreholeid boring boringname hole 孔名 孔番 孔番号 孔no ボーリング名 ボーリング"
    " ボーリングno ボーリング番号 ボーリング孔名 ボーリング名称 地点 地点名 地点番号 地点no 調査地点 調査地点名"
    " 測点 測点名 測点番号 測点no 名称 名前",
    Column.LAT: "latitude 緯度 北緯",
    Column.LON: "lng long longitude 経度 東経",
    Column.X: "northing x座標 座標x",
    Column.Y: "easting y座標 座標y",
    Column.ZONE: "系 系番号 座標系 座標系番号 平面直角座標系",
    Column.DATUM: "測地系",
    Column.ELEVATION: "elevation 孔口標高 標高 地盤高 地盤標高",
    Column.WATER: "water waterlevel watertable waterdepth groundwater groundwaterlevel gwl 地下水位 水位 孔内水位"
    " 地下水位深度 地下水深度 水位深度 地下水面",
    Column.BOTTOM: "bottom bottomdepth 下端深度 下端深さ 下端 層下端 層下端深度 地層下端深度 下限深度 層底深度",
    Column.THICKNESS: "thickness 層厚",
    Column.SOIL: "soilname soiltype 土質名 土質 土質区分 土質名称 土質分類 地質名 地質 岩種 現場土質名 推定土質",
    Column.ORIGIN: "成因 地層区分 地層の区分 堆積区分 地質時代 地質年代 年代",
    Column.UNIT_WEIGHT: "gamma γ γt density wetdensity 単位体積重量 湿潤単位体積重量 単位重量 単重 湿潤密度 ρt",
    Column.DEPTH: "depth testdepth 深度 深さ 試験深度 測定深度 中心深度 中央深度 計算深度 n値深度 貫入試験深度",
    Column.START: "start startdepth 開始深度 試験開始深度 貫入開始深度",
    Column.N: "nvalue spt sptn n値 実測n値 標準貫入試験n値 標準貫入試験値",
    Column.BLOWS: "blowcount 打撃回数 合計打撃回数",
    Column.PENETRATION: "penetration 貫入量 合計貫入量",
    Column.END: "enddepth 終了深度 貫入深さ 貫入深度",
    Column.CONVERTED_N: "換算n値 換算n",
    Column.WSW: "load 荷重 載荷荷重",
    Column.NSW: "1m当たりの半回転数 貫入量1m当たりの半回転数 1m当たり半回転数 1m当りの半回転数 1m当り半回転数"
    " 1mあたりの半回転数",
    Column.HALF_TURNS: "na 半回転数",
    Column.QT: "補正先端抵抗 qc coneresistance 先端抵抗 コーン貫入抵抗 貫入抵抗",
    Column.FC: "fines finescontent 細粒分含有率 細粒分 細粒分含有量 細粒土含有率",
    Column.CLAY: "claycontent cc pc 粘土分含有率 粘土分 粘土含有率 粘土分含有量",
    Column.IP: "pi plasticityindex 塑性指数",
    Column.D50: "50%粒径 平均粒径 中央粒径",
    Column.D10: "10%粒径 有効径 有効粒径",
    Column.REMARK: "remarks note notes comment comments memo 備考 記事 メモ 摘要",
}
# Columns that offices add, and that nobody would expect us to read.
_BYSTANDERS = set(
    "no # id 番号 通番 連番 色調 調査名 業務名 調査日 調査年月日 住所 水位標高 土質記号 記号 date".split()
)

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_GRAVITY = 9.8
_UNITS: dict[Column, dict[str, float]] = {
    **dict.fromkeys((Column.WATER, Column.BOTTOM, Column.DEPTH, Column.START, Column.END, Column.THICKNESS), _METRES),
    **{column: {"m": 1.0, "km": 1000.0} for column in (Column.X, Column.Y)},
    **{column: {"%": 1.0, "pct": 1.0} for column in (Column.FC, Column.CLAY, Column.IP)},
    **{column: {"mm": 1.0, "μm": 0.001, "um": 0.001, "cm": 10.0} for column in (Column.D50, Column.D10)},
    **{column: {"度": 1.0} for column in (Column.LAT, Column.LON)},
    Column.N: {"回": 1.0, "回/30cm": 1.0, "blows": 1.0},
    Column.PENETRATION: {"cm": 1.0, "mm": 0.1, "m": 100.0},
    Column.WSW: {"kn": 1.0, "n": 0.001, "kg": 0.01, "kgf": 0.01},  # the standard counts 100 kg as 1 kN
    Column.QT: {"mpa": 1.0, "mn/m2": 1.0, "kpa": 0.001, "kn/m2": 0.001, "kgf/cm2": 0.098},
    Column.UNIT_WEIGHT: {
        "kn/m3": 1.0,
        **dict.fromkeys(("g/cm3", "t/m3", "tf/m3", "mg/m3", "gf/cm3"), _GRAVITY),
        **dict.fromkeys(("kg/m3", "kgf/m3"), _GRAVITY / 1000),
    },
}
_ASIDES = ("任意", "必須", "実測", "実測値", "spt", "自然", "孔内")
_DENSITIES = {"density", "wetdensity", "湿潤密度", "ρt"}  # in g/cm³ unless they say otherwise
_GROUND_LEVEL = re.compile(r"g\.?l\.?[-+±]?")
_BRACKETS = re.compile(r"[(\[【〔]([^)\]】〕]*)[)\]】〕]?")
_TRAILING_UNIT = re.compile(r"(.+?)[/,]?((?:g\.?l\.?[-+±]?)?(?:kn/m3|g/cm3|t/m3|[mk]pa|kn|[cm]?m|%|pct))")
_UNIT_ALONE = re.compile(r"(?:g\.?l\.?[-+±]?)?(?:[a-zμ]{1,3}(?:/c?m[23]?)?|%|[度分秒°′″]|回|-)?")


def key_of(words: str) -> str:
    """Without what only decorates a header: spaces, marks, and the hyphen of "N-value"."""
    return re.sub(r"[\s_*※:^]|(?<=no)\.|(?<!gl)-(?=[a-z]{3})", "", plain(words).lower())


_ALL_NAMES = {column: [key_of(name) for name in (column.value, *names.split())] for column, names in _NAMES.items()}
_BY_NAME = {name: column for column, names in _ALL_NAMES.items() for name in names}

DEPTH_COLUMNS = (Column.DEPTH, Column.START, Column.END)
RESULT_COLUMNS = (Column.N, Column.BLOWS, Column.CONVERTED_N, Column.WSW, Column.QT)
POSITION_COLUMNS = (Column.LAT, Column.LON, Column.X, Column.Y)
SITE_COLUMNS = (Column.NAME, *POSITION_COLUMNS, Column.ZONE, Column.DATUM, Column.ELEVATION, Column.WATER)
TOKYO_DATUM = re.compile("日本測地系(?!20)|旧(?:測地|座標)系?|tokyo(?:datum)?")
_WORLD_DATUM = r"世界測地系|日本測地系20\d\d|新(?:測地|座標)系?|jgd-?20\d\d|wgs-?84"
_ZONE = re.compile(r"第?([ivx]+|\d+)系")
_PACKED_DEGREES = re.compile(r"度\.分秒|d+\.mmss(?:\.?s*)")
# What a header may say of a position, beside a unit of length.
_POSITION_NOTES = re.compile(
    f"{_PACKED_DEGREES.pattern}|{TOKYO_DATUM.pattern}|{_WORLD_DATUM}|{_ZONE.pattern}|平面直角|座標系?"
    r"|(?:10|十)進[法数]?|度|分|秒|[°′″'\"]|deg(?:rees?)?|dms|decimal|d+mmss|[北東][緯経]?|north|east|[ne]$|[・,/]"
)


class Heading(NamedTuple):
    column: Column
    words: str  # as typed
    note: str  # what stood in brackets or after the name: a unit, mostly
    usualness: int = 0  # of its name among the column's; greater is more usual

    @property
    def from_ground_level(self) -> bool:
        """Under a header with GL, a negative number is a depth."""
        return bool(_GROUND_LEVEL.search(self.note))

    @property
    def zone(self) -> str:
        found = _ZONE.search(self.note)
        return found[1] if found else ""

    @property
    def packed_degrees(self) -> bool:
        """36.0336 then means 36° 03′ 36″."""
        return bool(_PACKED_DEGREES.search(self.note))

    def scale(self) -> float:
        """The factor to our unit. A note that is not understood may change the meaning, so it is refused."""
        if self.column not in _UNITS:
            return 1.0
        units, name = _UNITS[self.column], key_of(_BRACKETS.sub("", plain(self.words)))
        unit = (_POSITION_NOTES if self.column in POSITION_COLUMNS else _GROUND_LEVEL).sub("", self.note).strip(",-")
        # Older cone reports are in kgf/cm², whose figures would pass for ten times as many MPa.
        if not unit and (self.column is not Column.QT or name.endswith("qt")):
            return _GRAVITY if name in _DENSITIES else 1.0
        if unit not in units:
            raise Refusal(
                f"見出し「{excerpt(self.words)}」の単位や注記を読めません。使える単位: {'、'.join(units)}。",
                f'The unit of the header "{excerpt(self.words)}" is not known. Use one of: {", ".join(units)}.',
            )
        return units[unit]


@lru_cache(maxsize=4096)
def heading(words: str) -> Heading | None:
    """
    >>> [heading(words).column.value for words in ("Ｎ値", "細粒分含有率 Fc（％）", "Water M", "D50 mm")]
    ['n', 'fc', 'water_m', 'd50']
    """
    if len(words) > 60:
        return None
    key = key_of(words)
    notes = _BRACKETS.findall(key)
    name = _BRACKETS.sub("", key)
    if name not in _BY_NAME and (split := _TRAILING_UNIT.fullmatch(name)) and _named(split[1]):
        name = split[1]
        notes.append(split[2])
    if (found := _named(name)) is None:
        return None
    column, name, symbol = found
    notes += [symbol] if _GROUND_LEVEL.fullmatch(symbol) else []
    usualness = -_ALL_NAMES[column].index(name)
    column = _by_its_notes(column, [*notes, symbol])
    # 細粒分含有率(Fc) only repeats the name.
    notes = [n for n in notes if n in _UNITS.get(column, ()) or (_BY_NAME.get(n) is not column and n not in _ASIDES)]
    return Heading(column, words, "" if column is Column.CONVERTED_N else "".join(notes), usualness)


def _named(name: str) -> tuple[Column, str, str] | None:
    """The column, its name, and any symbol after a Japanese name: 塑性指数Ip, 貫入深さD. TP and D60 are no symbols."""
    if name in _BY_NAME:
        return _BY_NAME[name], name, ""
    split = re.fullmatch(r"(.*[^ -~γρ])([a-zγρ][a-z0-9.]{0,3}[-+±]?)", name)
    if split is None or (column := _BY_NAME.get(split[1])) is None:
        return None
    meaningful = re.fullmatch(r"[tadok]\.?p\.?.?|e\.?l\.?.?|[dn]\d+", split[2])
    return (column, split[1], split[2]) if not meaningful or _BY_NAME.get(split[2]) is column else None


def _by_its_notes(column: Column, notes: list[str]) -> Column:
    said = " ".join(notes)
    if column is Column.HALF_TURNS and re.search("nsw|/m", said):
        return Column.NSW
    if column is Column.N and re.search("換算|sws|nc|サウンディング|スクリュー|スウェーデン", said):
        return Column.CONVERTED_N
    if column in (Column.X, Column.Y) and (axis := re.search("北|north|東|east", said)):
        return Column.X if axis[0] in ("北", "north") else Column.Y
    return column


def is_bystander(words: str) -> bool:
    return _BRACKETS.sub("", key_of(words)) in map(key_of, _BYSTANDERS)


def unit_alone(words: str) -> str | None:
    """The unit, where a cell holds nothing else: the row under a header often does."""
    unit = re.sub(r"[()\[\]【】〔〕]", "", key_of(words))
    return unit if _UNIT_ALONE.fullmatch(unit) else None
