"""The typical soil profile of each of the demo town's landforms."""

from typing import NamedTuple

from maps.demo.geography import Landform

Range = tuple[float, float]  # the least and the greatest value


class Bed(NamedTuple):
    """A bed of soil in a typical profile."""

    name: str
    thickness_m: Range
    n: float  # the typical N value at its top
    n_per_m: float = 0.0  # how much N grows with each metre of depth
    is_pleistocene: bool = False


class Profile(NamedTuple):
    """The typical ground of a landform, and how many borings it gets."""

    boring_count: int
    elevation_m: float
    water_m: Range  # the depth of the water table
    beds: tuple[Bed, ...]  # from the surface down


_MARINE_CLAY = Bed("シルト質粘土", thickness_m=(5, 9), n=2, n_per_m=0.3)
_BASE_GRAVEL = Bed("砂礫", thickness_m=(30, 30), n=55, n_per_m=2, is_pleistocene=True)

# The borings are drawn and numbered in this order.
PROFILES = {
    Landform.RECLAIMED: Profile(
        boring_count=50,
        elevation_m=2.5,
        water_m=(0.8, 1.9),
        beds=(
            Bed("盛土（砂礫）", thickness_m=(0.8, 1.6), n=12),
            Bed("埋土（シルト混じり砂）", thickness_m=(4, 7), n=3.5, n_per_m=0.2),
            Bed("細砂", thickness_m=(2.5, 5), n=7, n_per_m=0.6),
            _MARINE_CLAY,
            _BASE_GRAVEL,
        ),
    ),
    Landform.OLD_RIVER: Profile(
        boring_count=35,
        elevation_m=3.5,
        water_m=(0.7, 2.0),
        beds=(
            Bed("盛土（砂質シルト）", thickness_m=(0.8, 1.8), n=4),
            Bed("中砂", thickness_m=(3, 6), n=5, n_per_m=0.6),
            Bed("礫混じり砂", thickness_m=(2, 4), n=16, n_per_m=1),
            _MARINE_CLAY,
            _BASE_GRAVEL,
        ),
    ),
    Landform.LEVEE: Profile(
        boring_count=55,
        elevation_m=5.0,
        water_m=(2.2, 4.2),
        beds=(
            Bed("表土", thickness_m=(0.3, 0.7), n=3),
            Bed("シルト", thickness_m=(1.8, 3.8), n=4),
            Bed("中砂", thickness_m=(3, 7), n=6.5, n_per_m=0.5),
            Bed("砂質シルト", thickness_m=(2, 4), n=6),
            _MARINE_CLAY,
            _BASE_GRAVEL,
        ),
    ),
    Landform.SAND_BAR: Profile(
        boring_count=55,
        elevation_m=4.0,
        water_m=(1.6, 3.4),
        beds=(
            Bed("表土", thickness_m=(0.3, 0.6), n=4),
            Bed("中砂", thickness_m=(3, 5), n=9, n_per_m=1.5),
            Bed("細砂", thickness_m=(5, 8), n=19, n_per_m=1),
            _MARINE_CLAY,
            _BASE_GRAVEL,
        ),
    ),
    Landform.MARSH: Profile(
        boring_count=100,
        elevation_m=3.0,
        water_m=(0.6, 1.6),
        beds=(
            Bed("盛土（礫混じり粘土）", thickness_m=(0.6, 1.2), n=5),
            Bed("粘土", thickness_m=(2.2, 5), n=2),
            Bed("腐植土", thickness_m=(0.5, 1.5), n=1),
            Bed("シルト混じり砂", thickness_m=(1, 3.5), n=6),
            _MARINE_CLAY,
            Bed("シルト", thickness_m=(2, 5), n=5),
            _BASE_GRAVEL,
        ),
    ),
    Landform.TERRACE: Profile(
        boring_count=55,
        elevation_m=22.0,
        water_m=(4.5, 8.0),
        beds=(
            Bed("表土", thickness_m=(0.3, 0.8), n=3),
            Bed("ローム", thickness_m=(2, 4), n=5, is_pleistocene=True),
            Bed("粘土混じり砂礫", thickness_m=(3, 5), n=30, n_per_m=4, is_pleistocene=True),
            Bed("泥岩", thickness_m=(30, 30), n=60, is_pleistocene=True),
        ),
    ),
}
