"""The printed hazard map of an edition's layer, for the city or one district."""

import threading
from functools import lru_cache
from uuid import UUID

from maps import lessons
from maps.city import landforms
from maps.city.layer_kinds import Kind
from maps.drawing.folium_map import JAPAN
from maps.models import CityFeature, CityProfile, Layer
from maps.printing import sheet
from maps.printing.map_panel import Ground
from maps.residents import address_search
from maps.services import downloads
from maps.services.city_layers import class_of
from maps.services.edition_job import boundary_of
from maps.zoning.validation import main_sentence

_ONE_AT_A_TIME = threading.Lock()  # reportlab's fonts are shared


def pdf(layer: Layer, district: CityFeature | None, language: str) -> bytes:
    city = CityProfile.load()
    words = ("" if layer.edition.is_demo else city.name.of(language), city.contact.of(language), city.credits)
    with _ONE_AT_A_TIME:
        return _pdf(layer.key, district, language, words, tuple(lessons.current(language).values()))


@lru_cache(16)
def _pdf(
    key: UUID,
    district: CityFeature | None,
    language: str,
    words: tuple[str, str, str],
    texts: tuple[lessons.Lesson, ...],
) -> bytes:
    layer = Layer.objects.get(key=key)
    edition, (south, west, north, east) = layer.edition, layer.bounds or JAPAN
    ground = Ground(
        extent=district.shape.bounds if district else (west, south, east, north),
        boundary=boundary_of(edition),
        districts=[each.shape for each in edition.features(Kind.DISTRICTS)],
        towns=[town[:3] for town in address_search.towns_of(key)[0]],
        chosen=district.shape if district else None,
    )
    by_class: dict[int, list[str]] = {}
    for kind in (Kind.ARTIFICIAL, Kind.LANDFORMS):
        for name in edition.features(kind).order_by("name").values_list("name", flat=True).distinct():
            by_class.setdefault(class_of(name, kind, edition.landform_classes) or 0, []).append(name)
    content = sheet.Content(
        downloads.about(layer),
        words[0],
        district.name if district else "",
        *words[1:],
        ground,
        downloads.zones_of(layer),
        edition.tendency_areas(),
        {
            each: [landforms.label(name).of(language) for name in dict.fromkeys(names)]
            for each, names in by_class.items()
        },
        main_sentence(layer.validation),
        {each.slug: sheet.Lesson(each.title, each.lead, each.figure) for each in texts},
    )
    return sheet.a3(content, language)
