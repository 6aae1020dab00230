"""The files from which a page draws an edition's past liquefaction and shelters, and what its legend says."""

from functools import lru_cache
from uuid import UUID

import msgspec

from maps.city.layer_kinds import LayerKind
from maps.drawing import overlay_data
from maps.drawing.legend import OverlayLegend
from maps.models import Edition
from maps.services.overlays import load_history, load_shelters

_CACHED_FILES = 12
# The first view of a city needs only the overview, which stays small however finely the city has mapped its history.
_HISTORY_DETAILS = {"history": overlay_data.STREET, "history-overview": overlay_data.OVERVIEW}
NAMES = ("shelters", *_HISTORY_DETAILS)


@lru_cache(_CACHED_FILES)
def encode_overlay(key: UUID, name: str) -> bytes:
    """Return the JSON with one of the NAMES, for the edition that has the layer with this key."""
    edition = Edition.objects.get(layers__key=key)
    if name in _HISTORY_DETAILS:
        return msgspec.json.encode(overlay_data.describe_history(load_history(edition), _HISTORY_DETAILS[name]))
    return msgspec.json.encode(overlay_data.describe_shelters(load_shelters(edition)))


@lru_cache(_CACHED_FILES)
def get_overlay_legend(key: UUID) -> OverlayLegend:
    """Return what the edition that has the layer with this key draws besides the hazard."""
    edition = Edition.objects.get(layers__key=key)
    names = edition.features(LayerKind.HISTORY).order_by().values_list("name", flat=True).distinct()
    return OverlayLegend(earthquakes=list(names), has_shelters=bool(load_shelters(edition)))
