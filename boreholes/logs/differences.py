"""Describing what changed between two logs, for the change log."""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from boreholes.logs.adjustments import describe_adjustment
from boreholes.logs.ground_level import describe_change
from boreholes.logs.model import VALUE_RANGES, Log, Sample, SoilValues, Stratum, Test
from ekijoka.text import NO_TEXT, Text, join_texts, untranslated

Row = TypeVar("Row", Stratum, Test, Sample)


class Difference(NamedTuple):
    """One thing that changed, as the change log shows it."""

    label: Text
    before: Text  # empty for something that was added
    after: Text  # empty for something that was removed


def number_text(value: float | None) -> Text:
    """Return a number as one side of a difference. The text is empty for None."""
    if value is None:
        return NO_TEXT
    return untranslated(f"{value:.10g}")


def compare_logs(before: Log, after: Log) -> list[Difference]:
    """Return the differences in name, position, water level, ground level, strata, tests and samples."""
    fields = [
        Difference(Text("孔名", "Name"), untranslated(before.name), untranslated(after.name)),
        Difference(Text("位置", "Position"), _describe_position(before), _describe_position(after)),
        Difference(Text("地下水位 (m)", "Water level (m)"), number_text(before.water_m), number_text(after.water_m)),
        Difference(Text("判定する地盤面", "Ground level"), _describe_level(before), _describe_level(after)),
    ]
    differences = [field for field in fields if field.before != field.after]
    differences.extend(_compare_rows(Text("地層", "Stratum"), before.strata, after.strata, _describe_stratum))
    differences.extend(_compare_rows(Text("貫入試験", "Test"), before.tests, after.tests, _describe_test))
    differences.extend(_compare_rows(Text("土質試験", "Sample"), before.samples, after.samples, _describe_sample))
    return differences


def _compare_rows(
    label: Text, before: Sequence[Row], after: Sequence[Row], describe: Callable[[Row], Text]
) -> Iterator[Difference]:
    """Yield the rows that were changed, added or removed. Equal rows are aligned first, as in a diff of two files."""
    matcher = SequenceMatcher(a=before, b=after, autojunk=False)
    for operation, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if operation == "equal":
            continue
        old_rows = [describe(row) for row in before[old_start:old_end]]
        new_rows = [describe(row) for row in after[new_start:new_end]]
        for old, new in zip_longest(old_rows, new_rows, fillvalue=NO_TEXT):
            yield Difference(label, old, new)


def _describe_position(log: Log) -> Text:
    return untranslated(f"{log.lat:.10g}, {log.lon:.11g}")  # eight decimals each


def _describe_level(log: Log) -> Text:
    if log.ground_change is None:
        return Text("孔口", "The collar")
    return join_texts([describe_change(log.ground_change), untranslated(log.ground_change.reason)])


def _describe_stratum(stratum: Stratum) -> Text:
    parts = [Text(f"下端 {stratum.bottom_m:g} m", f"to {stratum.bottom_m:g} m"), untranslated(stratum.name)]
    if stratum.origin:
        parts.append(stratum.origin.label)
    parts.extend(_describe_soil_values(stratum.own_values))
    parts.append(describe_adjustment(stratum.adjustment))
    return join_texts(parts)


def _describe_test(test: Test) -> Text:
    parts = [untranslated(f"{test.depth_m:g} m")]
    readings = {"N": test.n, "Wsw": test.wsw, "Nsw": test.nsw, "qt": test.qt}
    for symbol, value in readings.items():
        if value is not None:
            parts.append(untranslated(f"{symbol} {value:g}"))
    return join_texts(parts)


def _describe_sample(sample: Sample) -> Text:
    return join_texts([untranslated(f"{sample.depth_m:g} m"), *_describe_soil_values(sample.values)])


def _describe_soil_values(values: SoilValues) -> list[Text]:
    return [VALUE_RANGES[name].describe(value) for name, value in values.known_values().items()]
