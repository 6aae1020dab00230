"""Invented boreholes and earthquake sources, the same on every run."""

import csv
import io

import numpy as np

from boreholes.logs.model import Log, Stratum, Test

CENTRE_LAT = 35.68
CENTRE_LON = 139.70
KM_A_DEGREE_LAT = 111
KM_A_DEGREE_LON = 90.4  # at the centre's latitude

_SOILS = ["細砂", "シルト質砂", "砂質シルト", "粘土", "砂", "砂礫"]
_TESTS_A_LOG = 20
_LOG_DEPTH_M = 20.5
_SOURCE_COLUMNS = (
    "name kind mw lat lon depth_km length_km width_km strike dip annual_rate b_value mw_max"
    " mean_interval_yr elapsed_yr alpha"
).split()


def logs(count: int, side_km: float = 45, seed: int = 1) -> list[Log]:
    """Return logs of five strata and twenty tests, scattered over a square.

    The density of the ground and its water table vary smoothly from place to place, as they do on a plain.
    """
    random = np.random.default_rng(seed)
    north_km, east_km = random.uniform(-side_km / 2, side_km / 2, (2, count))
    density = np.exp(0.7 * np.sin(north_km / 1.3) * np.cos(east_km / 0.9) + random.normal(0, 0.3, count))
    n_by_depth = 5 + 0.6 * np.arange(_TESTS_A_LOG)
    scatter = random.lognormal(0, 0.3, (count, _TESTS_A_LOG))
    n_values = np.clip(np.rint(density[:, None] * n_by_depth * scatter), 0, 50)
    bottoms_m = np.cumsum(random.uniform(1, 4.5, (count, 4)), axis=1).round(2)
    soil_indices = random.integers(0, len(_SOILS), (count, 5))
    water_m = np.clip(1.8 * density, 0.3, 8).round(2)

    generated = []
    for index in range(count):
        bottoms = [*bottoms_m[index].tolist(), _LOG_DEPTH_M]
        soils = [_SOILS[soil_index] for soil_index in soil_indices[index]]
        log = Log(
            name=f"B-{seed}-{index}",
            lat=round(CENTRE_LAT + north_km[index].item() / KM_A_DEGREE_LAT, 6),
            lon=round(CENTRE_LON + east_km[index].item() / KM_A_DEGREE_LON, 6),
            strata=tuple(Stratum(bottom, soil) for bottom, soil in zip(bottoms, soils, strict=True)),
            tests=tuple(Test(metre + 1.3, n) for metre, n in enumerate(n_values[index].tolist())),
            water_m=water_m[index].item(),
        )
        generated.append(log)
    return generated


def source_table(faults: int, cells: int) -> bytes:
    """Return a table of faults within 200 km, and of the cells of a background grid of 0.1°."""
    random = np.random.default_rng(2)
    text = io.StringIO()
    writer = csv.DictWriter(text, _SOURCE_COLUMNS)
    writer.writeheader()
    for index in range(faults):
        writer.writerow(_fault(index, random))
    cells_a_side = int(np.ceil(np.sqrt(cells)))
    for index in range(cells):
        writer.writerow(_background_cell(index, cells_a_side, random))
    return text.getvalue().encode()


def _fault(index: int, random: np.random.Generator) -> dict[str, str]:
    """Return a fault's row. One in ten is on a plate interface, and every other one has a renewal model."""
    row = {"name": f"fault {index}"}
    row["lat"] = f"{CENTRE_LAT + random.uniform(-1.8, 1.8):.4f}"
    row["lon"] = f"{CENTRE_LON + random.uniform(-2.2, 2.2):.4f}"
    mw = random.uniform(6.5, 7.8)
    row["mw"] = f"{mw:.1f}"
    if index % 10 == 0:
        row.update(kind="interface", depth_km="20")
        interval_yr = random.uniform(150, 900)
    else:
        row.update(kind="crustal", depth_km="2")
        interval_yr = random.uniform(1e3, 2e4)
    row["length_km"] = f"{10 ** (mw - 4) / 18:.1f}"
    row["width_km"] = "18"
    row["strike"] = f"{random.uniform(0, 360):.0f}"
    row["dip"] = f"{random.uniform(30, 90):.0f}"
    if index % 2:
        row["annual_rate"] = f"{1 / interval_yr:.3g}"
    else:
        row["mean_interval_yr"] = f"{interval_yr:.0f}"
        row["elapsed_yr"] = f"{interval_yr * random.uniform(0.2, 1.5):.0f}"
        row["alpha"] = "0.24"
    return row


def _background_cell(index: int, cells_a_side: int, random: np.random.Generator) -> dict[str, str]:
    """Return a grid cell's row. One in three lies in the subducting slab."""
    grid_row, grid_column = divmod(index, cells_a_side)
    row = {
        "name": f"cell {index}",
        "kind": "crustal",
        "depth_km": "10",
        "mw": "5",
        "lat": f"{CENTRE_LAT + 0.1 * (grid_row - cells_a_side / 2):.2f}",
        "lon": f"{CENTRE_LON + 0.1 * (grid_column - cells_a_side / 2):.2f}",
        "annual_rate": f"{random.lognormal(-7, 0.8):.3g}",
        "b_value": "0.9",
        "mw_max": "7.3",
    }
    if index % 3 == 0:
        row.update(kind="intraslab", depth_km="60")
    return row
