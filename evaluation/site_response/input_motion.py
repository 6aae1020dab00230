"""The motion that is put into a column, taken from a record."""

import numpy as np
from msgspec.structs import replace

from ekijoka.problems import InputError
from ekijoka.text import Text
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Shaking, Trace
from evaluation.site_response.vertical_array import VerticalArray

_SAME_DEPTH_M = 1.0  # a sensor this near to the base counts as lying at it
_NOT_COMPARED = Text(
    "観測記録との比較は、モデルの下端で観測した記録を、そのまま基盤内に入力したときだけ示します。",
    "The record is compared only where it is put in unscaled, within the base, at its own depth.",
)


def shaking_from_record(
    name: str, array: VerticalArray, component: str | None = None, depth_m: float | None = None
) -> Shaking:
    """Return one horizontal channel of a record as an input motion. Raises InputError.

    This is the deepest channel of the component, unless a depth is given. The channels above it are kept, to compare
    the analysis with. The component may be left out where the record has only one.
    """
    component = _choose_component(array, component)
    motions = array.components[component]
    if depth_m is None:
        depth_m = max(motions.by_depth)

    # A table that gives no depth is read as depth 0, but may be meant for any depth.
    is_depth_known = depth_m != 0 or array.is_observed
    traces_above = [Trace(depth, gal) for depth, gal in motions.by_depth.items() if depth < depth_m]
    pore_ratios = [Trace(pore.depth_m, pore.ratio) for pore in array.pores if pore.ratio is not None]
    return Shaking(
        name=f"{name} ({component}, {depth_m:g} m)",
        step_s=motions.step_s,
        gal=motions.by_depth[depth_m],
        recorded_at_m=depth_m if is_depth_known else None,
        recorded=tuple(traces_above),
        recorded_ratios=tuple(pore_ratios),
    )


def _choose_component(array: VerticalArray, component: str | None) -> str:
    if not array.components:
        raise InputError("水平成分の記録がありません。", "The record has no horizontal channel.")
    if component is None and len(array.components) == 1:
        (component,) = array.components
    if component is None or component not in array.components:
        names = ", ".join(array.components)
        raise InputError(f"成分を {names} から選んでください。", f"Choose a component: {names}.")
    return component


def prepare_shaking(
    ground: Ground, shaking: Shaking, scale: float | None, peak_gal: float | None
) -> tuple[Shaking, list[Text]]:
    """Return a motion made ready for the base of a column, with notes for the user. Raises InputError.

    The motion is scaled by a factor, or to a peak. What was recorded above it is kept only where the analysis should
    reproduce it.
    """
    scale = _scale_factor(shaking, scale, peak_gal)
    shaking = replace(shaking, gal=shaking.gal * scale, scale=scale)

    notes = []
    recorded_at_m = shaking.recorded_at_m
    is_from_another_depth = recorded_at_m is not None and abs(recorded_at_m - ground.depth_m) > _SAME_DEPTH_M
    if is_from_another_depth and not shaking.outcrop:
        note = Text(
            f"深度 {recorded_at_m:g} m の記録を、{ground.depth_m:g} m の基盤内に入力しています。"
            "地表の記録は、解放基盤波として入力するのが普通です。",
            f"A record from {recorded_at_m:g} m is put in within the base at {ground.depth_m:g} m. "
            "One from the surface is usually given as an outcrop.",
        )
        notes.append(note)

    is_comparable = not is_from_another_depth and not shaking.outcrop and scale == 1
    if is_comparable:
        shaking = replace(
            shaking,
            recorded=_above_base(shaking.recorded, ground),
            recorded_ratios=_above_base(shaking.recorded_ratios, ground),
        )
    else:
        if shaking.recorded:
            notes.append(_NOT_COMPARED)
        shaking = replace(shaking, recorded=(), recorded_ratios=())

    shaking.check(ground)
    return shaking, notes


def _scale_factor(shaking: Shaking, scale: float | None, peak_gal: float | None) -> float:
    """Return the factor that the user gave, or the one that gives the user's peak, or else 1. Raises InputError."""
    if scale is not None and peak_gal is not None:
        raise InputError("倍率と最大加速度は、どちらか一方を指定してください。", "Give a factor or a peak, not both.")
    own_peak_gal = float(np.abs(shaking.gal).max())
    # "not > 0" refuses NaN too.
    if not own_peak_gal or (peak_gal is not None and not peak_gal > 0):
        raise InputError("最大加速度は 0 より大きくしてください。", "The peak must be above 0.")
    if peak_gal is not None:
        return peak_gal / own_peak_gal
    if scale is not None:
        return scale
    return 1.0


def _above_base(traces: tuple[Trace, ...], ground: Ground) -> tuple[Trace, ...]:
    return tuple(trace for trace in traces if trace.depth_m < ground.depth_m)
