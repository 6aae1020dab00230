"""Ground models and results as CSV files."""

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.documents.csv_files import as_text, csv_bytes
from evaluation.site_response.ground_model import RANGES, Ground
from evaluation.site_response.results import Outcome, Study
from evaluation.site_response.safety_factor import safety_of
from evaluation.site_response.transfer import FREQUENCIES_HZ, transfer


def _of_columns(columns: dict[str, Floats]) -> bytes:
    rows = np.column_stack(list(columns.values())).tolist()
    return csv_bytes(list(columns), ([f"{value:.7g}" for value in row] for row in rows))


def model_csv(ground: Ground) -> bytes:
    rows = (
        [*("" if (value := getattr(layer, name)) is None else f"{value:.10g}" for name in RANGES), as_text(layer.name)]
        for layer in ground.layers
    )
    return csv_bytes([*RANGES, "name"], rows)


def _profile(outcome: Outcome) -> dict[str, Floats]:
    """At the surface, the middle of each spring, and the base. The two ends take the strain of their spring."""
    depths = np.concatenate([[0], outcome.middles_m, outcome.nodes_m[-1:]])

    def of_nodes(values: Floats) -> Floats:
        return np.asarray(np.interp(depths, outcome.nodes_m, values))

    return {
        "depth_m": depths,
        "peak_acc_gal": of_nodes(outcome.peak_gal),
        "peak_strain": np.pad(outcome.peak_strain, 1, mode="edge"),
        "pore_pressure_ratio": np.pad(outcome.pore_ratio, 1, mode="edge"),
        "peak_velocity_cm_s": of_nodes(outcome.peak_cm_s),
        "peak_displacement_cm": of_nodes(outcome.peak_cm),
        "peak_stress_kpa": np.concatenate([[0], outcome.peak_stress, outcome.peak_stress[-1:]]),
    }


def _histories(outcome: Outcome) -> dict[str, Floats]:
    columns = {f"acc_gal_{each.depth_m:g}m": each.values for each in outcome.accelerations}
    columns["surface_displacement_cm"] = outcome.surface_cm
    for loop in outcome.loops:
        quantities = {"strain": loop.strain, "stress_kpa": loop.stress, "pore_pressure_ratio": loop.pore_ratio}
        columns |= {f"{name}_{loop.depth_m:g}m": values for name, values in quantities.items()}
    return columns


def tables_of(study: Study) -> dict[str, bytes]:
    """By file name. The last analysis has the plain names; the others add their own."""
    files = {
        "model.csv": model_csv(study.fitted_ground),
        "transfer.csv": _of_columns({"freq_hz": FREQUENCIES_HZ, "ratio": transfer(study.ground)}),
    }
    if shaking := study.shaking:
        for outcome in study.outcomes:
            suffix = "" if outcome is study.outcomes[-1] else f"-{outcome.analysis}"
            files[f"profile{suffix}.csv"] = _of_columns(_profile(outcome))
            histories = {"t_s": shaking.times, "input_gal": shaking.gal} | _histories(outcome)
            files[f"histories{suffix}.csv"] = _of_columns(histories)
    if found := safety_of(study):
        heads = "top_m bottom_m resistance load load_code load_standard fl fl_code fl_standard"
        rows = [(each.top_m, each.bottom_m, each.resistance, *each.loads, *each.fls) for each in found]
        files["fl.csv"] = _of_columns(dict(zip(heads.split(), np.array(rows).T, strict=True)))
    return files
