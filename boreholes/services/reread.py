"""Giving boreholes the logs that today's readers find in their originals, and keeping all that staff have done."""

from collections import defaultdict
from dataclasses import dataclass

from boreholes.logs.model import Log
from boreholes.models import Borehole, Record
from boreholes.readers import repeats
from boreholes.services import deduplicate
from boreholes.services.reread_records import Renewal, renew_records
from ekijoka.problems import Problem


@dataclass(frozen=True)
class RereadBorehole:
    """A borehole whose files have been read again, with what it takes to tell staff about it."""

    borehole: Borehole  # as it is now
    record: Record  # the one that it is now judged by
    old_log: Log | None  # with the corrections; None for a new borehole
    old_source: Log | None  # the same without them
    errors: list[Problem] | None  # those of its file, if that no longer gives this boring; otherwise None
    parents: list[Borehole]  # the boreholes that a new one has come out of


def reread_files(file_ids: list[int]) -> list[RereadBorehole]:
    """Read stored files again, and bring their boreholes up to date. This needs a transaction.

    It is left to the caller to judge the boreholes, and to write the change log.
    """
    renewal = renew_records(file_ids)
    stored = Borehole.objects.filter(pk__in=[*renewal.old_sources, *renewal.parents])
    boreholes = stored.select_related("version").in_bulk()
    old_logs = {pk: boreholes[pk].log for pk in renewal.old_sources}

    records = _choose_records(boreholes, renewal)
    deduplicate.use_records(records)
    _pass_on_status(boreholes, renewal)

    reread = []
    for record in records:
        pk = record.borehole_id
        old_source = renewal.old_sources.get(pk)
        parent_ids = sorted(set(renewal.parents.get(pk, [])))
        outcome = RereadBorehole(
            borehole=boreholes[pk],
            record=record,
            old_log=old_logs.get(pk),
            old_source=old_source.log if old_source else None,
            errors=renewal.refused.get(record.pk),
            parents=[boreholes[parent_id] for parent_id in parent_ids],
        )
        reread.append(outcome)
    return reread


def _choose_records(boreholes: dict[int, Borehole], renewal: Renewal) -> list[Record]:
    """Return the record that each borehole is to be judged by."""
    records_by_borehole = defaultdict(list)
    for record in Record.objects.filter(borehole__in=boreholes).select_related("file", "version"):
        record.borehole = boreholes[record.borehole_id]
        records_by_borehole[record.borehole_id].append(record)
    return [_choose_record(records, renewal) for records in records_by_borehole.values()]


def _choose_record(records: list[Record], renewal: Renewal) -> Record:
    """Return the richest of a borehole's records. If the one in use is no longer read, the borehole stays as it was."""
    readable = []
    for record in records:
        if record.pk not in renewal.refused:
            readable.append(record)
        elif record.pk == record.borehole.record_id:
            return record
    if len(readable) == 1:
        return readable[0]
    return max(readable, key=lambda record: repeats.richness(record.version.log))


def _pass_on_status(boreholes: dict[int, Borehole], renewal: Renewal) -> None:
    """Keep hidden what was hidden, and hide or exclude each new borehole that has come out of one that is so."""
    hidden_ids = [pk for pk in renewal.old_sources if not boreholes[pk].is_public]
    for pk, parent_ids in renewal.parents.items():
        for parent_id in parent_ids:
            parent = boreholes[parent_id]
            if not parent.is_public:
                hidden_ids.append(pk)
            if parent.excluded_reason:
                boreholes[pk].excluded_reason = parent.excluded_reason
                boreholes[pk].save(update_fields=["excluded_reason"])

    stored = Borehole.objects.filter(pk__in=boreholes)
    deduplicate.update_visibility(stored)
    # Where no file or upload asks for it any longer, the borehole is hidden as if staff had chosen so.
    stored.filter(pk__in=hidden_ids, is_public=True).update(public_choice=False, is_public=False)
    for pk, is_public in stored.values_list("pk", "is_public"):
        boreholes[pk].is_public = is_public
