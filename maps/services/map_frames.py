"""The scripts that set up an empty Leaflet map, with its base map and its first view, for a page to draw on."""

from django.conf import settings

from boreholes.models import Borehole
from maps.drawing.base_maps import BaseMap
from maps.drawing.folium_map import JAPAN, first_view, frame_script
from maps.models import Layer
from maps.services import editions

_SAMPLED_BOREHOLES = 2000  # enough to frame a city by


def _base_map(is_demo: bool) -> BaseMap:
    # The invented town lies on open sea, where a real base map has nothing to show.
    if is_demo:
        return settings.BASE_MAP._replace(url="")
    return settings.BASE_MAP


def script_for_layer(layer: Layer) -> str:
    """Return the script of the map of an edition's layer."""
    return frame_script(layer.bounds or JAPAN, _base_map(layer.edition.is_demo))


def script_for_borehole(borehole: Borehole) -> str:
    """Return the script of a map that is centred on one borehole."""
    lon, lat = borehole.position.coords
    return frame_script((lat, lon, lat, lon), settings.BASE_MAP)


def script_for_boreholes_in_use() -> str:
    """Return the script of the map of all the boreholes as they are now."""
    boreholes = Borehole.objects.in_use()
    # A version's id is a digest, so its order gives a sample that is spread out and the same each time.
    sample = boreholes.order_by("version").values_list("position", flat=True)[:_SAMPLED_BOREHOLES]
    bounds = first_view([(position.y, position.x) for position in sample])
    script = frame_script(bounds, _base_map(boreholes.filter(is_demo=True).exists()))

    # The published edition's outlines and town names stand in for a missing base map.
    layer = editions.published_layer()
    if layer:
        script += f'\nmap_frame.getContainer().dataset.tiles = "/tiles/{layer.key}";'
    return script
