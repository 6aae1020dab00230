"""Finds room for names on a map, so that none covers another, or a symbol."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from maps.printing.content import Town
from maps.printing.paper import Box

_CHOME = re.compile(r"[0-9０-９一二三四五六七八九十]+丁目$")
# The directions in which a name may move from its place, the best first: above, below, beside, and then aslant.
_DIRECTIONS = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]


class LabelPlacer:
    """Keeps track of which parts of a frame are taken."""

    def __init__(self, frame: Box) -> None:
        self._frame = frame
        self._taken = np.empty((0, 4))

    def reserve(self, boxes: Iterable[Box]) -> None:
        """Keep later names out of these boxes."""
        self._taken = np.vstack([self._taken, np.reshape(list(boxes), (-1, 4))])

    def place(self, candidates: Iterable[Box], gap: float) -> Box | None:
        """Return the first of the boxes that is free, and reserve it with a gap around it. Return None if none is."""
        for box in candidates:
            if self._is_free(box):
                self.reserve([box.grown(gap)])
                return box
        return None

    def _is_free(self, box: Box) -> bool:
        frame = self._frame
        if box.left < frame.left or box.right > frame.right or box.bottom < frame.bottom or box.top > frame.top:
            return False
        left, bottom, right, top = self._taken.T
        overlaps = (left < box.right) & (right > box.left) & (bottom < box.top) & (top > box.bottom)
        return not overlaps.any()


def boxes_over(x: float, y: float, width: float, height: float) -> Iterator[Box]:
    """Yield the places for the name of an area around a point: on the point, and then ever farther from it."""
    yield Box.around(x, y, width, height)
    for step in (0.5, 1, 1.5):
        for across, up in _DIRECTIONS:
            yield Box.around(x + across * step * width / 3, y + up * step * height, width, height)


def boxes_beside(x: float, y: float, width: float, height: float, clearance: float) -> Iterator[Box]:
    """Yield the places for the name of a symbol at a point, each of them `clearance` away from that point."""
    for across, up in _DIRECTIONS:
        yield Box.around(x + across * (width / 2 + clearance), y + up * (height / 2 + clearance), width, height)


def merge_chome(towns: Iterable[Town]) -> list[Town]:
    """Return one town for all the 丁目 of a name, with those that have the most of them first.

    >>> towns = [Town(name, shapely.Point(x, 0)) for x, name in enumerate(["栄町", "本町一丁目", "本町2丁目"])]
    >>> [town.name for town in merge_chome(towns)]
    ['本町', '栄町']
    """
    points_by_name = defaultdict(list)
    for town in towns:
        points_by_name[_CHOME.sub("", town.name) or town.name].append(town.shape)

    merged = []
    for name, points in sorted(points_by_name.items(), key=lambda item: -len(item[1])):
        # The name stands on a real point, since two places far apart can share a name.
        middle = shapely.MultiPoint(points).centroid
        merged.append(Town(name, min(points, key=middle.distance)))
    return merged
