"""Reading our own table of earthquake sources. docs/formats.md describes its columns.

A row is one source, unless it names a group. The rows of a group are alternative patterns of one earthquake.
"""

from msgspec.structs import replace

from boreholes.readers.table.plain_table import Field, Record, read_table
from ekijoka.numbers import normalise_text
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt
from evaluation.hazard.occurrence import (
    ELAPSED_RANGE_YR,
    MAX_ALPHA,
    MEAN_INTERVAL_RANGE_YR,
    MIN_ALPHA,
    Occurrence,
    Renewal,
)
from evaluation.hazard.sources import (
    B_VALUE_RANGE,
    DEPTH_RANGE_KM,
    DIP_RANGE,
    LATITUDE_RANGE,
    LONGITUDE_RANGE,
    MAX_MAGNITUDE,
    MIN_MAGNITUDE,
    SIZE_RANGE_KM,
    STRIKE_RANGE,
    Extent,
    Kind,
    Magnitudes,
    Patch,
    Pattern,
    Source,
)

_CRUSTAL_DEPTH_RANGE_KM = (0, 60)
_ANNUAL_RATE_RANGE = (1e-12, 100)
_WEIGHT_RANGE = (1e-9, 1e9)

# The units that a header may state, each with its factor to our own unit.
_LENGTH_UNITS = {"km": 1.0, "m": 0.001}
_TIME_UNITS = {"年": 1.0, "yr": 1.0, "years": 1.0}
_MAGNITUDE_UNITS = {"mw": 1.0, "m": 1.0}
_RATE_UNITS = {
    "/年": 1.0,
    "回/年": 1.0,
    "1/年": 1.0,
    "/yr": 1.0,
    "1/yr": 1.0,
    "/year": 1.0,
    "1/year": 1.0,
    "回/千年": 0.001,
}

_FIELDS = {
    "name": Field("名称 名前 震源名 断層名 地震名", required=True),
    "kind": Field("type 種類 種別 地震タイプ", required=True),
    "mw": Field("mw_min magnitude マグニチュード モーメントマグニチュード", required=True, units=_MAGNITUDE_UNITS),
    "lat": Field("latitude 緯度", required=True),
    "lon": Field("longitude lng 経度", required=True),
    "depth_km": Field("depth 深さ 上端深さ", required=True, units=_LENGTH_UNITS),
    "length_km": Field("length 長さ", units=_LENGTH_UNITS),
    "width_km": Field("width 幅", units=_LENGTH_UNITS),
    "strike": Field("走向"),
    "dip": Field("傾斜 傾斜角"),
    "annual_rate": Field("rate 年発生頻度 発生頻度", units=_RATE_UNITS),
    "b_value": Field("b b値"),
    "mw_max": Field("最大マグニチュード", units=_MAGNITUDE_UNITS),
    "mean_interval_yr": Field("mean_interval 平均活動間隔 平均発生間隔", units=_TIME_UNITS),
    "elapsed_yr": Field("elapsed 経過年数 経過時間", units=_TIME_UNITS),
    "alpha": Field("α ばらつき"),
    "floating": Field("部分破壊"),
    "group": Field("earthquake グループ"),
    "weight": Field("重み"),
}
_PLANE_COLUMNS = ("length_km", "width_km", "strike", "dip")
_RENEWAL_COLUMNS = ("mean_interval_yr", "elapsed_yr", "alpha")

_KINDS_BY_NAME = {
    **{kind.value: kind for kind in Kind},
    **{normalise_text(kind.label.ja): kind for kind in Kind},
    "内陸": Kind.CRUSTAL,
}
_YES = ("1", "yes", "true", "はい", "○")
_NO = ("0", "no", "false", "いいえ")


def read_source_table(content: bytes, report: ProblemReport) -> list[Source]:
    """Return the sources of a table: first those of single rows, and then those of groups.

    A row that cannot be used is refused by name in the report, and its whole group is left out with it. Raises
    InputError
    where the file as a whole cannot be read.
    """
    table = read_table(content, _FIELDS)
    unread = ", ".join(excerpt(header) for header in table.unread_headers)
    if unread:
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")

    single_sources: list[Source] = []
    group_sources: dict[str, Source] = {}
    is_group_weighted: dict[str, bool] = {}
    refused_groups = set()
    for record in table.records:
        group = normalise_text(record.text("group")) if record.has_value("group") else ""
        try:
            if group:
                _check_weighting(record, is_group_weighted.setdefault(group, record.has_value("weight")))
                source = _read_source(record, group_sources.get(group))
                group_sources[group] = replace(source, name=group)
            else:
                single_sources.append(_read_source(record, None))
        except InputError as refusal:
            _refuse_row(record, group or record.text("name"), refusal, report)
            refused_groups.add(group)

    whole_groups = [source for group, source in group_sources.items() if group not in refused_groups]
    return single_sources + whole_groups


def _refuse_row(record: Record, source_name: str, refusal: InputError, report: ProblemReport) -> None:
    name = excerpt(source_name)
    cause = refusal.message
    named = InputError(f"震源「{name}」は使えません。{cause.ja}", f'The source "{name}" cannot be used. {cause.en}')
    report.refuse(named.with_place(refusal.place or record.place))


def _check_weighting(record: Record, is_group_weighted: bool) -> None:
    """Raise InputError unless a row has a weight just where the first row of its group has one."""
    if record.has_value("weight") != is_group_weighted:
        raise InputError(
            "重みは、同じ group のすべての行に書くか、すべて空欄にしてください。",
            "Give a weight on every row of a group, or on none.",
            record.cell_place("weight"),
        )


def _has_any(record: Record, columns: tuple[str, ...]) -> bool:
    return any(record.has_value(column) for column in columns)


def _read_source(record: Record, group_so_far: Source | None) -> Source:
    """Return a row as a new source, or as one more pattern of the source that its group's earlier rows made."""
    if not record.has_value("name"):
        raise InputError("名称が空欄です。", "Its name is blank.")
    kind = _read_kind(record)
    pattern = _read_pattern(record, kind)
    if group_so_far is None:
        return Source(name=record.text("name"), kind=kind, occurrence=_read_occurrence(record), patterns=(pattern,))

    # A group's later rows may leave the occurrence blank.
    has_occurrence = record.has_value("annual_rate") or _has_any(record, _RENEWAL_COLUMNS)
    if kind is not group_so_far.kind or (has_occurrence and _read_occurrence(record) != group_so_far.occurrence):
        raise InputError(
            "同じ group の行では、種類と発生頻度を同じにしてください。",
            "The rows of a group share one kind and one occurrence.",
        )
    return replace(group_so_far, patterns=(*group_so_far.patterns, pattern))


def _read_kind(record: Record) -> Kind:
    kind = _KINDS_BY_NAME.get(normalise_text(record.text("kind")).lower())
    if kind is None:
        raise InputError(
            "種類は crustal、interface、intraslab（地殻内、プレート間、プレート内）のどれかです。",
            "Its kind must be crustal, interface or intraslab.",
            record.cell_place("kind"),
        )
    return kind


def _read_pattern(record: Record, kind: Kind) -> Pattern:
    magnitudes = _read_magnitudes(record)
    patch = _read_patch(record, kind)
    extent = _read_extent(record, patch, magnitudes)
    if record.has_value("weight") and not record.has_value("group"):
        raise InputError(
            "重みは、group のある行にだけ書けます。", "A weight needs a group.", record.cell_place("weight")
        )
    weight = record.optional_number("weight", *_WEIGHT_RANGE) or 1.0
    return Pattern(magnitudes=magnitudes, patches=(patch,), extent=extent, weight=weight)


def _read_magnitudes(record: Record) -> Magnitudes:
    mw = record.number("mw", MIN_MAGNITUDE, MAX_MAGNITUDE)
    if not _has_any(record, ("b_value", "mw_max")):
        return Magnitudes(mw)
    return Magnitudes(
        least=mw,
        most=record.number("mw_max", mw, MAX_MAGNITUDE),
        b_value=record.number("b_value", *B_VALUE_RANGE),
    )


def _read_patch(record: Record, kind: Kind) -> Patch:
    """Return a row's plane if it fills any column of one, and otherwise its point."""
    depth_range_km = _CRUSTAL_DEPTH_RANGE_KM if kind is Kind.CRUSTAL else DEPTH_RANGE_KM
    point = Patch(
        lat=record.number("lat", *LATITUDE_RANGE),
        lon=record.number("lon", *LONGITUDE_RANGE),
        depth_km=record.number("depth_km", *depth_range_km),
    )
    if not _has_any(record, _PLANE_COLUMNS):
        return point
    return point._replace(
        length_km=record.number("length_km", *SIZE_RANGE_KM),
        width_km=record.number("width_km", *SIZE_RANGE_KM),
        strike=record.number("strike", *STRIKE_RANGE),
        dip=record.number("dip", *DIP_RANGE),
    )


def _read_extent(record: Record, patch: Patch, magnitudes: Magnitudes) -> Extent:
    """Return how much of a row's patch breaks. Unless the row says, a plane with a range of magnitudes floats."""
    is_plane = patch.length_km > 0
    if not record.has_value("floating"):
        if is_plane and magnitudes.most is not None:
            return Extent.FLOATING
        return Extent.WHOLE

    answer = normalise_text(record.text("floating")).lower()
    if answer in _NO:
        return Extent.WHOLE
    if answer in _YES and is_plane:
        return Extent.FLOATING
    raise InputError(
        "1 か 0 を、断層面の行に書いてください。",
        "Give 1 or 0, and 1 only for a plane.",
        record.cell_place("floating"),
    )


def _read_occurrence(record: Record) -> Occurrence:
    has_rate = record.has_value("annual_rate")
    has_renewal = _has_any(record, _RENEWAL_COLUMNS)
    if has_rate == has_renewal:
        raise InputError(
            "annual_rate か、mean_interval_yr・elapsed_yr・alpha の、どちらか一方を書いてください。",
            "Give either annual_rate, or mean_interval_yr with elapsed_yr and alpha.",
        )
    if has_rate:
        return Occurrence(is_poisson=True, annual_rate=record.number("annual_rate", *_ANNUAL_RATE_RANGE))
    renewal = Renewal(
        mean_yr=record.number("mean_interval_yr", *MEAN_INTERVAL_RANGE_YR),
        elapsed_yr=record.number("elapsed_yr", *ELAPSED_RANGE_YR),
        alpha=record.number("alpha", MIN_ALPHA, MAX_ALPHA),
    )
    return Occurrence(is_poisson=False, renewal=renewal)
