"""The colours and parts that a borehole's figure and a cross-section share."""

from typing import NamedTuple

from boreholes.logs import soundings
from boreholes.logs.model import Log, Stratum
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.figures.plot import MUTED_COLOUR, Panel, Pen
from ekijoka.figures.scene import Shape, box
from ekijoka.text import Text

LIQUEFIED_COLOUR = "#ff4b00"
WATER_COLOUR = "#0b57b8"

# A legend's words, with the pen of a line or the colour of an area.
LegendEntry = tuple[str, Pen | str]


class GroupStyle(NamedTuple):
    """How a soil group is named and coloured."""

    name: Text
    colour: str


GROUP_STYLES = {
    SoilGroup.SAND: GroupStyle(Text("砂質土", "Sand"), "#f7eaa8"),
    SoilGroup.GRAVEL: GroupStyle(Text("礫質土", "Gravel"), "#d4b877"),
    SoilGroup.FINE: GroupStyle(Text("粘性土", "Clay or silt"), "#c4d8e0"),
    SoilGroup.ROCK: GroupStyle(Text("岩", "Rock"), "#a9a4b8"),
    SoilGroup.PAVEMENT: GroupStyle(Text("舗装", "Pavement"), "#d9d9d9"),
}


class NValue(NamedTuple):
    """The N of one test, as measured or as converted from a sounding."""

    depth_m: float
    n: float


def soil_group(stratum: Stratum, book: SoilBook) -> SoilGroup:
    """Return the soil group that a stratum's name puts it in."""
    return book.soil(stratum.name).soil_class.group


def n_values(log: Log, book: SoilBook) -> list[NValue]:
    """Return the depth and N of each test, from the top down."""
    values = []
    for test in sorted(log.tests, key=lambda test: test.depth_m):
        group = soil_group(log.stratum_at(test.depth_m), book)
        values.append(NValue(test.depth_m, soundings.equivalent_n(test, group)))
    return values


def outlined_box(left: float, top: float, right: float, bottom: float, fill: str) -> Shape:
    """Return a filled box with a thin grey outline."""
    return box(left, top, right, bottom, fill, MUTED_COLOUR)._replace(width=0.5)


def paint_strata(
    panel: Panel, log: Log, book: SoilBook, left: float, right: float, surface_m: float | None = None
) -> None:
    """Paint each stratum in the colour of its soil group, cut off at the panel's edge.

    The panel's vertical axis is depth. If `surface_m` gives the elevation of the ground, the axis is elevation.
    """

    def y_at(depth_m: float) -> float:
        value_m = depth_m if surface_m is None else surface_m - depth_m
        _, y = panel.clamped_point(0, value_m)
        return y

    for top_m, stratum in zip(log.tops_m(), log.strata, strict=True):
        top = y_at(top_m)
        bottom = y_at(stratum.bottom_m)
        if bottom > top:
            colour = GROUP_STYLES[soil_group(stratum, book)].colour
            panel.scene.add(outlined_box(left, top, right, bottom, colour))
