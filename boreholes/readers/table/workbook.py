"""Read the worksheets of an XLSX file as rows of the text that their user sees.

openpyxl's streaming classes have no public types, so worksheets and cells are `Any` here.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

import openpyxl
from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from boreholes.readers.table.rows import FRACTION, MAX_COLUMNS, UNCALCULATED, Row, Sheet
from ekijoka import limits
from ekijoka.problems import InputError

# Parts of a cell's number format.
_LITERAL_TEXT = re.compile(r'"[^"]*"|\\.')
_QUOTING = re.compile(r'["\\]')
_FRACTION_FORMAT = re.compile(r"[?#0]/[?#\d]")
_GROUND_LEVEL_FORMAT = re.compile(r"G\.?L\.?\s*(?P<sign>[-+]?)")


class _Merge(NamedTuple):
    """A merged range, whose text holds for its first column in all of its rows."""

    column_index: int
    last_row: int
    text: str = ""  # known once its first row has been read


class _WorksheetScan(NamedTuple):
    """What openpyxl does not show while it streams a worksheet, by row number."""

    merges: dict[int, list[_Merge]]  # those that start in the row
    uncalculated: dict[int, list[int]]  # the column indices of formulas that have no stored result


def read_workbook(content: bytes) -> Iterator[Sheet]:
    """Yield every worksheet, the hidden ones too."""
    try:
        _check_unpacked_size(content)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to meet
        raise _damaged_workbook() from error
    for worksheet in workbook.worksheets:
        yield Sheet(name=worksheet.title, rows=_read_rows(worksheet), hidden=worksheet.sheet_state != "visible")


def _check_unpacked_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked_bytes = sum(entry.file_size for entry in archive.infolist() if entry.filename.endswith(".xml"))
    if unpacked_bytes > limits.MAX_UPLOAD_BYTES:
        raise limits.too_large_error(limits.MAX_UPLOAD_BYTES, "Excel ブックの展開後のサイズ", "an unpacked workbook")


def _damaged_workbook() -> InputError:
    return InputError(
        "Excel ブックとして開けません。壊れているか、途中で切れています。",
        "This cannot be opened as an Excel workbook: it is damaged or cut off.",
    )


def _read_rows(worksheet: Any) -> Iterator[Row]:
    try:
        yield from _stream_rows(worksheet)
    except Exception as error:
        raise _damaged_workbook() from error


def _stream_rows(worksheet: Any) -> Iterator[Row]:
    """Yield the rows that have content of their own, with the text of merged cells repeated in each."""
    scan = _scan_worksheet(worksheet)
    worksheet.reset_dimensions()  # some programs state a size that is too small
    open_merges: list[_Merge] = []
    for row_number, cells in enumerate(worksheet.iter_rows(min_row=1, min_col=1), 1):
        texts = [_cell_text(cell) for cell in cells[:MAX_COLUMNS]]
        has_own_content = any(texts) or row_number in scan.uncalculated

        open_merges = [merge for merge in open_merges if merge.last_row >= row_number]
        for merge in open_merges:
            _set_text(texts, merge.column_index, merge.text)
        for column_index in scan.uncalculated.get(row_number, []):
            _set_text(texts, column_index, UNCALCULATED)
        for merge in scan.merges.get(row_number, []):
            if merge.column_index < len(texts):
                open_merges.append(merge._replace(text=texts[merge.column_index]))

        if has_own_content:
            yield Row(row_number, texts)


def _set_text(texts: list[str], column_index: int, text: str) -> None:
    """Set one text of a row, and first lengthen the row if it is too short."""
    while len(texts) <= column_index:
        texts.append("")
    texts[column_index] = text


def _scan_worksheet(worksheet: Any) -> _WorksheetScan:
    """Find the merged ranges and the formulas without a result, in a pass over the worksheet's XML."""
    scan = _WorksheetScan(merges={}, uncalculated={})
    with worksheet._get_source() as stream:
        tags = ("{*}row", "{*}mergeCell")
        for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, no_network=True):
            merged_range = element.get("ref")
            if merged_range:
                _add_merge(scan, merged_range)
            for formula_cell in element.iterfind("{*}c[{*}f]"):
                # A result of the type "str" is stored even where it is the empty text.
                has_result = formula_cell.findtext("{*}v") or formula_cell.get("t") == "str"
                if not has_result:
                    row_number, column_number = coordinate_to_tuple(formula_cell.get("r", ""))
                    scan.uncalculated.setdefault(row_number, []).append(column_number - 1)
            element.clear()
    return scan


def _add_merge(scan: _WorksheetScan, merged_range: str) -> None:
    first_column, first_row, _, last_row = range_boundaries(merged_range)
    if first_column and first_row and last_row and first_column <= MAX_COLUMNS:
        merge = _Merge(column_index=first_column - 1, last_row=last_row)
        scan.merges.setdefault(first_row, []).append(merge)


def _cell_text(cell: Any) -> str:
    """Return what the user sees in a cell, but at full precision."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number_text(value, cell.number_format or "")
    return str(value).strip()


def _number_text(value: float, number_format: str) -> str:
    """Return a number as text, with those parts of its format that change its meaning.

    >>> _number_text(0.125, "0.0%"), _number_text(2, '"GL+"0.00'), _number_text(1.5, "0.00")
    ('12.5%', 'GL+2', '1.5')
    """
    format_codes = _LITERAL_TEXT.sub("", number_format)
    if _FRACTION_FORMAT.search(format_codes):
        return FRACTION
    positive_format, _, _ = number_format.partition(";")
    ground_level = _GROUND_LEVEL_FORMAT.search(_QUOTING.sub("", positive_format))
    if ground_level:
        sign = ground_level["sign"] if value >= 0 else "-"
        return f"GL{sign}{abs(value):.15g}"
    if "%" in format_codes:
        return f"{value * 100:.12g}%"
    return f"{value:.15g}"
