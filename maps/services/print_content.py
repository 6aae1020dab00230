"""Loads what an edition's prints show of its ground. It lists only the boreholes that residents may see."""

from functools import lru_cache
from uuid import UUID

import shapely

from evaluation.engine.ranks import RANKS
from maps.city import landforms
from maps.city.landform_areas import get_tendency
from maps.city.layer_kinds import LayerKind
from maps.drawing.folium_map import JAPAN
from maps.models import Edition, Layer
from maps.printing import atlas_grid
from maps.printing.atlas_grid import AtlasSheet
from maps.printing.content import District, Features, Geography, RankedBorehole, Town
from maps.residents import place_lists
from maps.services import city_layers, downloads, landform_classes, overlays
from maps.services.edition_cache import get_public_points


@lru_cache(1)  # A city's roads take much memory.
def get_geography(main_key: UUID) -> Geography:
    """Return the geography, without a base map, of the edition whose main layer has this key."""
    layer = Layer.objects.get(key=main_key)
    edition = layer.edition
    south, west, north, east = layer.bounds or JAPAN
    districts = [District(row.name, row.shape, row.population) for row in edition.features(LayerKind.DISTRICTS)]
    towns = [Town(town.name, shapely.Point(town.lon, town.lat)) for town in place_lists.list_towns(edition)]
    return Geography(
        extent=(west, south, east, north),
        boundary=city_layers.get_edition_boundary(edition),
        districts=Features(districts),
        towns=Features(towns),
        shelters=Features(sorted(overlays.load_shelters(edition), key=lambda shelter: shelter.name)),
        history=Features(overlays.load_history(edition)),
        roads=Features(overlays.load_roads(edition)),
    )


@lru_cache(8)
def get_atlas_sheets(main_key: UUID) -> list[AtlasSheet]:
    """Return the sheets of the edition whose main layer has this key. All its layers share them."""
    zones = downloads.load_zones(Layer.objects.get(key=main_key))
    return atlas_grid.plan_sheets(get_geography(main_key), zones)


def load_boreholes(layer: Layer) -> Features[RankedBorehole]:
    """Return the boreholes that the layer's map on the web shows."""
    points = get_public_points(layer.key)
    boreholes = []
    for index in range(len(points.pk)):
        borehole = RankedBorehole(
            shape=shapely.Point(points.lon[index], points.lat[index]),
            rank=RANKS[points.rank[index]],
            basis=int(points.basis[index]),
            water_assumed=bool(points.water_assumed[index]),
            doubted=bool(points.doubted[index]),
        )
        boreholes.append(borehole)
    return Features(boreholes)


def label_landforms(edition: Edition, language: str) -> dict[int, list[str]]:
    """Return the labels of the edition's landforms by tendency, for the legend. Those without a class are under 0."""
    names_by_tendency: dict[int, list[str]] = {}
    for kind in landform_classes.LANDFORM_KINDS:
        for name in edition.feature_names(kind):
            tendency = get_tendency(name, kind, edition.landform_classes) or 0
            names = names_by_tendency.setdefault(tendency, [])
            if name not in names:
                names.append(name)

    labels = {}
    for tendency, names in names_by_tendency.items():
        labels[tendency] = [landforms.label(name).in_language(language) for name in names]
    return labels
