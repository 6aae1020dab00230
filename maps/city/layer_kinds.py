"""What a city brings, and the columns of each kind."""

from enum import StrEnum

from ekijoka.text import Text


class Role(StrEnum):
    """What a column is used for."""

    NAME = "name"
    POPULATION = "population"
    HOUSEHOLDS = "households"
    LANDFORM = "landform"
    WORKS = "works"
    SLOPE = "slope"
    NORTH = "north"
    EAST = "east"
    SHAPE = "shape"

    @property
    def label(self) -> Text:
        return _ROLES[self][0]

    def guess(self, columns: list[str]) -> str:
        """The column that usually holds it, or a blank."""
        by_spelling = {column.strip().lower(): column for column in reversed(columns)}
        return next((by_spelling[usual] for usual in _ROLES[self][1].split() if usual in by_spelling), "")


_ROLES = {
    Role.NAME: (Text("名称", "Name"), "s_name 大字町丁目名 町丁目名 町丁字名 町名 地区名 名称 name label moji"),
    Role.POPULATION: (Text("人口", "Population"), "jinko 人口 総人口 人口総数 population pop"),
    Role.HOUSEHOLDS: (Text("世帯数", "Households"), "setai 世帯数 世帯 households"),
    Role.LANDFORM: (Text("地形区分", "Landform"), "微地形区分 微地形 地形区分 地形分類 地形 種別 区分 jcode landform"),
    Role.WORKS: (Text("人工改変の種類（埋立地、盛土など）", "Kind of works"), "改変種別 人工地形 種別 種類 区分 kind"),
    Role.SLOPE: (Text("勾配（1/100、1%、0.01 の形）", "Slope (as 1/100, 1% or 0.01)"), "勾配 勾配(%) 勾配（%） slope"),
    Role.NORTH: (Text("緯度、または X（北向き）", "Latitude, or northing"), "緯度 北緯 lat latitude x座標 x"),
    Role.EAST: (Text("経度、または Y（東向き）", "Longitude, or easting"), "経度 東経 lon lng longitude y座標 y"),
    Role.SHAPE: (Text("図形（WKT かメッシュコード）", "Shape (WKT or mesh code)"), "wkt geometry メッシュコード code"),
}


class Kind(StrEnum):
    BOUNDARY = "boundary"
    DISTRICTS = "districts"
    LANDFORMS = "landforms"
    ARTIFICIAL = "artificial"
    TOWNS = "towns"

    @property
    def label(self) -> Text:
        return _WORDS[self][0]

    @property
    def purpose(self) -> Text:
        return _WORDS[self][1]

    @property
    def roles(self) -> dict[Role, bool]:
        """Each with whether it must be given."""
        return {
            Kind.BOUNDARY: {},
            Kind.DISTRICTS: {Role.NAME: True, Role.POPULATION: False, Role.HOUSEHOLDS: False},
            Kind.LANDFORMS: {Role.LANDFORM: True, Role.SLOPE: False},
            Kind.ARTIFICIAL: {Role.WORKS: False},
            Kind.TOWNS: {Role.NAME: True},
        }[self]


_WORDS = {
    Kind.BOUNDARY: (Text("市域", "City boundary"), Text("マップをこの範囲で切り抜きます。", "The maps are cut to it.")),
    Kind.DISTRICTS: (
        Text("地区と人口", "Districts and population"),
        Text("対策の優先順位の集計に使います。", "For the table of priorities."),
    ),
    Kind.LANDFORMS: (
        Text("微地形", "Landforms"),
        Text(
            "液状化発生傾向図のもとになります。J-SHIS の表層地盤 CSV も読めます。",
            "The tendency map is made from them. A J-SHIS surface ground CSV will do.",
        ),
    ),
    Kind.ARTIFICIAL: (
        Text("人工改変地", "Artificial land"),
        Text(
            "埋立地、盛土、埋戻し地です。微地形の上に重ねます。",
            "Reclaimed, filled or backfilled: laid over landforms.",
        ),
    ),
    Kind.TOWNS: (
        Text("町名の位置", "Town points"),
        Text("住所検索と、町名の表示に使います。", "For the address search, and to name places."),
    ),
}
