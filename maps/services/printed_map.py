"""The printed hazard map of an edition's layer, for the whole city or for one district."""

import threading
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from maps import lessons
from maps.city import landforms
from maps.city.layer_kinds import LayerKind
from maps.drawing.folium_map import JAPAN
from maps.models import CityFeature, CityProfile, Edition, Layer
from maps.printing import sheet
from maps.printing.map_panel import Geography
from maps.residents import address_search
from maps.services import city_layers, downloads, landform_classes
from maps.zoning.validation import describe_map_accuracy

_PRINT_LOCK = threading.Lock()  # reportlab shares its fonts between threads


class _EditableTexts(NamedTuple):
    """What an admin can change after an edition is published. It is part of the cache's key for that reason."""

    city: str
    contact: str
    credits: str
    lessons: tuple[lessons.Lesson, ...]


def render_pdf(layer: Layer, district: CityFeature | None, language: str) -> bytes:
    """Return the two A3 sides as a PDF, for the district or, without one, for the whole city."""
    profile = CityProfile.load()
    texts = _EditableTexts(
        city="" if layer.edition.is_demo else profile.name.in_language(language),
        contact=profile.contact.in_language(language),
        credits=profile.credits,
        lessons=tuple(lessons.current_lessons(language).values()),
    )
    with _PRINT_LOCK:
        return _render_cached(layer.key, district, language, texts)


@lru_cache(16)
def _render_cached(key: UUID, district: CityFeature | None, language: str, texts: _EditableTexts) -> bytes:
    layer = Layer.objects.get(key=key)
    content = sheet.SheetContent(
        about=downloads.get_metadata(layer),
        city=texts.city,
        district=district.name if district else "",
        contact=texts.contact,
        credits=texts.credits,
        ground=_load_geography(layer, district),
        zones=downloads.load_zones(layer),
        tendencies=layer.edition.tendency_areas(),
        landforms=_label_landforms(layer.edition, language),
        validation=describe_map_accuracy(layer.validation),
        lessons={
            lesson.slug: sheet.PrintedLesson(lesson.title, lesson.lead, lesson.figure) for lesson in texts.lessons
        },
        milder=layer.milder.caution if layer.milder else None,
    )
    return sheet.render_a3_pdf(content, language)


def _load_geography(layer: Layer, district: CityFeature | None) -> Geography:
    """Return the extent of the print, and the outlines and town names that stand in for a base map."""
    south, west, north, east = layer.bounds or JAPAN
    towns = address_search.get_towns(layer.key).places
    return Geography(
        extent=district.shape.bounds if district else (west, south, east, north),
        boundary=city_layers.get_edition_boundary(layer.edition),
        districts=[feature.shape for feature in layer.edition.features(LayerKind.DISTRICTS)],
        towns=[(town.name, town.lat, town.lon) for town in towns],
        chosen=district.shape if district else None,
    )


def _label_landforms(edition: Edition, language: str) -> dict[int, list[str]]:
    """Return the labels of the edition's landforms by tendency, for the legend. Those without a class are under 0."""
    names_by_tendency: dict[int, list[str]] = {}
    for kind in landform_classes.LANDFORM_KINDS:
        for name in edition.feature_names(kind):
            tendency = landform_classes.get_tendency(name, kind, edition.landform_classes) or 0
            names = names_by_tendency.setdefault(tendency, [])
            if name not in names:
                names.append(name)

    labels = {}
    for tendency, names in names_by_tendency.items():
        labels[tendency] = [landforms.label(name).in_language(language) for name in names]
    return labels
