"""Invented boreholes and earthquake sources, the same on every run."""

import numpy as np

from boreholes.logs.model import Log, Stratum, Test

CENTRE = 35.68, 139.70
_SOILS = ["細砂", "シルト質砂", "砂質シルト", "粘土", "砂", "砂礫"]


def logs(count: int, side_km: float = 45, seed: int = 1) -> list[Log]:
    """Twenty tests each, in a square. Looseness and the water table vary smoothly, as they do on a plain."""
    random = np.random.default_rng(seed)
    north, east = random.uniform(-side_km / 2, side_km / 2, (2, count))
    firmness = np.exp(0.7 * np.sin(north / 1.3) * np.cos(east / 0.9) + random.normal(0, 0.3, count))
    n = np.clip(np.rint(firmness[:, None] * (5 + 0.6 * np.arange(20)) * random.lognormal(0, 0.3, (count, 20))), 0, 50)
    bottoms = np.cumsum(random.uniform(1, 4.5, (count, 4)), axis=1).round(2)
    soils, water = random.integers(0, len(_SOILS), (count, 5)), np.clip(1.8 * firmness, 0.3, 8).round(2)
    return [
        Log(
            name=f"B-{seed}-{at}",
            lat=round(CENTRE[0] + north[at].item() / 111, 6),
            lon=round(CENTRE[1] + east[at].item() / 90.4, 6),
            strata=tuple(map(Stratum, [*bottoms[at].tolist(), 20.5], (_SOILS[each] for each in soils[at]))),
            tests=tuple(Test(depth + 1.3, value) for depth, value in enumerate(n[at].tolist())),
            water_m=water[at].item(),
        )
        for at in range(count)
    ]


def source_table(faults: int, cells: int) -> bytes:
    """Faults within 200 km, half of them by renewal, and a background grid of 0.1° with a row for each cell."""
    random = np.random.default_rng(2)
    heads = "name,kind,mw,lat,lon,depth_km,length_km,width_km,strike,dip,annual_rate,b_value,mw_max"
    rows = [f"{heads},mean_interval_yr,elapsed_yr,alpha"]
    for at in range(faults):
        lat, lon, mw = (
            CENTRE[0] + random.uniform(-1.8, 1.8),
            CENTRE[1] + random.uniform(-2.2, 2.2),
            random.uniform(6.5, 7.8),
        )
        kind, depth, interval = (
            ("interface", 20, random.uniform(150, 900)) if at % 10 == 0 else ("crustal", 2, random.uniform(1e3, 2e4))
        )
        plane = f"{10 ** (mw - 4) / 18:.1f},18,{random.uniform(0, 360):.0f},{random.uniform(30, 90):.0f}"
        activity = (
            f"{1 / interval:.3g},,,,,"
            if at % 2
            else f",,,{interval:.0f},{interval * random.uniform(0.2, 1.5):.0f},0.24"
        )
        rows.append(f"fault {at},{kind},{mw:.1f},{lat:.4f},{lon:.4f},{depth},{plane},{activity}")
    side = int(np.ceil(np.sqrt(cells)))
    for at in range(cells):
        lat, lon = (centre + 0.1 * (step - side / 2) for centre, step in zip(CENTRE, divmod(at, side), strict=True))
        kind, depth = ("intraslab", 60) if at % 3 == 0 else ("crustal", 10)
        rows.append(f"cell {at},{kind},5,{lat:.2f},{lon:.2f},{depth},,,,,{random.lognormal(-7, 0.8):.3g},0.9,7.3,,,")
    return "\n".join(rows).encode()
