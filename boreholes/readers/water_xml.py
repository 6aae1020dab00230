"""Read the water records (孔内水位) of boring XML, both those that give a level and those that do not."""

import re
from typing import NamedTuple

from boreholes.logs import water
from boreholes.logs.model import UnusedWaterReading, UnusedWaterReason, WaterReading
from boreholes.readers.xml_document import Element, element_place, field_text, first_field_text
from ekijoka.numbers import is_blank, normalise_text, parse_number_or_none
from ekijoka.problems import ProblemReport
from ekijoka.text import excerpt

_RECORD_TAG = "孔内水位"
# The versions of the format name these fields differently.
_KIND_FIELDS = ("_水位種別備考", "_水位種別・備考", "_水位種別")
_STAGE_FIELDS = ("_掘削状況", "_削孔状況")
_STAGE_CODE_FIELDS = ("_掘削状況コード", "_削孔状況コード")
_DATE_PART_FIELDS = ("_測定年", "_測定月", "_測定日")

# The words for the codes are those that real files write beside them.
_STAGE_BY_CODE = {"1": "作業開始時", "2": "作業中", "3": "作業終了時", "4": "掘削完了後"}
_FLUID_BY_FIRST_DIGIT = {"1": "清水位", "2": "泥水位"}
_STATE_BY_SECOND_DIGIT = {"1": "水位無し", "2": "不圧", "3": "被圧", "4": "宙水", "5": "自噴"}

# 無水 is not among these: it means that the hole was bored without adding water.
_DRY_MARK = re.compile("水位(?:なし|無(?!水))")
# Looser words count only in a record without a depth, since beside one they may speak of another day or depth.
_DRY_WORDS = re.compile("(?:水位|地下水|孔内水)は?(?:なし|ナシ|無(?!水)|(?:認められ|確認でき|確認され)[ずな])")
_DRY_IN_PLACE_OF_DEPTH = ("なし", "ナシ", "無", "無し")
_WATER_MET_WORDS = re.compile("不圧|被圧|宙水|自噴|湧水(?!な[しい]|無)")


class WaterRecords(NamedTuple):
    """The water records of one boring, each group in the order of the file."""

    usable: tuple[WaterReading, ...]
    unused: tuple[UnusedWaterReading, ...]


def read(root: Element, report: ProblemReport) -> WaterRecords:
    """Return the water records of a boring. A record that is only an empty form is left out."""
    usable = []
    unused = []
    for record in root.iter(_RECORD_TAG):
        reading = _read_record(record, report)
        if isinstance(reading, WaterReading):
            usable.append(reading)
        elif reading is not None:
            unused.append(reading)
    return WaterRecords(tuple(usable), tuple(unused))


def _read_record(record: Element, report: ProblemReport) -> WaterReading | UnusedWaterReading | None:
    text = field_text(record, "_孔内水位")
    depth_m = parse_number_or_none(text)
    date = _read_date(record)
    kind = _read_kind(record)

    if depth_m and water.is_reading(depth_m):
        if _DRY_MARK.search(kind):
            return UnusedWaterReading(UnusedWaterReason.DRY, date, kind, depth_m=depth_m)
        return WaterReading(depth_m, date, kind)
    if _DRY_WORDS.search(f"{kind} {text}") or text in _DRY_IN_PLACE_OF_DEPTH:
        return UnusedWaterReading(UnusedWaterReason.DRY, date, kind)

    water_met = bool(_WATER_MET_WORDS.search(kind))
    # 0.00 more often means "not measured" than water at the surface.
    if depth_m == 0:
        return UnusedWaterReading(UnusedWaterReason.ZERO, date, kind, water_met=water_met)
    if depth_m is None and not is_blank(text):
        report.warn(
            f"孔内水位「{excerpt(text)}」は数値でないため、使いません。",
            f'The water reading "{excerpt(text)}" is not a number and is not used.',
            element_place(record, "孔内水位_孔内水位"),
        )
    if date or kind:
        return UnusedWaterReading(UnusedWaterReason.NO_DEPTH, date, kind, water_met=water_met)
    return None


def _read_date(record: Element) -> str:
    """Return the date of a record, which may be given whole or as a year, a month and a day."""
    if date := field_text(record, "_測定年月日"):
        return date
    parts = [field_text(record, suffix) for suffix in _DATE_PART_FIELDS]
    return "-".join(part.zfill(2) for part in parts if part)


def _read_kind(record: Element) -> str:
    """Return when and how a level was taken, such as 作業開始時、清水位、不圧.

    It is the record's own words, together with what its codes add to them.
    """
    stage_code = normalise_text(first_field_text(record, _STAGE_CODE_FIELDS)).lstrip("0")
    stage = first_field_text(record, _STAGE_FIELDS) or stage_code
    own_words = first_field_text(record, _KIND_FIELDS)
    coded_words = _kind_code_words(normalise_text(field_text(record, "_水位種別コード")))

    words = [_STAGE_BY_CODE.get(stage, stage)]
    words += [word for word in coded_words if word not in own_words]
    words.append(own_words)
    # A bare number is a code for "other", or one whose meaning is not known.
    return "、".join(word for word in words if word and not word.isdecimal())


def _kind_code_words(code: str) -> list[str]:
    """Return the words for a code of two digits: the first is what filled the hole, and the second the water's state.

    >>> _kind_code_words("12"), _kind_code_words("91"), _kind_code_words("99")
    (['清水位', '不圧'], ['水位無し'], [])
    """
    if len(code) != 2:
        return []
    words = [_FLUID_BY_FIRST_DIGIT.get(code[0]), _STATE_BY_SECOND_DIGIT.get(code[1])]
    return [word for word in words if word]
