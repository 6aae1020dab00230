"""The engine's input: many logs packed into flat arrays.

In every table here and in the modules that follow, `hole` is the index of the row's borehole in the batch, and
`stratum` the index of a row of `Strata`. Depths are measured from the ground level that a log is judged from, as in
`ground_level.seen_from_ground`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

import numpy as np
from msgspec.structs import astuple, replace

from boreholes.logs import soundings
from boreholes.logs.defects import MAX_DEPTH_M
from boreholes.logs.ground_level import seen_from_ground
from boreholes.logs.model import MAX_N, SOIL_VALUE_NAMES, Log, Origin, Probe, SoilValues, Stratum
from boreholes.logs.soil_book import STANDARD_BOOK, SoilBook
from boreholes.logs.soil_classes import SoilClass, SoilDefaults, SoilGroup
from ekijoka.arrays import Flags, Floats, Ints
from evaluation.engine import ragged
from evaluation.engine.pga_mesh import PgaMesh

SOIL_CLASSES = tuple(SoilClass)  # an array holds a soil class as its position in this tuple

_Row = TypeVar("_Row")


@dataclass(frozen=True)
class Adjustments:
    """What staff have set for each stratum."""

    ch: Floats  # the age factor; 1 where it is not set
    load_factor: Floats  # the factor on L; 1 where it is not set
    n_factor: Floats  # the factor on N; NaN where it is not set
    cone_n: Floats  # N from a cone test; NaN where it is not set
    rl: Floats  # the measured strength; NaN where it is not set
    suspect: Flags  # the specimen behind `rl` was unlike its ground

    @property
    def corrected(self) -> Flags:
        """Whether each stratum has a corrected N or a measured RL."""
        return ~(np.isnan(self.n_factor) & np.isnan(self.cone_n) & np.isnan(self.rl))


@dataclass(frozen=True)
class Strata:
    """The strata of all boreholes, in order of borehole and then of depth."""

    hole: Ints
    top_m: Floats
    bottom_m: Floats
    group: Ints  # a soil_classes.Group
    soil_class: Ints  # a position in SOIL_CLASSES
    soil_assumed: Flags  # the name tells no soil
    volcanic: Flags
    fill: Flags
    new_fill: Flags  # placed since the boring, and so never tested
    old: Flags  # older than the Holocene
    # The next three have a column for each of SOIL_VALUE_NAMES, and NaN where there is no value.
    logged_values: Floats  # what the log gives for the stratum as a whole
    edits: Floats  # by staff
    defaults: Floats  # of the soil class
    default_weight_above: Floats  # the unit weight of the soil class above the water table, in kN/m³
    adjustments: Adjustments


@dataclass(frozen=True)
class Tests:
    """The penetration tests of all boreholes, in order of borehole and then of depth."""

    hole: Ints
    stratum: Ints
    depth_m: Floats  # negative in the lost part of a stratum that has been cut
    n: Floats  # at most MAX_N


@dataclass(frozen=True)
class Samples:
    """The lab samples of all boreholes."""

    stratum: Ints
    depth_m: Floats
    values: Floats  # a column for each of SOIL_VALUE_NAMES; NaN where one was not measured


@dataclass(frozen=True)
class Velocities:
    """The layers of all boreholes whose shear wave velocity was measured."""

    hole: Ints
    top_m: Floats
    bottom_m: Floats
    vs: Floats  # m/s


@dataclass(frozen=True)
class Profiles:
    """A batch of logs. Its own arrays have one value for each borehole."""

    water_m: Floats  # as surveyed, or assumed
    water_assumed: Flags
    sounding: Flags  # N is converted from a sounding
    mesh_pga_gal: Floats  # NaN without a mesh, and outside it
    strata: Strata
    tests: Tests
    samples: Samples
    velocities: Velocities
    rise_m: Floats  # how far the ground level lies above the collar; 0 unless staff have stated a change
    surveyed: "Profiles | None"  # the logs whose `rise_m` is not 0, in order, as they were bored

    def __len__(self) -> int:
        """Return the number of boreholes."""
        return self.water_m.size

    @property
    def new_fill_m(self) -> Floats:
        """The thickness of the fill that has been placed on each borehole since it was bored."""
        return np.maximum(self.rise_m, 0.0)


def pack_profiles(logs: Sequence[Log], book: SoilBook = STANDARD_BOOK, mesh: PgaMesh | None = None) -> Profiles:
    """Pack logs into flat arrays. The logs must be free of `defects.find_defects`, and there may be none."""
    rise_m = _floats([log.ground_change.rise_m if log.ground_change else 0.0 for log in logs])
    surveyed = None
    if rise_m.any():
        as_bored = [replace(logs[hole], ground_change=None) for hole in np.flatnonzero(rise_m).tolist()]
        surveyed = pack_profiles(as_bored, book, mesh)
        logs = [seen_from_ground(log, with_cut_evidence=True) for log in logs]

    strata = _pack_strata(logs, book, is_filled=rise_m > 0)
    tests, has_converted_n = _pack_tests(logs, strata)
    is_sounding = _flags([log.probe is not Probe.SPT for log in logs])
    surveyed_water_m = _floats([log.water_m for log in logs])
    water_assumed = np.isnan(surveyed_water_m)
    water_m = np.where(water_assumed, book.assumed_water_m, surveyed_water_m)
    return Profiles(
        water_m=ragged.round_depths(water_m),
        water_assumed=water_assumed,
        sounding=is_sounding | has_converted_n,
        mesh_pga_gal=_look_up_pga(logs, mesh),
        strata=strata,
        tests=tests,
        samples=_pack_samples(logs, strata),
        velocities=_pack_velocities(logs),
        rise_m=rise_m,
        surveyed=surveyed,
    )


def _pack_strata(logs: Sequence[Log], book: SoilBook, is_filled: Flags) -> Strata:
    hole, strata = _flatten([log.strata for log in logs])
    bottom_m = ragged.round_depths(_floats([stratum.bottom_m for stratum in strata]))

    # Strata repeat a few kinds (a name with an origin). Each kind is looked up once, and `kind` spreads the results.
    kinds: dict[tuple[str, Origin | None], int] = {}
    kind = _ints([kinds.setdefault((stratum.name, stratum.origin), len(kinds)) for stratum in strata])
    soils = []
    origins = []
    for name, logged_origin in kinds:
        soil = book.soil(name)
        soils.append(soil)
        origins.append(soil.origin(logged_origin))
    defaults = [book.defaults[soil.soil_class] for soil in soils]

    is_first = ragged.is_first(hole)
    return Strata(
        hole=hole,
        top_m=np.where(is_first, 0.0, np.roll(bottom_m, 1)),
        bottom_m=bottom_m,
        group=_ints([soil.soil_class.group for soil in soils])[kind],
        soil_class=_ints([SOIL_CLASSES.index(soil.soil_class) for soil in soils])[kind],
        soil_assumed=_flags([soil.assumed for soil in soils])[kind],
        volcanic=_flags([soil.volcanic for soil in soils])[kind],
        fill=_flags([origin is Origin.FILL for origin in origins])[kind],
        new_fill=is_first & is_filled[hole],
        old=_flags([origin is Origin.OLD for origin in origins])[kind],
        logged_values=_value_table([stratum.values for stratum in strata]),
        edits=_value_table([stratum.edits for stratum in strata]),
        defaults=_value_table([_as_soil_values(default) for default in defaults])[kind],
        default_weight_above=_floats([default.unit_weight_above for default in defaults])[kind],
        adjustments=_pack_adjustments(strata),
    )


def _as_soil_values(defaults: SoilDefaults) -> SoilValues:
    return SoilValues(
        unit_weight=defaults.unit_weight,
        fc=defaults.fc,
        clay=defaults.clay,
        ip=defaults.ip,
        d50=defaults.d50,
        d10=defaults.d10,
    )


def _pack_adjustments(strata: list[Stratum]) -> Adjustments:
    ch = np.full(len(strata), np.nan)
    load_factor = np.full(len(strata), np.nan)
    n_factor = np.full(len(strata), np.nan)
    cone_qt = np.full(len(strata), np.nan)
    rl = np.full(len(strata), np.nan)
    suspect = np.zeros(len(strata), dtype=bool)
    for row, stratum in enumerate(strata):
        adjustment = stratum.adjustment
        if adjustment is None:
            continue
        # numpy stores None as NaN.
        ch[row] = adjustment.ch
        load_factor[row] = adjustment.load_factor or None
        n_factor[row] = adjustment.n_factor
        cone_qt[row] = adjustment.qt
        rl[row] = adjustment.rl
        suspect[row] = adjustment.specimen is not None and adjustment.specimen.suspect
    return Adjustments(
        ch=np.where(np.isnan(ch), 1.0, ch),
        load_factor=np.where(np.isnan(load_factor), 1.0, load_factor),
        n_factor=n_factor,
        cone_n=cone_qt / soundings.CONE_MPA_PER_BLOW,
        rl=rl,
        suspect=suspect,
    )


def _pack_tests(logs: Sequence[Log], strata: Strata) -> tuple[Tests, Flags]:
    """Return the tests, and whether each borehole has an N that was converted from a sounding's readings."""
    hole, tests = _flatten([log.tests for log in logs])
    depth_m = ragged.round_depths(_floats([test.depth_m for test in tests]))
    stratum = _containing_strata(strata, hole, depth_m)

    n = np.minimum(_floats([test.n for test in tests]), MAX_N)
    converted = np.isnan(n)
    for row in np.flatnonzero(converted).tolist():
        group = SoilGroup(strata.group[stratum[row]])
        n[row] = soundings.equivalent_n(tests[row], group)

    order = np.argsort(ragged.sort_keys(hole, depth_m), kind="stable")
    packed = Tests(hole=hole[order], stratum=stratum[order], depth_m=depth_m[order], n=n[order])
    return packed, ragged.any_by_owner(hole, converted, len(logs))


def _pack_samples(logs: Sequence[Log], strata: Strata) -> Samples:
    hole, samples = _flatten([log.samples for log in logs])
    depth_m = ragged.round_depths(_floats([sample.depth_m for sample in samples]))
    return Samples(
        stratum=_containing_strata(strata, hole, depth_m),
        depth_m=depth_m,
        values=_value_table([sample.values for sample in samples]),
    )


def _containing_strata(strata: Strata, hole: Ints, depth_m: Floats) -> Ints:
    """Return the stratum that was surveyed at each depth. It is never new fill, not even at the collar."""
    stratum = ragged.containing_rows(strata.hole, strata.bottom_m, hole, np.maximum(depth_m, 0.0))
    return stratum + strata.new_fill[stratum]


def _pack_velocities(logs: Sequence[Log]) -> Velocities:
    """Return the measured velocities, without the layers whose figures are impossible."""
    hole, layers = _flatten([log.velocities for log in logs])
    top_m = _floats([layer.top_m for layer in layers])
    bottom_m = _floats([layer.bottom_m for layer in layers])
    vs = _floats([layer.vs for layer in layers])
    usable = (vs > 0) & (top_m >= 0) & (top_m < bottom_m) & (bottom_m <= MAX_DEPTH_M)
    return Velocities(hole=hole[usable], top_m=top_m[usable], bottom_m=bottom_m[usable], vs=vs[usable])


def _look_up_pga(logs: Sequence[Log], mesh: PgaMesh | None) -> Floats:
    """Return the mesh's PGA at each borehole in gal, or NaN where there is none."""
    if mesh is None:
        return np.full(len(logs), np.nan)
    lat = _floats([log.lat for log in logs])
    lon = _floats([log.lon for log in logs])
    return mesh.at(lat, lon)


def _flatten(rows_by_log: Sequence[Sequence[_Row]]) -> tuple[Ints, list[_Row]]:
    """Return the index of each row's log, and the rows of all logs in one list."""
    row_counts = _ints([len(rows) for rows in rows_by_log])
    hole = np.repeat(np.arange(len(rows_by_log)), row_counts)
    return hole, list(chain.from_iterable(rows_by_log))


def _value_table(rows: Sequence[SoilValues]) -> Floats:
    """Return soil values as an array with a column for each of SOIL_VALUE_NAMES, and NaN for None."""
    # Most rows are alike, so only the distinct ones are converted.
    distinct: dict[SoilValues, int] = {}
    positions = _ints([distinct.setdefault(row, len(distinct)) for row in rows])
    table = np.array([astuple(row) for row in distinct], dtype=np.float64)
    return table.reshape(-1, len(SOIL_VALUE_NAMES))[positions]


def _floats(values: Sequence[float | None]) -> Floats:
    """Return the values as an array, with NaN for None."""
    return np.array(values, dtype=np.float64)


def _ints(values: Sequence[int]) -> Ints:
    return np.array(values, dtype=np.int64)


def _flags(values: Sequence[bool]) -> Flags:
    return np.array(values, dtype=bool)
