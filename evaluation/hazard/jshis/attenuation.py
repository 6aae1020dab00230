"""J-SHIS's ATTENUATION_FORMULA file, which gives the kind of each group of earthquakes."""

from evaluation.hazard.jshis.files import ParameterFile
from evaluation.hazard.sources import Kind

_EQTYPE = 1  # the index of the field
_KINDS_BY_EQTYPE = {1: Kind.CRUSTAL, 2: Kind.INTERFACE, 3: Kind.INTRASLAB}


def read_group_kinds(file: ParameterFile) -> dict[str, Kind]:
    """Return the kind of each group, by its code. Raises InputError."""
    kinds = {}
    for line in file.lines:
        eqtype = int(line.value(_EQTYPE, min(_KINDS_BY_EQTYPE), max(_KINDS_BY_EQTYPE)))
        kinds[line.code] = _KINDS_BY_EQTYPE[eqtype]
    return kinds
