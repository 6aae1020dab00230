"""What `ekijoka judge` does with --elevation: it reads GSI's files, and compares the borings with them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from boreholes.logs.neighbours import Collar
from boreholes.readers.reading import Reading
from config.cli.reading import progress_bars
from ekijoka.problems import Problem, Severity
from ekijoka.text import NO_TEXT, Text
from maps.city.dem import downloads, heights
from maps.city.dem.collars import find_collars_off_terrain
from maps.zoning import mesh
from maps.zoning.elevation import Elevation


def read_elevation(paths: Sequence[Path], language: str) -> tuple[Elevation | None, list[Problem]]:
    """Return the heights in files, zips and folders, or None if there are none, and an error for each file left out."""
    if not paths:
        return None, []
    with progress_bars() as progress:
        bar = progress.add_task(Text("標高の読み取り", "Reading elevation").in_language(language), total=None)
        table, problems = downloads.read_paths(paths, on_file=lambda: progress.advance(bar))
        progress.update(bar, total=progress.tasks[bar].completed)
    if not table.size:
        return None, problems
    return heights.to_elevation(table), problems


def compare_with_terrain(readings: Sequence[Reading], elevation: Elevation | None) -> Iterator[Problem]:
    """Yield a warning for each collar that is far from the terrain, and one if any boring lies where it is blank."""
    if elevation is None:
        return
    collars = [Collar.from_log(reading.log) for reading in readings]
    for oddity in find_collars_off_terrain(collars, elevation):
        reading = readings[oddity.position]
        yield Problem(reading.source, reading.place, Severity.WARNING, oddity.message)

    keys = mesh.key_at(np.array([collar.lat for collar in collars]), np.array([collar.lon for collar in collars]))
    uncovered = np.count_nonzero(np.isnan(elevation.at(keys)))
    if uncovered:
        message = Text(
            f"ボーリング {len(collars):,} 本のうち {uncovered:,} 本の位置に、標高データがありません。",
            f"The elevation has no height at {uncovered:,} of the {len(collars):,} boreholes.",
        )
        yield Problem("--elevation", NO_TEXT, Severity.WARNING, message)
