"""The city's earthquake sources, and the settlement hazard curves of stored boreholes under them."""

import hashlib
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from boreholes.logs.differences import Difference
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.models import Borehole, text_to_json
from boreholes.services import change_log
from boreholes.services.soils import current_book
from ekijoka.archives import make_zip
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text, untranslated
from evaluation.engine.scenario import Scenario
from evaluation.hazard import sources
from evaluation.hazard.curves import Curve, CurveCalculator, Question
from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import NO_SOURCE_NEAR, all_sources_are_far, read_sources
from evaluation.hazard.settlement import scenario_settlements
from evaluation.hazard.sources import Source
from evaluation.models import SourceSet
from evaluation.services.scenarios import load_pga_mesh
from jobs import locks
from jobs.locks import Lock

# A lookup returns the AVS30 in m/s of a loaded mesh at each (lat, lon), or None where it has none. This app cannot
# import `maps`, which therefore adds the city's lookup here when Django starts. Only the first is used.
AVS30_LOOKUPS: list[Callable[[Sequence[tuple[float, float]]], list[float | None]]] = []

_CENTRE_SAMPLE_SIZE = 500
_FILE_NAMES_IN_TITLE = 3
_RECENT_SETS = 50


class BoreholeHazard(NamedTuple):
    """A borehole's settlement hazard curve, beside its settlement under one fixed scenario."""

    curve: Curve
    scenario_settlement_cm: float | None


def in_use(for_demo: bool) -> SourceSet | None:
    """Return the set of sources in use, if there is one.

    The demo's invented sources serve only the invented town, and only while the city has no sources of its own.
    """
    source_sets = SourceSet.objects.filter(in_use=True).order_by("is_demo")
    if not for_demo:
        source_sets = source_sets.filter(is_demo=False)
    return source_sets.first()


def in_use_for_city() -> SourceSet | None:
    """Return the set of sources that serves the boreholes in use, if there is one."""
    return in_use(Borehole.objects.demo_in_use())


def list_recent_sets() -> QuerySet[SourceSet]:
    """Return the latest sets of sources, the newest first."""
    return SourceSet.objects.select_related("by")[:_RECENT_SETS]


def standard_question() -> Question:
    """Return the default parameters of a hazard curve, with this installation's exponent of amplification."""
    return Question(exponent=settings.AMPLIFICATION_EXPONENT)


@lru_cache(maxsize=2)
def load_sources(digest: str) -> list[Source]:
    """Return the sources of the set with this digest. They can be cached because a set never changes."""
    content = SourceSet.objects.filter(digest=digest).values_list("sources", flat=True)[0]
    return sources.from_bytes(bytes(content))


@lru_cache(maxsize=2)
def get_calculator(digest: str, question: Question) -> CurveCalculator:
    """Return the calculator of hazard curves under the set of sources with this digest."""
    return CurveCalculator(load_sources(digest), question)


def compute_curves(
    logs: Sequence[Log], book: SoilBook, source_set: SourceSet, question: Question
) -> list[Curve | None]:
    """Return the settlement hazard curve of each log, or None for a log that gets no rank."""
    avs30 = None
    if AVS30_LOOKUPS:
        look_up_avs30 = AVS30_LOOKUPS[0]
        avs30 = look_up_avs30([(log.lat, log.lon) for log in logs])
    return get_calculator(source_set.digest, question).curves(logs, book, avs30)


def assess_borehole(
    borehole: Borehole, source_set: SourceSet, question: Question, scenario: Scenario
) -> BoreholeHazard | None:
    """Return the borehole's hazard curve and its settlement under the scenario, or None if it gets no rank."""
    book = current_book()
    (curve,) = compute_curves([borehole.log], book, source_set, question)
    if curve is None:
        return None
    (settlement_cm,) = scenario_settlements([borehole.log], scenario, book, load_pga_mesh(scenario))
    return BoreholeHazard(curve=curve, scenario_settlement_cm=settlement_cm)


def list_cautions(source_set: SourceSet, log: Log) -> list[Text]:
    """Return the reasons why the probabilities at this log may be too low: sources were lost, or none is near."""
    cautions = []
    if source_set.errors:
        cautions.append(
            Text(
                f"取り込めなかった震源やファイルが {source_set.errors} 件あり、その分は確率に含まれていません。",
                f"Sources or files that could not be used, and are not counted: {source_set.errors}",
            )
        )
    # The position is rounded so that neighbouring boreholes share one cached answer.
    if _has_no_source_near(source_set.digest, round(log.lat, 1), round(log.lon, 1)):
        cautions.append(NO_SOURCE_NEAR)
    return cautions


@lru_cache(maxsize=64)
def _has_no_source_near(digest: str, lat: float, lon: float) -> bool:
    return all_sources_are_far(load_sources(digest), lat, lon)


def find_city_centre() -> list[float] | None:
    """Return the median [lat, lon] of a sample of the boreholes in use, or None if there is none."""
    # A version's id is a digest, so this order gives a sample that is scattered, and yet always the same.
    positions = Borehole.objects.in_use().order_by("version").values_list("position", flat=True)
    sample = [(position.y, position.x) for position in positions[:_CENTRE_SAMPLE_SIZE]]
    if not sample:
        return None
    return list(np.median(sample, axis=0).tolist())


def is_far_from_city(source_set: SourceSet) -> bool:
    """Return whether every source of the set lies far from the city's boreholes."""
    centre = find_city_centre()
    if centre is None:
        return False
    lat, lon = centre
    return _has_no_source_near(source_set.digest, lat, lon)


def import_files(
    files: Sequence[tuple[str, bytes]], limits: UpperMagnitudes, user: User | None, is_demo: bool = False
) -> tuple[SourceSet | None, list[Problem]]:
    """Read files, each a name and its content, into a new set of sources that replaces the one in use.

    Return the set, and the problems in order of severity. With no usable source, the set is None and nothing changes.
    """
    usable_sources, problems = read_sources(files, limits)
    severities = list(Severity)
    problems.sort(key=lambda problem: severities.index(problem.severity))
    if not usable_sources:
        return None, problems

    content = sources.to_bytes(usable_sources)
    stored_problems = [
        {"severity": problem.severity.value, "line": text_to_json(problem.one_line)} for problem in problems
    ]
    with transaction.atomic():
        source_set = SourceSet.objects.create(
            title=_make_title([name for name, _content in files]),
            digest=hashlib.sha256(content).hexdigest(),
            sources=content,
            originals=make_zip(dict(files)),
            count=len(usable_sources),
            problems=stored_problems,
            is_demo=is_demo,
            by=user,
        )
        put_in_use(source_set, user)
    return source_set, problems


def _make_title(file_names: list[str]) -> str:
    title = ", ".join(file_names[:_FILE_NAMES_IN_TITLE])
    if len(file_names) > _FILE_NAMES_IN_TITLE:
        title += " …"
    return title


@transaction.atomic
def put_in_use(source_set: SourceSet, user: User | None) -> None:
    """Make this the set in use. The demo and the city each have their own, and only the city's change is logged."""
    locks.hold_until_commit(Lock.SOURCES)
    sets_in_use = SourceSet.objects.filter(in_use=True, is_demo=source_set.is_demo)
    previous = sets_in_use.first()
    sets_in_use.update(in_use=False)
    SourceSet.objects.filter(pk=source_set.pk).update(in_use=True)
    if not source_set.is_demo:
        difference = Difference(Text("震源", "Sources"), _describe(previous), _describe(source_set))
        change_log.record(user, Text("震源の変更", "Sources changed"), source_set.title, [difference])


def _describe(source_set: SourceSet | None) -> Text:
    """Return the words for a set in the change log."""
    if source_set is None:
        return NO_TEXT
    return untranslated(f"{source_set.title} (#{source_set.pk})")
