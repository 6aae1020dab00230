"""Reading the ASCII files of K-NET and KiK-net.

A file holds one channel: 17 lines of header, and then the counts of the digitiser as whole numbers.
"""

import datetime
import re
from typing import NamedTuple

import numpy as np

from ekijoka.decoding import decode, decode_start
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import Text, excerpt
from evaluation.site_response.channels import Channel, check_samples

# The lines of the header, counted from 1. Each has its label in the first 18 columns, and then its value.
_STATION_LINE = 6
_RECORD_TIME_LINE = 10
_SAMPLING_RATE_LINE = 11
_DURATION_LINE = 12
_DIRECTION_LINE = 13
_SCALE_FACTOR_LINE = 14
_PEAK_LINE = 15
_MEMO_LINE = 17  # the last one
_LABEL_WIDTH = 18

_NUMBER = r"(\d{1,12}(?:\.\d+)?)"
_LINE_OF_COUNTS = re.compile(r"\s*(?:[+-]?\d{1,10}(?:\s+|$))*", re.ASCII)
_DOS_END_OF_FILE = "\x1a"

# How far the computed peak may be from the header's: this much, plus this share of it.
_PEAK_TOLERANCE_GAL = 0.002
_PEAK_TOLERANCE_SHARE = 0.01


class _Sensor(NamedTuple):
    azimuth: float | None  # None for up and down
    depth_m: float | None  # None in KiK-net's borehole, whose depth the header does not give


_SENSORS_BY_DIRECTION = {
    # K-NET
    "N-S": _Sensor(azimuth=0, depth_m=0.0),
    "E-W": _Sensor(azimuth=90, depth_m=0.0),
    "U-D": _Sensor(azimuth=None, depth_m=0.0),
    # KiK-net
    "1": _Sensor(azimuth=0, depth_m=None),
    "2": _Sensor(azimuth=90, depth_m=None),
    "3": _Sensor(azimuth=None, depth_m=None),
    "4": _Sensor(azimuth=0, depth_m=0.0),
    "5": _Sensor(azimuth=90, depth_m=0.0),
    "6": _Sensor(azimuth=None, depth_m=0.0),
}


def is_knet(content: bytes) -> bool:
    """Return whether a file begins as those of K-NET and KiK-net do."""
    return decode_start(content).lstrip().startswith("Origin Time")


def read_knet(name: str, content: bytes, report: ProblemReport) -> Channel:
    """Return a file's channel in gal: each count times the scale factor, less the record's mean. Raises InputError."""
    lines = decode(content).rstrip(_DOS_END_OF_FILE).lstrip().splitlines()
    if len(lines) <= _MEMO_LINE or not lines[_MEMO_LINE - 1].startswith("Memo"):
        raise InputError("K-NET 形式のヘッダー（17行）がそろっていません。", "K-NET's header of 17 lines is not whole.")

    rate_hz = float(_match_header(lines, _SAMPLING_RATE_LINE, rf"{_NUMBER}\s*(?:Hz)?")[1])
    duration_s = float(_match_header(lines, _DURATION_LINE, _NUMBER)[1])
    direction = _match_header(lines, _DIRECTION_LINE, "[1-6]|N-S|E-W|U-D")[0]
    scale_factor = _match_header(lines, _SCALE_FACTOR_LINE, rf"{_NUMBER}\s*\(gal\)\s*/\s*{_NUMBER}")
    full_scale_gal = float(scale_factor[1])
    full_scale_count = float(scale_factor[2])

    counts = _read_counts(lines)
    if not rate_hz or not full_scale_count or len(counts) < round(rate_hz * duration_s):
        raise InputError(
            f"データが {len(counts):,} 個で、ヘッダーの継続時間に足りません。途中で切れています。",
            f"Its {len(counts):,} values are fewer than its header's duration needs. It is cut off.",
        )
    gal = np.array(counts, dtype=float) * full_scale_gal / full_scale_count
    step_s = 1 / rate_hz
    check_samples(gal, step_s)

    sensor = _SENSORS_BY_DIRECTION[direction]
    channel = Channel(
        name=name,
        step_s=step_s,
        values=gal - gal.mean(),
        start_s=_parse_timestamp(_header_value(lines, _RECORD_TIME_LINE)),
        depth_m=sensor.depth_m,
        azimuth=sensor.azimuth,
        station=excerpt(_header_value(lines, _STATION_LINE)),
    )
    _warn_if_peak_differs(channel, lines, report)
    return channel


def _place(line_number: int) -> Text:
    return Text(f"{line_number}行目", f"line {line_number}")


def _header_value(lines: list[str], line_number: int) -> str:
    return lines[line_number - 1][_LABEL_WIDTH:].strip()


def _match_header(lines: list[str], line_number: int, pattern: str) -> re.Match[str]:
    """Match the whole value of a header line against a pattern. Raises InputError where it does not match."""
    match = re.fullmatch(pattern, _header_value(lines, line_number))
    if not match:
        raise InputError("この行の値を読めません。", "The value on this line cannot be read.", _place(line_number))
    return match


def _read_counts(lines: list[str]) -> list[int]:
    counts: list[int] = []
    for line_number, line in enumerate(lines[_MEMO_LINE:], _MEMO_LINE + 1):
        if not _LINE_OF_COUNTS.fullmatch(line):
            raise InputError("整数ではない値があります。", "A value is not a whole number.", _place(line_number))
        counts += map(int, line.split())
    return counts


def _parse_timestamp(text: str) -> float:
    """Return a date and time as seconds since 1970, or 0 where it cannot be read.

    The time zone does not matter, because only the differences between channels are used.
    """
    try:
        moment = datetime.datetime.strptime(text, "%Y/%m/%d %H:%M:%S")
    except ValueError:
        return 0.0
    return moment.replace(tzinfo=datetime.UTC).timestamp()


def _warn_if_peak_differs(channel: Channel, lines: list[str], report: ProblemReport) -> None:
    header_peak = float(_match_header(lines, _PEAK_LINE, _NUMBER)[1])
    if abs(channel.peak - header_peak) > _PEAK_TOLERANCE_GAL + _PEAK_TOLERANCE_SHARE * header_peak:
        report.warn(
            f"最大加速度 {channel.peak:.3f} gal が、ヘッダーの {header_peak:g} gal と合いません。",
            f"Its peak of {channel.peak:.3f} gal is not the header's {header_peak:g} gal.",
            _place(_PEAK_LINE),
        )
