"""What a rank of A may rest on without proof, and how the log would look if that were wrong. These rules are ours.

Each function here looks for one assumption in a log, and returns the alternative to it, or None if the log does not
make that assumption. `doubts` judges the alternatives. Depths are the log's own, below the collar.
"""

import re
from collections.abc import Callable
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
from boreholes.logs.neighbours import FAR_BELOW_M
from boreholes.logs.soil_book import SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilGroup
from boreholes.logs.soil_names import names_boulders
from boreholes.logs.soundings import CONE_MPA_PER_BLOW, equivalent_n
from ekijoka.text import Text, join_texts
from evaluation.engine.classified_log import ClassifiedLog, ClassifiedStratum
from evaluation.engine.ranks import THIN_CRUST_M
from evaluation.engine.sensitivity import PLAUSIBLE_RANGES
from evaluation.engine.spans import BORROW_WITHIN_M

_LOOSE_N = 10  # up to here, Terzaghi and Peck call a sand loose
_CAUTIOUS_N = {SoilGroup.SAND: 5, SoilGroup.GRAVEL: 10}  # the middle and the top of that class
_DENSE_N = 30  # from here, they call it dense
_TEST_REACH_M = 0.5  # a test speaks for the ground down to this far below it
_MIN_BASE_M = 2.0  # as much as the three tests span that prove a base by their N
_MIN_BOULDER_BASE_M = 5.0  # more than one boulder or a lens of cobbles is likely to measure
_FIRM_TEST_COUNT = 3
_KEPT_BASE_M = 0.1  # a sliver at the end of a log, by which the engine still sees its firm base
_DRAINED_WATER_M = 1.0  # the depth to which land at or below sea level is taken to be drained
_HIGH_FILL_M = 3.0
_LOW_LEVEE_M = 1.0  # a bank that is lower than this is no levee
_LEVEE_WORDS = re.compile("堤防|堤体|築堤|天端|levee", re.IGNORECASE)
# A remark that calls the ground fill, and does not deny that or merely place the ground below the fill.
_FILL_REMARK = re.compile(
    "(?:盛り?土|埋め?土|埋め?立|埋め?戻|客土|造成土|築堤|堤体|路体|路床|embankment|(?<![a-z])fill(?![a-z]))"
    "(?!(?:盛土)?(?:では?な|の?直?下(?!部)|より|以深))",
    re.IGNORECASE,
)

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


def sandy_soil(ground: ClassifiedLog) -> Alternative | None:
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


def borrowed_n(ground: ClassifiedLog) -> Alternative | None:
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


def _borrows_from_another_soil(ground: ClassifiedLog, layer: ClassifiedStratum) -> bool:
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


def loose_old_sand(ground: ClassifiedLog) -> Alternative | None:
    """Find sand or gravel that is passed over because it is marked as old, but is not dense, and make it alluvium."""
    old = [layer for layer in ground.wet_layers() if layer.origin is Origin.OLD and layer.group in _COARSE_GROUPS]
    replacements = {}
    for layer in old:
        if strata := _replace_loose_part(ground, layer, replace(layer.stratum, origin=Origin.ALLUVIAL)):
            replacements[layer.position] = strata
    if not replacements:
        return None
    names = _list_layers([ground.layers[position] for position in replacements])
    cause = Text(
        f"{names.ja}は洪積層以前とされて判定の対象外ですが、N値が {_DENSE_N} 未満の部分があります。",
        f"Though {names.en} is marked as old and is not judged, it is not dense: it has an N below {_DENSE_N}.",
    )
    premise = Text("沖積層として判定すると", "Judged as alluvium")
    return Alternative(Concern.LOOSE_OLD_SAND, ground.with_strata(replacements), cause, premise)


def loose_rock(ground: ClassifiedLog) -> Alternative | None:
    """Find ground that is passed over because it is named as rock or pavement, but is not dense, and make it sand."""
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
        f"{names.ja}は岩や舗装の名称のため判定の対象外ですが、N値が {_DENSE_N} 未満の部分があります。",
        f"Though {names.en} is named as rock or pavement and is not judged, it is not dense: "
        f"it has an N below {_DENSE_N}.",
    )
    premise = Text("砂として判定すると", "Judged as a sand")
    return Alternative(Concern.LOOSE_ROCK, ground.with_strata(replacements), cause, premise)


def _replace_loose_part(ground: ClassifiedLog, layer: ClassifiedStratum, young: Stratum) -> list[Stratum]:
    """Return the stratum as `young` down to its last test that is not dense, and as it is below. Empty without one.

    Whether that part liquefies is left to the engine. The log loses its firm base only if it ends in loose ground.
    """
    not_dense = [test for test in ground.tests_in(layer) if equivalent_n(test, layer.group) < _DENSE_N]
    if not not_dense:
        return []
    bottom_m = not_dense[-1].depth_m + _TEST_REACH_M
    if equivalent_n(not_dense[-1], layer.group) > _LOOSE_N:
        bottom_m = min(bottom_m, ground.log.bottom_m - _KEPT_BASE_M)
    bottom_m = round(bottom_m, 6)
    if bottom_m <= layer.top_m:
        return []
    if bottom_m >= layer.stratum.bottom_m:
        return [young]
    return [replace(young, bottom_m=bottom_m), layer.stratum]


def thin_base(ground: ClassifiedLog) -> Alternative | None:
    """Find a log that ends in under 2 m of rock or old gravel, or under 5 m of boulders, and make that no firm base."""
    base = _named_base(ground)
    if not any(layer.group in (SoilGroup.ROCK, SoilGroup.GRAVEL) for layer in base):
        return None
    boulders = [layer for layer in base if names_boulders(layer.stratum.name)]
    boulders_m = sum(layer.stratum.bottom_m - layer.top_m for layer in boulders)
    thickness_m = round(ground.log.bottom_m - base[0].top_m, 6)
    if round(thickness_m - boulders_m, 6) >= _MIN_BASE_M or thickness_m >= _MIN_BOULDER_BASE_M:
        return None

    replacements = {}
    for layer in base:
        boulder = Stratum(bottom_m=layer.stratum.bottom_m, name=_BOULDER_NAME, origin=Origin.ALLUVIAL)
        replacements[layer.position] = [_with_n(boulder, MAX_N)]
    log = ground.with_strata(replacements)
    if boulders and not _is_firm_above(log, base[0].top_m):
        log = _without_refusals(log, base[0].top_m)
    names = _list_layers(base)
    cause = Text(
        f"支持層とした{names.ja}は、厚さ {thickness_m:g} m しか確認されていません。",
        f"Only {thickness_m:g} m of the firm base, {names.en}, was bored.",
    )
    premise = Text("これが転石なら", "If that is a boulder")
    if boulders:
        premise = Text("その下に軟らかい地盤が続いていれば", "If soft ground goes on below it")
    return Alternative(Concern.THIN_BASE, log, cause, premise)


def _named_base(ground: ClassifiedLog) -> list[ClassifiedStratum]:
    """Return the strata of rock, old ground and natural boulders in which the log ends."""
    base: list[ClassifiedStratum] = []
    for layer in reversed(ground.layers):
        is_stone = layer.group is SoilGroup.ROCK or names_boulders(layer.stratum.name)
        if layer.origin is Origin.FILL or not (is_stone or layer.origin is Origin.OLD):
            break
        base.insert(0, layer)
    return base


def _is_firm_above(log: Log, depth_m: float) -> bool:
    """Return whether the last three tests above a depth all have an N of 50 or more."""
    above = [test for test in log.tests if test.depth_m <= depth_m]
    return sum(_is_refusal(test) for test in above[-_FIRM_TEST_COUNT:]) == _FIRM_TEST_COUNT


def _without_refusals(log: Log, below_m: float) -> Log:
    """Return the log with each N below a depth held just under 50, so that those tests prove no firm base."""
    tests = []
    for test in log.tests:
        is_on_stone = test.depth_m > below_m and _is_refusal(test)
        tests.append(replace(test, n=MAX_N - 1) if is_on_stone else test)
    return replace(log, tests=tuple(tests))


def _is_refusal(test: Test) -> bool:
    return test.n is not None and test.n >= MAX_N


def zero_water(ground: ClassifiedLog) -> Alternative | None:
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


def deep_water(log: Log, neighbours_water_m: float | None) -> Alternative | None:
    """Raise water that lies far below the neighbours' or the sea to the higher of them, unless staff have set it.

    `neighbours_water_m` is the depth that `find_neighbours_water` gave for this log, if any.
    """
    if log.water_chosen or log.water_m is None:
        return None
    if log.elevation_m is not None:
        sea_m = max(log.elevation_m, _DRAINED_WATER_M)
        is_far_below = round(log.water_m - sea_m, 6) > FAR_BELOW_M
        if is_far_below and (neighbours_water_m is None or sea_m < neighbours_water_m):
            return _water_at_sea_level(log, sea_m)
    if neighbours_water_m is None:
        return None
    cause = Text(
        f"地下水位 GL-{log.water_m:g} m は、周囲のボーリングよりかなり深い値です。",
        f"The water level, at {log.water_m:g} m, lies far below that of the boreholes around.",
    )
    premise = Text(
        f"周囲と同じ GL-{neighbours_water_m:.1f} m なら", f"With the water at their level, {neighbours_water_m:.1f} m"
    )
    return Alternative(Concern.DEEP_WATER, replace(log, water_m=neighbours_water_m), cause, premise)


def _water_at_sea_level(log: Log, sea_m: float) -> Alternative:
    cause = Text(
        f"地下水位 GL-{log.water_m:g} m は、孔口標高 {log.elevation_m:g} m からみて海面よりかなり低い値です。",
        f"The water level, {log.water_m:g} m below a collar at {log.elevation_m:g} m, lies far below sea level.",
    )
    premise = Text(f"海面に近い GL-{sea_m:.1f} m なら", f"With the water near sea level, at {sea_m:.1f} m")
    return Alternative(Concern.DEEP_WATER, replace(log, water_m=sea_m), cause, premise)


def raised_ground(ground: ClassifiedLog) -> Alternative | None:
    """Find a log that was bored from a levee or from 3 m or more of dry fill, and judge it from the foot of that.

    Where a name speaks of a levee but none is logged, 3 m or more of dry young soil are taken for it. A log whose
    ground level staff have stated is left alone. No remark is quoted, since remarks may hold names.
    """
    log = ground.log
    if log.ground_change:
        return None
    height_m = min(_fill_bottom_m(ground), ground.water_m)
    is_levee = _speaks_of_levee(ground)
    if height_m >= (_LOW_LEVEE_M if is_levee else _HIGH_FILL_M):
        cause = Text(
            f"地下水位より上に厚さ {height_m:g} m の盛土・埋土があり、堤防や盛土の上からの調査とみられます。",
            f"It seems to have been bored from a levee or an embankment: {height_m:g} m of fill lie above the water.",
        )
    elif is_levee and _dry_young_soil_m(ground) >= _HIGH_FILL_M:
        height_m = _dry_young_soil_m(ground)
        cause = Text(
            f"堤防での調査とみられ、地下水位より上の厚さ {height_m:g} m の土は堤体の可能性があります。",
            f"It seems to have been bored at a levee, which the {height_m:g} m of soil above the water may be.",
        )
    else:
        return None

    premise = Text("その下の宅地の高さから判定すると", "Judged from the level of the homes at its foot")
    # A log that is all fill keeps its last half metre, since the engine cannot judge a log without strata.
    change = GroundChange(GroundChangeKind.HOMES_LOWER, min(height_m, log.bottom_m - _TEST_REACH_M))
    return Alternative(Concern.RAISED_GROUND, replace(log, ground_change=change), cause, premise)


def _fill_bottom_m(ground: ClassifiedLog) -> float:
    """Return the depth to which the strata or the remarks call the ground fill. All that lies on fill is fill."""
    bottoms_m = [layer.stratum.bottom_m for layer in _surface_fill(ground)]
    for remark in ground.log.remarks:
        if remark.top_m < ground.water_m and _FILL_REMARK.search(remark.text):
            bottoms_m.append(remark.bottom_m)
    return max(bottoms_m, default=0.0)


def _speaks_of_levee(ground: ClassifiedLog) -> bool:
    """Return whether a levee is named by the survey, the boring, its fill, or a remark on the top metre."""
    log = ground.log
    texts = [log.survey, log.name]
    texts += [layer.stratum.name for layer in _surface_fill(ground)]
    texts += [remark.text for remark in log.remarks if remark.top_m < _LOW_LEVEE_M]
    return any(_LEVEE_WORDS.search(text) for text in texts)


def _dry_young_soil_m(ground: ClassifiedLog) -> float:
    """Return the depth of the water, or that of the first rock or old ground if it is less."""
    for layer in ground.layers:
        if layer.origin is Origin.OLD or (layer.group is SoilGroup.ROCK and layer.origin is not Origin.FILL):
            return min(layer.top_m, ground.water_m)
    return min(ground.log.bottom_m, ground.water_m)


def _surface_fill(ground: ClassifiedLog) -> list[ClassifiedStratum]:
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


def _list_layers(layers: list[ClassifiedStratum]) -> Text:
    return join_texts(layer.label for layer in layers)


# The assumptions that can be found in one log alone. `deep_water` needs the neighbours too.
ASSUMPTIONS: tuple[Callable[[ClassifiedLog], Alternative | None], ...] = (
    sandy_soil,
    borrowed_n,
    loose_old_sand,
    loose_rock,
    thin_base,
    zero_water,
    raised_ground,
)
