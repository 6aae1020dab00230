"""The stored data of the maps app: the city's layers, editions, and the texts of the public site."""

from maps.models.city import CityFeature, CityLayer, LandformClass
from maps.models.editions import (
    Edition,
    Export,
    HazardMaps,
    Layer,
    Pl10Review,
    Publication,
    RankedPoint,
    Site,
    TendencyArea,
    Zone,
)
from maps.models.elevation import ElevationLayer, ElevationPiece
from maps.models.printing import BaseMapFetch, BaseMapTile, PrintedFile
from maps.models.residents import CityProfile, LessonText, StaticSite
from maps.models.settlement import SettlementPoint

__all__ = [
    "BaseMapFetch",
    "BaseMapTile",
    "CityFeature",
    "CityLayer",
    "CityProfile",
    "Edition",
    "ElevationLayer",
    "ElevationPiece",
    "Export",
    "HazardMaps",
    "LandformClass",
    "Layer",
    "LessonText",
    "Pl10Review",
    "PrintedFile",
    "Publication",
    "RankedPoint",
    "SettlementPoint",
    "Site",
    "StaticSite",
    "TendencyArea",
    "Zone",
]
