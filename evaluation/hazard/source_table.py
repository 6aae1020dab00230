"""Our own table of sources: a row for each."""

from msgspec.structs import replace

from boreholes.readers.table.plain_table import Field, Record, table_of
from ekijoka.numbers import plain
from ekijoka.problems import Refusal, Report
from ekijoka.text import excerpt
from evaluation.hazard.occurrence import Occurrence, Renewal
from evaluation.hazard.sources import LATITUDES, LONGITUDES, Extent, Kind, Magnitudes, Patch, Pattern, Source

_KM, _YEARS = {"km": 1.0, "m": 0.001}, {"年": 1.0, "yr": 1.0, "years": 1.0}
_MW = dict.fromkeys(("mw", "m"), 1.0)
_A_YEAR = dict.fromkeys(("/年", "回/年", "1/年", "/yr", "1/yr", "/year", "1/year"), 1.0) | {"回/千年": 0.001}
_DEEPEST_CRUST_KM = 60
_FIELDS = {
    "name": Field("名称 名前 震源名 断層名 地震名", True),
    "kind": Field("type 種類 種別 地震タイプ", True),
    "mw": Field("mw_min magnitude マグニチュード モーメントマグニチュード", True, _MW),
    "lat": Field("latitude 緯度", True),
    "lon": Field("longitude lng 経度", True),
    "depth_km": Field("depth 深さ 上端深さ", True, _KM),
    "length_km": Field("length 長さ", units=_KM),
    "width_km": Field("width 幅", units=_KM),
    "strike": Field("走向"),
    "dip": Field("傾斜 傾斜角"),
    "annual_rate": Field("rate 年発生頻度 発生頻度", units=_A_YEAR),
    "b_value": Field("b b値"),
    "mw_max": Field("最大マグニチュード", units=_MW),
    "mean_interval_yr": Field("mean_interval 平均活動間隔 平均発生間隔", units=_YEARS),
    "elapsed_yr": Field("elapsed 経過年数 経過時間", units=_YEARS),
    "alpha": Field("α ばらつき"),
    "floating": Field("部分破壊"),
    "group": Field("earthquake グループ"),
    "weight": Field("重み"),
}
_PLANE = ("length_km", "width_km", "strike", "dip")
_KINDS = {kind.value: kind for kind in Kind} | {plain(kind.label.ja): kind for kind in Kind} | {"内陸": Kind.CRUSTAL}
_ANSWERS = dict.fromkeys(("1", "yes", "true", "はい", "○"), True) | dict.fromkeys(("0", "no", "false", "いいえ"), False)


def read_table(content: bytes, report: Report) -> list[Source]:
    """A row that cannot be used is refused by name, and takes its group with it. Raises Refusal for the whole file."""
    table = table_of(content, _FIELDS)
    if unread := ", ".join(map(excerpt, table.unread)):
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")
    sources: list[Source] = []
    groups: dict[str, Source] = {}
    weighted: dict[str, bool] = {}
    spoilt = set()
    for record in table.records:
        group = plain(record.text("group")) if record.has("group") else ""
        try:
            if group and weighted.setdefault(group, record.has("weight")) != record.has("weight"):
                raise Refusal(
                    "重みは、同じ group のすべての行に書くか、すべて空欄にしてください。",
                    "Give a weight on every row of a group, or on none.",
                    record.place_of("weight"),
                )
            source = _source(record, groups.get(group))
        except Refusal as refusal:
            name, cause = excerpt(group or record.text("name")), refusal.message
            named = Refusal(
                f"震源「{name}」は使えません。{cause.ja}", f'The source "{name}" cannot be used. {cause.en}'
            )
            report.refuse(named.at(refusal.place or record.place))
            spoilt.add(group)
            continue
        if group:
            groups[group] = replace(source, name=group)
        else:
            sources.append(source)
    return sources + [source for group, source in groups.items() if group not in spoilt]


def _source(record: Record, earlier: Source | None) -> Source:
    """`earlier` holds its group's patterns so far."""
    if not record.has("name"):
        raise Refusal("名称が空欄です。", "Its name is blank.")
    if (kind := _KINDS.get(plain(record.text("kind")).lower())) is None:
        raise Refusal(
            "種類は crustal、interface、intraslab（地殻内、プレート間、プレート内）のどれかです。",
            "Its kind must be crustal, interface or intraslab.",
            record.place_of("kind"),
        )
    pattern = _pattern(record, kind)
    if earlier is None:
        return Source(record.text("name"), kind, _occurrence(record), (pattern,))
    stated = any(map(record.has, ("annual_rate", "mean_interval_yr", "elapsed_yr", "alpha")))
    if kind is not earlier.kind or (stated and _occurrence(record) != earlier.occurrence):
        raise Refusal(
            "同じ group の行では、種類と発生頻度を同じにしてください。",
            "The rows of a group share one kind and one occurrence.",
        )
    return replace(earlier, patterns=(*earlier.patterns, pattern))


def _pattern(record: Record, kind: Kind) -> Pattern:
    mw = record.number("mw", 3, 9.6)
    magnitudes = Magnitudes(mw)
    if record.has("b_value") or record.has("mw_max"):
        magnitudes = Magnitudes(mw, record.number("mw_max", mw, 9.6), record.number("b_value", 0.3, 2.5))
    patch = Patch(
        record.number("lat", *LATITUDES),
        record.number("lon", *LONGITUDES),
        record.number("depth_km", 0, _DEEPEST_CRUST_KM if kind is Kind.CRUSTAL else 700),
    )
    if is_plane := any(map(record.has, _PLANE)):
        size = (record.number(name, 0.1, 1500) for name in _PLANE[:2])
        patch = Patch(*patch[:3], *size, record.number("strike", -360, 360), record.number("dip", 1, 179))  # type: ignore[call-arg]
    floats = is_plane and magnitudes.most is not None
    if record.has("floating"):
        answer = _ANSWERS.get(plain(record.text("floating")).lower())
        if answer is None or (answer and not is_plane):
            raise Refusal(
                "1 か 0 を、断層面の行に書いてください。",
                "Give 1 or 0, and 1 only for a plane.",
                record.place_of("floating"),
            )
        floats = answer
    if record.has("weight") and not record.has("group"):
        raise Refusal("重みは、group のある行にだけ書けます。", "A weight needs a group.", record.place_of("weight"))
    weight = record.optional("weight", 1e-9, 1e9) or 1.0
    return Pattern(magnitudes, (patch,), Extent.FLOATING if floats else Extent.WHOLE, weight)


def _occurrence(record: Record) -> Occurrence:
    renews = record.has("elapsed_yr") or record.has("alpha")
    if record.has("annual_rate") == (renews or record.has("mean_interval_yr")):
        raise Refusal(
            "annual_rate か、mean_interval_yr・elapsed_yr・alpha の、どちらか一方を書いてください。",
            "Give either annual_rate, or mean_interval_yr with elapsed_yr and alpha.",
        )
    if record.has("annual_rate"):
        return Occurrence(True, record.number("annual_rate", 1e-12, 100))
    mean_yr = record.number("mean_interval_yr", 0.01, 1e7)
    return Occurrence(
        False, renewal=Renewal(mean_yr, record.number("elapsed_yr", 0, 1e7), record.number("alpha", 0.01, 2))
    )
