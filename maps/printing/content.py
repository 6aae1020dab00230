"""What the sheet and the atlas are drawn from. All shapes are in degrees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

import shapely
from shapely.geometry.base import BaseGeometry

from ekijoka.figures.scene import Scene
from ekijoka.text import Text
from evaluation.engine.ranks import Rank
from maps.city.overlays import PastLiquefaction, Road, Shelter
from maps.exports.feature_tables import MapMetadata
from maps.printing.base_map import BaseMapTiles
from maps.printing.viewport import Extent
from maps.zoning.polygons import Zone


class _HasShape(Protocol):
    @property
    def shape(self) -> BaseGeometry: ...


_Feature = TypeVar("_Feature", bound=_HasShape)


class Features(Generic[_Feature]):
    """Things that have a shape, indexed so that each page quickly finds its own."""

    def __init__(self, features: Iterable[_Feature] = ()) -> None:
        self._features = list(features)
        self._tree = shapely.STRtree([feature.shape for feature in self._features])

    def __iter__(self) -> Iterator[_Feature]:
        return iter(self._features)

    def __len__(self) -> int:
        return len(self._features)

    def touching(self, area: BaseGeometry) -> list[_Feature]:
        """Return those that touch an area, in the order in which they were given."""
        indices = self._tree.query(area, "intersects").tolist()
        return [self._features[index] for index in sorted(indices)]

    def within(self, extent: Extent) -> list[_Feature]:
        """Return those that lie in an extent, wholly or in part."""
        return self.touching(shapely.box(*extent))


class Town(NamedTuple):
    """The named point of a town."""

    name: str
    shape: shapely.Point


class District(NamedTuple):
    """One of the city's districts."""

    name: str
    shape: BaseGeometry
    population: int | None = None


class RankedBorehole(NamedTuple):
    """A borehole that residents may see."""

    shape: shapely.Point
    rank: Rank
    basis: int = 20
    water_assumed: bool = False
    doubted: bool = False  # its rank of A is in doubt


class Geography(NamedTuple):
    """What every map shows, whatever its theme."""

    extent: Extent  # of the whole city
    boundary: BaseGeometry | None = None
    districts: Features[District] = Features()
    towns: Features[Town] = Features()  # in the order in which an index lists them
    shelters: Features[Shelter] = Features()
    history: Features[PastLiquefaction] = Features()
    roads: Features[Road] = Features()  # drawn where there is no base map
    base_map: BaseMapTiles | None = None


class Imprint(NamedTuple):
    """What a print says of its publisher and its sources, in its own language. A blank is left out."""

    city: str = ""
    contact: str = ""
    credits: str = ""  # the sources of the data
    base_map_credit: str = ""
    approval: str = ""  # the sentence with which GSI approves the use of its map
    web_address: str = ""  # of the map on the web
    is_draft: bool = False


class PrintedLesson(NamedTuple):
    """What is printed of a lesson."""

    title: str
    lead: str  # its first paragraph
    figure: Scene


class PrintContent(NamedTuple):
    """Everything that a print shows. The strings are in its language."""

    about: MapMetadata
    imprint: Imprint
    ground: Geography
    zones: Sequence[Zone]
    boreholes: Features[RankedBorehole] = Features()
    tendencies: Mapping[int, BaseGeometry] = {}  # the area of each class; empty if there is no tendency map
    landforms: Mapping[int, Sequence[str]] = {}  # the names of the city's landforms in each class
    reliability: Sequence[Text] = ()  # sentences on how often the map is right
    lessons: Sequence[PrintedLesson] = ()
    milder: Text | None = None  # the caution that its scenario is milder than the standard earthquake
