"""The ground under one house, from typed layers or a file, and the result as JSON. Needs no database."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from msgspec.structs import replace

from boreholes.logs.model import Log, Origin, Stratum, Test
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass
from boreholes.readers import reading
from boreholes.readers.walk import Member
from ekijoka.positions import Position
from ekijoka.problems import Problem, Refusal, Severity
from ekijoka.text import verbatim
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN, House, Sinking, sinking

_ANYWHERE = Position(35.0, 135.0)  # the sum does not ask where the house is


def typed_log(layers: Sequence[tuple[float, SoilClass, float]], water_m: float | None) -> Log:
    """Each layer is its bottom, its soil and its N. It gets a test every metre, since FL changes with depth."""
    strata, tests, top = [], [], 0.0
    for number, (bottom, soil, n) in enumerate(layers, 1):
        if bottom <= top:
            raise Refusal(
                f"{number}層目の下端 {bottom:g} m が、その上の層より深くありません。",
                f"The bottom of layer {number}, at {bottom:g} m, is not below the layer above it.",
            )
        count = math.ceil(bottom - top)
        tests += [Test(round(top + (bottom - top) * (step + 0.5) / count, 6), n) for step in range(count)]
        strata.append(Stratum(bottom, soil.label.ja, Origin.ALLUVIAL))
        top = bottom
    return Log("", _ANYWHERE.lat, _ANYWHERE.lon, tuple(strata), tuple(tests), water_m=water_m)


def under_files(
    members: Iterable[Member], house: House, book: SoilBook, water_m: float | None = None, at_most: int | None = None
) -> tuple[list[Sinking], list[Problem]]:
    """A result for each boring or sounding, the worst first. `water_m` outweighs the files'."""
    readings, problems = reading.read(members, book, unplaced_at=_ANYWHERE)
    if at_most and len(readings) > at_most:
        raise Refusal(f"調査地点は {at_most} か所までです。", f"A file may hold at most {at_most} survey points.")
    found = []
    for each in readings:
        problems += each.problems
        try:
            if not each.defective:
                found.append(sinking(each.log if water_m is None else replace(each.log, water_m=water_m), house, book))
        except Refusal as refusal:
            problems.append(
                Problem(each.source, each.place or verbatim(each.log.name), Severity.ERROR, refusal.message)
            )
    return sorted(found, key=lambda each: each.leading_m, reverse=True), problems


def as_json(found: Sequence[Sinking], language: str) -> dict[str, Any]:
    """The first in full, and each in brief."""

    def figures(each: Sinking) -> dict[str, Any]:
        return {
            "settlement_m": round(each.settlement_m, 4),
            "settlement_upper_m": round(each.settlement_upper_m, 4),
            "tilt_per_mille": round(each.tilt_per_mille, 2),
            "grade": each.grade.value,
        }

    worst = found[0]
    return figures(worst) | {
        "too_thin": worst.too_thin,
        "inconclusive": worst.inconclusive,
        "health": effect_on_health(worst.tilt_per_mille).of(language),
        "cautions": [caution.of(language) for caution in (*worst.cautions, NO_BASIS_FOR_DESIGN)],
        "layers": [
            layer._asdict() | {"liquefied": layer.liquefied and layer.liquefied._asdict()} for layer in worst.layers
        ],
        "boreholes": [{"name": each.log.name, **figures(each)} for each in found],
    }
