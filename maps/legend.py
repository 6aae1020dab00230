"""What the legend says, for the public page and for map.html."""

from typing import Any

from evaluation.engine.ranks import Level
from evaluation.engine.scenario import Scenario

from .city.landforms import MEANINGS
from .zoning.validation import Score, sentence


def legend_of(
    scenario: Scenario, with_basis_10: bool, validation: dict[int, list[Score]], range_m: int
) -> dict[str, Any]:
    return {
        "levels": list(reversed(Level)),
        "method": scenario.method.full_name(),
        "method_10": scenario.method.name_by_pl10 if with_basis_10 else None,
        "earthquake": scenario.earthquake(),
        "tendencies": MEANINGS,
        "range_m": range_m,
        "validation": sentence(next(iter(validation.values()), [])),
    }
