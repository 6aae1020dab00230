"""Checking a log for whatever needs a person's attention.

The checks in this module raise doubts: the log is judged all the same, and is queued for review. The checks that keep
a log from being judged are in `find_defects`.

A value is doubtful if it is possible but is more often a mistake, and one that makes the ground look safer than it is.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from boreholes.logs.defects import find_defects
from boreholes.logs.findings import Concern, Finding, LogField, LogPart
from boreholes.logs.model import NO_VALUES, Log, SoilValues, UnusedWaterReading, UnusedWaterReason
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SCREENING_MAX_IP, SoilGroup
from boreholes.logs.soil_names import Soil
from ekijoka.positions import Datum
from ekijoka.text import Text, excerpt

# The message for a borehole whose position is an outlier. Only a comparison of all boreholes can find that.
OUTLIER_MESSAGE = Text(
    "ほかのボーリングから遠く離れています。位置の誤りかもしれません。",
    "It lies far from all the other boreholes. Its position may be wrong.",
)

_WATER_FIELD = LogField("log", 0, "water_m")
_MAX_WATER_SPREAD_M = 2.0  # between the highest and the lowest reading
_DEPTH_TOLERANCE_M = 2.0  # a test or a water level may lie this far below the ground that it belongs to
_SHALLOW_DEPTH_M = 5.0  # H1 decides the rank down to here
_MIN_TESTABLE_THICKNESS_M = 0.5  # a thinner seam is rarely hit by a test

# Beyond these limits, soil is screened out and not judged; see "Which slices are judged" in docs/methods.md.
_SCREENING_MAX_D50_MM = 10
_SCREENING_MAX_D10_MM = 1
_SCREENING_MAX_FC = 35
# A sand that reaches either of these has the values of a clay.
_CLAY_LIKE_FC = 65
_CLAY_LIKE_IP = 50


def check_log(log: Log, book: SoilBook) -> list[Finding]:
    """Return everything in a log that needs a person's attention, with the blocking findings first."""
    blocking = _distinct_defects(log)
    doubts = [*_check_position(log), *_check_water(log, book), *_check_soil_names(log, book)]
    if blocking:
        return blocking + doubts  # the remaining checks rely on sound strata and values
    doubts.extend(_check_test_values(log))
    doubts.extend(_check_lab_values(log, book))
    doubts.extend(_check_depths_below_bottom(log))
    doubts.extend(_check_shallow_sand_is_tested(log, book))
    return doubts


def _distinct_defects(log: Log) -> list[Finding]:
    """Return the first defect of each kind in each field. A wrong unit is wrong in every row, but is reported once."""
    first_defects: dict[tuple[Concern, str], Finding] = {}
    for defect in find_defects(log):
        first_defects.setdefault((defect.concern, defect.log_field.name), defect)
    return list(first_defects.values())


def _check_position(log: Log) -> Iterator[Finding]:
    if log.swapped:
        message = Text(
            "緯度と経度が逆に書かれていたため、入れ替えて読みました。",
            "Latitude and longitude were swapped, and are read the other way round.",
        )
        yield Finding(Concern.SWAPPED, message, LogField("log", 0, "lat"))
    if log.datum is Datum.UNSTATED:
        message = Text(
            "測地系が空欄のため、世界測地系として読みました。日本測地系なら位置が約450 mずれます。",
            "The datum is blank, and is read as the world datum. On the Tokyo datum it lies some 450 m away.",
        )
        yield Finding(Concern.DATUM_UNSTATED, message, LogField("log", 0, "datum"))


def _check_water(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Report a missing water level and, unless staff have chosen one, the records that speak against the one used."""
    if not log.tests:
        return  # the log gets no rank, whatever its water level
    if log.water_m is None:
        yield Finding(Concern.NO_WATER, _describe_missing_water(log, book), _WATER_FIELD)
    elif not log.water_chosen:
        yield from _check_water_spread(log, log.water_m)
        yield from _check_unused_water(log, log.water_m)


def _describe_missing_water(log: Log, book: SoilBook) -> Text:
    """Return why a log has no water level, and which one is assumed."""
    assumed_m = book.assumed_water_m
    records = () if log.water_chosen else log.unused_water_readings
    if zero := _describe_unused_zero(records):
        return Text(
            f"{zero.ja}ほかに使える地下水位がないため、地表下 {assumed_m:g} m と仮定します。",
            f"{zero.en} There is no usable water level; {assumed_m:g} m below ground is assumed.",
        )
    if any(record.reason is UnusedWaterReason.DRY for record in records):
        return Text(
            "孔内は「水位なし」と記録されています。"
            f"水位は季節や降雨で上がるため、安全側に地表下 {assumed_m:g} m と仮定します。",
            "The hole was recorded as dry. Water rises with the season and with rain, so to be cautious "
            f"{assumed_m:g} m below ground is assumed.",
        )
    return Text(
        f"使える地下水位がないため、地表下 {assumed_m:g} m と仮定します。",
        f"There is no usable water level; {assumed_m:g} m below ground is assumed.",
    )


def _describe_unused_zero(records: Sequence[UnusedWaterReading]) -> Text | None:
    """Return the sentence which says that a reading of 0.00 is not used, or None if there is no such reading."""
    zeros = [record for record in records if record.reason is UnusedWaterReason.ZERO]
    if not zeros:
        return None
    if any(zero.water_met for zero in zeros):
        return Text(
            "孔内水位 0.00 m の記録は、未測定の意味で書かれることが多いため使いません。"
            "ただし水位種別は水があったことを示しており、水位が地表にある可能性があります。",
            "A water reading of 0.00 m is not used, since that is often a blank. "
            "But its kind says that water was met, so the water may stand at the surface.",
        )
    return Text(
        "孔内水位 0.00 m の記録は、未測定の意味で書かれることが多いため使いません。",
        "A water reading of 0.00 m is not used, since that is often a blank.",
    )


def _check_unused_water(log: Log, water_m: float) -> Iterator[Finding]:
    """Report the unused records that would put the water higher than the level that is used."""
    if water_m > 0 and (zero := _describe_unused_zero(log.unused_water_readings)):
        message = Text(f"{zero.ja}{water_m:g} m で判定します。", f"{zero.en} The level used is {water_m:g} m.")
        yield Finding(Concern.WATER_SPREAD, message, _WATER_FIELD)

    dry_depths_m = [record.depth_m for record in log.unused_water_readings if record.depth_m is not None]
    if dry_depths_m and max(min(dry_depths_m), 0) < water_m:
        message = Text(
            f"孔内水位 {min(dry_depths_m):g} m の記録は、種別が「水位なし」のため使いません。"
            f"{water_m:g} m で判定します。",
            f"A water reading of {min(dry_depths_m):g} m is not used, since it is marked as dry. "
            f"The level used is {water_m:g} m.",
        )
        yield Finding(Concern.WATER_SPREAD, message, _WATER_FIELD)


def _check_water_spread(log: Log, water_m: float) -> Iterator[Finding]:
    if not log.water_readings:
        return
    shallowest_m = min(reading.depth_m for reading in log.water_readings)
    deepest_m = max(reading.depth_m for reading in log.water_readings)
    if round(deepest_m - shallowest_m, 6) > _MAX_WATER_SPREAD_M:
        message = Text(
            f"水位の記録に {shallowest_m:g}～{deepest_m:g} m の幅があります。{water_m:g} m で判定します。",
            f"The water readings range from {shallowest_m:g} to {deepest_m:g} m; {water_m:g} m is used.",
        )
        yield Finding(Concern.WATER_SPREAD, message, _WATER_FIELD)


def _check_soil_names(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Report each unknown soil name once, at the first stratum that has it."""
    reported_names = set()
    for index, stratum in enumerate(log.strata):
        if not book.soil(stratum.name).unknown or stratum.name in reported_names:
            continue
        reported_names.add(stratum.name)
        if name := excerpt(stratum.name):
            cause = Text(f"土質名「{name}」を分類できません", f'The soil name "{name}" is not known')
        else:
            cause = Text("土質名が空欄です", "The soil name is blank")
        message = Text(
            f"{cause.ja}（下端 {stratum.bottom_m:g} m）。見逃しを避けるため砂として判定します。",
            f"{cause.en} (down to {stratum.bottom_m:g} m). To be cautious it is judged as a sand.",
        )
        yield Finding(Concern.UNKNOWN_SOIL, message, LogField("stratum", index, "soil"))


def _check_test_values(log: Log) -> Iterator[Finding]:
    """Report the tests that their reader found odd, and different tests at one depth."""
    for index, test in enumerate(log.tests):
        if test.doubt:
            yield Finding(Concern.DOUBTFUL_VALUE, test.doubt, LogField("test", index, "n"))
    for index, (upper, lower) in enumerate(pairwise(log.tests), start=1):
        if upper.depth_m == lower.depth_m and upper != lower:
            message = Text(
                f"深度 {upper.depth_m:g} m に値の違う試験が2つあります。",
                f"There are two different tests at {upper.depth_m:g} m.",
            )
            yield Finding(Concern.DOUBTFUL_VALUE, message, LogField("test", index, "depth_m"))


def _check_lab_values(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Report measured values that screen a soil out against its name. Only the first of each kind is reported."""
    doubts: list[Finding] = []
    for index, sample in enumerate(log.samples):
        if sample.values != NO_VALUES:
            soil = book.soil(log.stratum_at(sample.depth_m).name)
            doubts.extend(_check_values_fit_soil(sample.values, soil, sample.depth_m, "sample", index))
    for index, stratum in enumerate(log.strata):
        if stratum.values != NO_VALUES:
            soil = book.soil(stratum.name)
            doubts.extend(_check_values_fit_soil(stratum.values, soil, stratum.bottom_m, "stratum", index))

    first_by_field: dict[str, Finding] = {}
    for doubt in doubts:
        first_by_field.setdefault(doubt.log_field.name, doubt)
    yield from first_by_field.values()


def _check_values_fit_soil(
    values: SoilValues, soil: Soil, depth_m: float, part: LogPart, index: int
) -> Iterator[Finding]:
    if _has_doubtful_grain_sizes(values, soil):
        message = Text(
            f"深度 {depth_m:g} m の粒径（D50・D10）が土質名や互いの値と合いません。道示では判定の対象外になります。",
            f"D50 and D10 at {depth_m:g} m do not fit the soil's name or each other. JRA leaves such soil unjudged.",
        )
        yield Finding(Concern.DOUBTFUL_VALUE, message, LogField(part, index, "d50"))
    if _is_sand_with_clay_values(values, soil):
        message = Text(
            f"深度 {depth_m:g} m の砂に、粘土のような試験値（FC {values.fc:g}、Ip {values.ip:g}）があります。"
            "その周りは判定の対象外になります。",
            f"The sand at {depth_m:g} m has a clay's values (FC {values.fc:g}, Ip {values.ip:g}), "
            "and is not judged around there.",
        )
        yield Finding(Concern.DOUBTFUL_VALUE, message, LogField(part, index, "fc"))


def _has_doubtful_grain_sizes(values: SoilValues, soil: Soil) -> bool:
    """Return whether D50 or D10 screens the soil out, although D10 exceeds D50 or the name is not that of a gravel."""
    d50 = values.d50 or 0
    d10 = values.d10 or 0
    is_screened_out = d50 > _SCREENING_MAX_D50_MM or d10 > _SCREENING_MAX_D10_MM
    if not is_screened_out:
        return False
    contradict_each_other = 0 < d50 < d10
    contradict_the_name = soil.soil_class.group is not SoilGroup.GRAVEL and not soil.assumed
    return contradict_each_other or contradict_the_name


def _is_sand_with_clay_values(values: SoilValues, soil: Soil) -> bool:
    """Return whether a soil that is named as a sand is screened out by an FC and an Ip like those of a clay."""
    if soil.assumed or soil.soil_class.group is not SoilGroup.SAND:
        return False
    fc = values.fc or 0
    ip = values.ip or 0
    is_screened_out = fc > _SCREENING_MAX_FC and ip > SCREENING_MAX_IP
    return is_screened_out and (fc >= _CLAY_LIKE_FC or ip > _CLAY_LIKE_IP)


def _check_depths_below_bottom(log: Log) -> Iterator[Finding]:
    """Report tests or a water level that lie well below the last stratum."""
    if not log.tests:
        return
    bottom_m = log.bottom_m
    last_test_m = log.tests[-1].depth_m
    if last_test_m > bottom_m + _DEPTH_TOLERANCE_M:
        message = Text(
            f"地層は {bottom_m:g} m までですが、試験は {last_test_m:g} m まであります。その下の地層は判定しません。",
            f"The strata end at {bottom_m:g} m, but the tests go on to {last_test_m:g} m. "
            "The ground below is not judged.",
        )
        yield Finding(Concern.DOUBTFUL_VALUE, message, LogField("test", len(log.tests) - 1, "depth_m"))
    if log.water_m is not None and log.water_m > bottom_m + _DEPTH_TOLERANCE_M:
        message = Text(
            f"地下水位 {log.water_m:g} m が孔底（{bottom_m:g} m）より深くなっています。"
            "標高や「水位なし」の記号かもしれません。",
            f"The water level, {log.water_m:g} m, is below the hole's bottom at {bottom_m:g} m. "
            "It may be an elevation.",
        )
        yield Finding(Concern.DOUBTFUL_VALUE, message, LogField("log", 0, "water_m"))


def _check_shallow_sand_is_tested(log: Log, book: SoilBook) -> Iterator[Finding]:
    """Report each sand that has half a metre or more under water above 5 m, but no test of its own above 7 m."""
    if not log.tests:
        return
    water_m = book.assumed_water_m if log.water_m is None else log.water_m
    for index, (top_m, stratum) in enumerate(zip(log.tops_m(), log.strata, strict=True)):
        shallow_bottom_m = min(stratum.bottom_m, _SHALLOW_DEPTH_M)
        wet_thickness_m = shallow_bottom_m - max(top_m, water_m)
        if wet_thickness_m < _MIN_TESTABLE_THICKNESS_M:
            continue
        if book.soil(stratum.name).soil_class.group is not SoilGroup.SAND:
            continue
        deepest_useful_test_m = min(stratum.bottom_m, _SHALLOW_DEPTH_M + _DEPTH_TOLERANCE_M)
        if any(top_m < test.depth_m <= deepest_useful_test_m for test in log.tests):
            continue
        message = Text(
            f"地下水位より下の浅い砂層（{top_m:g}～{shallow_bottom_m:g} m）に試験がなく、別の深さのN値を使います。",
            f"The shallow wet sand at {top_m:g}–{shallow_bottom_m:g} m has no test; its N is another depth's.",
        )
        yield Finding(Concern.UNTESTED_SAND, message, LogField("stratum", index, "soil"))
