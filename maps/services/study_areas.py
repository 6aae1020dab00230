"""Gathers what zoning needs to know of the city from the layers of an edition."""

from maps.city.layer_kinds import LayerKind
from maps.models import Edition
from maps.services import city_layers, landform_classes, overlays
from maps.zoning.study_area import PopulatedArea, StudyArea


def load_study_area(edition: Edition) -> StudyArea:
    """Return the city as the layers that the edition was generated with describe it."""
    return StudyArea(
        boundary=city_layers.get_edition_boundary(edition),
        elevation=edition.elevation_layer.elevation if edition.elevation_layer else None,
        landforms=landform_classes.load_landform_areas(edition),
        liquefied=[place.shape for place in overlays.load_history(edition)],
        districts=_load_districts(edition),
    )


def _load_districts(edition: Edition) -> list[PopulatedArea]:
    districts = []
    for district in edition.features(LayerKind.DISTRICTS):
        if district.population:
            districts.append(PopulatedArea(district.shape, district.population))
    return districts
