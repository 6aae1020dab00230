"""The stored strong-motion records."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet

from boreholes.models import text_to_json
from ekijoka.archives import make_zip, unpack_file
from ekijoka.problems import InputError, Problem, ProblemReport, Severity
from ekijoka.text import NO_TEXT, Text
from evaluation.models import Recording
from evaluation.models.site_response import MAX_NAME_LENGTH
from evaluation.site_response.channels import Channel
from evaluation.site_response.records import MAX_BYTES, read_channels
from evaluation.site_response.serialization import to_bytes
from evaluation.site_response.vertical_array import Event, VerticalArray, stiffness_trend

MAX_CHANNELS = 40
_TOO_MANY_CHANNELS = Text(
    f"1つの記録に入る成分は {MAX_CHANNELS} までです。", f"A record holds at most {MAX_CHANNELS} channels."
)


def list_recordings() -> QuerySet[Recording]:
    """Return all the records, the newest first, without their large fields."""
    return Recording.objects.defer("content", "originals").select_related("by")


def list_usable_recordings() -> QuerySet[Recording]:
    """Return the names and the inputs of the records that can be the input of an analysis."""
    return Recording.objects.exclude(inputs=[]).only("name", "inputs")


def import_files(
    files: Sequence[tuple[str, bytes]], name: str, site: str, user: User | None, is_demo: bool = False
) -> tuple[Recording | None, list[Problem]]:
    """Read files, each a name and its content, into one new record. Return the record and the problems.

    If any file has an error, the record is None and nothing is stored: an array that lacks a sensor would look whole.
    """
    first_file_name, _content = files[0]
    channels, problems = _read_files(files)
    problems += _check_channels(channels, first_file_name)
    if not channels or any(problem.severity is Severity.ERROR for problem in problems):
        return None, problems

    if not name:
        stem, _dot, _suffix = first_file_name.rpartition(".")
        name = stem or first_file_name
    recording = Recording(
        name=name[:MAX_NAME_LENGTH],
        site=site,
        notes=[text_to_json(problem.one_line) for problem in problems],
        originals=make_zip(dict(files)),
        is_demo=is_demo,
        by=user,
    )
    save(recording, channels)
    return recording, problems


def _read_files(files: Sequence[tuple[str, bytes]]) -> tuple[list[Channel], list[Problem]]:
    """Return the channels in the files, which may be zips, and the problems met in reading them."""
    reports: list[ProblemReport] = []
    channels: list[Channel] = []
    for file_name, file_content in files:
        for report, content in unpack_file(file_name, file_content, reports, MAX_BYTES):
            if len(channels) > MAX_CHANNELS:
                continue  # the record will be refused, so the rest need not be parsed
            try:
                channels += read_channels(content, report)
            except InputError as refusal:
                report.refuse(refusal)

    problems = []
    for report in reports:
        problems.extend(report.problems)
    return channels, problems


def _check_channels(channels: list[Channel], file_name: str) -> list[Problem]:
    """Return the problems of the channels taken together, which are reported under `file_name`."""
    problems = []
    if len(channels) > MAX_CHANNELS:
        problems.append(Problem(file_name, NO_TEXT, Severity.ERROR, _TOO_MANY_CHANNELS))
    stations = sorted({channel.station for channel in channels if channel.station})
    if len(stations) > 1:
        names = ", ".join(stations)
        message = Text(
            f"観測点の異なるファイルが混ざっています: {names}", f"The files are of different stations: {names}"
        )
        problems.append(Problem(file_name, NO_TEXT, Severity.WARNING, message))
    return problems


def build_array(channels: Sequence[Channel]) -> VerticalArray:
    """Return the channels as a vertical array. Raise InputError if they make none, or if one still lacks its depth."""
    if any(channel.depth_m is None for channel in channels):
        raise InputError(
            "深度が分からない成分があります。入力してください。", "A channel has no depth yet. Give it one."
        )
    return VerticalArray.from_channels(channels)


def save(recording: Recording, channels: list[Channel]) -> None:
    """Save the record with these channels. It offers no input motion until they make a vertical array."""
    recording.content = to_bytes(channels)
    recording.channels = channels
    recording.inputs = []
    with suppress(InputError):  # the record's page says what is wrong
        recording.inputs = _list_inputs(build_array(channels))
    recording.save()


def update(recording: Recording, name: str, site: str, channels: list[Channel]) -> None:
    """Save the record's new name, station and channels."""
    recording.name = name
    recording.site = site
    save(recording, channels)


def _list_inputs(array: VerticalArray) -> list[list[Any]]:
    """Return [component, depth in m, peak in gal] for each motion of the array, each component's deepest first."""
    inputs = []
    for name, component in array.components.items():
        for depth_m, peak_gal in reversed(component.peaks().items()):
            inputs.append([name, depth_m, peak_gal])
    return inputs


def compare_events(site: str) -> list[Event]:
    """Return the earthquakes recorded at a station, by component and from the weakest. A blank station has none."""
    if not site:
        return []
    recordings = Recording.objects.filter(site=site).exclude(inputs=[]).defer("originals")
    return stiffness_trend([(recording.name, build_array(recording.channels)) for recording in recordings])


def delete(recording: Recording) -> None:
    """Delete a record. Runs keep their own copy of its motion."""
    recording.delete()
