"""The house calculator's input and output: the ground from typed layers or from files, and the result as JSON."""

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
from ekijoka.problems import InputError, Problem, Severity
from ekijoka.text import untranslated
from evaluation.house.damage import effect_on_health
from evaluation.house.sinking import NO_BASIS_FOR_DESIGN, House, Layer, Sinking, estimate_sinking

_PLACEHOLDER_POSITION = Position(35.0, 135.0)  # a log needs a position, but the calculation does not use it


def log_from_layers(layers: Sequence[tuple[float, SoilClass, float]], water_m: float | None) -> Log:
    """Return a log of alluvium from layers that a resident has typed. Each is its bottom in m, its soil and its N.

    Raises InputError if the layers are out of order.
    """
    strata = []
    tests = []
    top_m = 0.0
    for number, (bottom_m, soil, n) in enumerate(layers, start=1):
        if bottom_m <= top_m:
            raise InputError(
                f"{number}層目の下端 {bottom_m:g} m が、その上の層より深くありません。",
                f"The bottom of layer {number}, at {bottom_m:g} m, is not below the layer above it.",
            )
        strata.append(Stratum(bottom_m=bottom_m, name=soil.label.ja, origin=Origin.ALLUVIAL))
        tests += _spread_tests(top_m, bottom_m, n)
        top_m = bottom_m
    return Log(
        name="",
        lat=_PLACEHOLDER_POSITION.lat,
        lon=_PLACEHOLDER_POSITION.lon,
        strata=tuple(strata),
        tests=tuple(tests),
        water_m=water_m,
    )


def _spread_tests(top_m: float, bottom_m: float, n: float) -> list[Test]:
    """Return evenly spaced tests of one N, at most a metre apart, because FL changes with depth within a layer."""
    thickness_m = bottom_m - top_m
    count = math.ceil(thickness_m)
    tests = []
    for step in range(count):
        depth_m = top_m + thickness_m * (step + 0.5) / count
        tests.append(Test(depth_m=round(depth_m, 6), n=n))
    return tests


def estimate_from_files(
    members: Iterable[Member], house: House, book: SoilBook, water_m: float | None = None, at_most: int | None = None
) -> tuple[list[Sinking], list[Problem]]:
    """Return a result for each boring or sounding in the files, the worst first, and the problems of the files.

    `water_m` takes the place of the files' own water levels. Raises InputError for more than `at_most` survey points.
    """
    readings, problems = reading.read_members(members, book, unplaced_at=_PLACEHOLDER_POSITION)
    if at_most and len(readings) > at_most:
        raise InputError(f"調査地点は {at_most} か所までです。", f"A file may hold at most {at_most} survey points.")

    results = []
    for point in readings:
        problems += point.problems
        if point.has_errors:
            continue
        log = point.log
        if water_m is not None:
            log = replace(log, water_m=water_m)
        try:
            results.append(estimate_sinking(log, house, book))
        except InputError as refusal:
            place = point.place or untranslated(log.name)
            problems.append(Problem(point.source, place, Severity.ERROR, refusal.message))
    results.sort(key=lambda result: result.governing_settlement_m, reverse=True)
    return results, problems


def as_json(results: Sequence[Sinking], language: str) -> dict[str, Any]:
    """Return the first result, which is the worst, in full, and the main figures of every result."""
    worst = results[0]
    cautions = [*worst.cautions, NO_BASIS_FOR_DESIGN]
    return {
        **_main_figures(worst),
        "too_thin": worst.too_thin,
        "inconclusive": worst.inconclusive,
        "health": effect_on_health(worst.tilt_per_mille).in_language(language),
        "cautions": [caution.in_language(language) for caution in cautions],
        "layers": [_layer_as_json(layer) for layer in worst.layers],
        "boreholes": [{"name": result.log.name, **_main_figures(result)} for result in results],
    }


def _main_figures(result: Sinking) -> dict[str, Any]:
    return {
        "settlement_m": round(result.settlement_m, 4),
        "settlement_upper_m": round(result.settlement_upper_m, 4),
        "tilt_per_mille": round(result.tilt_per_mille, 2),
        "grade": result.grade.value,
    }


def _layer_as_json(layer: Layer) -> dict[str, Any]:
    fields = layer._asdict()
    if layer.liquefied is not None:
        fields["liquefied"] = layer.liquefied._asdict()
    return fields
