from .city import CityFeature, CityLayer, LandformClass
from .editions import Edition, Export, Layer, Pl10Review, Publication, RankedPoint, Site, TendencyArea, Zone
from .residents import CityProfile, LessonText, StaticSite

__all__ = [
    "CityFeature",
    "CityLayer",
    "CityProfile",
    "Edition",
    "Export",
    "LandformClass",
    "Layer",
    "LessonText",
    "Pl10Review",
    "Publication",
    "RankedPoint",
    "Site",
    "StaticSite",
    "TendencyArea",
    "Zone",
]
