"""J-SHIS's activity files (ACT), which give the probability of each earthquake, one a line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from ekijoka.problems import InputError
from evaluation.hazard.jshis.files import Line, Origin, ParameterFile
from evaluation.hazard.occurrence import (
    ELAPSED_RANGE_YR,
    MAX_ALPHA,
    MEAN_INTERVAL_RANGE_YR,
    MIN_ALPHA,
    Occurrence,
    Renewal,
)

# The fields of a line after its code. The header calls them PROC, AVRACT, NEWACT, ALPHA, P_T30, P_T50 and NAME.
_PROCESS, _MEAN_INTERVAL, _ELAPSED, _ALPHA, _PROBABILITY_30, _PROBABILITY_50, _NAME = range(1, 8)
_PROBABILITY_FIELDS = {30.0: _PROBABILITY_30, 50.0: _PROBABILITY_50}  # by span of years

_POISSON_PROCESSES = ("POI", "PSI")
_RENEWAL_PROCESSES = ("BPT", "BSI")
_EPOCH = re.compile(r"EPOCH=([\d/-]+)")
# A published probability of 0 is believed only where the earthquake's interval gives no more than this.
_MAX_PROBABILITY_TAKEN_AS_ZERO = 0.001


class Activity(NamedTuple):
    """The probability of one earthquake."""

    code: str
    occurrence: Occurrence
    epoch: str  # the date that the probabilities count from, or "" where the file has none
    origin: Origin


def read_activities(file: ParameterFile) -> Iterator[Activity]:
    """Yield the activity of each line. A line that cannot be used is refused in the file's report, and skipped."""
    epoch_match = _EPOCH.search(file.comments)
    epoch = epoch_match[1] if epoch_match else ""
    for line in file.lines:
        origin = Origin(line.name_from(_NAME), file.report, line.place)
        try:
            occurrence = _read_occurrence(line)
        except InputError as refusal:
            origin.refuse(refusal.message.ja, refusal.message.en)
            continue
        occurrence = _correct_false_zero(occurrence, origin)
        yield Activity(code=line.code, occurrence=occurrence, epoch=epoch, origin=origin)


def _read_occurrence(line: Line) -> Occurrence:
    """Return the occurrence that a line gives. Raises InputError.

    Only the processes POI and BPT can be computed from their parameters alone. Any other needs a published probability.
    """
    if len(line.fields) <= _NAME:
        raise InputError("列が足りません。", "Its line has too few fields.")
    process = line.fields[_PROCESS]
    mean_yr = line.optional_value(_MEAN_INTERVAL, *MEAN_INTERVAL_RANGE_YR)
    elapsed_yr = line.optional_value(_ELAPSED, *ELAPSED_RANGE_YR)
    alpha = line.optional_value(_ALPHA, 0, MAX_ALPHA) or 0  # the files write 0 where it does not apply
    published = _read_published(line)

    if process in _POISSON_PROCESSES:
        annual_rate = 1 / mean_yr if mean_yr else None
        occurrence = Occurrence(is_poisson=True, annual_rate=annual_rate, published=published)
        is_computable = process == "POI" and annual_rate is not None
    else:
        renewal = None
        if process in _RENEWAL_PROCESSES and mean_yr and elapsed_yr is not None and alpha >= MIN_ALPHA:
            renewal = Renewal(mean_yr, elapsed_yr, alpha)
        occurrence = Occurrence(is_poisson=False, renewal=renewal, published=published)
        is_computable = process == "BPT" and renewal is not None

    if not published and not is_computable:
        raise InputError("発生確率がなく、計算もできません。", "It has no probability, and none can be computed.")
    return occurrence


def _read_published(line: Line) -> tuple[tuple[float, float], ...]:
    """Return the probabilities that a line gives, each after its span of years. Raises InputError."""
    published = []
    for span, index in _PROBABILITY_FIELDS.items():
        probability = line.optional_value(index, 0, 1)
        if probability is not None:
            published.append((span, probability))
    return tuple(published)


def _correct_false_zero(occurrence: Occurrence, origin: Origin) -> Occurrence:
    """Drop the published probabilities, with a warning, where one is 0 and the earthquake's interval contradicts it."""
    computed = replace(occurrence, published=())
    for span, probability in occurrence.published:
        if probability == 0 and computed.probability(span) > _MAX_PROBABILITY_TAKEN_AS_ZERO:
            name = origin.short_name
            origin.warn(
                f"「{name}」の発生確率 0 は活動間隔と合わないため、活動間隔から計算します。",
                f'The probability of "{name}" is 0, which its interval belies. It is computed from the interval.',
            )
            return computed
    return occurrence
