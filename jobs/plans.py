"""The stages that each kind of job consists of. Apps register theirs in `AppConfig.ready`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from jobs.models import Job

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class PartPlan(NamedTuple):
    """The plan for one part of a stage."""

    payload: Any  # JSON, which is passed to the stage's `run`
    size: int = 1  # for the progress bar, in the stage's own unit, such as files or boreholes


def as_one_part(job: Job) -> list[PartPlan]:
    """Plan a stage as a single part with an empty payload."""
    return [PartPlan(payload={})]


@dataclass(frozen=True)
class Stage:
    """One step of a job. Its parts run side by side, and the next stage is planned once all of them are done."""

    name: str  # stored in the job and its parts
    label: "StrOrPromise"  # shown above the progress bar
    weight: int  # its share of the progress bar, relative to the job's other stages
    run: Callable[[Job, Any], None]  # does one part, given its payload, inside a transaction
    plan: Callable[[Job], Iterable[PartPlan]] = as_one_part  # splits the stage into parts; with none, it is skipped


# For each kind of job, its stages in order.
STAGES: dict[str, list[Stage]] = defaultdict(list)
# For each kind of job, the permission that it takes to start one, and so to try one again.
PERMISSIONS: dict[str, str] = {}


def get_stage(job: Job, name: str) -> Stage:
    """Return the job's stage of this name."""
    return next(stage for stage in STAGES[job.kind] if stage.name == name)


def in_batches(ids: Sequence[int], size: int) -> Iterator[PartPlan]:
    """Plan a stage as parts of at most `size` ids. The payload of each part is its list of ids."""
    for start in range(0, len(ids), size):
        batch = list(ids[start : start + size])
        yield PartPlan(payload=batch, size=len(batch))
