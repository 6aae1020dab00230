"""Generating and publishing editions, and finding the layers that the public may see."""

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
from evaluation.models import SourceSet
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import latest_definition
from jobs import runner
from jobs.models import Job
from maps.models import Edition, HazardMaps, Layer, Pl10Review, Publication, Site
from maps.services import elevation_layers, print_files

JOB_KIND = "edition"
_CACHED_LAYERS = 64


class EditionError(Exception):
    """An edition cannot be generated, published or exported. The message is for the admin."""


@transaction.atomic
def generate(
    scenario: Scenario,
    user: User | None,
    note: str = "",
    others: Sequence[Scenario] = (),
    with_pl10: bool = True,
    hazard: HazardMaps | None = None,
) -> Edition:
    """Create an edition and hand the work to the workers, or raise EditionError.

    Its first layer is always the scenario's method under the standard earthquake. The scenario itself and `others`
    follow, each only once. `hazard` adds the settlement maps. Invented and real boreholes never share an edition.
    """
    if not Borehole.objects.exists():
        raise EditionError(gettext("There are no boreholes yet. Upload survey data first."))
    is_demo = Borehole.objects.demo_in_use()
    sources = _get_usable_sources(is_demo) if hazard else None

    edition = Edition.objects.create(
        job=Job.objects.create(kind=JOB_KIND, created_by=user),
        note=note,
        with_pl10=with_pl10,
        range_m=settings.RANGE_M,
        is_demo=is_demo,
        hazard_json=msgspec.to_builtins(hazard),
        sources=sources,
        elevation_layer=elevation_layers.in_use(is_demo),
    )
    _create_layers(edition, [Scenario(scenario.method), scenario, *others])
    runner.start(edition.job)
    return edition


def _get_usable_sources(is_demo: bool) -> SourceSet:
    """Return the earthquake sources in use, or raise EditionError if settlement maps cannot be made from them."""
    sources = earthquake_sources.in_use(is_demo)
    if sources is None:
        raise EditionError(gettext("The probability of settlement needs earthquake sources. Upload them first."))
    if earthquake_sources.is_far_from_city(sources):
        raise EditionError(
            gettext(
                "No earthquake source lies near the boreholes, so all the ground would look safe. Check the sources."
            )
        )
    return sources


def _create_layers(edition: Edition, scenarios: Sequence[Scenario]) -> None:
    """Create a layer for each scenario, but for those whose key has come before."""
    seen_keys = set()
    for scenario in scenarios:
        if scenario.key not in seen_keys:
            seen_keys.add(scenario.key)
            Layer.objects.create(edition=edition, scenario_json=scenario.to_json())


def generate_like(edition: Edition, user: User | None, with_pl10: bool) -> Edition:
    """Generate an edition with the same layers as this one, from today's data, saved scenarios and settings."""
    main, *others = [latest_definition(layer.scenario) for layer in edition.layers.all()]
    hazard = None
    # The demo's settlement maps are not carried over to a city's own data, which may have no sources yet.
    if edition.is_demo == Borehole.objects.demo_in_use() and edition.hazard:
        question = replace(edition.hazard.question, exponent=settings.AMPLIFICATION_EXPONENT)
        hazard = replace(edition.hazard, question=question)
    return generate(main, user, note=edition.note, others=others, with_pl10=with_pl10, hazard=hazard)


def get_edition_to_repeat() -> Edition | None:
    """Return the edition whose options the next one starts from: the published one, unless that is the demo."""
    published = Site.load().edition
    if published is None or published.is_demo:
        return None
    return published


def has_earthquake_sources() -> bool:
    """Return whether there are sources from which the next edition could have settlement maps."""
    return earthquake_sources.in_use(Borehole.objects.demo_in_use()) is not None


@transaction.atomic
def record_pl10_review(edition: Edition, user: User | None, finding: str, expert: str, opinion: str) -> None:
    """Record the review without which an edition that uses PL10 cannot be published, or raise EditionError."""
    edition = Edition.objects.select_for_update().get(pk=edition.pk)
    if not (edition.is_ready and edition.awaits_pl10_review):
        raise EditionError(gettext("This edition is not waiting for a review of PL10."))
    Pl10Review.objects.create(edition=edition, by=user, finding=finding, expert=expert, opinion=opinion)


@transaction.atomic
def publish(edition: Edition, user: User | None) -> None:
    """Show this edition to residents, or raise EditionError.

    It moves one pointer, so residents see the old map or the new one, and never a mix. The workers then write
    its PDFs.
    """
    site = Site.load(for_update=True)
    edition = Edition.objects.get(pk=edition.pk)  # Read again, now that the lock is held.
    _check_publishable(edition)
    if site.edition_id == edition.pk:
        return

    Edition.objects.filter(pk=edition.pk, first_published_at=None).update(first_published_at=timezone.now())
    Publication.objects.create(edition=edition, by=user)
    if not edition.is_demo:
        label = Text("公開中の版", "On show")
        difference = Difference(label, _edition_name(site.edition_id), _edition_name(edition.pk))
        change_log.record(user, Text("版の公開", "Published"), f"#{edition.pk}", [difference])
    site.edition = edition
    site.save()
    print_files.start(edition, user)


def _check_publishable(edition: Edition) -> None:
    if not edition.is_ready:
        raise EditionError(gettext("This edition is not finished, and cannot be published."))
    if not edition.main_layer.ranked_count and not edition.tendencies.exists():
        raise EditionError(gettext("No borehole of this edition has a rank, so there is nothing to publish."))
    if edition.awaits_pl10_review:
        raise EditionError(gettext("This edition uses PL10. Record its review first, or leave PL10 out."))


def _edition_name(pk: int | None) -> Text:
    if pk is None:
        return NO_TEXT
    return Text(f"第{pk}版", f"Edition {pk}")


def published_layer() -> Layer | None:
    """Return the main layer of the published edition, or None while no edition is published."""
    # Every public request asks this anew. It is SQL because building the query would outlast the rest of the reply.
    with connection.cursor() as cursor:
        cursor.execute("SELECT key FROM maps_layer JOIN maps_site USING (edition_id) ORDER BY maps_layer.id LIMIT 1")
        row = cursor.fetchone()
    if row is None:
        return None
    (key,) = row
    return _ever_published_layer(key)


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


@lru_cache(_CACHED_LAYERS)
def _ever_published_layer(key: UUID) -> Layer:
    """Return a layer of an edition that has ever been published, or raise Layer.DoesNotExist.

    Such a layer never changes, so each process keeps it in memory.
    """
    return Layer.objects.select_related("edition__job").get(key=key, edition__first_published_at__isnull=False)
