"""What is asked of a column, and what comes of it. All of it is stored: a new field needs a default."""

from collections.abc import Iterator
from enum import StrEnum

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from ekijoka.arrays import Floats
from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.site_response.ground_model import Ground

UNCHECKED = Text(
    "有効応力解析のモデルは、ほかのプログラムとも実際の地震記録とも照合していません。結果は傾向を見るためのもので、設計には使えません。",
    "The effective stress model has not been checked against another program or a real record. "
    "Its results show a tendency, and are no basis for design.",
)


class Analysis(StrEnum):
    LINEAR = "linear"
    TOTAL = "total"
    EFFECTIVE = "effective"

    @property
    def label(self) -> Text:
        return _LABELS[self]


_LABELS = {
    Analysis.LINEAR: Text("線形", "Linear"),
    Analysis.TOTAL: Text("全応力", "Total stress"),
    Analysis.EFFECTIVE: Text("有効応力", "Effective stress"),
}


class Trace(Struct, frozen=True):
    depth_m: float
    values: Floats


class Shaking(Struct, frozen=True):
    """The motion that is put in, and what was recorded above it on the same clock."""

    name: str
    step_s: float
    gal: Floats  # already scaled
    scale: float = 1.0
    outcrop: bool = False  # otherwise it is the motion within the base
    damping: float = 0.02
    damping_hz: float | None = None  # where the dashpots give it; None: 0.9 of the column's first frequency
    motion_type: Motion = Motion.TYPE1  # for cw in FL
    depths_m: tuple[float, ...] = ()  # at which histories are kept, beside those that are chosen for the user
    recorded_at_m: float | None = None  # None: it may be meant for any depth
    recorded: tuple[Trace, ...] = ()
    recorded_ratios: tuple[Trace, ...] = ()  # of pore pressure

    @property
    def times(self) -> Floats:
        return self.step_s * np.arange(self.gal.size, dtype=float)

    def check(self, ground: Ground) -> None:
        """Raises Refusal."""
        if not 0.01 <= (peak := float(np.abs(self.gal).max())) <= 5000:
            raise Refusal(
                f"入力の最大加速度 {peak:g} gal は扱えません（0.01～5,000 gal）。",
                f"An input peak of {peak:g} gal is not between 0.01 and 5,000.",
            )
        if not 0 <= self.damping <= 0.2 or not (self.damping_hz is None or 0.05 <= self.damping_hz <= 50):
            raise Refusal(
                "減衰定数は 0～0.2、その振動数は 0.05～50 Hz です。",
                "The damping is 0 to 0.2, and its frequency 0.05 to 50 Hz.",
            )
        if len(self.depths_m) > 10 or not all(0 <= depth <= ground.depth_m for depth in self.depths_m):
            raise Refusal(
                f"出力する深度は、0～{ground.depth_m:g} m の範囲で10か所までです。",
                f"Give at most 10 depths, from 0 to {ground.depth_m:g} m.",
            )


class Loop(Struct, frozen=True):
    depth_m: float
    strain: Floats
    stress: Floats
    pore_ratio: Floats


class Outcome(Struct, frozen=True):
    analysis: Analysis
    converged: bool
    difference: float  # of its peaks from those with twice the time step
    time_step_s: float
    damping_hz: float
    nodes_m: Floats
    peak_gal: Floats  # these three by node
    peak_cm_s: Floats
    peak_cm: Floats
    peak_stress: Floats  # these three by spring
    peak_strain: Floats
    pore_ratio: Floats
    surface_cm: Floats
    accelerations: tuple[Trace, ...]
    loops: tuple[Loop, ...]

    @property
    def middles_m(self) -> Floats:
        return (self.nodes_m[1:] + self.nodes_m[:-1]) / 2

    def gal_at(self, depth_m: float) -> Floats:
        return min(self.accelerations, key=lambda trace: abs(trace.depth_m - depth_m)).values

    def loop_at(self, depth_m: float) -> Loop:
        return min(self.loops, key=lambda loop: abs(loop.depth_m - depth_m - 1e-6))

    def cautions(self) -> Iterator[Text]:
        label, strain = self.analysis.label, 100 * float(self.peak_strain.max())
        if not self.converged:
            yield Text(
                f"{label.ja}解析は収束していません。"
                f"時間刻みを半分にすると、最大値が {self.difference:.0%} 変わります。",
                f"{label.en}: the run did not converge. Halving the time step changes a peak by {self.difference:.0%}.",
            )
        if strain > (most := 0.1 if self.analysis is Analysis.LINEAR else 10):
            yield Text(
                f"{label.ja}解析のひずみが {strain:.3g} % に達し、この解析で扱える範囲（{most:g} % "
                "程度）を超えています。",
                f"{label.en}: the strain reaches {strain:.3g} %, beyond the {most:g} % or so that it can stand for.",
            )


class Strength(Struct, frozen=True):
    """The simulated element tests of a layer."""

    layer: int
    bu: float | None  # None: no Bu gives its RL, and it makes no pore pressure
    fitted: bool
    rl: float | None  # the stress ratio that liquefies it in 20 cycles
    cycles: Floats
    stress_ratio: Floats


class Study(Struct, frozen=True):
    name: str
    ground: Ground
    shaking: Shaking | None  # None: element tests only
    analyses: tuple[Analysis, ...]
    notes: tuple[Text, ...] = ()
    strengths: tuple[Strength, ...] = ()
    outcomes: tuple[Outcome, ...] = ()

    @property
    def fitted_ground(self) -> Ground:
        bu = {each.layer: each.bu for each in self.strengths}
        layers = tuple(replace(layer, bu=bu.get(at, layer.bu)) for at, layer in enumerate(self.ground.layers))
        return replace(self.ground, layers=layers)

    @property
    def cautions(self) -> list[Text]:
        effective = Analysis.EFFECTIVE in self.analyses
        found = [UNCHECKED] * (effective or bool(self.strengths))
        found += [caution for each in self.outcomes for caution in each.cautions()]
        edges, fitted = self.ground.boundaries_m, self.fitted_ground.layers
        inert = [
            at for at, each in enumerate(fitted) if each.rl and each.bu is None and edges[at + 1] > self.ground.water_m
        ]
        if inert and (effective or self.strengths):
            depths = ", ".join(f"{edges[at]:g}–{edges[at + 1]:g} m" for at in inert)
            found.append(
                Text(
                    f"次の層は、φ がないか RL に合う Bu がないため、間隙水圧が上がらないものとしました: {depths}",
                    f"These layers make no pore pressure here, for want of φ or of a Bu that gives their RL: {depths}",
                )
            )
        if effective and not self.strengths:
            found.append(
                Text(
                    "地下水位より下に Bu か RL のある層がないため、間隙水圧は上がりません。"
                    "液状化しないという意味ではありません。",
                    "No layer under the water table has Bu or RL, so no pore pressure arises. That does not mean safe.",
                )
            )
        return [*found, *self.notes]
