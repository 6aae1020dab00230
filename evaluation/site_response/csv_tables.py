"""Ground models and the results of a study as CSV files."""

import numpy as np

from ekijoka.arrays import Floats
from ekijoka.documents.csv_files import csv_bytes, escape_formula
from evaluation.site_response.ground_model import LAYER_RANGES, Ground
from evaluation.site_response.results import Outcome, Shaking, Study
from evaluation.site_response.safety_factor import LayerSafety, layer_safeties
from evaluation.site_response.transfer import FREQUENCIES_HZ, transfer

_FL_HEADERS = ["top_m", "bottom_m", "resistance", "load", "load_code", "load_standard", "fl", "fl_code", "fl_standard"]


def study_tables(study: Study) -> dict[str, bytes]:
    """Return the CSV files of a study, by file name.

    The files of the last analysis have the plain names, such as "profile.csv". Those of the other analyses add their
    own name, as in "profile-total.csv".
    """
    files = {
        "model.csv": model_csv(study.fitted_ground),
        "transfer.csv": _columns_csv({"freq_hz": FREQUENCIES_HZ, "ratio": transfer(study.ground)}),
    }
    if study.shaking:
        for outcome in study.outcomes:
            suffix = "" if outcome is study.outcomes[-1] else f"-{outcome.analysis}"
            files[f"profile{suffix}.csv"] = _profile_csv(outcome)
            files[f"histories{suffix}.csv"] = _histories_csv(outcome, study.shaking)
    safeties = layer_safeties(study)
    if safeties:
        files["fl.csv"] = _fl_csv(safeties)
    return files


def model_csv(ground: Ground) -> bytes:
    """Return a model's layers as a CSV file that `read_layers` reads back."""
    rows = []
    for layer in ground.layers:
        cells = ["" if value is None else f"{value:.10g}" for value in layer.numbers().values()]
        rows.append([*cells, escape_formula(layer.name)])
    return csv_bytes([*LAYER_RANGES, "name"], rows)


def _profile_csv(outcome: Outcome) -> bytes:
    """Return the peaks at the surface, at the middle of each spring, and at the base.

    The surface and the base take the strain and the pore pressure ratio of the spring beside them.
    """
    nodes_m = outcome.nodes_m
    depths_m = np.concatenate([[0], outcome.middles_m, nodes_m[-1:]])
    columns = {
        "depth_m": depths_m,
        "peak_acc_gal": np.interp(depths_m, nodes_m, outcome.peak_gal),
        "peak_strain": np.pad(outcome.peak_strain, 1, mode="edge"),
        "pore_pressure_ratio": np.pad(outcome.pore_ratio, 1, mode="edge"),
        "peak_velocity_cm_s": np.interp(depths_m, nodes_m, outcome.peak_cm_s),
        "peak_displacement_cm": np.interp(depths_m, nodes_m, outcome.peak_cm),
        "peak_stress_kpa": np.concatenate([[0], outcome.peak_stress, outcome.peak_stress[-1:]]),
    }
    return _columns_csv(columns)


def _histories_csv(outcome: Outcome, shaking: Shaking) -> bytes:
    columns = {"t_s": shaking.times, "input_gal": shaking.gal}
    for trace in outcome.accelerations:
        columns[f"acc_gal_{trace.depth_m:g}m"] = trace.values
    columns["surface_displacement_cm"] = outcome.surface_cm
    for loop in outcome.loops:
        depth = f"{loop.depth_m:g}m"
        columns[f"strain_{depth}"] = loop.strain
        columns[f"stress_kpa_{depth}"] = loop.stress
        columns[f"pore_pressure_ratio_{depth}"] = loop.pore_ratio
    return _columns_csv(columns)


def _fl_csv(safeties: list[LayerSafety]) -> bytes:
    rows = [[safety.top_m, safety.bottom_m, safety.resistance, *safety.loads, *safety.fls] for safety in safeties]
    return _rows_csv(_FL_HEADERS, rows)


def _columns_csv(columns: dict[str, Floats]) -> bytes:
    """Return a CSV file of columns of equal length, given by their headers."""
    rows = np.column_stack(list(columns.values())).tolist()
    return _rows_csv(list(columns), rows)


def _rows_csv(headers: list[str], rows: list[list[float]]) -> bytes:
    return csv_bytes(headers, map(_format_row, rows))


def _format_row(values: list[float]) -> list[str]:
    return [f"{value:.7g}" for value in values]
