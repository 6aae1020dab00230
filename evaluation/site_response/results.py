"""What is asked of a column, and what comes of it. All of it is stored, so a new field needs a default."""

from collections.abc import Iterator
from enum import StrEnum

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from ekijoka.arrays import Floats
from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.engine.scenario import Motion
from evaluation.site_response.ground_model import Ground

EFFECTIVE_STRESS_CAUTION = Text(
    "有効応力解析のモデルは、ほかのプログラムとも実際の地震記録とも照合していません。結果は傾向を見るためのもので、設計には使えません。",
    "The effective stress model has not been checked against another program or a real record. "
    "Its results show a tendency, and are no basis for design.",
)
_NO_PORE_PRESSURE = Text(
    "地下水位より下に Bu か RL のある層がないため、間隙水圧は上がりません。液状化しないという意味ではありません。",
    "No layer under the water table has Bu or RL, so no pore pressure arises. That does not mean safe.",
)

# The limits of an input motion. The messages of `Shaking.check` repeat them.
_MIN_PEAK_GAL = 0.01
_MAX_PEAK_GAL = 5000
_MAX_DAMPING = 0.2
_MIN_DAMPING_HZ = 0.05
_MAX_DAMPING_HZ = 50
_MAX_OUTPUT_DEPTHS = 10

# The largest strain that an analysis can stand for.
_MAX_LINEAR_STRAIN_PERCENT = 0.1
_MAX_NONLINEAR_STRAIN_PERCENT = 10


class Analysis(StrEnum):
    """How the soil is modelled."""

    LINEAR = "linear"
    TOTAL = "total"  # nonlinear, without pore pressure
    EFFECTIVE = "effective"  # nonlinear, with pore pressure

    @property
    def label(self) -> Text:
        """The name that is shown to users."""
        return _ANALYSIS_LABELS[self]


_ANALYSIS_LABELS = {
    Analysis.LINEAR: Text("線形", "Linear"),
    Analysis.TOTAL: Text("全応力", "Total stress"),
    Analysis.EFFECTIVE: Text("有効応力", "Effective stress"),
}


class Trace(Struct, frozen=True):
    """The history of one quantity at one depth, with a value for each sample of the input motion."""

    depth_m: float
    values: Floats


class Shaking(Struct, frozen=True):
    """The motion that is put in, how it is put in, and what was recorded above it on the same clock."""

    name: str
    step_s: float
    gal: Floats  # already scaled
    scale: float = 1.0
    outcrop: bool = False  # otherwise it is the motion within the base
    damping: float = 0.02  # as a share of the critical damping
    damping_hz: float | None = None  # where the dashpots give that damping; None for 0.9 of the first frequency
    motion_type: Motion = Motion.TYPE1  # for cw in FL
    depths_m: tuple[float, ...] = ()  # where the user asks for histories, besides those that are always kept
    recorded_at_m: float | None = None  # None where the motion may be meant for any depth
    recorded: tuple[Trace, ...] = ()  # accelerations in gal
    recorded_ratios: tuple[Trace, ...] = ()  # pore pressure ratios

    @property
    def times(self) -> Floats:
        """The time of each sample, in seconds from the first."""
        return self.step_s * np.arange(self.gal.size, dtype=float)

    def check(self, ground: Ground) -> None:
        """Raise InputError where the peak, the damping or the depths that are asked for are out of range."""
        peak_gal = float(np.abs(self.gal).max())
        if not _MIN_PEAK_GAL <= peak_gal <= _MAX_PEAK_GAL:
            raise InputError(
                f"入力の最大加速度 {peak_gal:g} gal は扱えません（0.01～5,000 gal）。",
                f"An input peak of {peak_gal:g} gal is not between 0.01 and 5,000.",
            )

        is_frequency_valid = self.damping_hz is None or _MIN_DAMPING_HZ <= self.damping_hz <= _MAX_DAMPING_HZ
        if not 0 <= self.damping <= _MAX_DAMPING or not is_frequency_valid:
            raise InputError(
                "減衰定数は 0～0.2、その振動数は 0.05～50 Hz です。",
                "The damping is 0 to 0.2, and its frequency 0.05 to 50 Hz.",
            )

        are_depths_within = all(0 <= depth_m <= ground.depth_m for depth_m in self.depths_m)
        if len(self.depths_m) > _MAX_OUTPUT_DEPTHS or not are_depths_within:
            raise InputError(
                f"出力する深度は、0～{ground.depth_m:g} m の範囲で10か所までです。",
                f"Give at most 10 depths, from 0 to {ground.depth_m:g} m.",
            )


class Loop(Struct, frozen=True):
    """The histories of one spring, from which its stress–strain loops are drawn."""

    depth_m: float  # of the spring's middle
    strain: Floats  # as a fraction
    stress: Floats  # kN/m²
    pore_ratio: Floats


class Outcome(Struct, frozen=True):
    """The result of one analysis. Velocities and displacements are relative to the base."""

    analysis: Analysis
    converged: bool
    difference: float  # the largest relative difference of its peaks from those with twice the time step
    time_step_s: float
    damping_hz: float
    nodes_m: Floats  # the depth of each node, from the surface to the base
    peak_gal: Floats  # by node
    peak_cm_s: Floats  # by node
    peak_cm: Floats  # by node
    peak_stress: Floats  # by spring, in kN/m²
    peak_strain: Floats  # by spring, as a fraction
    pore_ratio: Floats  # by spring, the peak
    surface_cm: Floats  # the history of the surface's displacement
    accelerations: tuple[Trace, ...]  # in gal
    loops: tuple[Loop, ...]

    @property
    def middles_m(self) -> Floats:
        """The depth of the middle of each spring."""
        return (self.nodes_m[1:] + self.nodes_m[:-1]) / 2

    def gal_at(self, depth_m: float) -> Floats:
        """Return the history of acceleration that was kept nearest to a depth."""
        nearest = min(self.accelerations, key=lambda trace: abs(trace.depth_m - depth_m))
        return nearest.values

    def loop_at(self, depth_m: float) -> Loop:
        """Return the loop that was kept nearest to a depth. Of two that are equally near, this is the deeper."""
        return min(self.loops, key=lambda loop: abs(loop.depth_m - depth_m - 1e-6))

    def cautions(self) -> Iterator[Text]:
        """Yield a warning if the run did not converge, and one if its strain is too large for its analysis."""
        label = self.analysis.label
        if not self.converged:
            yield Text(
                f"{label.ja}解析は収束していません。"
                f"時間刻みを半分にすると、最大値が {self.difference:.0%} 変わります。",
                f"{label.en}: the run did not converge. Halving the time step changes a peak by {self.difference:.0%}.",
            )

        strain = 100 * float(self.peak_strain.max())
        limit = _MAX_LINEAR_STRAIN_PERCENT if self.analysis is Analysis.LINEAR else _MAX_NONLINEAR_STRAIN_PERCENT
        if strain > limit:
            yield Text(
                f"{label.ja}解析のひずみが {strain:.3g} % に達し、"
                f"この解析で扱える範囲（{limit:g} % 程度）を超えています。",
                f"{label.en}: the strain reaches {strain:.3g} %, beyond the {limit:g} % or so that it can stand for.",
            )


class Strength(Struct, frozen=True):
    """The result of the simulated element tests of one layer."""

    layer: int  # its index in the model
    bu: float | None  # None where no Bu gives the layer's RL, so that it makes no pore pressure
    fitted: bool  # whether Bu was fitted to RL, rather than given
    rl: float | None  # the stress ratio that liquefies the element in 20 cycles
    cycles: Floats  # the strength curve: the cycles to liquefy under each of `stress_ratio`
    stress_ratio: Floats


class Study(Struct, frozen=True):
    """A ground model, a motion and the analyses to run, together with their results as they come in."""

    name: str
    ground: Ground
    shaking: Shaking | None  # None for element tests only
    analyses: tuple[Analysis, ...]
    notes: tuple[Text, ...] = ()
    strengths: tuple[Strength, ...] = ()
    outcomes: tuple[Outcome, ...] = ()

    @property
    def fitted_ground(self) -> Ground:
        """The ground model with each tested layer's Bu filled in."""
        tested_bu = {strength.layer: strength.bu for strength in self.strengths}
        layers = []
        for index, layer in enumerate(self.ground.layers):
            layers.append(replace(layer, bu=tested_bu.get(index, layer.bu)))
        return replace(self.ground, layers=tuple(layers))

    @property
    def cautions(self) -> list[Text]:
        """Everything that a reader of the results must be warned of."""
        has_effective_run = Analysis.EFFECTIVE in self.analyses
        uses_effective_model = has_effective_run or bool(self.strengths)

        cautions = []
        if uses_effective_model:
            cautions.append(EFFECTIVE_STRESS_CAUTION)
        for outcome in self.outcomes:
            cautions.extend(outcome.cautions())

        depths = ", ".join(self._depths_without_bu())
        if depths and uses_effective_model:
            caution = Text(
                f"次の層は、φ がないか RL に合う Bu がないため、間隙水圧が上がらないものとしました: {depths}",
                f"These layers make no pore pressure here, for want of φ or of a Bu that gives their RL: {depths}",
            )
            cautions.append(caution)
        if has_effective_run and not self.strengths:
            cautions.append(_NO_PORE_PRESSURE)
        return [*cautions, *self.notes]

    def _depths_without_bu(self) -> list[str]:
        """Return the depths, as text, of each layer below the water table that has an RL but got no Bu."""
        boundaries_m = self.ground.boundaries_m
        depths = []
        for index, layer in enumerate(self.fitted_ground.layers):
            top_m = boundaries_m[index]
            bottom_m = boundaries_m[index + 1]
            if layer.rl and layer.bu is None and bottom_m > self.ground.water_m:
                depths.append(f"{top_m:g}–{bottom_m:g} m")
        return depths
