"""What the name of a J-SHIS file says, and which of several versions of one file is read.

In "P-Y2025-PRM-ACT_AVR_LND_A98F_EN.csv", Y2025 is the year of the model, AVR is the average case (MAX is the other),
and EN marks the English version.
"""

import re
from typing import NamedTuple

from evaluation.hazard.jshis.files import FileType, ParameterFile
from evaluation.hazard.sources import Kind

_YEAR = re.compile(r"Y(\d{4})-")
_VERSION_MARKS = re.compile(
    r"""
    ^.*PRM-                 # the prefix, which holds the year
    | _(?:AVR|MAX)(?=_)     # the case
    | _EN(?=\.)             # the language
    """,
    re.VERBOSE,
)
_UNREAD_SHAPE_TYPE = re.compile("TYPE[3-9]")
_AROUND_GRID_CODE = re.compile(r"^.*ACT_|_CV_SM.*|\.csv$", re.IGNORECASE)
_GRID_KINDS = {"_CRUST": Kind.CRUSTAL, "_INTER": Kind.INTERFACE, "_INTRA": Kind.INTRASLAB}


class _Preference(NamedTuple):
    """A sort key that puts the preferred version of a file first."""

    negated_year: int
    is_maximum_case: bool
    is_english: bool


def preferred_versions(files: list[ParameterFile]) -> list[ParameterFile]:
    """Return the files that are to be read, the most preferred first, and warn of the others.

    Of files that differ only in year, case or language, the newest, the average and the Japanese one is read.
    """
    preferred_by_name: dict[str, ParameterFile] = {}
    kept = []
    for file in sorted(files, key=_preference):
        unversioned_name = _VERSION_MARKS.sub("", file.name.upper())
        preferred = preferred_by_name.setdefault(unversioned_name, file)
        # Nothing is read from a file of zones, so a second one needs no warning.
        if preferred is file or file.file_type is FileType.ZONES:
            kept.append(file)
        else:
            file.report.warn(
                f"年版・ケース・言語だけが異なる {preferred.path} を使うため、読み取りません。",
                f"Not read: {preferred.path} is used, which is for another year, case or language.",
            )
    return kept


def _preference(file: ParameterFile) -> _Preference:
    name = file.name.upper()
    year_match = _YEAR.search(name)
    year = int(year_match[1]) if year_match else 0
    return _Preference(negated_year=-year, is_maximum_case="_MAX_" in name, is_english="_EN." in name)


def has_unread_shape_type(file: ParameterFile) -> bool:
    """Return whether a file of shapes is named as a type other than TYPE1 and TYPE2."""
    return _UNREAD_SHAPE_TYPE.search(file.path) is not None


def grid_kind(file: ParameterFile) -> Kind | None:
    """Return the kind of a background grid's earthquakes, or None where its file name does not give it."""
    for mark, kind in _GRID_KINDS.items():
        if mark in file.name.upper():
            return kind
    return None


def grid_code(file: ParameterFile) -> str:
    """Return the code of a background grid: "LND_CGR5_CRUST" for "P-Y2025-PRM-ACT_LND_CGR5_CRUST_CV_SM.csv"."""
    return _AROUND_GRID_CODE.sub("", file.name)
