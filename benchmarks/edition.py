"""An edition of 100,000 boreholes beside one of a tenth; its regeneration; and residents' requests to it.

python -m benchmarks.edition [BOREHOLES]
"""

import math
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, count, cycle
from typing import TYPE_CHECKING

from benchmarks import generated, load
from benchmarks.service import Service, running

if TYPE_CHECKING:
    from maps.models import Edition

BOREHOLES = 100_000


def generate(service: Service, what: str) -> "Edition":
    from evaluation.engine.scenario import Scenario
    from maps.services import edition_cache, editions

    start = time.perf_counter()
    edition = editions.generate(Scenario(), None)
    stages = service.wait_for(edition.job)
    took, layer = time.perf_counter() - start, edition.main_layer
    cells = len(edition_cache.cells_of(layer.key))
    print(f"{what}, {layer.ranked:,} boreholes and {cells:,} cells: {took:.1f} s ({stages})")
    return edition


def places(side_km: float) -> Iterator[str]:
    chance, (lat, lon) = random.Random(1), generated.CENTRE
    for _ in count():
        north, east = (chance.uniform(-side_km / 2, side_km / 2) for _ in "ne")
        yield f"lat={lat + north / 111:.6f}&lon={lon + east / 90.4:.6f}"


def tiles(edition: "Edition", zoom: int, side: int) -> list[str]:
    lat, lon = generated.CENTRE
    x, y = (
        int(2**zoom * share) for share in (lon / 360 + 0.5, 0.5 - math.asinh(math.tan(math.radians(lat))) / math.tau)
    )
    steps = range(-side // 2, side // 2)
    return [
        f"/tiles/{edition.main_layer.key}/risk/{zoom}/{x + east}/{y + south}.png" for east in steps for south in steps
    ]


def serve_residents(service: Service, edition: "Edition", side_km: float) -> None:
    risk, cached = (f"/api/v1/risk/?{place}" for place in places(side_km)), cycle(tiles(edition, 14, 8))
    mixed = chain.from_iterable(zip(risk, cached, strict=True))
    load.measured(service.port, mixed, 8)  # fills each process's memory
    print("The baseline, /healthz:", load.measured(service.port, cycle(["/healthz"])))
    print("Risk at a position:", load.measured(service.port, risk))
    print("Cached tiles:", load.measured(service.port, cached))
    print("Tiles drawn anew:", load.measured(service.port, iter(tiles(edition, 18, 128)), 5))
    print("The answer as a page:", load.measured(service.port, (f"/?{place}" for place in places(side_km))))
    with ThreadPoolExecutor(1) as pool:
        again = pool.submit(generate, service, "Regenerated under that load")
        print("Risk and tiles meanwhile:", load.measured(service.port, mixed, again.done))
        again.result()


def main(boreholes: int) -> None:
    with running() as service:
        from benchmarks import city
        from maps.services import editions

        city.build(boreholes)
        generate(service, "Generated")
        city.add_boreholes(10, city.side_km(boreholes), seed=2)
        edition = generate(service, "Regenerated")
        if boreholes == BOREHOLES:
            editions.publish(edition, None)
            serve_residents(service, edition, city.side_km(boreholes))


if __name__ == "__main__":
    if sys.argv[1:]:
        main(int(sys.argv[1]))
    else:
        for size in (BOREHOLES // 10, BOREHOLES):
            subprocess.run([sys.executable, "-m", __spec__.name, str(size)], check=True)
