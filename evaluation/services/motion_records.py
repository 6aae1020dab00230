"""Stored strong-motion records."""

from collections.abc import Sequence
from contextlib import suppress

from django.contrib.auth.models import User

from boreholes.models import text_to_json
from ekijoka.archives import unpacked, zip_of
from ekijoka.problems import Problem, Refusal, Report, Severity
from ekijoka.text import NO_TEXT, Text
from evaluation.models import Recording
from evaluation.site_response.records import MOST_BYTES, Channel, read_channels
from evaluation.site_response.serialization import to_bytes
from evaluation.site_response.vertical_array import Array, Event, trend

MOST_CHANNELS = 40
_TOO_MANY = Text(
    f"1つの記録に入る成分は {MOST_CHANNELS} までです。", f"A record holds at most {MOST_CHANNELS} channels."
)


def receive(
    files: Sequence[tuple[str, bytes]], name: str, site: str, user: User | None, is_demo: bool = False
) -> tuple[Recording | None, list[Problem]]:
    """All the files or none: an array that lacks a sensor would look whole."""
    reports: list[Report] = []
    channels: list[Channel] = []
    for report, content in (each for file in files for each in unpacked(*file, reports, MOST_BYTES)):
        try:
            channels += read_channels(content, report) if len(channels) <= MOST_CHANNELS else []
        except Refusal as refusal:
            report.refuse(refusal)
    problems = [problem for report in reports for problem in report.problems]
    problems += [Problem(files[0][0], NO_TEXT, Severity.ERROR, _TOO_MANY)] * (len(channels) > MOST_CHANNELS)
    if len(stations := sorted({each.station for each in channels} - {""})) > 1:
        told = Text(
            f"観測点の異なるファイルが混ざっています: {', '.join(stations)}",
            f"The files are of different stations: {', '.join(stations)}",
        )
        problems.append(Problem(files[0][0], NO_TEXT, Severity.WARNING, told))
    if not channels or any(each.severity is Severity.ERROR for each in problems):
        return None, problems
    recording = Recording(
        name=(name or files[0][0].rpartition(".")[0] or files[0][0])[:200],
        site=site,
        notes=[text_to_json(each.line) for each in problems],
        originals=zip_of(dict(files)),
        is_demo=is_demo,
        by=user,
    )
    save(recording, channels)
    return recording, problems


def array_of(channels: Sequence[Channel]) -> Array:
    """Raises Refusal, also while a channel lacks its depth."""
    if any(each.depth_m is None for each in channels):
        raise Refusal("深度が分からない成分があります。入力してください。", "A channel has no depth yet. Give it one.")
    return Array.of(channels)


def save(recording: Recording, channels: list[Channel]) -> None:
    recording.content, recording.channels, recording.inputs = to_bytes(channels), channels, []
    with suppress(Refusal):  # its page says why
        components = array_of(channels).components
        recording.inputs = [
            [name, *peak] for name, each in components.items() for peak in reversed(each.peaks().items())
        ]
    recording.save()


def events_at(site: str) -> list[Event]:
    found = Recording.objects.filter(site=site).exclude(inputs=[]).defer("originals")
    return trend([(each.name, array_of(each.channels)) for each in found])
