"""The kinds of layer that a city uploads, and the roles that the columns of each kind play."""

from enum import Enum, StrEnum, auto

from ekijoka.text import Text


class ColumnRole(StrEnum):
    """What a column of a layer's table is used for."""

    NAME = "name"
    POPULATION = "population"
    HOUSEHOLDS = "households"
    LANDFORM = "landform"
    WORKS = "works"  # the kind of artificial land
    SLOPE = "slope"
    EARTHQUAKE = "earthquake"  # the one in which the ground liquefied
    FOR_EARTHQUAKES = "for_earthquakes"  # whether a shelter is designated for them
    ROAD_KIND = "road_kind"
    # A plain table has no shapes of its own, so it gives them in these.
    NORTH = "north"
    EAST = "east"
    SHAPE = "shape"

    @property
    def label(self) -> Text:
        """The role's name on the form where columns are chosen."""
        return _ROLE_LABELS[self]

    @property
    def usual_names(self) -> list[str]:
        """The names that a column in this role usually has, in lower case and with the likeliest first."""
        return _USUAL_COLUMN_NAMES[self].split()

    def guess(self, columns: list[str]) -> str:
        """Return the column whose name is the most usual one for this role, or a blank if none has a usual name."""
        for usual_name in self.usual_names:
            for column in columns:
                if column.strip().lower() == usual_name:
                    return column
        return ""


_ROLE_LABELS = {
    ColumnRole.NAME: Text("名称", "Name"),
    ColumnRole.POPULATION: Text("人口", "Population"),
    ColumnRole.HOUSEHOLDS: Text("世帯数", "Households"),
    ColumnRole.LANDFORM: Text("地形区分", "Landform"),
    ColumnRole.WORKS: Text("人工改変の種類（埋立地、盛土など）", "Kind of works"),
    ColumnRole.SLOPE: Text("勾配（1/100、1%、0.01 の形）", "Slope (as 1/100, 1% or 0.01)"),
    ColumnRole.EARTHQUAKE: Text("地震の名称", "Name of the earthquake"),
    ColumnRole.FOR_EARTHQUAKES: Text("地震の指定（1 や ○ の行だけを使います）", "Designated for earthquakes (1 or ○)"),
    ColumnRole.ROAD_KIND: Text("種別（国道、県道、鉄道、河川など）", "Kind (main road, railway, river and so on)"),
    ColumnRole.NORTH: Text("緯度、または X（北向き）", "Latitude, or northing"),
    ColumnRole.EAST: Text("経度、または Y（東向き）", "Longitude, or easting"),
    ColumnRole.SHAPE: Text("図形（WKT かメッシュコード）", "Shape (WKT or mesh code)"),
}

# In Japan's plane coordinates, X points north and Y points east.
_USUAL_COLUMN_NAMES = {
    ColumnRole.NAME: (
        "施設・場所名 避難場所名 避難所名 施設名 施設名称 p20_002 "
        "s_name 大字町丁目名 町丁目名 町丁字名 町名 地区名 名称 name label moji"
    ),
    ColumnRole.POPULATION: "jinko 人口 総人口 人口総数 population pop",
    ColumnRole.HOUSEHOLDS: "setai 世帯数 世帯 households",
    ColumnRole.LANDFORM: "微地形区分 微地形 地形区分 地形分類名 地形分類 地形 jcode 種別 区分 landform 図式コード code",
    ColumnRole.WORKS: "改変種別 人工地形 地形分類名 地形分類 種別 種類 区分 kind 図式コード code",
    ColumnRole.SLOPE: "勾配 勾配(%) 勾配（%） slope",
    ColumnRole.EARTHQUAKE: "地震名 地震名称 地震の名称 地震 災害名 earthquake event",
    ColumnRole.FOR_EARTHQUAKES: "地震 災害種別_地震 地震災害 disaster4 p20_007 earthquake",
    ColumnRole.ROAD_KIND: "道路分類 道路種別 n13_003 rdctg vt_rdctg fclass highway 種別 種類 区分 分類 kind class type",
    ColumnRole.NORTH: "緯度 北緯 lat latitude x座標 x",
    ColumnRole.EAST: "経度 東経 lon lng longitude y座標 y",
    ColumnRole.SHAPE: "wkt geometry メッシュコード code",
}


class ShapeType(Enum):
    """The shapes that a kind of layer holds."""

    POINT = auto()  # any other shape gives a point inside it
    LINE = auto()  # areas too, as a wide river is
    AREA = auto()
    ANY = auto()


class LayerKind(StrEnum):
    """A kind of city layer. The values are stored, and a city has at most one layer of each kind in use."""

    BOUNDARY = "boundary"
    DISTRICTS = "districts"
    LANDFORMS = "landforms"
    ARTIFICIAL = "artificial"
    HISTORY = "history"
    TOWNS = "towns"
    SHELTERS = "shelters"
    ROADS = "roads"
    RAILWAYS = "railways"
    RIVERS = "rivers"

    @property
    def label(self) -> Text:
        """The kind's name, as staff see it."""
        return _KIND_LABELS[self]

    @property
    def purpose(self) -> Text:
        """A sentence that tells staff what the layer is used for."""
        return _KIND_PURPOSES[self]

    @property
    def roles(self) -> dict[ColumnRole, bool]:
        """The roles of this kind's columns, each with whether a column must be chosen for it."""
        return dict(_KIND_ROLES[self])

    @property
    def shape_type(self) -> ShapeType:
        """The shapes that a layer of this kind holds."""
        if self in (LayerKind.TOWNS, LayerKind.SHELTERS):
            return ShapeType.POINT
        if self in BASE_MAP_KINDS:
            return ShapeType.LINE
        if self is LayerKind.HISTORY:
            return ShapeType.ANY
        return ShapeType.AREA


# The layers of a printed base map. They are three because they are published as three files.
BASE_MAP_KINDS = (LayerKind.ROADS, LayerKind.RAILWAYS, LayerKind.RIVERS)

_KIND_LABELS = {
    LayerKind.BOUNDARY: Text("市域", "City boundary"),
    LayerKind.DISTRICTS: Text("地区と人口", "Districts and population"),
    LayerKind.LANDFORMS: Text("微地形", "Landforms"),
    LayerKind.ARTIFICIAL: Text("人工改変地", "Artificial land"),
    LayerKind.TOWNS: Text("町名の位置", "Town points"),
    LayerKind.HISTORY: Text("液状化履歴", "Past liquefaction"),
    LayerKind.SHELTERS: Text("避難場所", "Shelters"),
    LayerKind.ROADS: Text("道路", "Roads"),
    LayerKind.RAILWAYS: Text("鉄道", "Railways"),
    LayerKind.RIVERS: Text("河川", "Rivers"),
}

_KIND_PURPOSES = {
    LayerKind.BOUNDARY: Text("マップをこの範囲で切り抜きます。", "The maps are cut to it."),
    LayerKind.DISTRICTS: Text("対策の優先順位の集計に使います。", "For the table of priorities."),
    LayerKind.LANDFORMS: Text(
        "液状化発生傾向図のもとになります。J-SHIS の表層地盤 CSV や、国土地理院の地形分類（自然地形）も読めます。",
        "The tendency map is made from them. J-SHIS's surface ground CSV or GSI's natural landforms will do.",
    ),
    LayerKind.ARTIFICIAL: Text(
        "埋立地、盛土、埋戻し地や、国土地理院の地形分類（人工地形）です。切土地のほかは、微地形の上に重ねます。",
        "Reclaimed, filled or backfilled, or GSI's artificial landforms. All but cut ground is laid over landforms.",
    ),
    LayerKind.TOWNS: Text("住所検索と、町名の表示に使います。", "For the address search, and to name places."),
    LayerKind.HISTORY: Text(
        "過去の地震で液状化した地点、線、範囲です。マップに表示し、その場所は A にしません。",
        "Points, lines or areas that liquefied in an earthquake. They are drawn, and never shown as A.",
    ),
    LayerKind.SHELTERS: Text(
        "国土地理院の指定緊急避難場所 CSV や、点のファイルです。市内の、地震に対応する場所を表示します。",
        "GSI's CSV of designated evacuation sites, or any points. Those for earthquakes in the city are drawn.",
    ),
    LayerKind.ROADS: Text(
        "背景地図を取得できないとき、印刷図の背景にします。種別の列があれば、主要道路、鉄道、河川を描き分けます。",
        "For the printed map, where no base map can be fetched. A column may mark main roads, railways and rivers.",
    ),
    LayerKind.RAILWAYS: Text(
        "印刷図の背景です。道路とは別のファイルのときに使います。",
        "For the printed map, if they are not in the file of roads.",
    ),
    LayerKind.RIVERS: Text(
        "印刷図の背景です。線でも面でもかまいません。道路とは別のファイルのときに使います。",
        "Lines or areas for the printed map, if they are not in the file of roads.",
    ),
}

_REQUIRED = True
_OPTIONAL = False
_KIND_ROLES: dict[LayerKind, dict[ColumnRole, bool]] = {
    LayerKind.BOUNDARY: {},
    LayerKind.DISTRICTS: {
        ColumnRole.NAME: _REQUIRED,
        ColumnRole.POPULATION: _OPTIONAL,
        ColumnRole.HOUSEHOLDS: _OPTIONAL,
    },
    LayerKind.LANDFORMS: {ColumnRole.LANDFORM: _REQUIRED, ColumnRole.SLOPE: _OPTIONAL},
    LayerKind.ARTIFICIAL: {ColumnRole.WORKS: _OPTIONAL},
    LayerKind.HISTORY: {ColumnRole.EARTHQUAKE: _OPTIONAL},
    LayerKind.TOWNS: {ColumnRole.NAME: _REQUIRED},
    LayerKind.SHELTERS: {ColumnRole.NAME: _REQUIRED, ColumnRole.FOR_EARTHQUAKES: _OPTIONAL},
    LayerKind.ROADS: {ColumnRole.ROAD_KIND: _OPTIONAL},
    LayerKind.RAILWAYS: {},
    LayerKind.RIVERS: {},
}
