"""How an edition differs from today's data and settings, so that staff know when to generate it again."""

from django.conf import settings
from django.db.models import Exists, F, Func, JSONField, OuterRef, Value
from django.utils.translation import get_language, gettext

from boreholes.logs.reread_differences import ANNOTATION_FIELDS
from boreholes.models import Borehole
from boreholes.services.soils import current_book
from ekijoka.text import join_texts
from evaluation.engine import ENGINE_VERSION
from evaluation.services import earthquake_sources
from evaluation.services.scenarios import latest_definition
from maps.city.layer_kinds import LayerKind
from maps.models import Edition
from maps.services import city_layers, elevation_layers, landform_classes
from maps.services.edition_doubts import count_accepted_since


def list_changes_since(edition: Edition) -> list[str]:
    """Return a sentence for each thing that has changed since the edition was generated; none if it is up to date."""
    if edition.is_demo and not Borehole.objects.demo_in_use():
        return [gettext("It shows the demo town, and your own borings have been uploaded.")]
    return _list_borehole_changes(edition) + _list_elevation_changes(edition) + _list_other_changes(edition)


def _list_borehole_changes(edition: Edition) -> list[str]:
    boreholes = Borehole.objects.in_use(edition.is_demo)
    points = edition.main_layer.points.all()
    same_borehole = points.filter(borehole=OuterRef("pk"))
    same_in_all = same_borehole.filter(version=OuterRef("version"), is_public=OuterRef("is_public"))
    in_both = boreholes.filter(Exists(same_borehole)).count()
    unchanged = boreholes.filter(Exists(same_in_all)).count()
    annotated = 0
    if unchanged < in_both:
        annotated = _count_only_annotated(edition)

    counts = [
        (gettext("Boreholes added: %(number)s"), boreholes.count() - in_both),
        (gettext("Boreholes corrected, hidden or shown: %(number)s"), in_both - unchanged - annotated),
        (gettext("Boreholes that gained only remarks or details of water readings: %(number)s"), annotated),
        (gettext("Boreholes withdrawn or excluded: %(number)s"), points.count() - in_both),
        (gettext("Boreholes whose rank of A has been accepted: %(number)s"), count_accepted_since(edition)),
    ]
    return [message % {"number": f"{count:,}"} for message, count in counts if count]


def _count_only_annotated(edition: Edition) -> int:
    """Return how many of the edition's boreholes differ from today's in nothing but their annotations."""
    points = edition.main_layer.points.filter(
        borehole__in=Borehole.objects.in_use(edition.is_demo), is_public=F("borehole__is_public")
    )
    with_new_log = points.exclude(version=F("borehole__version"))
    compared = with_new_log.alias(facts=_without_annotations("version__content"))
    return compared.filter(facts=_without_annotations("borehole__version__content")).count()


def _without_annotations(log_field: str) -> Func:
    """Return an expression for a stored log without its annotations. PostgreSQL's minus takes a key out of JSON."""
    keys = [Value(name) for name in ANNOTATION_FIELDS]
    return Func(log_field, *keys, template="(%(expressions)s)", arg_joiner=" - ", output_field=JSONField())


def _list_elevation_changes(edition: Edition) -> list[str]:
    current = elevation_layers.in_use(edition.is_demo)
    current_id = current.pk if current else None
    if current_id == edition.elevation_layer_id:
        return []
    return [gettext("The elevation has changed.")]


def _list_other_changes(edition: Edition) -> list[str]:
    changes = []
    if edition.soil_book != current_book().to_json():
        changes.append(gettext("The soil names or defaults have changed."))
    if changed_kinds := _list_changed_layer_kinds(edition):
        labels = join_texts([kind.label for kind in changed_kinds]).in_language(get_language())
        changes.append(gettext("The city's layers have changed: %(layers)s.") % {"layers": labels})
    if any(latest_definition(layer.scenario) != layer.scenario for layer in edition.layers.all()):
        changes.append(gettext("One of its scenarios has changed."))
    if edition.sources is not None and edition.sources != earthquake_sources.in_use(edition.is_demo):
        changes.append(gettext("The earthquake sources have changed."))
    if _landform_classes_have_changed(edition):
        changes.append(gettext("The landform classes have changed."))
    if _program_has_changed(edition):
        changes.append(gettext("The program or its settings have changed."))
    return changes


def _list_changed_layer_kinds(edition: Edition) -> list[LayerKind]:
    current_ids = {kind: layer.pk for kind, layer in city_layers.in_use(edition.is_demo).items()}
    edition_ids = dict(edition.city_layers.values_list("kind", "pk"))
    return [kind for kind in LayerKind if current_ids.get(kind) != edition_ids.get(kind)]


def _landform_classes_have_changed(edition: Edition) -> bool:
    """Return whether a class has changed. A landform that is new to the table counts only if the edition holds it."""
    names = set(edition.landform_classes)
    table = landform_classes.get_class_table()
    if table.keys() != names:
        for kind in landform_classes.LANDFORM_KINDS:
            names.update(edition.feature_names(kind))
    return any(edition.landform_classes.get(name) != table.get(name) for name in names)


def _program_has_changed(edition: Edition) -> bool:
    """Return whether the engine, or a setting that the edition depends on, is no longer what it was."""
    if edition.engine_version != ENGINE_VERSION or edition.range_m != settings.RANGE_M:
        return True
    # Only the settlement maps use the amplification.
    return edition.hazard is not None and edition.hazard.question.exponent != settings.AMPLIFICATION_EXPONENT


def count_no_longer_public(edition: Edition) -> int:
    """Return how many of the edition's public boreholes have since been hidden, excluded or withdrawn."""
    still_public = Borehole.objects.in_use(edition.is_demo).filter(pk=OuterRef("borehole"), is_public=True)
    return edition.main_layer.points.shown().exclude(Exists(still_public)).count()
