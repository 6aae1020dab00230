"""A log as it is seen from the ground level that staff have stated. See "Ground level" in docs/engineering.md."""

from msgspec.structs import replace

from boreholes.logs.model import GroundChange, GroundChangeKind, Log, Origin, Stratum
from ekijoka.text import Text

NEW_FILL_NAME = "調査後の盛土"  # it names no soil, so the fill has the values of an unknown one


def seen_from_ground(log: Log, with_cut_evidence: bool = False) -> Log:
    """Return the log with its depths, water level and elevation measured from the level that it is judged from.

    A log without a `ground_change` is returned as it is. New fill becomes a first stratum without a test, and what
    lies above a lowered level is left out. The water table keeps its elevation, but does not rise above the ground.

    Give the engine the log itself, and never this view, which has lost the overburden that N1 needs. Read the
    engine's results against the view: every depth in them is the view's, and so is every position of a stratum
    (`SliceRow.stratum`, `Sensitivity.stratum`). `surveyed_position` leads back to the stratum that staff can edit.

    `with_cut_evidence` is for the engine. It keeps, at negative depths, the tests and samples from the lost part of
    the stratum that a lowered level passes through, since they still describe the rest of it.
    """
    if log.ground_change is None:
        return log
    rise_m = log.ground_change.rise_m

    def shift(depth_m: float) -> float:
        return round(depth_m + rise_m, 6)

    lost_count = _count_lost_strata(log)
    strata = [replace(stratum, bottom_m=shift(stratum.bottom_m)) for stratum in log.strata[lost_count:]]
    if rise_m > 0:
        strata.insert(0, Stratum(bottom_m=rise_m, name=NEW_FILL_NAME, origin=Origin.FILL))

    def is_kept(depth_m: float) -> bool:
        # A depth on a boundary belongs to the upper stratum.
        if lost_count and depth_m <= log.strata[lost_count - 1].bottom_m:
            return False
        return with_cut_evidence or shift(depth_m) >= 0

    tests = [replace(test, depth_m=shift(test.depth_m)) for test in log.tests if is_kept(test.depth_m)]
    samples = [replace(sample, depth_m=shift(sample.depth_m)) for sample in log.samples if is_kept(sample.depth_m)]
    readings = [replace(reading, depth_m=shift(reading.depth_m)) for reading in log.water_readings]
    velocities = [
        replace(layer, top_m=max(shift(layer.top_m), 0.0), bottom_m=shift(layer.bottom_m))
        for layer in log.velocities
        if shift(layer.bottom_m) > 0
    ]
    remarks = [
        replace(remark, top_m=max(shift(remark.top_m), 0.0), bottom_m=shift(remark.bottom_m))
        for remark in log.remarks
        if shift(remark.bottom_m) > 0
    ]
    return replace(
        log,
        strata=tuple(strata),
        tests=tuple(tests),
        samples=tuple(samples),
        water_m=None if log.water_m is None else max(shift(log.water_m), 0.0),
        water_readings=tuple(readings),
        velocities=tuple(velocities),
        remarks=tuple(remarks),
        elevation_m=None if log.elevation_m is None else shift(log.elevation_m),
        ground_change=None,
    )


def surveyed_position(log: Log, position: int) -> int | None:
    """Return where the stratum at a position of `seen_from_ground(log)` is in the log, or None if it is new fill."""
    if log.ground_change is None:
        return position
    if log.ground_change.rise_m < 0:
        return position + _count_lost_strata(log)
    if position == 0:
        return None
    return position - 1


def with_water_depth(log: Log, water_m: float) -> Log:
    """Return the log with its water table at a depth in m below the level that it is judged from."""
    if log.ground_change is None:
        return replace(log, water_m=water_m)
    return replace(log, water_m=round(water_m - log.ground_change.rise_m, 6))


def describe_change(change: GroundChange) -> Text:
    """Return the level that a log is judged from and why, without the reason that staff gave.

    >>> describe_change(GroundChange(GroundChangeKind.CUT, 1.5)).en
    '1.50 m below the collar (cut since the boring)'
    """
    height = f"{change.height_m:.2f} m"
    cause = change.kind.label
    if change.kind is GroundChangeKind.FILLED:
        return Text(f"孔口より {height} 上（{cause.ja}）", f"{height} above the collar ({cause.en.lower()})")
    return Text(f"孔口より {height} 下（{cause.ja}）", f"{height} below the collar ({cause.en.lower()})")


def _count_lost_strata(log: Log) -> int:
    """Return how many strata lie wholly above the level that the log is judged from."""
    rise_m = log.ground_change.rise_m if log.ground_change else 0.0
    return sum(round(stratum.bottom_m + rise_m, 6) <= 0 for stratum in log.strata)
