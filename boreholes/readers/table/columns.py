"""The columns of our table, and every name by which a header may call them."""

import re
from enum import StrEnum
from typing import NamedTuple

from ekijoka.numbers import normalise_text


class Column(StrEnum):
    """A column that we read. Its value is its most usual name, and also that of the Log's field, if it has one."""

    # Of the borehole as a whole
    NAME = "name"
    LAT = "lat"
    LON = "lon"
    X = "x"  # northward in the plane rectangular system
    Y = "y"  # eastward
    ZONE = "zone"  # of the plane rectangular system
    DATUM = "datum"
    ELEVATION = "elevation_m"
    WATER = "water_m"
    WATER_KIND = "water_kind"
    WATER_DATE = "water_date"
    METHOD = "test_method"
    # Of the row's stratum
    TOP = "top_m"
    BOTTOM = "bottom_m"
    THICKNESS = "thickness_m"
    SOIL = "soil"
    ORIGIN = "origin"
    UNIT_WEIGHT = "unit_weight"
    # The depth of the row's test
    DEPTH = "depth_m"  # its middle, or a range
    START = "start_m"
    END = "end_m"  # of a sounding's step, mostly
    # The result of the row's test
    N = "n"
    BLOWS = "blows"
    PENETRATION = "penetration_cm"
    CONE_BLOWS = "nd"  # of a dynamic cone test
    CONVERTED_N = "converted_n"
    WSW = "wsw"  # the load of a screw weight sounding
    NSW = "nsw"  # its half turns a metre
    HALF_TURNS = "half_turns"  # its half turns in one step
    QT = "qt"  # the resistance of a cone
    # Lab values
    FC = "fc"
    CLAY = "clay"
    SILT = "silt"
    SAND = "sand"
    GRAVEL = "gravel"
    IP = "ip"
    LIQUID_LIMIT = "liquid_limit"
    PLASTIC_LIMIT = "plastic_limit"
    D50 = "d50"
    D10 = "d10"
    # Free text, in which 自沈 and 貫入不能 are recognised
    DESCRIPTION = "description"  # of the ground, which the log keeps
    REMARK = "remark"


POSITION_COLUMNS = (Column.LAT, Column.LON, Column.X, Column.Y)
SITE_COLUMNS = (
    Column.NAME,
    *POSITION_COLUMNS,
    Column.ZONE,
    Column.DATUM,
    Column.ELEVATION,
    Column.WATER,
    Column.WATER_KIND,
    Column.WATER_DATE,
    Column.METHOD,
)
DEPTH_COLUMNS = (Column.DEPTH, Column.START, Column.END)
RESULT_COLUMNS = (Column.N, Column.BLOWS, Column.CONE_BLOWS, Column.CONVERTED_N, Column.WSW, Column.QT)
MEASURED_COLUMNS = (Column.TOP, Column.BOTTOM, *DEPTH_COLUMNS, *RESULT_COLUMNS)
FRACTION_COLUMNS = (Column.GRAVEL, Column.SAND, Column.SILT)  # read only for the fines content that they give
LAB_COLUMNS = (
    *FRACTION_COLUMNS,
    Column.FC,
    Column.CLAY,
    Column.IP,
    Column.LIQUID_LIMIT,
    Column.PLASTIC_LIMIT,
    Column.D50,
    Column.D10,
    Column.UNIT_WEIGHT,
)
FREE_TEXT_COLUMNS = (Column.DESCRIPTION, Column.REMARK)

# The names of each column besides its value, with spaces between them. The more usual names come first: of two
# headings for one column, that with the earlier name may be preferred. They are compared by `normalise_header`.
COLUMN_NAMES = {
    Column.NAME: "borehole boreholename boreholeid boreholeno boring boringname boringno hole holeid"
    " holeno 孔名 孔番 孔番号 孔no ボーリング名 ボーリング"
    " ボーリングno ボーリング番号 ボーリング孔名 ボーリング名称 地点 地点名 地点番号 地点no 調査地点 調査地点名"
    " 測点 測点名 測点番号 測点no 名称 名前",
    Column.LAT: "latitude 緯度 北緯",
    Column.LON: "lng long longitude 経度 東経",
    Column.X: "northing x座標 座標x",
    Column.Y: "easting y座標 座標y",
    Column.ZONE: "系 系番号 座標系 座標系番号 平面直角座標系 座標参照系 coordinatesystem crs epsg",
    Column.DATUM: "測地系 測地基準系 基準系 測地成果 geodeticdatum",
    Column.ELEVATION: "elevation 孔口標高 標高 地盤高 地盤標高 groundelevation",
    Column.WATER: "water waterlevel watertable waterdepth groundwater groundwaterlevel gwl 地下水位 水位 孔内水位"
    " 地下水位深度 地下水深度 水位深度 地下水面 groundwatertable groundwaterdepth depthtowater wl w.l.",
    Column.WATER_KIND: "水位種別 水位の種類 水位区分 水位測定方法",
    Column.WATER_DATE: "水位測定日 水位測定年月日 水位観測日 測定日 測定年月日 観測日 datemeasured",
    Column.METHOD: "試験方法 調査方法 試験名 試験種別 試験の種類 調査種別 method testtype",
    Column.TOP: "top topdepth depthtop layertop from depthfrom fromdepth 上端深度 上端深さ 上端 層上端 層上端深度"
    " 地層上端深度 上限深度 上面深度 深度上端 深度自",
    Column.BOTTOM: "bottom bottomdepth 下端深度 下端深さ 下端 層下端 層下端深度 地層下端深度 下限深度 層底深度"
    " 下面深度 深度下端 深度至 depthbottom layerbottom base basedepth depthbase to depthto todepth",
    Column.THICKNESS: "thickness 層厚",
    Column.SOIL: "soilname soiltype 土質名 土質 土質区分 土質名称 土質分類 地質名 地質 岩種 現場土質名"
    " 推定土質 推定土質名",
    Column.ORIGIN: "成因 地層区分 地層の区分 堆積区分 地質時代 地質年代 年代",
    Column.UNIT_WEIGHT: "gamma γ γt density wetdensity 単位体積重量 湿潤単位体積重量 単位重量 単重 湿潤密度 ρt",
    Column.DEPTH: "depth testdepth 深度 深さ 試験深度 測定深度 中心深度 中央深度 計算深度 n値深度 貫入試験深度"
    " sptdepth",
    Column.START: "start startdepth 開始深度 試験開始深度 貫入開始深度",
    Column.N: "nvalue spt sptn sptnvalue n値 実測n値 標準貫入試験n値 標準貫入試験値",
    Column.BLOWS: "blowcount 打撃回数 合計打撃回数 打撃数",
    Column.CONE_BLOWS: "nd値 ndm ndm値 n10 n20 測定打撃回数 補正打撃回数",
    Column.PENETRATION: "penetration 貫入量 合計貫入量",
    Column.END: "enddepth 終了深度 貫入深さ 貫入深度 penetrationdepth",
    Column.CONVERTED_N: "換算n値 換算n n値換算 n値換算値 推定n値 convertednvalue equivalentn equivalentnvalue",
    Column.WSW: "load 荷重 載荷荷重",
    Column.NSW: "1m当たりの半回転数 halfturnspermetre halfturnspermeter",
    Column.HALF_TURNS: "na 半回転数",
    Column.QT: "補正先端抵抗 qc coneresistance tipresistance conetipresistance 先端抵抗"
    " コーン先端抵抗 コーン貫入抵抗 貫入抵抗",
    Column.FC: "fines finescontent 細粒分含有率 細粒分 細粒分含有量 細粒土含有率"
    " シルト・粘土分 シルト粘土分 シルト+粘土分 シルト+粘土 f.c. f.c 75μm通過率",
    Column.CLAY: "claycontent 粘土分含有率 粘土分 粘土含有率 粘土分含有量 clayfraction cc pc 粘土",
    Column.SILT: "siltcontent siltfraction シルト分 シルト分含有率 シルト含有率 シルト分含有量 シルト",
    Column.SAND: "sandcontent sandfraction 砂分 砂分含有率 砂含有率 砂分含有量 砂",
    Column.GRAVEL: "gravelcontent gravelfraction 礫分 れき分 レキ分 礫分含有率 礫含有率 礫分含有量 礫",
    Column.IP: "pi plasticityindex 塑性指数",
    Column.LIQUID_LIMIT: "液性限界",
    Column.PLASTIC_LIMIT: "塑性限界 wp",
    Column.D50: "50%粒径 平均粒径 中央粒径",
    Column.D10: "10%粒径 有効径 有効粒径",
    Column.DESCRIPTION: "観察記事 記事 観察 観察事項 土質記事 soildescription observation observations",
    Column.REMARK: "remarks note notes comment comments memo 備考 メモ 摘要",
}
# Names that tables also use for something else: Na for a corrected N, n for porosity, 標高 for that of each row.
# Such a column is a guess, and `column_choice` never lets it override a certain one.
GUESSED_NAMES = (
    "n",
    "na",
    "nd",
    "load",
    "荷重",
    "貫入抵抗",
    "γ",
    "density",
    "pi",
    "wl",  # the liquid limit
    "water",  # the water content
    "標高",
    "名称",
    "名前",
    "年代",
)
# Names that count only with the unit %. Without it, Cc is a compression index, Pc a pressure and 粘土 a soil.
PERCENT_ONLY_NAMES = ("cc", "pc", "粘土", "シルト", "砂", "礫")
# Columns that offices add, and that nobody would expect us to read. Any other unknown column is a warning.
IGNORED_COLUMN_NAMES = "no # id 番号 通番 連番 色調 調査名 業務名 調査日 調査年月日 住所 水位標高 土質記号 記号 date"

# These patterns apply to normalised text.
BRACKETED = re.compile(r"[(\[【〔]([^)\]】〕]*)[)\]】〕]?")
GROUND_LEVEL = re.compile(r"g\.?l\.?[-+±]?")
TOKYO_DATUM = re.compile(
    r"旧?日本測地系?(?!系?\(?20)|旧(?:測地|座標)系?|東京測地系|tokyo(?:datum|97)?|bessel|ベッセル|epsg(?:4301|301[67]\d)"
)
WORLD_DATUM = re.compile(r"世界測地系?|(?:日本測地系|測地成果)\(?20\d\d\)?|新(?:測地|座標)系?|jgd(?:-?20\d\d)?|wgs-?84")
DYNAMIC_CONE = re.compile(
    "ラムサウンディング|ミニラム|オ.トマチックラム|動的(?:コ.ン|貫入)|簡易貫入|ピエゾドライブ|ramsounding|dynamic(?:cone|prob)"
    "|(?<![a-z])(?:srs|dcpt?|dpsh|pdc)(?![a-z])"
)
BORING = re.compile("標準貫入|ボ.リング|spt|boring")
SOUNDING = re.compile("サウンディング|スクリュ|スウェ|コ.ン|sws|sounding|cone|cpt")
PLANE_ZONE = re.compile(r"第?(?P<zone>[ivx]+|\d+)系")
PACKED_DEGREES = re.compile(r"度\.分秒|d+\.mmss(?:\.?s*)")

_DECORATION = re.compile(
    r"""
    [\s_*※:^]                # spaces and marks
    | (?<=no)\.              # the full stop of "No."
    | (?<!gl)-(?=[a-z]{3})   # the hyphen of "N-value", but not the sign after GL
    """,
    re.VERBOSE,
)


def normalise_header(words: str) -> str:
    """Return the text of a header's cell in half-width lower case, without what only decorates it.

    >>> normalise_header("Ｎ-Value ※"), normalise_header("地下水位 (GL-m)")
    ('nvalue', '地下水位(gl-m)')
    """
    return _DECORATION.sub("", normalise_text(words).lower())


class Heading(NamedTuple):
    """A cell of a header, or the label of a title, that has been recognised as a column."""

    column: Column
    words: str  # as typed
    note: str  # what stood in brackets or after the name, normalised; it is mostly a unit
    name_rank: int = 0  # the index of its name among those of the column; 0 is the most usual
    guessed: bool = False  # the words may mean something else
    water_kind: str = ""  # what the heading of a water level says of how it was measured
    water_date: str = ""  # and of when

    @property
    def from_ground_level(self) -> bool:
        """Whether the note has GL, under which a negative number is a depth."""
        return bool(GROUND_LEVEL.search(self.note))

    @property
    def on_tokyo_datum(self) -> bool:
        """Whether the note names the Tokyo datum."""
        return bool(TOKYO_DATUM.search(self.note))

    @property
    def on_world_datum(self) -> bool:
        """Whether the note names the world datum."""
        return bool(WORLD_DATUM.search(self.note))

    @property
    def zone(self) -> str:
        """The number or numeral of the plane zone that the note names, or "" if it names none."""
        match = PLANE_ZONE.search(self.note)
        return match["zone"] if match else ""

    @property
    def packed_degrees(self) -> bool:
        """Whether the note says that 36.0336 means 36° 03′ 36″."""
        return bool(PACKED_DEGREES.search(self.note))
