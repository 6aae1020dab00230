"""What the tests of several modules share."""

import numpy as np

from evaluation.hazard.jshis.grids import UpperMagnitudes
from evaluation.hazard.reading import read_sources

G = 980.665  # gal


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def read(files, upper_magnitude=7.3, encoding="cp932"):
    """Return the sources by name, and each problem as one English line."""
    contents = []
    for name, content in files.items():
        contents.append((name, content.encode(encoding) if isinstance(content, str) else content))
    sources, problems = read_sources(contents, UpperMagnitudes(upper_magnitude))
    lines = [f"{problem.severity}: {problem.one_line.en}" for problem in problems]
    return {source.name: source for source in sources}, lines
