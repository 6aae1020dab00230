"""Many logs as flat arrays: the engine's input."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np
from msgspec.structs import astuple

from boreholes.logs import soundings
from boreholes.logs.checks import MAX_DEPTH_M
from boreholes.logs.model import MAX_N, SOIL_VALUE_NAMES, Log, Origin, Probe, SoilValues, Stratum
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import Group, SoilClass
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.pga_mesh import PgaMesh

SOIL_CLASSES = tuple(SoilClass)


@dataclass(frozen=True)
class Strata:
    hole: Ints
    top_m: Floats
    bottom_m: Floats
    group: Ints  # soil_classes.Group
    fill: Flags
    old: Flags
    stated: Floats  # a column for each of SOIL_VALUE_NAMES, NaN where none is given
    edits: Floats
    defaults: Floats  # the same columns, from the soil class
    default_weight_above: Floats
    soil_class: Ints  # a position in SOIL_CLASSES
    assumed: Flags  # its name tells no soil
    volcanic: Flags
    adjustments: "Adjustments"


@dataclass(frozen=True)
class Adjustments:
    """By stratum. NaN where nothing is set."""

    ch: Floats
    n_factor: Floats
    cone_n: Floats
    rl: Floats
    suspect: Flags  # the specimen behind `rl`
    load_factor: Floats  # 1 where it is not set, as `ch` is

    @property
    def corrected(self) -> Flags:
        return ~(np.isnan(self.n_factor) & np.isnan(self.cone_n) & np.isnan(self.rl))


@dataclass(frozen=True)
class Velocities:
    hole: Ints
    top_m: Floats
    bottom_m: Floats
    vs: Floats


@dataclass(frozen=True)
class Tests:
    hole: Ints
    stratum: Ints
    depth_m: Floats
    n: Floats


@dataclass(frozen=True)
class Samples:
    stratum: Ints
    depth_m: Floats
    values: Floats


@dataclass(frozen=True)
class Profiles:
    water_m: Floats  # as surveyed, or assumed
    water_assumed: Flags
    sounding: Flags
    strata: Strata
    tests: Tests
    samples: Samples
    velocities: Velocities
    mesh_pga_gal: Floats  # NaN without a mesh, and outside it

    def __len__(self) -> int:
        return self.water_m.size


def pack(logs: Sequence[Log], book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None) -> Profiles:
    """The logs must be free of `checks.defects`. No logs give empty arrays."""
    strata = _strata(logs, book)
    water = _floats([log.water_m for log in logs])

    hole, tests = _flatten(logs, "tests")
    depth = ragged.tidy(_floats([test.depth_m for test in tests]))
    order = np.argsort(ragged.keys(hole, depth), kind="stable")
    stratum = ragged.holder(strata.hole, strata.bottom_m, hole, depth)
    n = np.minimum(_floats([test.n for test in tests]), MAX_N)
    converted = np.isnan(n)
    for row in np.flatnonzero(converted).tolist():
        n[row] = soundings.n_of(tests[row], Group(strata.group[stratum[row]]))

    sample_hole, samples = _flatten(logs, "samples")
    sample_depth = ragged.tidy(_floats([sample.depth_m for sample in samples]))
    return Profiles(
        water_m=ragged.tidy(np.where(np.isnan(water), book.assumed_water_m, water)),
        water_assumed=np.isnan(water),
        sounding=np.array([log.probe is not Probe.SPT for log in logs], dtype=bool)
        | ragged.any_of(hole, converted, len(logs)),
        strata=strata,
        tests=Tests(hole[order], stratum[order], depth[order], n[order]),
        samples=Samples(
            stratum=ragged.holder(strata.hole, strata.bottom_m, sample_hole, sample_depth),
            depth_m=sample_depth,
            values=_value_table([sample.values for sample in samples]),
        ),
        velocities=_velocities(logs),
        mesh_pga_gal=mesh.at(_floats([log.lat for log in logs]), _floats([log.lon for log in logs]))
        if mesh
        else np.full(len(logs), np.nan),
    )


def _velocities(logs: Sequence[Log]) -> Velocities:
    hole, layers = _flatten(logs, "velocities")
    top, bottom, vs = np.array([astuple(layer) for layer in layers], dtype=np.float64).reshape(-1, 3).T
    usable = (vs > 0) & (top >= 0) & (top < bottom) & (bottom <= MAX_DEPTH_M)
    return Velocities(hole[usable], top[usable], bottom[usable], vs[usable])


def _adjustments(strata: list[Stratum]) -> Adjustments:
    ch, n_factor, qt, rl, load_factor = np.full((5, len(strata)), np.nan)
    suspect = np.zeros(len(strata), dtype=bool)
    for row, stratum in enumerate(strata):
        if given := stratum.adjustment:
            ch[row], n_factor[row], qt[row], rl[row] = _floats([given.ch, given.n_factor, given.qt, given.rl])
            load_factor[row] = given.load_factor or np.nan
            suspect[row] = bool(given.specimen and given.specimen.suspect)
    ch, load_factor = np.nan_to_num([ch, load_factor], nan=1.0)
    return Adjustments(ch, n_factor, qt / soundings.CONE_MPA_A_BLOW, rl, suspect, load_factor)


def _strata(logs: Sequence[Log], book: SoilBook) -> Strata:
    hole, strata = _flatten(logs, "strata")
    bottom = ragged.tidy(_floats([stratum.bottom_m for stratum in strata]))
    kinds: dict[tuple[str, Origin | None], int] = {}
    kind = np.array([kinds.setdefault((s.name, s.origin), len(kinds)) for s in strata], dtype=np.int64)
    soils = [book.soil(name) for name, _ in kinds]
    origins = [soil.origin(stated) for soil, (_, stated) in zip(soils, kinds, strict=True)]
    defaults = [book.defaults[soil.soil_class] for soil in soils]
    return Strata(
        hole=hole,
        top_m=np.where(ragged.is_first(hole), 0.0, np.roll(bottom, 1)),
        bottom_m=bottom,
        group=np.array([soil.soil_class.group for soil in soils], dtype=np.int64)[kind],
        fill=np.array([origin is Origin.FILL for origin in origins], dtype=bool)[kind],
        old=np.array([origin is Origin.OLD for origin in origins], dtype=bool)[kind],
        stated=_value_table([stratum.values for stratum in strata]),
        edits=_value_table([stratum.edits for stratum in strata]),
        defaults=_value_table([SoilValues(*attrgetter(*SOIL_VALUE_NAMES)(row)) for row in defaults])[kind],
        default_weight_above=_floats([row.unit_weight_above for row in defaults])[kind],
        soil_class=np.array([SOIL_CLASSES.index(soil.soil_class) for soil in soils], dtype=np.int64)[kind],
        assumed=np.array([soil.assumed for soil in soils], dtype=bool)[kind],
        volcanic=np.array([soil.volcanic for soil in soils], dtype=bool)[kind],
        adjustments=_adjustments(strata),
    )


def _flatten(logs: Sequence[Log], part: str) -> tuple[Ints, list[Any]]:
    parts = list(map(attrgetter(part), logs))
    counts = np.array([len(rows) for rows in parts], dtype=np.int64)
    return np.repeat(np.arange(len(logs)), counts), list(chain.from_iterable(parts))


def _floats(values: Sequence[float | None]) -> Floats:
    return np.array(values, dtype=np.float64)


def _value_table(rows: Sequence[SoilValues]) -> Floats:
    distinct: dict[SoilValues, int] = {}
    index = np.array([distinct.setdefault(row, len(distinct)) for row in rows], dtype=np.int64)
    table = np.array([astuple(row) for row in distinct], dtype=np.float64)
    return table.reshape(-1, len(SOIL_VALUE_NAMES))[index]
