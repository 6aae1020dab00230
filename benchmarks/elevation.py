"""An invented download of 500 DEM5A files from upload to use, beside a plain reader that holds all its points.

python -m benchmarks.elevation [FILES]
"""

import io
import multiprocessing
import re
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from scipy import ndimage

from benchmarks.service import running
from ekijoka.archives import make_zip
from maps.city.dem import downloads, heights
from maps.zoning import mesh
from maps.zoning.elevation import Elevation

FILES = 500
_FILES_PER_ZIP = 100  # a second mesh
_FILES_PER_ROW = 25
_ROWS = 150
_COLUMNS = 225
_MESH_HEIGHT = 30 / 3600
_MESH_WIDTH = 45 / 3600
_XML = """<?xml version="1.0" encoding="UTF-8"?>
<Dataset xmlns:gml="http://www.opengis.net/gml/3.2" xmlns="http://fgd.gsi.go.jp/spec/2008/FGD_GMLSchema">
<DEM><type>5mメッシュ（標高）</type><coverage>
<gml:boundedBy><gml:Envelope srsName="fguuid:jgd2011.bl">
<gml:lowerCorner>{south:.9f} {west:.9f}</gml:lowerCorner><gml:upperCorner>{north:.9f} {east:.9f}</gml:upperCorner>
</gml:Envelope></gml:boundedBy>
<gml:gridDomain><gml:Grid><gml:limits><gml:GridEnvelope>
<gml:low>0 0</gml:low><gml:high>224 149</gml:high>
</gml:GridEnvelope></gml:limits></gml:Grid></gml:gridDomain>
<gml:rangeSet><gml:DataBlock><gml:tupleList>
{points}
</gml:tupleList></gml:DataBlock></gml:rangeSet>
</coverage></DEM></Dataset>
"""


def invent_file(number: int) -> bytes:
    """Return one file of a plain that rises to hills in the west, with a roughness of some decimetres."""
    row, column = divmod(number, _FILES_PER_ROW)
    south = 35.95 + row * _MESH_HEIGHT
    west = 136.0 + column * _MESH_WIDTH
    lat = south + _MESH_HEIGHT * (np.arange(_ROWS, 0, -1)[:, None] - 0.5) / _ROWS
    lon = west + _MESH_WIDTH * (np.arange(_COLUMNS) + 0.5) / _COLUMNS
    hills_m = np.maximum(136.18 - lon, 0) * 1500 * (1.2 + np.sin(lat * 200) * np.cos(lon * 170))
    height_m = 6 + hills_m + np.random.default_rng(number).normal(0, 0.2, (_ROWS, _COLUMNS))
    points = "\n".join(f"地表面,{value:.2f}" for value in height_m.ravel().tolist())
    text = _XML.format(south=south, west=west, north=south + _MESH_HEIGHT, east=west + _MESH_WIDTH, points=points)
    return text.encode()


def write_download(path: Path, count: int) -> None:
    """Write the files as zips within a zip."""
    with zipfile.ZipFile(path, "w") as download:
        for first in range(0, count, _FILES_PER_ZIP):
            numbers = range(first, min(first + _FILES_PER_ZIP, count))
            files = {f"FG-GML-{number:04}-DEM5A.xml": invent_file(number) for number in numbers}
            download.writestr(f"FG-GML-{first:04}-DEM5A.zip", make_zip(files))


def read_with_ours(path: Path) -> Elevation:
    """Return the heights as `ekijoka judge --elevation` reads them."""
    table, problems = downloads.read_paths([path])
    assert not problems, problems
    return heights.to_elevation(table)


def read_plainly(path: Path) -> Elevation:
    """Return the heights from ElementTree and a Python loop, with one median over all the points at the end."""
    keys = []
    points_m = []
    with zipfile.ZipFile(path) as download:
        for zip_name in download.namelist():
            inner = zipfile.ZipFile(io.BytesIO(download.read(zip_name)))
            for name in inner.namelist():
                root = ElementTree.fromstring(inner.read(name))
                south, west = map(float, root.findtext(".//{*}lowerCorner", "").split())
                south = round(south / _MESH_HEIGHT) * _MESH_HEIGHT
                lat = south + _MESH_HEIGHT * (np.arange(_ROWS, 0, -1)[:, None] - 0.5) / _ROWS
                lon = west + _MESH_WIDTH * (np.arange(_COLUMNS) + 0.5) / _COLUMNS
                keys.append(mesh.key_at(lat, lon).ravel())
                lines = root.findtext(".//{*}tupleList", "").split()
                points_m.append(np.array([float(line.split(",")[1]) for line in lines]))
    cell_keys, cell_numbers = np.unique(np.concatenate(keys), return_inverse=True)
    medians_m = ndimage.median(np.concatenate(points_m), cell_numbers, np.arange(cell_keys.size))
    return Elevation(cell_keys, np.asarray(medians_m))


def _peak_mb() -> float:
    """Return the most memory that this process has held, as Linux counts it."""
    (peak_kb,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(peak_kb) / 1024


def _measure_here(name: str, read: Callable[[Path], Elevation], path: Path) -> Elevation:
    before_mb = _peak_mb()
    start = time.process_time()
    elevation = read(path)
    seconds = time.process_time() - start
    print(f"{name}: {seconds:.1f} s of CPU, at most {_peak_mb():.0f} MB ({before_mb:.0f} MB before reading)")
    return elevation


def measure(name: str, read: Callable[[Path], Elevation], path: Path) -> Elevation:
    """Print the time and the peak memory of a reader in a fresh process, and return what it read."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, name, read, path).result()


def measure_service(path: Path) -> None:
    """Print how long the service takes from receiving the download to having it in use."""
    with running() as service, path.open("rb") as stream:
        from boreholes.services.uploads import IncomingFile
        from maps.services import elevation_layers

        start = time.perf_counter()
        layer = elevation_layers.start_reading([IncomingFile(path.name, path.stat().st_size, stream)], None)
        assert layer.job is not None
        stages = service.wait_for(layer.job)
        seconds = time.perf_counter() - start
        layer.refresh_from_db()
        print(f"The service: {seconds:.1f} s ({stages}), stored in {len(layer.cells or b'') / 2**20:.1f} MB")


def main(count: int) -> None:
    """Measure all three on the same download, and compare the heights."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "download.zip")
        write_download(path, count)
        print(f"{count:,} files in a zip of {path.stat().st_size / 2**20:.0f} MB")
        ours = measure("Our reader", read_with_ours, path)
        plain = measure("The plain reader", read_plainly, path)
        assert np.array_equal(ours.key, plain.key)
        print(f"{len(ours):,} cells, which differ by at most {np.abs(ours.height_m - plain.height_m).max():.4f} m")
        measure_service(path)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else FILES)
