from .city import CityFeature, CityLayer, LandformClass
from .editions import Edition, Export, Layer, Pl10Review, Publication, RankedPoint, Site, TendencyArea, Zone

__all__ = [
    "CityFeature",
    "CityLayer",
    "Edition",
    "Export",
    "LandformClass",
    "Layer",
    "Pl10Review",
    "Publication",
    "RankedPoint",
    "Site",
    "TendencyArea",
    "Zone",
]
