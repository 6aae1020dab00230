"""What each kind of job consists of. Apps add their stages when Django starts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from jobs.models import Job

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Work(NamedTuple):
    payload: Any  # JSON
    size: int = 1


def as_one_part(job: Job) -> list[Work]:
    return [Work({})]


@dataclass(frozen=True)
class Stage:
    """The parts of a stage run side by side; the next stage is planned once all of them are done."""

    name: str
    label: "StrOrPromise"
    weight: int  # its share of the progress bar
    run: Callable[[Job, Any], None]
    plan: Callable[[Job], Iterable[Work]] = as_one_part


STAGES: dict[str, list[Stage]] = defaultdict(list)
# The permission that it takes to start a kind of job, and so to try it again.
PERMISSIONS: dict[str, str] = {}


def stage_of(job: Job, name: str) -> Stage:
    return next(stage for stage in STAGES[job.kind] if stage.name == name)


def in_batches(ids: Sequence[int], size: int) -> Iterator[Work]:
    for start in range(0, len(ids), size):
        batch = list(ids[start : start + size])
        yield Work(batch, len(batch))
