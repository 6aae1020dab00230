"""Reading our motion table: a column of times, and a column for each channel.

A channel's header may go on to give a depth and a direction, as in "acc_gal_16m_ew".
"""

import numpy as np

from boreholes.readers.table.plain_table import Field, Record, read_table
from ekijoka.arrays import Floats
from ekijoka.problems import InputError, ProblemReport
from ekijoka.text import excerpt, untranslated
from evaluation.site_response.channel_headers import ChannelHeader, parse_header
from evaluation.site_response.channels import Channel, check_samples

_TIME = "t_s"
_TIME_FIELD = Field("t time time_s 時刻 時間", required=True, units={"s": 1.0, "sec": 1.0, "秒": 1.0, "ms": 0.001})
_MAX_VALUE = 10_000  # gal, or kN/m² of pore pressure
_TIME_TOLERANCE = 0.25  # as a share of the time step
_MAX_MEAN_OVER_PEAK = 0.05


def read_motion_table(file_name: str, content: bytes, report: ProblemReport) -> list[Channel]:
    """Return the channels of a motion table. Raises InputError."""
    # The channels' columns are not known in advance, so the table is opened once for its headers and once for its rows.
    headers = _read_channel_headers(content, report)
    fields = {_TIME: _TIME_FIELD} | dict.fromkeys(headers, Field())
    records = list(read_table(content, fields).records)

    times = np.array([record.number(_TIME) for record in records])
    step_s = _even_time_step(times, records)
    is_single_sensor = _is_single_sensor(list(headers.values()))

    channels = []
    for column, header in headers.items():
        values = _read_values(records, column, header.factor or 1)
        check_samples(values, step_s)
        depth_m = header.depth_m
        if is_single_sensor and not header.is_pore:
            depth_m = 0.0
        channel = Channel(
            name=file_name if len(headers) == 1 else f"{file_name}: {column}",
            step_s=round(step_s, 9),
            values=values,
            start_s=float(times[0]),
            is_pore=header.is_pore,
            depth_m=depth_m,
            azimuth=header.azimuth,
        )
        _warn_of_doubts(channel, column, header, report)
        channels.append(channel)
    return channels


def _read_channel_headers(content: bytes, report: ProblemReport) -> dict[str, ChannelHeader]:
    """Return what each channel's header says, by the header as it is written, and warn of the other columns."""
    headers = {}
    unread_columns = []
    for column in read_table(content, {_TIME: _TIME_FIELD}).unread_headers:
        header = parse_header(column)
        if header is None:
            unread_columns.append(excerpt(column))
        else:
            headers[column] = header
    if not headers:
        raise InputError("加速度の列（acc_gal）がありません。", "There is no column acc_gal.")
    unread = ", ".join(unread_columns)
    if unread:
        report.warn(f"読み取らなかった列: {unread}", f"These columns were not read: {unread}")
    return headers


def _even_time_step(times: Floats, records: list[Record]) -> float:
    """Return the mean time step in seconds.

    Raises InputError, at the most irregular step, where the times are uneven.
    """
    step_s = float(times[-1] - times[0]) / max(times.size - 1, 1)
    tolerance_s = _TIME_TOLERANCE * abs(step_s)
    steps_s = np.diff(times)
    drifts = (np.abs(times - times[0] - step_s * np.arange(times.size)) > tolerance_s).any()
    jumps = (np.abs(steps_s - step_s) > tolerance_s).any()
    if drifts or jumps:
        worst_row = int(np.abs(steps_s - np.median(steps_s)).argmax()) + 1
        place = records[worst_row].cell_place(_TIME)
        raise InputError("時刻が等間隔ではありません。", "The times are not evenly spaced.", place)
    return step_s


def _is_single_sensor(headers: list[ChannelHeader]) -> bool:
    """Return whether the accelerations can all be one sensor's: none has a depth, and no direction comes twice."""
    accelerations = [header for header in headers if not header.is_pore]
    if any(header.depth_m is not None for header in accelerations):
        return False
    azimuths = {header.azimuth for header in accelerations}
    return len(azimuths) == len(accelerations)


def _read_values(records: list[Record], column: str, factor: float) -> Floats:
    """Return a column's values, converted by `factor` to gal or kN/m². Raises InputError."""
    limit = _MAX_VALUE / factor
    values: Floats = np.array([record.number(column, -limit, limit) for record in records])
    return values * factor


def _warn_of_doubts(channel: Channel, column: str, header: ChannelHeader, report: ProblemReport) -> None:
    """Warn of a header that was not wholly understood or has no unit, and of a baseline that is off."""
    place = untranslated(excerpt(column))
    if header.unread:
        words = excerpt(header.unread)
        report.warn(
            f"見出しの「{words}」は読み取っていません。深度と向きを確かめてください。",
            f'"{words}" in its header is not read. Check its depth and direction.',
            place,
        )
    if header.factor is None:
        unit = "kN/m²" if header.is_pore else "gal"
        report.warn(f"単位の記載がないため、{unit} としました。", f"It states no unit, and is taken as {unit}.", place)
    if not header.is_pore and abs(channel.values.mean()) > _MAX_MEAN_OVER_PEAK * channel.peak:
        report.warn(
            "平均が 0 から離れています。基線を補正してください。",
            "Its mean is far from 0. Correct its baseline.",
            place,
        )
