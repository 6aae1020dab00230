"""The printed hazard map of an edition's layer: the sheet, for the whole city or for one district, and the atlas."""

import hashlib
import threading
from functools import lru_cache, partial
from importlib.metadata import version
from typing import NamedTuple
from uuid import UUID

import msgspec
from django.utils.encoding import iri_to_uri

from maps import lessons
from maps.drawing.tile import Tile
from maps.models import CityFeature, CityProfile, Edition, Layer, PrintedFile
from maps.printing import atlas, base_map, sheet
from maps.printing.content import District, Imprint, PrintContent, PrintedLesson
from maps.printing.reliability import describe_reliability
from maps.services import base_map_tiles, downloads, print_content, print_files

Kind = PrintedFile.Kind

_RELEASE = version("ekijoka")
# reportlab shares its fonts between threads, and GEOS's prepared geometries must not be shared.
_PRINT_LOCK = threading.Lock()


class PrintRequest(NamedTuple):
    """Which print is wanted, with everything in it that can change after its edition has been generated."""

    layer_key: UUID
    kind: PrintedFile.Kind
    language: str
    imprint: Imprint
    lessons: tuple[lessons.Lesson, ...]
    base_map_source: str  # blank without a base map
    base_map_fetch: int | None  # a later fetch may have added tiles

    @property
    def digest(self) -> str:
        """A digest of it all, and of the release that draws it. A stored file that has another one is out of date."""
        return hashlib.sha256(msgspec.json.encode([self, _RELEASE])).hexdigest()


def build_request(layer: Layer, kind: PrintedFile.Kind, language: str) -> PrintRequest:
    """Return the request for a print with today's texts and base map."""
    edition = layer.edition
    profile = CityProfile.load()
    fetch = base_map_tiles.get_in_use(edition)
    imprint = Imprint(
        city="" if edition.is_demo else profile.name.in_language(language),
        contact=profile.contact.in_language(language),
        credits=profile.credits,
        base_map_credit=fetch.credit if fetch else "",
        approval=profile.map_approval,
        web_address=iri_to_uri(profile.web_address),
        is_draft=edition.first_published_at is None,
    )
    return PrintRequest(
        layer_key=layer.key,
        kind=kind,
        language=language,
        imprint=imprint,
        lessons=tuple(lessons.current_lessons(language).values()) if kind is Kind.SHEET else (),
        base_map_source=fetch.source if fetch else "",
        base_map_fetch=fetch.pk if fetch else None,
    )


def get_pdf(layer: Layer, kind: PrintedFile.Kind, language: str) -> bytes:
    """Return a print of the whole city: the stored file if it is up to date, and otherwise one that is drawn now."""
    request = build_request(layer, kind, language)
    stored = print_files.written(layer).filter(kind=kind, language=language, digest=request.digest).first()
    if stored:
        return bytes(stored.content or b"")
    if kind is Kind.ATLAS:
        return render(request)  # too large to keep in memory
    with _PRINT_LOCK:
        return _render_cached(request, None)


def get_district_pdf(layer: Layer, district: CityFeature, language: str) -> bytes:
    """Return the sheet for one district. A city has hundreds, so each is drawn when it is asked for."""
    request = build_request(layer, Kind.SHEET, language)
    with _PRINT_LOCK:
        return _render_cached(request, district)


def render(request: PrintRequest) -> bytes:
    """Draw a print of the whole city."""
    with _PRINT_LOCK:
        return _render(request, None)


def _render(request: PrintRequest, district: CityFeature | None) -> bytes:
    layer = Layer.objects.get(key=request.layer_key)
    content = load_content(layer, request)
    if request.kind is Kind.ATLAS:
        return atlas.render_atlas(
            content, print_content.get_atlas_sheets(layer.edition.main_layer.key), request.language
        )
    chosen = District(district.name, district.shape) if district else None
    return sheet.render_sheet(content, request.language, chosen)


_render_cached = lru_cache(16)(_render)


def load_content(layer: Layer, request: PrintRequest) -> PrintContent:
    """Return everything that the requested print of the layer shows."""
    ground = print_content.get_geography(layer.edition.main_layer.key)
    if request.base_map_source:
        ground = ground._replace(base_map=partial(base_map_tiles.load, request.base_map_source))
    return PrintContent(
        about=downloads.get_metadata(layer),
        imprint=request.imprint,
        ground=ground,
        zones=downloads.load_zones(layer),
        boreholes=print_content.load_boreholes(layer),
        tendencies=layer.edition.tendency_areas(),
        landforms=print_content.label_landforms(layer.edition, request.language),
        reliability=describe_reliability(layer.validation),
        lessons=[PrintedLesson(lesson.title, lesson.lead, lesson.figure) for lesson in request.lessons],
        milder=layer.milder.caution if layer.milder else None,
    )


def list_base_map_tiles(edition: Edition) -> list[Tile]:
    """Return every tile that the edition's sheet and atlas show."""
    main_key = edition.main_layer.key
    with _PRINT_LOCK:
        ground = print_content.get_geography(main_key)
        atlas_sheets = print_content.get_atlas_sheets(main_key)
    viewports = sheet.list_viewports(ground.extent) + atlas.list_viewports(ground, atlas_sheets)
    return base_map.list_needed_tiles(viewports)
