"""What the tests of several modules share."""

import numpy as np

from evaluation.hazard.jshis import Limits
from evaluation.hazard.reading import read_sources

G = 980.665


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def read(files, most=7.3, encoding="cp932"):
    given = [(name, text.encode(encoding) if isinstance(text, str) else text) for name, text in files.items()]
    sources, problems = read_sources(given, Limits(most))
    return {source.name: source for source in sources}, [f"{each.severity}: {each.line.en}" for each in problems]
