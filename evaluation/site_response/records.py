"""Records, from K-NET and KiK-net ASCII files and from our motion table."""

import datetime
import re
from collections.abc import Iterator

import numpy as np
from msgspec import Struct

from boreholes.readers.table.plain_table import Field, table_of
from ekijoka import limits
from ekijoka.arrays import Floats
from ekijoka.decoding import decode, decode_start
from ekijoka.problems import Refusal, Report
from ekijoka.text import Text, excerpt, verbatim
from evaluation.site_response.channel_headers import heading_of

MOST_BYTES = 50 * limits.MB
MOST_SAMPLES, _FEWEST_SAMPLES = 200_000, 32
_STEP_RANGE_S = (0.0005, 0.1)
_MOST_GAL = 10_000
_KNET_HEADER_LINES = 17
# Azimuth, None for up; and whether it lies down the borehole.
_DIRECTIONS: dict[str, tuple[float | None, bool]] = {
    **{"N-S": (0, False), "E-W": (90, False), "U-D": (None, False)},
    **{"1": (0, True), "2": (90, True), "3": (None, True), "4": (0, False), "5": (90, False), "6": (None, False)},
}
_TIME = Field("t time time_s 時刻 時間", True, {"s": 1.0, "sec": 1.0, "秒": 1.0, "ms": 0.001})


class Channel(Struct, frozen=True):
    name: str
    step_s: float
    values: Floats  # gal, or kN/m² of pore pressure
    start_s: float = 0.0  # on a clock that the channels of a record share
    is_pore: bool = False
    depth_m: float | None = 0.0  # None until the user has said
    azimuth: float | None = 0.0  # clockwise from true north; None for up and down
    effective_stress: float | None = None  # at a pore pressure sensor, before the earthquake
    station: str = ""  # where its file names one

    @property
    def is_horizontal(self) -> bool:
        return not self.is_pore and self.azimuth is not None

    @property
    def times(self) -> Floats:
        return self.start_s + self.step_s * np.arange(self.values.size)

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())


def read_channels(content: bytes, report: Report) -> list[Channel]:
    """Raises Refusal."""
    if len(content) > MOST_BYTES:
        raise limits.too_large(MOST_BYTES, "地震記録のファイル", "a record's file")
    name = report.source.rpartition("/")[2]
    if decode_start(content).lstrip().startswith("Origin Time"):
        return [_knet(name, decode(content).rstrip("\x1a").lstrip().splitlines(), report)]
    return list(_table(name, content, report))


def _line(number: int) -> Text:
    return Text(f"{number}行目", f"line {number}")


def _knet(name: str, lines: list[str], report: Report) -> Channel:
    if len(lines) <= _KNET_HEADER_LINES or not lines[_KNET_HEADER_LINES - 1].startswith("Memo"):
        raise Refusal("K-NET 形式のヘッダー（17行）がそろっていません。", "K-NET's header of 17 lines is not whole.")

    def stated(number: int, pattern: str) -> re.Match[str]:
        if not (found := re.fullmatch(pattern, lines[number - 1][18:].strip())):
            raise Refusal("この行の値を読めません。", "The value on this line cannot be read.", _line(number))
        return found

    figure = r"(\d{1,12}(?:\.\d+)?)"
    rate, duration_s = float(stated(11, rf"{figure}\s*(?:Hz)?")[1]), float(stated(12, figure)[1])
    azimuth, in_borehole = _DIRECTIONS[stated(13, "[1-6]|N-S|E-W|U-D")[0]]
    full_scale, divisor = map(float, stated(14, rf"{figure}\s*\(gal\)\s*/\s*{figure}").groups())
    counts: list[int] = []
    for number, line in enumerate(lines[_KNET_HEADER_LINES:], _KNET_HEADER_LINES + 1):
        if not re.fullmatch(r"\s*(?:[+-]?\d{1,10}(?:\s+|$))*", line, re.ASCII):
            raise Refusal("整数ではない値があります。", "A value is not a whole number.", _line(number))
        counts += map(int, line.split())
    if not (rate and divisor) or len(counts) < round(rate * duration_s):
        raise Refusal(
            f"データが {len(counts):,} 個で、ヘッダーの継続時間に足りません。途中で切れています。",
            f"Its {len(counts):,} values are fewer than its header's duration needs. It is cut off.",
        )
    gal = np.array(counts, dtype=float) * full_scale / divisor
    _check(gal, 1 / rate)
    channel = Channel(
        name,
        1 / rate,
        gal - gal.mean(),
        _clock_s(lines[9][18:]),
        False,
        None if in_borehole else 0.0,
        azimuth,
        station=excerpt(lines[5][18:].strip()),
    )
    if abs(channel.peak - (peak := float(stated(15, figure)[1]))) > 0.002 + 0.01 * peak:
        report.warn(
            f"最大加速度 {channel.peak:.3f} gal が、ヘッダーの {peak:g} gal と合いません。",
            f"Its peak of {channel.peak:.3f} gal is not the header's {peak:g} gal.",
            _line(15),
        )
    return channel


def _clock_s(written: str) -> float:
    try:
        return datetime.datetime.strptime(written.strip(), "%Y/%m/%d %H:%M:%S").replace(tzinfo=datetime.UTC).timestamp()
    except ValueError:
        return 0.0


def _check(values: Floats, step_s: float) -> None:
    if not _FEWEST_SAMPLES <= values.size <= MOST_SAMPLES:
        raise Refusal(
            f"データは {_FEWEST_SAMPLES}～{MOST_SAMPLES:,} 個が必要です（{values.size:,} 個）。",
            f"A record has {_FEWEST_SAMPLES} to {MOST_SAMPLES:,} samples, not {values.size:,}.",
        )
    if not _STEP_RANGE_S[0] * 0.999 <= step_s <= _STEP_RANGE_S[1] * 1.001:
        raise Refusal(
            f"時間刻み {step_s:g} 秒は扱えません（0.0005～0.1 秒）。",
            f"A time step of {step_s:g} s is not between 0.0005 and 0.1 s.",
        )
    if not np.ptp(values):
        raise Refusal("値がすべて同じです。", "All its values are the same.")


def _table(name: str, content: bytes, report: Report) -> Iterator[Channel]:
    """A column for each channel. Its header may go on to give a depth and a direction: acc_gal_16m_ew."""
    heads = table_of(content, {"t_s": _TIME}).unread
    wanted = {head: heading for head in heads if (heading := heading_of(head))}
    if not wanted:
        raise Refusal("加速度の列（acc_gal）がありません。", "There is no column acc_gal.")
    if unread := ", ".join(excerpt(head) for head in heads if head not in wanted):
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")
    records = list(table_of(content, {"t_s": _TIME} | dict.fromkeys(wanted, Field())).records)
    times = np.array([record.number("t_s") for record in records])
    step_s = float(times[-1] - times[0]) / max(times.size - 1, 1)
    if (np.abs(times - times[0] - step_s * np.arange(times.size)) > 0.25 * abs(step_s)).any() or (
        np.abs(np.diff(times) - step_s) > 0.25 * abs(step_s)
    ).any():
        odd = int(np.abs(np.diff(times) - np.median(np.diff(times))).argmax()) + 1
        raise Refusal("時刻が等間隔ではありません。", "The times are not evenly spaced.", records[odd].place_of("t_s"))
    sensors = [each for each in wanted.values() if not each.is_pore]
    one_place = all(each.depth_m is None for each in sensors) and len({each.azimuth for each in sensors}) == len(
        sensors
    )
    for head, (is_pore, factor, depth_m, azimuth, rest) in wanted.items():
        most = _MOST_GAL / (factor or 1)
        values = np.array([record.number(head, -most, most) for record in records]) * (factor or 1)
        _check(values, step_s)
        channel = Channel(
            name=name if len(wanted) == 1 else f"{name}: {head}",
            step_s=round(step_s, 9),
            values=values,
            start_s=float(times[0]),
            is_pore=is_pore,
            depth_m=0.0 if one_place and not is_pore else depth_m,
            azimuth=azimuth,
        )
        place, unit = verbatim(excerpt(head)), "kN/m²" if is_pore else "gal"
        if rest:
            report.warn(
                f"見出しの「{excerpt(rest)}」は読み取っていません。深度と向きを確かめてください。",
                f'"{excerpt(rest)}" in its header is not read. Check its depth and direction.',
                place,
            )
        if factor is None:
            report.warn(
                f"単位の記載がないため、{unit} としました。", f"It states no unit, and is taken as {unit}.", place
            )
        if not is_pore and abs(values.mean()) > 0.05 * channel.peak:
            report.warn(
                "平均が 0 から離れています。基線を補正してください。",
                "Its mean is far from 0. Correct its baseline.",
                place,
            )
        yield channel
