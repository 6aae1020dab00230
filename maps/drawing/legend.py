"""The words of the legend, which the public page, the printed map and the map.html of `ekijoka judge` share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ekijoka.text import Text
from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario
from maps.city.landforms import TENDENCY_LABELS
from maps.zoning.scores import Score, describe_map_accuracy
from maps.zoning.support import Support

_MAX_EARTHQUAKES = 8  # that a legend names; on the map, every place has its name

# Every form of the map shows these.
CAUTIONS = [
    Text(
        "このマップは、安全であることも、被害が出ることも保証しません。想定より強い地震では、被害が広がります。",
        "This map does not promise that a place is safe, or that it will be damaged. "
        "A stronger earthquake than assumed does more harm.",
    ),
    Text(
        "個々の宅地で行われた地盤改良や杭の効果は、含まれていません。",
        "Ground improvement and piles on a plot are not counted.",
    ),
    Text(
        "同じ色の区画の中でも、地盤の状態は場所によって異なります。",
        "The ground varies even within one square of the map.",
    ),
    Text(
        "土地の売買や建築の際は、その土地の地盤調査が必要です。",
        "A sale or a building needs a survey of its own plot.",
    ),
]


class OverlayLegend(NamedTuple):
    """What a map draws besides the hazard."""

    earthquakes: Sequence[str] = ()  # the distinct names of its past liquefaction, of which one may be blank
    has_shelters: bool = False

    @property
    def named_earthquakes(self) -> list[str]:
        """The names that the legend lists."""
        return sorted(name for name in self.earthquakes if name)[:_MAX_EARTHQUAKES]

    @property
    def has_more_earthquakes(self) -> bool:
        """Whether the legend leaves some names out."""
        return sum(1 for name in self.earthquakes if name) > _MAX_EARTHQUAKES


def legend_context(scenario: Scenario, with_basis_10: bool, validation: dict[int, list[Score]]) -> dict[str, Any]:
    """Return what the legend's template needs. `with_basis_10` adds the name of the method of the hatched zones."""
    return {
        "levels": list(reversed(Level)),
        "near": Support.NEAR.label,
        "far": Support.FAR.label,
        "method": scenario.method.full_name(),
        "method_10": scenario.method.name_by_pl10 if with_basis_10 else None,
        "judged_by": scenario.method,
        "earthquake": scenario.earthquake(),
        "tendencies": TENDENCY_LABELS,
        "validation": describe_map_accuracy(validation),
    }
