"""A first ground model from a borehole. All of it is ours, and meant to be edited."""

import math
from itertools import groupby, pairwise

import numpy as np

from boreholes.logs import checks
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import Group
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.judgement import judge
from evaluation.engine.notes import Note
from evaluation.engine.profiles import pack
from evaluation.engine.scenario import Scenario
from evaluation.engine.velocity import ground_classes, span_velocities
from evaluation.site_response.ground_model import DEEPEST_M, GRAVITY, MOST_LAYERS, RANGES, Ground, Layer

_CLAY_PHI, _MOST_PHI = 30.0, 45.0
_BASE_VS, _BASE_DENSITY = 400.0, 2.0
_THINNEST_M = 0.1


def ground_of(log: Log, book: SoilBook) -> tuple[Ground, list[Text]]:
    """Down to its base, with what the user should know. Raises Refusal."""
    if next(checks.defects(log), None):
        raise Refusal(Note.DEFECTIVE.text.ja, Note.DEFECTIVE.text.en)
    if not (log.tests or log.velocities):
        raise Refusal(
            "N値も Vs もないため、地盤モデルを作れません。",
            "With neither N nor Vs, there is nothing to build a model from.",
        )
    judgement = judge(pack([log], book), Scenario())
    profiles, spans, slices, results = judgement.profiles, judgement.spans, judgement.slices, judgement.results
    (vs, measured), base = span_velocities(profiles, spans), ground_classes(profiles, spans)
    depth_m, water_m = min(float(base.base_m[0]), DEEPEST_M), float(profiles.water_m[0])
    if depth_m < _THINNEST_M:
        raise Refusal(
            "地表から基盤のため、解析する表層がありません。",
            "The base begins at the surface: there is no soil to analyse.",
        )

    # A layer ends wherever a span, a slice or a measured velocity does.
    ends = np.unique(np.concatenate([spans.bottom_m, slices.bottom_m, profiles.velocities.bottom_m, [0, depth_m]]))
    layers, above = [], 0.0
    for top, bottom in pairwise(_thinned(ends[ends <= depth_m].tolist())):
        middle = (top + bottom) / 2
        span, row = int(np.searchsorted(spans.bottom_m, middle)), int(np.searchsorted(slices.bottom_m, middle))
        weight = float((spans.values["unit_weight"] if middle > water_m else spans.weight_above)[span])
        stress = above + weight * (middle - top) - 10 * max(middle - water_m, 0)
        above += weight * (bottom - top)
        n1 = float(ragged.pick(profiles.tests.n, spans.test, 0.0)[span]) * math.sqrt(100 / stress)
        group = profiles.strata.group[spans.stratum[span]]
        phi = (
            None
            if group >= Group.ROCK
            else _CLAY_PHI
            if group == Group.FINE
            else min(math.sqrt(20 * n1) + 20, _MOST_PHI)
        )
        judged = row < slices.span.size and results.judged[row]
        own = next(
            (each.vs for each in log.velocities if each.top_m <= middle < each.bottom_m and each.vs > 0), vs[span]
        )
        layers.append(
            Layer(
                thickness_m=round(bottom - top, 3),
                vs=float(np.clip(round(own), *RANGES["vs"])),
                density=float(np.clip(round(weight / GRAVITY, 2), *RANGES["density"])),
                phi_deg=phi and round(phi, 1),
                rl=float(np.clip(round(results.ch[row] * results.strength.rl[row], 3), *RANGES["rl"]))
                if judged
                else None,
                name=log.strata[spans.stratum[span]].name[:100],
            )
        )
    reached = bool(base.base_reached[0])
    below = vs[spans.top_m >= depth_m][:1].max(initial=_BASE_VS) if reached else None
    ground = Ground(_merged(layers), water_m, below and round(float(below)), _BASE_DENSITY if reached else None)
    ground.check()
    notes = [
        (
            not measured[spans.top_m < depth_m].all(),
            Text(
                "Vs は、測定値のない層ではN値からの推定値です。", "Where it was not measured, Vs is estimated from N."
            ),
        ),
        (
            not reached,
            Text(
                "調査が基盤に届いていません。孔底より深い地盤の増幅は含まれません。",
                "The log does not reach a base. What deeper ground would amplify is missing.",
            ),
        ),
        (bool(profiles.water_assumed[0]), Note.WATER_ASSUMED.text),
    ]
    return ground, [words for applies, words in notes if applies]


def _thinned(edges: list[float]) -> list[float]:
    """No layer is thinner than 0.1 m, nor so thin that there are too many, as a cone test would give."""
    least, kept = max(_THINNEST_M, edges[-1] / (MOST_LAYERS - 1) * (len(edges) > MOST_LAYERS)), [0.0]
    for edge in edges[1:-1]:
        if edge - kept[-1] >= least and edges[-1] - edge >= least:
            kept.append(edge)
    return [*kept, edges[-1]]


def _merged(layers: list[Layer]) -> tuple[Layer, ...]:
    """Only linear ones: the strength of the others depends on their depth."""
    merged: list[Layer] = []
    for (vs, density, name, phi), alike in groupby(
        layers, lambda each: (each.vs, each.density, each.name, each.phi_deg)
    ):
        run = list(alike)
        merged += run if phi else [Layer(round(sum(each.thickness_m for each in run), 3), vs, density, name=name)]
    return tuple(merged)
