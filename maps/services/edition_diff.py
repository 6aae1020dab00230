"""How an edition differs from today's data, and from another edition."""

from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext

from boreholes.models import Borehole
from boreholes.services.soils import current_book
from evaluation.engine import ENGINE_VERSION
from evaluation.engine.ranks import RANKS, Rank
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import as_now_saved
from maps.models import Edition, Layer, RankedPoint
from maps.services import city_layers


def behind_the_data(edition: Edition) -> list[str]:
    """What has changed since it was generated; nothing if it is up to date."""
    if edition.is_demo and not Borehole.objects.demo_in_use():
        return [gettext("It shows the demo town, and your own borings have been uploaded.")]
    now, then = Borehole.objects.in_use(edition.is_demo), edition.main_layer.points.all()
    kept = then.filter(borehole=OuterRef("pk"))
    still_there = now.filter(Exists(kept)).count()
    unchanged = now.filter(Exists(kept.filter(version=OuterRef("version"), is_public=OuterRef("is_public")))).count()
    counted = [
        (gettext("Boreholes added: %(number)s"), now.count() - still_there),
        (gettext("Boreholes corrected, hidden or shown: %(number)s"), still_there - unchanged),
        (gettext("Boreholes withdrawn or excluded: %(number)s"), then.count() - still_there),
    ]
    layers_now = {layer.pk for layer in city_layers.in_use(edition.is_demo).values()}
    others = [
        (gettext("The soil names or defaults have changed."), edition.soil_book != current_book().to_json()),
        (
            gettext("The city's layers have changed."),
            layers_now != set(edition.city_layers.values_list("pk", flat=True)),
        ),
        (
            gettext("One of its scenarios has changed."),
            any(as_now_saved(layer.scenario) != layer.scenario for layer in edition.layers.all()),
        ),
        (
            gettext("The earthquake sources have changed."),
            edition.sources is not None and edition.sources != earthquake_sources.in_use(edition.is_demo),
        ),
        (gettext("The landform classes have changed."), edition.landform_classes != city_layers.class_table()),
        (gettext("The program or its settings have changed."), _program_has_changed(edition)),
    ]
    return [words % {"number": f"{number:,}"} for words, number in counted if number] + [
        words for words, changed in others if changed
    ]


def _program_has_changed(edition: Edition) -> bool:
    """Return whether the engine, or a setting that the edition depends on, is no longer what it was."""
    if edition.engine_version != ENGINE_VERSION or edition.range_m != settings.RANGE_M:
        return True
    # Only the settlement maps use the amplification.
    return edition.hazard is not None and edition.hazard.question.exponent != settings.AMPLIFICATION_EXPONENT


def shown_but_withdrawn(edition: Edition) -> int:
    """How many of its public boreholes have since been hidden, excluded or withdrawn."""
    public = Borehole.objects.in_use(edition.is_demo).filter(pk=OuterRef("borehole"), is_public=True)
    return edition.main_layer.points.shown().exclude(Exists(public)).count()


class Moved(NamedTuple):
    before: RankedPoint | None
    after: RankedPoint | None

    @property
    def point(self) -> RankedPoint:
        return next(point for point in (self.after, self.before) if point)

    def mark(self) -> list[Any]:
        """As static/map/points.js takes it, with the line that describes it."""
        point, after = self.point, self.after
        change = " → ".join(each.rank or "" if each else "–" for each in self)
        return [point.position.y, point.position.x, after and after.rank, point.basis, point.water_assumed, [change]]

    @property
    def weight(self) -> int:
        """Changed boreholes first, then those that are gone, then the new."""
        return 0 if self.before and self.after else 1 if self.before else 2


def moved_boreholes(before: Layer, after: Layer) -> list[Moved]:
    """Those whose level differs. One that a map does not use has none there."""
    old, new = (
        {point.borehole_id: point for point in layer.points.filter(basis__in=layer.counts.keys(), rank__isnull=False)}
        for layer in (before, after)
    )
    pairs = (Moved(old.get(pk), new.get(pk)) for pk in sorted(old.keys() | new.keys()))
    moved = [pair for pair in pairs if not (pair.before and pair.after and pair.before.level == pair.after.level)]
    return sorted(moved, key=lambda pair: (pair.weight, -RANKS.index(Rank(pair.point.rank or ""))))


def counterpart(layer: Layer, other: Edition) -> Layer:
    """The other edition's layer of the same scenario, or else its first."""
    return next((each for each in other.layers.all() if each.scenario.key == layer.scenario.key), other.main_layer)
