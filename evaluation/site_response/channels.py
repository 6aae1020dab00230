"""One channel of a strong-motion record, and what every reader checks of it."""

import numpy as np
from msgspec import Struct

from ekijoka.arrays import Floats
from ekijoka.problems import InputError

_MIN_SAMPLES = 32
_MAX_SAMPLES = 200_000
_MIN_STEP_S = 0.0005
_MAX_STEP_S = 0.1


class Channel(Struct, frozen=True):
    """The history of one sensor in one direction. It is stored, so a new field needs a default."""

    name: str
    step_s: float
    values: Floats  # gal, or kN/m² of pore pressure
    start_s: float = 0.0  # on a clock that the channels of a record share
    is_pore: bool = False
    depth_m: float | None = 0.0  # None until the user has given it
    azimuth: float | None = 0.0  # degrees clockwise from true north; None for up and down
    effective_stress: float | None = None  # kN/m² at a pore pressure sensor, before the earthquake
    station: str = ""  # where its file names one

    @property
    def is_horizontal(self) -> bool:
        """Whether this is a horizontal acceleration."""
        return not self.is_pore and self.azimuth is not None

    @property
    def times(self) -> Floats:
        """The time of each sample in seconds, on the record's clock."""
        return self.start_s + self.step_s * np.arange(self.values.size)

    @property
    def peak(self) -> float:
        """The largest absolute value."""
        return float(np.abs(self.values).max())


def check_samples(values: Floats, step_s: float) -> None:
    """Raise InputError where the number of samples or their time step is out of range, or all samples are the same."""
    if not _MIN_SAMPLES <= values.size <= _MAX_SAMPLES:
        raise InputError(
            f"データは {_MIN_SAMPLES}～{_MAX_SAMPLES:,} 個が必要です（{values.size:,} 個）。",
            f"A record has {_MIN_SAMPLES} to {_MAX_SAMPLES:,} samples, not {values.size:,}.",
        )
    # The margins allow for a step that was computed from rounded times.
    if not _MIN_STEP_S * 0.999 <= step_s <= _MAX_STEP_S * 1.001:
        raise InputError(
            f"時間刻み {step_s:g} 秒は扱えません（0.0005～0.1 秒）。",
            f"A time step of {step_s:g} s is not between 0.0005 and 0.1 s.",
        )
    if not np.ptp(values):
        raise InputError("値がすべて同じです。", "All its values are the same.")
