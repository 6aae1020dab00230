"""The review queue: what needs a person."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress

from django.db.models import F, FloatField, Func, QuerySet
from django.utils.translation import gettext_lazy as _

from jobs import locks
from jobs.locks import Lock
from jobs.plans import Stage

from .logs import checks, repeats
from .logs.checks import Concern
from .logs.positions import far_from_the_rest
from .logs.soil_book import SoilBook
from .logs.soil_names import normalise
from .logs.text import Text
from .models import Borehole, Doubt, Record, text_to_json

_ACROSS = (Concern.OUTSIDE, Concern.CONFLICT)


def queue() -> QuerySet[Doubt]:
    return Doubt.objects.filter(accepted=False, borehole__excluded_reason="")


def refresh(boreholes: Sequence[Borehole], book: SoilBook) -> None:
    """The doubts that follow from each borehole's own log."""
    doubts = []
    for borehole in boreholes:
        by_concern = defaultdict(list)
        for finding in checks.findings(borehole.log, book):
            by_concern[finding.concern].append(finding)
        for concern, found in by_concern.items():
            doubt = Doubt(borehole=borehole, concern=concern, messages=[text_to_json(each.message) for each in found])
            if concern is Concern.UNKNOWN_SOIL:
                doubt.soil_names = sorted({normalise(borehole.log.strata[each.spot.position].name) for each in found})
            doubts.append(doubt)
    _replace(Doubt.objects.filter(borehole__in=boreholes).exclude(concern__in=_ACROSS), doubts)


def refresh_across() -> None:
    """The doubts that come of comparing boreholes, and the records of one. Needs a transaction."""
    locks.hold_until_commit(Lock.BOREHOLES)
    lat, lon = (Func(F("position"), function=name, output_field=FloatField()) for name in ("ST_Y", "ST_X"))
    rows = list(
        Borehole.objects.filter(is_demo=False, excluded_reason="").values_list(
            "pk", "name", "record__fingerprint", lat, lon
        )
    )
    messages: dict[tuple[int, Concern], list[Text]] = defaultdict(list)
    for row in compress(rows, far_from_the_rest([row[3:] for row in rows])):
        messages[row[0], Concern.OUTSIDE].append(checks.FAR_AWAY)
    for row in compress(rows, repeats.namesakes([row[1:] for row in rows])):
        messages[row[0], Concern.CONFLICT].append(repeats.NAMESAKE)
    others = Record.objects.exclude(version=F("borehole__record__version"))
    for record in others.select_related("version", "borehole__record__version", "borehole__record__file"):
        kept = record.borehole.record
        if not kept or not (differences := repeats.conflicts(record.version.log, kept.version.log)):
            continue
        message = repeats.conflict_message(differences, kept.file.path)
        messages[record.borehole_id, Concern.CONFLICT].append(message)
    doubts = (
        Doubt(borehole_id=pk, concern=concern, messages=[text_to_json(each) for each in dict.fromkeys(said)])
        for (pk, concern), said in messages.items()
    )
    _replace(Doubt.objects.filter(concern__in=_ACROSS), doubts)


def _replace(stored: QuerySet[Doubt], wanted: Iterable[Doubt]) -> None:
    """A doubt that has been accepted stays so for as long as it says the same."""
    new = {(doubt.borehole_id, doubt.concern): doubt for doubt in wanted}
    outdated = []
    for doubt in stored:
        key = doubt.borehole_id, doubt.concern
        if key in new and new[key].messages == doubt.messages:
            del new[key]
        else:
            outdated.append(doubt.pk)
    Doubt.objects.filter(pk__in=outdated).delete()
    Doubt.objects.bulk_create(new.values(), 1000, ignore_conflicts=True)


def unknown_names(book: SoilBook) -> list[tuple[str, int]]:
    """Each with its number of boreholes, the commonest first. A blank is no name to map."""
    listed = Doubt.objects.filter(concern=Concern.UNKNOWN_SOIL).values_list("soil_names", flat=True)
    return Counter(name for names in listed for name in names if name and name not in book.names).most_common()


COMPARE = Stage("compare", _("Comparing the boreholes"), weight=0, run=lambda job, payload: refresh_across())
