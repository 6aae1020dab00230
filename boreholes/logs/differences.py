"""What changed between two logs, in words for the change log."""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from boreholes.logs.adjustments import described
from boreholes.logs.model import SOIL_VALUE_NAMES, VALUE_RANGES, Log, Sample, SoilValues, Stratum, Test
from ekijoka.text import NO_TEXT, Text, joined, verbatim

Row = TypeVar("Row", Stratum, Test, Sample)


class Difference(NamedTuple):
    label: Text
    before: Text  # blank for nothing
    after: Text


def figure(value: float | None) -> Text:
    return NO_TEXT if value is None else verbatim(f"{value:.10g}")


def differences(before: Log, after: Log) -> list[Difference]:
    single = [
        Difference(Text("孔名", "Name"), verbatim(before.name), verbatim(after.name)),
        Difference(Text("位置", "Position"), *(verbatim(f"{log.lat:.10g}, {log.lon:.11g}") for log in (before, after))),
        Difference(Text("地下水位 (m)", "Water level (m)"), figure(before.water_m), figure(after.water_m)),
    ]
    return [
        *(each for each in single if each.before != each.after),
        *_rows(Text("地層", "Stratum"), before.strata, after.strata, _stratum),
        *_rows(Text("貫入試験", "Test"), before.tests, after.tests, _test),
        *_rows(Text("土質試験", "Sample"), before.samples, after.samples, _sample),
    ]


def _rows(
    label: Text, before: Sequence[Row], after: Sequence[Row], words: Callable[[Row], Text]
) -> Iterator[Difference]:
    for tag, start, end, new_start, new_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if tag != "equal":
            pairs = zip_longest(map(words, before[start:end]), map(words, after[new_start:new_end]), fillvalue=NO_TEXT)
            yield from (Difference(label, old, new) for old, new in pairs)


def _values(values: SoilValues) -> list[Text]:
    stated = ((VALUE_RANGES[name][2], getattr(values, name)) for name in SOIL_VALUE_NAMES)
    return [Text(f"{label.ja} {value:g}", f"{label.en} {value:g}") for label, value in stated if value is not None]


def _stratum(stratum: Stratum) -> Text:
    depth = Text(f"下端 {stratum.bottom_m:g} m", f"to {stratum.bottom_m:g} m")
    origin = stratum.origin.label if stratum.origin else NO_TEXT
    return joined([depth, verbatim(stratum.name), origin, *_values(stratum.own_values), described(stratum.adjustment)])


def _test(test: Test) -> Text:
    readings = {"N": test.n, "Wsw": test.wsw, "Nsw": test.nsw, "qt": test.qt}
    stated = (verbatim(f"{name} {value:g}") for name, value in readings.items() if value is not None)
    return joined([verbatim(f"{test.depth_m:g} m"), *stated])


def _sample(sample: Sample) -> Text:
    return joined([verbatim(f"{sample.depth_m:g} m"), *_values(sample.values)])
