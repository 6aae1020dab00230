from .city import CityFeature, CityLayer, LandformClass
from .editions import Edition, Export, HazardMaps, Layer, Pl10Review, Publication, RankedPoint, Site, TendencyArea, Zone
from .residents import CityProfile, LessonText, StaticSite
from .settlement import SettlementPoint

__all__ = [
    "CityFeature",
    "CityLayer",
    "CityProfile",
    "Edition",
    "Export",
    "HazardMaps",
    "LandformClass",
    "Layer",
    "LessonText",
    "Pl10Review",
    "Publication",
    "RankedPoint",
    "SettlementPoint",
    "Site",
    "StaticSite",
    "TendencyArea",
    "Zone",
]
