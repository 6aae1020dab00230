"""From a record, the motion to put into a column."""

import numpy as np
from msgspec.structs import replace

from ekijoka.problems import Refusal
from ekijoka.text import Text
from evaluation.site_response.ground_model import Ground
from evaluation.site_response.results import Shaking, Trace
from evaluation.site_response.vertical_array import Array

_SAME_DEPTH_M = 1.0


def shaking_of(name: str, array: Array, component: str | None = None, depth_m: float | None = None) -> Shaking:
    """The deepest channel of the component, unless a depth is given; those above it are kept to compare with.

    Raises Refusal.
    """
    if not array.components:
        raise Refusal("水平成分の記録がありません。", "The record has no horizontal channel.")
    if component is None and len(array.components) == 1:
        (component,) = array.components
    if component not in array.components:
        names = ", ".join(array.components)
        raise Refusal(f"成分を {names} から選んでください。", f"Choose a component: {names}.")
    chosen = array.components[component]
    depth_m = max(chosen.by_depth) if depth_m is None else depth_m
    return Shaking(
        name=f"{name} ({component}, {depth_m:g} m)",
        step_s=chosen.step_s,
        gal=chosen.by_depth[depth_m],
        recorded_at_m=depth_m if depth_m or array.is_observed else None,
        recorded=tuple(Trace(depth, gal) for depth, gal in chosen.by_depth.items() if depth < depth_m),
        recorded_ratios=tuple(Trace(each.depth_m, each.ratio) for each in array.pores if each.ratio is not None),
    )


def put_under(
    ground: Ground, shaking: Shaking, scale: float | None, peak_gal: float | None
) -> tuple[Shaking, list[Text]]:
    """Scaled by a factor or to a peak, with what the user should know. Raises Refusal."""
    if scale is not None and peak_gal is not None:
        raise Refusal("倍率と最大加速度は、どちらか一方を指定してください。", "Give a factor or a peak, not both.")
    if not (own_peak := float(np.abs(shaking.gal).max())) or (peak_gal is not None and not peak_gal > 0):
        raise Refusal("最大加速度は 0 より大きくしてください。", "The peak must be above 0.")
    scale = peak_gal / own_peak if peak_gal else 1.0 if scale is None else scale
    elsewhere = shaking.recorded_at_m is not None and abs(shaking.recorded_at_m - ground.depth_m) > _SAME_DEPTH_M
    shaking, notes = replace(shaking, gal=shaking.gal * scale, scale=scale), []
    if elsewhere and not shaking.outcrop:
        notes.append(
            Text(
                f"深度 {shaking.recorded_at_m:g} m の記録を、{ground.depth_m:g} m の基盤内に入力しています。"
                "地表の記録は、解放基盤波として入力するのが普通です。",
                f"A record from {shaking.recorded_at_m:g} m is put in within the base at {ground.depth_m:g} m. "
                "One from the surface is usually given as an outcrop.",
            )
        )
    if not (elsewhere or shaking.outcrop) and scale == 1:
        within = (
            tuple(each for each in traces if each.depth_m < ground.depth_m)
            for traces in (shaking.recorded, shaking.recorded_ratios)
        )
        shaking = replace(shaking, recorded=next(within), recorded_ratios=next(within))
    else:
        if shaking.recorded:
            notes.append(
                Text(
                    "観測記録との比較は、モデルの下端で観測した記録を、そのまま基盤内に入力したときだけ示します。",
                    "The record is compared only where it is put in unscaled, within the base, at its own depth.",
                )
            )
        shaking = replace(shaking, recorded=(), recorded_ratios=())
    shaking.check(ground)
    return shaking, notes
