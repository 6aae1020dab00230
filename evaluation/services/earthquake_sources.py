"""The city's earthquake sources, and settlement curves of stored boreholes."""

import hashlib
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from boreholes.logs.differences import Difference
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, text_to_json
from boreholes.services import change_log
from ekijoka.archives import zip_of
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text, verbatim
from evaluation.hazard import sources
from evaluation.hazard.curves import Calculator, Curve, Question
from evaluation.hazard.jshis import Limits
from evaluation.hazard.reading import TOO_FAR, none_near, read_sources
from evaluation.hazard.sources import Source
from evaluation.models import SourceSet
from jobs import locks
from jobs.locks import Lock

# Each gives the AVS30 of a loaded mesh at each (lat, lon), or None. `maps` adds the city's.
AVS30_LOOKUPS: list[Callable[[Sequence[tuple[float, float]]], list[float | None]]] = []


def in_use(for_demo: bool) -> SourceSet | None:
    """Invented sources serve only the invented town."""
    used = SourceSet.objects.filter(in_use=True).order_by("is_demo")
    return (used if for_demo else used.filter(is_demo=False)).first()


def standard_question() -> Question:
    return Question(exponent=settings.AMPLIFICATION_EXPONENT)


@lru_cache(2)
def sources_of(digest: str) -> list[Source]:
    return sources.from_bytes(bytes(SourceSet.objects.filter(digest=digest).values_list("sources", flat=True)[0]))


@lru_cache(2)
def calculator(digest: str, question: Question) -> Calculator:
    return Calculator(sources_of(digest), question)


def curves(logs: Sequence[Log], book: SoilBook, used: SourceSet, question: Question) -> list[Curve | None]:
    places = [(log.lat, log.lon) for log in logs]
    avs30 = next((lookup(places) for lookup in AVS30_LOOKUPS), None)
    return calculator(used.digest, question).curves(logs, book, avs30)


def cautions_of(used: SourceSet, log: Log) -> list[Text]:
    told = Text(
        f"取り込めなかった震源やファイルが {used.errors} 件あり、その分は確率に含まれていません。",
        f"Sources or files that could not be used, and are not counted: {used.errors}",
    )
    return [told] * bool(used.errors) + [TOO_FAR] * _none_near(used.digest, round(log.lat, 1), round(log.lon, 1))


@lru_cache(64)
def _none_near(digest: str, lat: float, lon: float) -> bool:
    return none_near(sources_of(digest), lat, lon)


def city_centre() -> list[float] | None:
    places = [
        (at.y, at.x) for at in Borehole.objects.in_use().order_by("version").values_list("position", flat=True)[:500]
    ]
    return list(np.median(places, axis=0).tolist()) if places else None


def misses_the_city(used: SourceSet) -> bool:
    return (centre := city_centre()) is not None and _none_near(used.digest, *centre)


def receive(
    files: Sequence[tuple[str, bytes]], limits: Limits, user: User | None, is_demo: bool = False
) -> tuple[SourceSet | None, list[Problem]]:
    """In place of the set that was in use. None, and no change, where no source can be used."""
    found, problems = read_sources(files, limits)
    problems.sort(key=lambda problem: list(Severity).index(problem.severity))
    if not found:
        return None, problems
    content = sources.to_bytes(found)
    with transaction.atomic():
        stored = SourceSet.objects.create(
            title=", ".join(name for name, _ in files[:3]) + " …" * (len(files) > 3),
            digest=hashlib.sha256(content).hexdigest(),
            sources=content,
            originals=zip_of(dict(files)),
            count=len(found),
            problems=[{"severity": each.severity.value, "line": text_to_json(each.line)} for each in problems],
            is_demo=is_demo,
            by=user,
        )
        use(stored, user)
    return stored, problems


@transaction.atomic
def use(chosen: SourceSet, user: User | None) -> None:
    locks.hold_until_commit(Lock.SOURCES)
    used = SourceSet.objects.filter(in_use=True, is_demo=chosen.is_demo)
    before = used.first()
    used.update(in_use=False)
    SourceSet.objects.filter(pk=chosen.pk).update(in_use=True)
    if not chosen.is_demo:
        titles = (verbatim(f"{each.title} (#{each.pk})") if each else NO_TEXT for each in (before, chosen))
        change_log.record(
            user, Text("震源の変更", "Sources changed"), chosen.title, [Difference(Text("震源", "Sources"), *titles)]
        )
