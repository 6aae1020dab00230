"""Puts the zoning rule of release 0.1.0 through today's trials. It needs the project's git history."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np

from ekijoka.arrays import Ints
from maps.zoning.sites import Sites
from maps.zoning.trials import Trials

_RELEASE_COMMIT = "ffdf660"

# This runs in the release's own source tree, in a process of its own, since the two share their packages' names.
_PREDICT_IN_RELEASE = """
import numpy as np
from maps.zoning import rule
from maps.zoning.evidence import Sites

given = np.load("given.npz")
sites = Sites(*given["sites"])
range_m = given["range_m"].item()
fitted = rule.fit(sites, range_m)
levels = []
for site, buffer_m, key in given["trials"].T:
    remaining = sites.take(np.linalg.norm(sites.space - sites.space[site], axis=1) > buffer_m)
    levels.append(fitted.at_cells(remaining, np.array([key]), range_m).level[0])
np.save("levels.npy", levels)
"""


def first_release_levels(sites: Sites, trials: Trials, range_m: float) -> Ints:
    """Return the level that 0.1.0 gives in each trial. Its rule is fitted to all the sites, which favours it."""
    root = Path(__file__).parents[1]
    archive = subprocess.run(["git", "archive", _RELEASE_COMMIT], cwd=root, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as release:
        folder = Path(name)
        release.extractall(folder, filter="data")
        np.savez(
            folder / "given.npz",
            sites=[sites.lat, sites.lon, sites.h1_m, sites.index, sites.least_fl],
            trials=[trials.site, trials.buffer_m, trials.key],
            range_m=range_m,
        )
        subprocess.run([sys.executable, "-c", _PREDICT_IN_RELEASE], cwd=folder, check=True)
        return np.asarray(np.load(folder / "levels.npy"))
