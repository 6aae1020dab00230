"""The review queue: what needs a person."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress

from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from boreholes.logs import checks
from boreholes.logs.checks import Concern
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_names import normalise
from boreholes.models import LAT_LON, Borehole, Doubt, Record, text_to_json
from boreholes.readers import repeats
from ekijoka.positions import far_from_the_rest
from ekijoka.text import Text
from jobs import locks
from jobs.locks import Lock
from jobs.plans import Stage

_ACROSS = (Concern.OUTSIDE, Concern.CONFLICT)
Places = Sequence[tuple[float, float]]
# For each (lat, lon), whether it is outside the city; None while there is no boundary. The maps app adds one.
BOUNDARY_TESTS: list[Callable[[Places], list[bool] | None]] = []
OUTSIDE_THE_CITY = Text(
    "市域の外にあります。緯度・経度と測地系を確かめてください。",
    "It lies outside the city. Check its latitude, longitude and datum.",
)


def queue() -> QuerySet[Doubt]:
    return Doubt.objects.filter(accepted=False, borehole__excluded_reason="")


def refresh(logs: Mapping[int, Log], book: SoilBook) -> None:
    """The doubts that follow from each borehole's own log, given by its id."""
    doubts = []
    for pk, log in logs.items():
        by_concern = defaultdict(list)
        for finding in checks.findings(log, book):
            by_concern[finding.concern].append(finding)
        for concern, found in by_concern.items():
            doubt = Doubt(borehole_id=pk, concern=concern, messages=[text_to_json(each.message) for each in found])
            if concern is Concern.UNKNOWN_SOIL:
                doubt.soil_names = sorted({normalise(log.strata[each.spot.position].name) for each in found})
            doubts.append(doubt)
    _replace(Doubt.objects.filter(borehole__in=logs).exclude(concern__in=_ACROSS), doubts)


def refresh_across() -> None:
    """The doubts that come of comparing boreholes, and the records of one. Needs a transaction."""
    locks.hold_until_commit(Lock.BOREHOLES)
    rows = list(Borehole.objects.in_use(is_demo=False).values_list("pk", "name", "record__fingerprint", *LAT_LON))
    messages: dict[tuple[int, Concern], list[Text]] = defaultdict(list)
    strays, why = _strays([row[3:] for row in rows])
    for row in compress(rows, strays):
        messages[row[0], Concern.OUTSIDE].append(why)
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


def _strays(places: Places) -> tuple[list[bool], Text]:
    for test in BOUNDARY_TESTS:
        if (outside := test(places)) is not None:
            return outside, OUTSIDE_THE_CITY
    return far_from_the_rest(places), checks.FAR_AWAY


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
