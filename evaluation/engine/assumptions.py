"""What a rank of A may rest on without proof, and how the log would look if that were wrong. These rules are ours.

Each function here looks for one assumption in a log, and returns the alternative to it, or None if the log does not
make that assumption. `doubts` judges the alternatives. Depths are the log's own, below the collar.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from boreholes.logs.findings import Concern
from boreholes.logs.model import (
    MAX_N,
    Adjustment,
    GroundChange,
    GroundChangeKind,
    Log,
    Origin,
    Stratum,
    Test,
    UnusedWaterReason,
)
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilGroup
from boreholes.logs.soundings import CONE_MPA_PER_BLOW, equivalent_n
from ekijoka.text import Text, excerpt, join_texts
from evaluation.engine.ranks import THICK_CRUST_M, THIN_CRUST_M
from evaluation.engine.sensitivity import PLAUSIBLE_RANGES
from evaluation.engine.spans import BORROW_WITHIN_M

_LOOSE_N = 10  # up to here, Terzaghi and Peck call a sand loose
_CAUTIOUS_N = {SoilGroup.SAND: 5, SoilGroup.GRAVEL: 10}  # the middle and the top of that class
_TEST_REACH_M = 0.5  # a test speaks for the ground down to this far below it
_MIN_BASE_M = 2.0  # as much as the three tests span that prove a base by their N
_HIGH_FILL_M = 3.0
_LOW_LEVEE_M = 1.0  # a bank that is lower than this is no levee
_LEVEE_WORDS = re.compile("堤防|堤体|築堤|天端|levee", re.IGNORECASE)

_COARSE_GROUPS = (SoilGroup.SAND, SoilGroup.GRAVEL)
_HARD_GROUPS = (SoilGroup.ROCK, SoilGroup.PAVEMENT)
_SAND_NAME = "砂"
_BOULDER_NAME = "玉石"


class Alternative(NamedTuple):
    """A log as it would be if one assumption about it were wrong."""

    concern: Concern
    log: Log
    cause: Text  # what is unproven, as a sentence
    premise: Text  # what the alternative supposes, as a clause that a rank can follow


class _Layer(NamedTuple):
    """A stratum with what it is judged as."""

    position: int
    top_m: float
    stratum: Stratum
    soil_class: SoilClass
    group: SoilGroup
    origin: Origin

    @property
    def label(self) -> Text:
        """The stratum's name and depths."""
        name = excerpt(self.stratum.name)
        bottom_m = self.stratum.bottom_m
        return Text(f"「{name}」（{self.top_m:g}～{bottom_m:g} m）", f'"{name}" ({self.top_m:g}–{bottom_m:g} m)')


class Ground:
    """A log with its strata classified, and the depths between which they decide a rank of A."""

    def __init__(self, log: Log, book: SoilBook, water_rise_m: float = 0.0) -> None:
        """`water_rise_m` is how far a scenario's water table lies above the surveyed one."""
        self.log = log
        self.water_m = book.assumed_water_m if log.water_m is None else log.water_m
        self.surface_m = -log.ground_change.rise_m if log.ground_change else 0.0
        self._wet_from_m = max(self.water_m - max(water_rise_m, 0.0), self.surface_m)
        self.layers = []
        for position, (top_m, stratum) in enumerate(zip(log.tops_m(), log.strata, strict=True)):
            soil = book.soil(stratum.name)
            layer = _Layer(
                position=position,
                top_m=top_m,
                stratum=stratum,
                soil_class=soil.soil_class,
                group=soil.soil_class.group,
                origin=soil.origin(stratum.origin),
            )
            self.layers.append(layer)

    def wet_layers(self, within_m: float = THICK_CRUST_M) -> Iterator[_Layer]:
        """Yield the strata that are under water somewhere within a depth of the surface."""
        deepest_m = self.surface_m + within_m
        if self._wet_from_m > deepest_m:
            return
        for layer in self.layers:
            if layer.top_m > deepest_m:
                return
            if layer.stratum.bottom_m > self._wet_from_m:
                yield layer

    def tests_in(self, layer: _Layer) -> list[Test]:
        """Return the tests of a stratum. One on a boundary belongs to the upper stratum."""
        return [test for test in self.log.tests if self.log.stratum_at(test.depth_m) is layer.stratum]

    def group_at(self, depth_m: float) -> SoilGroup:
        """Return the soil group at a depth. Below the log it is that of the last stratum."""
        for layer in self.layers:
            if layer.stratum.bottom_m >= depth_m:
                return layer.group
        return self.layers[-1].group

    def with_strata(self, replacements: dict[int, list[Stratum]]) -> Log:
        """Return the log with the strata at some positions replaced."""
        strata = []
        for position, stratum in enumerate(self.log.strata):
            strata.extend(replacements.get(position, [stratum]))
        return replace(self.log, strata=tuple(strata))


def sandy_book(book: SoilBook) -> SoilBook:
    """Return the book with the default FC, clay content and Ip of each class at the sandy end of their ranges."""
    defaults = dict(book.defaults)
    for soil_class, ranges in PLAUSIBLE_RANGES.items():
        usual = defaults[soil_class]
        lowest = {}
        for name, (least, _most) in ranges._asdict().items():
            value = getattr(usual, name)
            lowest[name] = least if value is None else min(value, least)
        defaults[soil_class] = replace(usual, **lowest)
    return replace(book, defaults=defaults)


def sandy_soil(ground: Ground) -> Alternative | None:
    """Find young soil that is wet within 3 m, where alone it can give rank C. It is to be judged by `sandy_book`."""
    shallow = ground.wet_layers(THIN_CRUST_M)
    layers = [layer for layer in shallow if layer.group not in _HARD_GROUPS and layer.origin is not Origin.OLD]
    if not layers:
        return None
    names = _list_layers(layers)
    cause = Text(
        f"地下水位より下の浅い層{names.ja}を含め、試験値のない土質定数は土質名からの仮定です。",
        f"Soil values that were not measured are assumed from the names, and the shallow wet soil is {names.en}.",
    )
    premise = Text("その土質としてあり得る砂質側の値なら", "With values at the sandy end of each class")
    return Alternative(Concern.SANDY_SOIL, ground.log, cause, premise)


def borrowed_n(ground: Ground) -> Alternative | None:
    """Find untested sand or gravel that takes its N from another soil group, and give it the N of loose ground."""
    layers = [layer for layer in ground.wet_layers() if _borrows_from_another_soil(ground, layer)]
    if not layers:
        return None
    log = ground.with_strata({layer.position: [_with_n(layer.stratum, _CAUTIOUS_N[layer.group])] for layer in layers})
    names = _list_layers(layers)
    cause = Text(
        f"{names.ja}には貫入試験がなく、別の土のN値を使っています。",
        f"There is no test in {names.en}, so its N is borrowed from another soil.",
    )
    sand_n = _CAUTIOUS_N[SoilGroup.SAND]
    gravel_n = _CAUTIOUS_N[SoilGroup.GRAVEL]
    premise = Text(
        f"この層が緩ければ（N値が砂で {sand_n}、礫で {gravel_n}）",
        f"If it is loose (N {sand_n} in sand, {gravel_n} in gravel)",
    )
    return Alternative(Concern.BORROWED_N, log, cause, premise)


def _borrows_from_another_soil(ground: Ground, layer: _Layer) -> bool:
    """Return whether young sand or gravel has no test, and the test that `spans` lends it is of another group."""
    if layer.group not in _COARSE_GROUPS or layer.origin is Origin.OLD or ground.tests_in(layer):
        return False
    adjustment = layer.stratum.adjustment
    if adjustment and (adjustment.qt is not None or adjustment.rl is not None):
        return False  # its strength was measured in another way

    middle_m = (layer.top_m + layer.stratum.bottom_m) / 2
    in_soil = [test for test in ground.log.tests if ground.group_at(test.depth_m) not in _HARD_GROUPS]
    nearest_first = sorted(in_soil, key=lambda test: abs(test.depth_m - middle_m))
    within_reach = [test for test in nearest_first if abs(test.depth_m - middle_m) <= BORROW_WITHIN_M]
    lenders = within_reach or nearest_first[:1]
    return all(ground.group_at(test.depth_m) is not layer.group for test in lenders)


def loose_old_sand(ground: Ground) -> Alternative | None:
    """Find loose sand or gravel that is passed over because it is marked as old, and make it alluvium."""
    old = [layer for layer in ground.wet_layers() if layer.origin is Origin.OLD and layer.group in _COARSE_GROUPS]
    replacements = {}
    for layer in old:
        if strata := _replace_loose_part(ground, layer, replace(layer.stratum, origin=Origin.ALLUVIAL)):
            replacements[layer.position] = strata
    if not replacements:
        return None
    names = _list_layers([ground.layers[position] for position in replacements])
    cause = Text(
        f"{names.ja}は洪積層以前とされて判定の対象外ですが、N値が {_LOOSE_N} 以下の緩い部分があります。",
        f"Though {names.en} is marked as old and is not judged, it is loose, with an N of {_LOOSE_N} or less.",
    )
    premise = Text("沖積層として判定すると", "Judged as alluvium")
    return Alternative(Concern.LOOSE_OLD_SAND, ground.with_strata(replacements), cause, premise)


def loose_rock(ground: Ground) -> Alternative | None:
    """Find ground that is passed over because it is named as rock or pavement, but is loose, and make it a sand."""
    hard = [layer for layer in ground.wet_layers() if layer.group in _HARD_GROUPS]
    replacements = {}
    for layer in hard:
        origin = Origin.FILL if layer.origin is Origin.FILL else Origin.ALLUVIAL
        if strata := _replace_loose_part(ground, layer, replace(layer.stratum, name=_SAND_NAME, origin=origin)):
            replacements[layer.position] = strata
    if not replacements:
        return None
    names = _list_layers([ground.layers[position] for position in replacements])
    cause = Text(
        f"{names.ja}は岩や舗装の名称のため判定の対象外ですが、N値が {_LOOSE_N} 以下の緩い部分があります。",
        f"Though {names.en} is named as rock or pavement and is not judged, it is loose, "
        f"with an N of {_LOOSE_N} or less.",
    )
    premise = Text("砂として判定すると", "Judged as a sand")
    return Alternative(Concern.LOOSE_ROCK, ground.with_strata(replacements), cause, premise)


def _replace_loose_part(ground: Ground, layer: _Layer, young: Stratum) -> list[Stratum]:
    """Return the stratum as `young` down to its last loose test, and as it is below. Empty if no test is loose."""
    loose = [test for test in ground.tests_in(layer) if equivalent_n(test, layer.group) <= _LOOSE_N]
    if not loose:
        return []
    bottom_m = round(max(test.depth_m for test in loose) + _TEST_REACH_M, 6)
    if bottom_m >= layer.stratum.bottom_m:
        return [young]
    return [replace(young, bottom_m=bottom_m), layer.stratum]


def thin_base(ground: Ground) -> Alternative | None:
    """Find a log that ends in less than 2 m of rock or old ground, and make that a boulder in young ground."""
    base: list[_Layer] = []
    for layer in reversed(ground.layers):
        is_bedrock = layer.group is SoilGroup.ROCK and layer.origin is not Origin.FILL
        if not is_bedrock and layer.origin is not Origin.OLD:
            break
        base.insert(0, layer)
    if not any(layer.group in (SoilGroup.ROCK, SoilGroup.GRAVEL) for layer in base):
        return None
    thickness_m = round(ground.log.bottom_m - base[0].top_m, 6)
    if thickness_m >= _MIN_BASE_M:
        return None

    replacements = {}
    for layer in base:
        boulder = Stratum(bottom_m=layer.stratum.bottom_m, name=_BOULDER_NAME, origin=Origin.ALLUVIAL)
        replacements[layer.position] = [_with_n(boulder, MAX_N)]
    names = _list_layers(base)
    cause = Text(
        f"支持層とした{names.ja}は、厚さ {thickness_m:g} m しか確認されていません。",
        f"Only {thickness_m:g} m of the firm base, {names.en}, was bored.",
    )
    premise = Text("これが転石なら", "If that is a boulder")
    return Alternative(Concern.THIN_BASE, ground.with_strata(replacements), cause, premise)


def zero_water(ground: Ground) -> Alternative | None:
    """Find a water reading of 0.00 that was left unused, and put the water there, unless staff have set the level."""
    log = ground.log
    if log.water_chosen or not any(reading.reason is UnusedWaterReason.ZERO for reading in log.unused_water_readings):
        return None
    cause = Text(
        "孔内水位 0.00 m の記録は、空欄の代わりであることが多いため使っていません。",
        "A water reading of 0.00 m is not used, because such a zero is often a blank.",
    )
    premise = Text("水位が本当に地表にあれば", "If the water does stand at the surface")
    return Alternative(Concern.ZERO_WATER, replace(log, water_m=0.0), cause, premise)


def deep_water(log: Log, neighbours_water_m: float) -> Alternative | None:
    """Put the water at the depth that `find_neighbours_water` gave for this log, unless staff have set the level."""
    if log.water_chosen or log.water_m is None:
        return None
    cause = Text(
        f"地下水位 GL-{log.water_m:g} m は、周囲のボーリングよりかなり深い値です。",
        f"The water level, at {log.water_m:g} m, lies far below that of the boreholes around.",
    )
    premise = Text(
        f"周囲と同じ GL-{neighbours_water_m:.1f} m なら", f"With the water at their level, {neighbours_water_m:.1f} m"
    )
    return Alternative(Concern.DEEP_WATER, replace(log, water_m=neighbours_water_m), cause, premise)


def raised_ground(ground: Ground) -> Alternative | None:
    """Find a log that was bored from a levee or from 3 m or more of dry fill, and judge it from the foot of that.

    A log whose ground level staff have stated is left alone.
    """
    log = ground.log
    fill = _surface_fill(ground)
    if log.ground_change or not fill:
        return None
    height_m = min(fill[-1].stratum.bottom_m, ground.water_m)
    names = [log.survey, log.name, *(layer.stratum.name for layer in fill)]
    is_levee = any(_LEVEE_WORDS.search(name) for name in names)
    if height_m < (_LOW_LEVEE_M if is_levee else _HIGH_FILL_M):
        return None

    cause = Text(
        f"地下水位より上に厚さ {height_m:g} m の盛土・埋土があり、堤防や盛土の上からの調査とみられます。",
        f"It seems to have been bored from a levee or an embankment: {height_m:g} m of fill lie above the water.",
    )
    premise = Text("その下の宅地の高さから判定すると", "Judged from the level of the homes at its foot")
    # A log that is all fill keeps its last half metre, since the engine cannot judge a log without strata.
    change = GroundChange(GroundChangeKind.HOMES_LOWER, min(height_m, log.bottom_m - _TEST_REACH_M))
    return Alternative(Concern.RAISED_GROUND, replace(log, ground_change=change), cause, premise)


def _surface_fill(ground: Ground) -> list[_Layer]:
    """Return the strata of fill that lie at the surface, or under nothing but topsoil."""
    fill = []
    for layer in ground.layers:
        if layer.origin is Origin.FILL:
            fill.append(layer)
        elif layer.soil_class is not SoilClass.TOPSOIL:
            break
    return fill


def _with_n(stratum: Stratum, n: float) -> Stratum:
    """Return the stratum with an N of its own, which the engine takes as the cone resistance that equals it."""
    adjustment = stratum.adjustment or Adjustment(reason="")
    return replace(stratum, adjustment=replace(adjustment, qt=n * CONE_MPA_PER_BLOW, n_factor=None))


def _list_layers(layers: list[_Layer]) -> Text:
    return join_texts(layer.label for layer in layers)


# The assumptions that can be found in one log alone. `deep_water` needs the neighbours too.
ASSUMPTIONS: tuple[Callable[[Ground], Alternative | None], ...] = (
    sandy_soil,
    borrowed_n,
    loose_old_sand,
    loose_rock,
    thin_base,
    zero_water,
    raised_ground,
)
