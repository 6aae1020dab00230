"""A first ground model from a borehole's log. Every choice here is ours, and the model is meant to be edited."""

import math
from itertools import groupby, pairwise

import numpy as np

from boreholes.logs.defects import find_defects
from boreholes.logs.model import Log
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilGroup
from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.engine import ragged
from evaluation.engine.judgement import judge
from evaluation.engine.notes import Note
from evaluation.engine.profiles import pack_profiles
from evaluation.engine.scenario import Scenario
from evaluation.engine.velocity import ground_classes, span_velocities
from evaluation.site_response.ground_model import (
    GRAVITY,
    LAYER_RANGES,
    MAX_DEPTH_M,
    MAX_LAYERS,
    MAX_NAME_LENGTH,
    Ground,
    Layer,
)

_FINE_SOIL_PHI_DEG = 30.0
_MAX_PHI_DEG = 45.0
_MIN_BASE_VS = 400.0  # m/s
_BASE_DENSITY = 2.0  # t/m³
_MIN_THICKNESS_M = 0.1
_WATER_UNIT_WEIGHT = 10  # kN/m³, as in the judgement of a log

_VS_ESTIMATED = Text(
    "Vs は、測定値のない層ではN値からの推定値です。", "Where it was not measured, Vs is estimated from N."
)
_BASE_NOT_REACHED = Text(
    "調査が基盤に届いていません。孔底より深い地盤の増幅は含まれません。",
    "The log does not reach a base. What deeper ground would amplify is missing.",
)


def ground_from_log(log: Log, book: SoilBook) -> tuple[Ground, list[Text]]:
    """Return a ground model of a log down to its base, with notes for the user. Raises InputError."""
    if next(find_defects(log), None):
        raise InputError(Note.DEFECTIVE.text.ja, Note.DEFECTIVE.text.en)
    if log.ground_change:
        raise InputError(
            "地盤面を変更したボーリングからは、地盤モデルを作れません。現在の地盤のモデルをファイルで用意してください。",
            "No model is built from a log that is judged from another ground level. "
            "Give a model of today's ground as a file.",
        )
    if not log.tests and not log.velocities:
        raise InputError(
            "N値も Vs もないため、地盤モデルを作れません。",
            "With neither N nor Vs, there is nothing to build a model from.",
        )
    judged_log = _JudgedLog(log, book)
    if judged_log.depth_m < _MIN_THICKNESS_M:
        raise InputError(
            "地表から基盤のため、解析する表層がありません。",
            "The base begins at the surface: there is no soil to analyse.",
        )

    layers = _merge_linear_layers(judged_log.layers())
    if judged_log.reaches_base:
        ground = Ground(layers, judged_log.water_m, base_vs=judged_log.base_vs(), base_density=_BASE_DENSITY)
    else:
        ground = Ground(layers, judged_log.water_m)
    ground.check()
    return ground, judged_log.notes()


class _JudgedLog:
    """A log with its judgement under the standard scenario, from which the values of each layer are taken."""

    def __init__(self, log: Log, book: SoilBook) -> None:
        judgement = judge(pack_profiles([log], book), Scenario())
        self.log = log
        self.profiles = judgement.profiles
        self.spans = judgement.spans
        self.slices = judgement.slices
        self.results = judgement.results
        self.span_vs, self.is_vs_measured = span_velocities(self.profiles, self.spans)
        self.span_n = ragged.pick(self.profiles.tests.n, self.spans.test, 0.0)

        classes = ground_classes(self.profiles, self.spans)
        self.depth_m = min(float(classes.base_m[0]), MAX_DEPTH_M)  # of the model
        self.reaches_base = bool(classes.base_reached[0])
        self.water_m = float(self.profiles.water_m[0])

    def layers(self) -> list[Layer]:
        """Return the layers from the surface down. Each takes the values that the log has at its middle."""
        layers = []
        stress_at_top = 0.0  # total, in kN/m²
        for top_m, bottom_m in pairwise(self._boundaries_m()):
            middle_m = (top_m + bottom_m) / 2
            span = int(np.searchsorted(self.spans.bottom_m, middle_m))
            stratum = self.spans.stratum[span]

            unit_weight = self._unit_weight(span, middle_m)
            water_pressure = _WATER_UNIT_WEIGHT * max(middle_m - self.water_m, 0)
            effective_stress = stress_at_top + unit_weight * (middle_m - top_m) - water_pressure
            stress_at_top += unit_weight * (bottom_m - top_m)
            n1 = float(self.span_n[span]) * math.sqrt(100 / effective_stress)

            layer = Layer(
                thickness_m=round(bottom_m - top_m, 3),
                vs=_hold_to_range("vs", round(self._vs(span, middle_m))),
                density=_hold_to_range("density", round(unit_weight / GRAVITY, 2)),
                phi_deg=_friction_angle_deg(self.profiles.strata.group[stratum], n1),
                rl=self._rl(middle_m),
                name=self.log.strata[stratum].name[:MAX_NAME_LENGTH],
            )
            layers.append(layer)
        return layers

    def base_vs(self) -> int:
        """Return the Vs in m/s just under the model, and at least 400."""
        first_below = self.span_vs[self.spans.top_m >= self.depth_m][:1]
        return round(float(first_below.max(initial=_MIN_BASE_VS)))

    def notes(self) -> list[Text]:
        """Return what the user should know about the model."""
        notes = []
        is_in_model = self.spans.top_m < self.depth_m
        if not self.is_vs_measured[is_in_model].all():
            notes.append(_VS_ESTIMATED)
        if not self.reaches_base:
            notes.append(_BASE_NOT_REACHED)
        if self.profiles.water_assumed[0]:
            notes.append(Note.WATER_ASSUMED.text)
        return notes

    def _boundaries_m(self) -> list[float]:
        """Return the layers' boundaries. A layer ends wherever a span, a slice or a measured velocity does."""
        ends_m = [self.spans.bottom_m, self.slices.bottom_m, self.profiles.velocities.bottom_m]
        depths_m = np.unique(np.concatenate([*ends_m, [0, self.depth_m]]))
        return _drop_close_boundaries(depths_m[depths_m <= self.depth_m].tolist())

    def _unit_weight(self, span: int, depth_m: float) -> float:
        """Return a span's unit weight in kN/m³, which differs below and above the water table."""
        if depth_m > self.water_m:
            return float(self.spans.values["unit_weight"][span])
        return float(self.spans.weight_above[span])

    def _vs(self, span: int, depth_m: float) -> float:
        """Return the Vs in m/s that was measured at a depth, or else that of its span."""
        for velocity in self.log.velocities:
            if velocity.top_m <= depth_m < velocity.bottom_m and velocity.vs > 0:
                return velocity.vs
        return float(self.span_vs[span])

    def _rl(self, depth_m: float) -> float | None:
        """Return JRA H29's RL times the age factor Ch at a depth, or None where the soil there is not judged."""
        row = int(np.searchsorted(self.slices.bottom_m, depth_m))
        if row >= self.slices.span.size or not self.results.judged[row]:
            return None
        rl = self.results.ch[row] * self.results.strength.rl[row]
        return _hold_to_range("rl", round(rl, 3))


def _hold_to_range(name: str, value: float) -> float:
    return float(np.clip(value, *LAYER_RANGES[name]))


def _friction_angle_deg(group: int, n1: float) -> float | None:
    """Return φ: √(20 N1) + 20 up to 45° for sand and gravel, 30° for fine soil, and none for rock."""
    if group >= SoilGroup.ROCK:
        return None
    if group == SoilGroup.FINE:
        return _FINE_SOIL_PHI_DEG
    return round(min(math.sqrt(20 * n1) + 20, _MAX_PHI_DEG), 1)


def _drop_close_boundaries(boundaries_m: list[float]) -> list[float]:
    """Drop boundaries so that no layer is thinner than 0.1 m, and there are not too many, as a cone test would give."""
    base_m = boundaries_m[-1]
    min_thickness_m = _MIN_THICKNESS_M
    if len(boundaries_m) > MAX_LAYERS:
        min_thickness_m = max(_MIN_THICKNESS_M, base_m / (MAX_LAYERS - 1))

    kept_m = [0.0]
    for boundary_m in boundaries_m[1:-1]:
        if boundary_m - kept_m[-1] >= min_thickness_m and base_m - boundary_m >= min_thickness_m:
            kept_m.append(boundary_m)
    return [*kept_m, base_m]


def _merge_linear_layers(layers: list[Layer]) -> tuple[Layer, ...]:
    """Merge neighbouring linear layers that are alike. The others stay apart, as their strength depends on depth."""
    merged: list[Layer] = []
    for _, group in groupby(layers, key=lambda layer: (layer.vs, layer.density, layer.name, layer.phi_deg)):
        alike = list(group)
        first = alike[0]
        if first.phi_deg:
            merged += alike
        else:
            thickness_m = round(sum(layer.thickness_m for layer in alike), 3)
            merged.append(Layer(thickness_m=thickness_m, vs=first.vs, density=first.density, name=first.name))
    return tuple(merged)
