"""Hands the looks of styles.py to the pages: symbols by name for their legends, and as plain data for their scripts."""

import hashlib
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from ekijoka.figures.scene import Label, Scene, Shape
from evaluation.engine.ranks import Rank
from maps.drawing import styles
from maps.drawing.styles import Symbol

_SCRIPT_RADIUS = 100  # at which symbols are sent to the scripts, so that whole numbers are exact enough
_LEGEND_RADIUS = 8
_LEGEND_SIDE = 24


def symbol_name(rank: str, basis: int, water_assumed: bool = False, doubted: bool = False) -> str:
    """Return the name of a borehole's symbol. `symbolName` in static/js/map/marks.js gives the same.

    >>> symbol_name("B2", 20), symbol_name("A", 10, water_assumed=True, doubted=True)
    ('B2-20', 'A-10-assumed-doubted')
    """
    words = [rank, str(basis)]
    if water_assumed:
        words.append("assumed")
    if doubted:
        words.append("doubted")
    return "-".join(words)


def _name_symbols() -> dict[str, Symbol]:
    symbols = {"none": styles.NO_RANK, "history": styles.HISTORY, "shelter": styles.SHELTER, **styles.RANK_CHANGES}
    for rank, basis, water_assumed, doubted in product(Rank, (20, 10), (False, True), (False, True)):
        if rank is Rank.A or not doubted:
            name = symbol_name(rank, basis, water_assumed, doubted)
            symbols[name] = styles.rank_symbol(rank, basis, water_assumed=water_assumed, doubted=doubted)
    return symbols


_SYMBOLS = _name_symbols()


def draw_symbol(name: str) -> Scene:
    """Return the symbol of this name as a small figure, for a legend."""
    middle = _LEGEND_SIDE / 2
    return Scene(_LEGEND_SIDE, _LEGEND_SIDE, name, list(_SYMBOLS[name].parts(middle, middle, _LEGEND_RADIUS)))


@cache
def look_version() -> str:
    """Return a digest of the code that draws. Tiles are cached for a year, so their addresses must change with it."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:8]


@cache
def describe_look() -> dict[str, Any]:
    """Return what static/js/map/ needs in order to draw as styles.py says."""
    symbols = {}
    for name, symbol in _SYMBOLS.items():
        symbols[name] = [_describe_part(part) for part in symbol.parts(0, 0, _SCRIPT_RADIUS)]
    return {
        "version": look_version(),
        "symbolRadius": _SCRIPT_RADIUS,
        "symbols": symbols,
        "historyColour": styles.to_hex(styles.HISTORY_COLOUR),
        "historyFillOpacity": styles.HISTORY_FILL_OPACITY,
    }


def _describe_part(part: Shape | Label) -> dict[str, Any]:
    if isinstance(part, Label):
        return {"text": part.text, "baseline": round(part.y), "size": round(part.size), "fill": part.colour}
    corners = [f"{x:.0f} {y:.0f}" for x, y in part.points]
    return {
        "path": f"M{'L'.join(corners)}Z",
        "fill": part.fill,
        "stroke": part.stroke,
        "width": round(part.width),
        "dashed": part.dashed,
    }
