"""The report that tells staff what reading the originals again has changed. It is kept in the settings of its job."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

import msgspec
from django.db import transaction
from django.utils import timezone
from msgspec import Struct

from boreholes.models import Change
from evaluation.engine.ranks import Rank
from evaluation.engine.scenario import Method
from jobs.models import Job

JOB_KIND = "reread"
_NOTICE_SHOWN_FOR = timedelta(days=30)


class Outcome(StrEnum):
    """Why a borehole is listed. The report has a tab for each, and opens on the first that is not empty."""

    REFUSED = "refused"  # its file is no longer read, and it is kept as it was
    OVERRIDDEN = "overridden"  # a correction lies over the new reading
    CHANGED = "changed"
    CREATED = "created"


class Grade(Struct, frozen=True):
    """As much of a verdict as the badge of a rank shows."""

    rank: Rank | None
    basis: int | None
    water_assumed: bool


class RankChange(Struct, frozen=True):
    """The ranks of two logs by one method. Both are judged with the same engine and soil values."""

    method: Method
    before: Grade | None  # None where there is only one log to judge
    after: Grade

    @property
    def differs(self) -> bool:
        """Whether the two logs have different ranks."""
        return self.before is not None and self.before.rank != self.after.rank


class Entry(Struct, frozen=True):
    """One line of the report. Its words are those of an entry of the change log."""

    outcome: Outcome
    change_id: int
    ranks: list[RankChange]  # by the standard method, and by each other method under which the rank differs

    @property
    def rank_differs(self) -> bool:
        """Whether the rank differs by any method."""
        return any(rank.differs for rank in self.ranks)


class Contents(Struct):
    """The stored form of a report. A field must never be renamed, and a new one needs a default."""

    reader_version: int
    entries: list[Entry] = []
    annotated: int = 0  # the boreholes that gained only remarks or details of their water readings
    dismissed: bool = False  # staff have taken the notice off their home page


class Row(NamedTuple):
    """An entry with its words."""

    change: Change
    ranks: list[RankChange]


class Report:
    """A job that reads the originals again, with what it has found so far."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.contents = msgspec.convert(job.settings, Contents)

    @property
    def counts(self) -> dict[str, int]:
        """The number of entries of each outcome."""
        counts = Counter(entry.outcome for entry in self.contents.entries)
        return {outcome.value: counts[outcome] for outcome in Outcome}

    @property
    def changed_ranks(self) -> int:
        """The number of boreholes whose rank has changed by any method."""
        return sum(entry.rank_differs for entry in self.list_entries(Outcome.CHANGED))

    @property
    def needs_attention(self) -> int:
        """The number of boreholes that could not take the new reading."""
        return self.counts[Outcome.REFUSED] + self.counts[Outcome.OVERRIDDEN]

    def choose_tab(self, requested: str | None) -> Outcome:
        """Return the requested outcome, or else the most important one that has entries."""
        counts = self.counts
        if requested in counts:
            return Outcome(requested)
        return next((outcome for outcome in Outcome if counts[outcome]), Outcome.CHANGED)

    def list_entries(self, outcome: Outcome) -> list[Entry]:
        """Return the entries of one outcome, with those whose rank differs first."""
        entries = [entry for entry in self.contents.entries if entry.outcome is outcome]
        return sorted(entries, key=lambda entry: (not entry.rank_differs, entry.change_id))

    def save(self) -> None:
        """Store the contents. The job's row must have been locked when it was loaded."""
        self.job.settings = msgspec.to_builtins(self.contents)
        self.job.save(update_fields=["settings"])


def get_latest() -> Report | None:
    """Return the report of the last time that the originals were read again, if they ever were."""
    job = Job.objects.filter(kind=JOB_KIND).first()
    return Report(job) if job else None


def get_notice() -> Report | None:
    """Return the report if the home page is to tell of it: until the job is done, and then for 30 days or dismissal."""
    jobs = Job.objects.filter(kind=JOB_KIND, settings__dismissed=False)
    job = jobs.exclude(state=Job.State.DONE, finished_at__lt=timezone.now() - _NOTICE_SHOWN_FOR).first()
    return Report(job) if job else None


@transaction.atomic
def dismiss_notice() -> None:
    """Take the notice off everyone's home page. That of a job which is not done stays."""
    for job in Job.objects.filter(kind=JOB_KIND, state=Job.State.DONE).select_for_update(no_key=True):
        report = Report(job)
        report.contents.dismissed = True
        report.save()


def extend(job: Job, entries: Iterable[Entry], annotated: int) -> None:
    """Add what one part of the job has found. This needs a transaction."""
    report = Report(Job.objects.select_for_update(no_key=True).get(pk=job.pk))
    report.contents.entries.extend(entries)
    report.contents.annotated += annotated
    report.save()


def load_rows(entries: Sequence[Entry]) -> list[Row]:
    """Return the entries with their words."""
    changes = Change.objects.select_related("borehole").in_bulk([entry.change_id for entry in entries])
    return [Row(changes[entry.change_id], entry.ranks) for entry in entries]
