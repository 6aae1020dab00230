"""How closely boreholes stand behind the level of a place."""

from enum import StrEnum

from ekijoka.text import Text

NEAR_M = 250


class Support(StrEnum):
    """Whether a usable borehole lies within `NEAR_M` of a cell. The values are stored and published."""

    NEAR = "near"
    FAR = "far"

    @classmethod
    def at(cls, nearest_m: float) -> "Support":
        """Return the support of a cell whose nearest usable borehole lies this many metres away.

        >>> Support.at(250).value, Support.at(251).value
        ('near', 'far')
        """
        if nearest_m <= NEAR_M:
            return cls.NEAR
        return cls.FAR

    @property
    def label(self) -> Text:
        """The words for it in a legend or a table."""
        return _LABELS[self]


_LABELS = {
    Support.NEAR: Text(f"調査地点から {NEAR_M} m 以内", f"Within {NEAR_M} m of a boring"),
    Support.FAR: Text("離れた調査地点からの推定", "Estimated from borings farther away"),
}
