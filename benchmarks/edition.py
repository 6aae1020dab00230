"""An edition of 100,000 boreholes beside one of a tenth, its regeneration, and residents' requests to it.

python -m benchmarks.edition [BOREHOLES]
"""

import math
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle
from typing import TYPE_CHECKING

from benchmarks import generated, load
from benchmarks.service import Service, running

if TYPE_CHECKING:
    from maps.models import Edition

BOREHOLES = 100_000


def generate(service: Service, label: str) -> "Edition":
    """Have the workers make an edition, and print how long they took."""
    from evaluation.engine.scenario import Scenario
    from maps.services import edition_cache, editions

    start = time.perf_counter()
    edition = editions.generate(Scenario(), None)
    stages = service.wait_for(edition.job)
    seconds = time.perf_counter() - start
    layer = edition.main_layer
    cells = len(edition_cache.get_cells(layer.key))
    print(f"{label}, {layer.ranked_count:,} boreholes and {cells:,} cells: {seconds:.1f} s ({stages})")
    return edition


def paths_at_random_places(path: str, side_km: float) -> Iterator[str]:
    """Yield the path without end, each time with another position in the city as its query."""
    generator = random.Random(1)
    while True:
        lat = generated.CENTRE_LAT + generator.uniform(-side_km / 2, side_km / 2) / generated.KM_A_DEGREE_LAT
        lon = generated.CENTRE_LON + generator.uniform(-side_km / 2, side_km / 2) / generated.KM_A_DEGREE_LON
        yield f"{path}?lat={lat:.6f}&lon={lon:.6f}"


def tile_paths(edition: "Edition", zoom: int, tiles_a_side: int) -> list[str]:
    """Return the paths of a square of tiles around the city's centre."""
    mercator_y = math.asinh(math.tan(math.radians(generated.CENTRE_LAT)))
    centre_x = int(2**zoom * (generated.CENTRE_LON / 360 + 0.5))
    centre_y = int(2**zoom * (0.5 - mercator_y / math.tau))
    key = edition.main_layer.key
    offsets = range(-tiles_a_side // 2, tiles_a_side // 2)
    paths = []
    for east in offsets:
        for south in offsets:
            paths.append(f"/tiles/{key}/risk/{zoom}/{centre_x + east}/{centre_y + south}.png")
    return paths


def serve_residents(service: Service, edition: "Edition", side_km: float) -> None:
    """Print how fast each kind of public request is served, at rest and during a regeneration."""
    port = service.port
    risk = paths_at_random_places("/api/v1/risk/", side_km)
    cached_tiles = cycle(tile_paths(edition, zoom=14, tiles_a_side=8))
    new_tiles = iter(tile_paths(edition, zoom=18, tiles_a_side=128))
    risk_and_tiles = chain.from_iterable(zip(risk, cached_tiles, strict=True))

    load.measure_for(port, risk_and_tiles, seconds=8)  # fills each process's memory
    print("The baseline, /healthz:", load.measure_for(port, cycle(["/healthz"])))
    print("Risk at a position:", load.measure_for(port, risk))
    print("Cached tiles:", load.measure_for(port, cached_tiles))
    print("Tiles drawn anew:", load.measure_for(port, new_tiles, seconds=5))
    print("The answer as a page:", load.measure_for(port, paths_at_random_places("/", side_km)))
    with ThreadPoolExecutor(1) as pool:
        regeneration = pool.submit(generate, service, "Regenerated under that load")
        print("Risk and tiles meanwhile:", load.measure_until(port, risk_and_tiles, regeneration.done))
        regeneration.result()


def main(boreholes: int) -> None:
    """Measure one city. Requests are measured only at the full size."""
    with running() as service:
        from benchmarks import city
        from maps.services import editions, print_files

        city.build(boreholes)
        generate(service, "Generated")
        city.add_boreholes(10, city.side_km(boreholes), seed=2)
        edition = generate(service, "Regenerated")
        if boreholes == BOREHOLES:
            editions.publish(edition, None)
            print_job = print_files.get_latest_job(edition)
            assert print_job
            print("The PDFs:", service.wait_for(print_job))
            serve_residents(service, edition, city.side_km(boreholes))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(int(sys.argv[1]))
    else:
        # Django is set up once in a process, so each size gets its own.
        for size in (BOREHOLES // 10, BOREHOLES):
            subprocess.run([sys.executable, "-m", __spec__.name, str(size)], check=True)
