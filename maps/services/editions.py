"""Generating and publishing editions."""

from collections.abc import Sequence
from functools import lru_cache
from uuid import UUID

import msgspec
from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext
from msgspec.structs import replace

from boreholes.logs.differences import Difference
from boreholes.models import Borehole
from boreholes.services import change_log
from ekijoka.text import NO_TEXT, Text
from evaluation.engine.scenario import Scenario
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import as_now_saved
from jobs import runner
from jobs.models import Job
from maps.models import Edition, HazardMaps, Layer, Pl10Review, Publication, Site

JOB_KIND = "edition"


class EditionError(Exception):
    """Carries a message for the admin."""


@transaction.atomic
def generate(
    scenario: Scenario,
    user: User | None,
    note: str = "",
    others: Sequence[Scenario] = (),
    with_pl10: bool = True,
    hazard: HazardMaps | None = None,
) -> Edition:
    """Hands the work to the workers. Invented and real boreholes never share an edition.

    The first layer is always the scenario's method under the standard earthquake.
    """
    if not Borehole.objects.exists():
        raise EditionError(gettext("There are no boreholes yet. Upload survey data first."))
    is_demo = Borehole.objects.demo_in_use()
    sources = earthquake_sources.in_use(is_demo) if hazard else None
    if hazard and sources is None:
        raise EditionError(gettext("The probability of settlement needs earthquake sources. Upload them first."))
    if sources and earthquake_sources.misses_the_city(sources):
        raise EditionError(
            gettext(
                "No earthquake source lies near the boreholes, so all the ground would look safe. Check the sources."
            )
        )
    edition = Edition.objects.create(
        job=Job.objects.create(kind=JOB_KIND, created_by=user),
        note=note,
        with_pl10=with_pl10,
        range_m=settings.RANGE_M,
        is_demo=is_demo,
        hazard_json=msgspec.to_builtins(hazard),
        sources=sources,
    )
    distinct: dict[str, Scenario] = {}
    for each in (Scenario(scenario.method), scenario, *others):
        distinct.setdefault(each.key, each)
    for each in distinct.values():
        Layer.objects.create(edition=edition, scenario_json=each.to_json())
    runner.start(edition.job)
    return edition


def generate_like(edition: Edition, user: User | None, with_pl10: bool) -> Edition:
    """The same layers, from the data and the saved scenarios as they are now."""
    main, *others = (as_now_saved(layer.scenario) for layer in edition.layers.all())
    hazard = edition.hazard if edition.is_demo == Borehole.objects.demo_in_use() else None
    if hazard:
        hazard = replace(hazard, question=replace(hazard.question, exponent=settings.AMPLIFICATION_EXPONENT))
    return generate(main, user, edition.note, others, with_pl10, hazard)


@transaction.atomic
def record_pl10_review(edition: Edition, user: User | None, finding: str, expert: str, opinion: str) -> None:
    edition = Edition.objects.select_for_update().get(pk=edition.pk)
    if not (edition.ready and edition.awaits_pl10_review):
        raise EditionError(gettext("This edition is not waiting for a review of PL10."))
    Pl10Review.objects.create(edition=edition, by=user, finding=finding, expert=expert, opinion=opinion)


@transaction.atomic
def publish(edition: Edition, user: User | None) -> None:
    """Moves one pointer, so residents see the old map or the new, never a mix."""
    site = Site.load(for_update=True)
    edition = Edition.objects.get(pk=edition.pk)
    if not edition.ready:
        raise EditionError(gettext("This edition is not finished, and cannot be published."))
    if not edition.main_layer.ranked and not edition.tendencies.exists():
        raise EditionError(gettext("No borehole of this edition has a rank, so there is nothing to publish."))
    if edition.awaits_pl10_review:
        raise EditionError(gettext("This edition uses PL10. Record its review first, or leave PL10 out."))
    if site.edition_id != edition.pk:
        Edition.objects.filter(pk=edition.pk, first_published_at=None).update(first_published_at=timezone.now())
        Publication.objects.create(edition=edition, by=user)
        if not edition.is_demo:
            shown = (Text(f"第{pk}版", f"Edition {pk}") if pk else NO_TEXT for pk in (site.edition_id, edition.pk))
            change_log.record(
                user,
                Text("版の公開", "Published"),
                f"#{edition.pk}",
                [Difference(Text("公開中の版", "On show"), *shown)],
            )
        site.edition = edition
        site.save()


def published_layer() -> Layer | None:
    """Asked anew on every request, and so in SQL: building the query would take longer than the rest of the reply."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT key FROM maps_layer JOIN maps_site USING (edition_id) ORDER BY maps_layer.id LIMIT 1")
        found = cursor.fetchone()
    return _ever_published_layer(found[0]) if found else None


def public_layer(key: UUID) -> Layer:
    """Return the layer with this key if anyone may read it, or raise Layer.DoesNotExist.

    Every address under /tiles/KEY/ and /data/KEY/ asks here before it reads any other cache.
    """
    layer = _ever_published_layer(key)
    if _is_taken_down(layer):
        raise Layer.DoesNotExist
    return layer


def _is_taken_down(layer: Layer) -> bool:
    """Return whether a layer that was once public no longer is. Any new way of taking one down belongs here.

    `layer` may be an old copy from this process's memory, and another process may have taken it down. So the answer
    must come from something that all processes share, and clearing a cache would not do.
    """
    if not layer.edition.is_demo:
        return False  # A real edition is never deleted, so its tiles are served without a query.
    return not Layer.objects.filter(key=layer.key).exists()


@lru_cache(64)
def _ever_published_layer(key: UUID) -> Layer:
    """Return a layer of an edition that has ever been published, or raise Layer.DoesNotExist.

    Such a layer never changes, so each process keeps it in memory.
    """
    return Layer.objects.select_related("edition__job").get(key=key, edition__first_published_at__isnull=False)
