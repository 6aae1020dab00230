"""CSV, TSV and XLSX files as rows of text."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import openpyxl
from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from boreholes.readers.table.columns import heading
from ekijoka import limits
from ekijoka.decoding import decode
from ekijoka.problems import Refusal
from ekijoka.text import Text

MAX_COLUMNS = 256
HEADER_SEARCH_ROWS = 100
UNCALCULATED = "#UNCALCULATED"  # in place of a formula whose result the file does not hold
FRACTION = "#FRACTION"
_DELIMITERS = ",\t;|"
_OLE_MAGIC = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    number: int
    cells: list[str]


class Sheet(NamedTuple):
    name: str  # blank for a text file
    rows: Iterator[Row]  # without the empty ones
    hidden: bool = False
    delimiter: str = ""
    unterminated: bool = False  # a text file whose last line has no line end


def sheets(content: bytes) -> Iterator[Sheet]:
    if content.startswith(_OLE_MAGIC):
        raise Refusal(
            "古い Excel 形式か、パスワード付きのブックです。パスワードなしの .xlsx で保存し直してください。",
            "This is an old Excel file, or one with a password. Save it again as .xlsx without a password.",
        )
    if content.startswith(b"PK"):
        yield from _workbook(content)
    else:
        yield _delimited(decode(content).rstrip("\x1a"))


def _delimited(text: str) -> Sheet:
    if "\x00" in text:
        raise Refusal("表ではないバイナリのファイルです。", "This is a binary file, not a table.")
    start = list(islice(io.StringIO(text[:200_000], newline=None), HEADER_SEARCH_ROWS))

    def fit(delimiter: str) -> tuple[int, int]:
        """By a boring's headings; in another kind of table, by the lines that it splits."""
        lines = [line.replace('"', "").split(delimiter)[:MAX_COLUMNS] for line in start]
        headings = max((sum(heading(cell) is not None for cell in cells) for cells in lines), default=0)
        return headings, sum(len(cells) > 1 for cells in lines)

    delimiter = max(_DELIMITERS, key=fit)
    unterminated = not text.endswith(("\n", "\r"))
    return Sheet("", _delimited_rows(text, delimiter), delimiter=delimiter, unterminated=unterminated)


def _delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    text = text.replace("\r\r\n", "\r\n")
    # Padding after a closing quote is harmless, but a strict reader would refuse it.
    text = re.sub(rf'(?<=[^"{delimiter}\s]") +(?=[{delimiter}\r\n]|\Z)', "", text)
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=True
    )
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if any(cell.strip() for cell in cells):
                yield Row(number, [cell.strip() for cell in cells])
    except csv.Error as error:
        raise Refusal(
            '引用符（"）の対応が取れていないか、ファイルが途中で切れています。',
            f'A quotation mark (") is not matched, or the file is cut off ({error}).',
            Text(f"{number + 1}行目", f"row {number + 1}"),
        ) from error


def _damaged() -> Refusal:
    return Refusal(
        "Excel ブックとして開けません。壊れているか、途中で切れています。",
        "This cannot be opened as an Excel workbook: it is damaged or cut off.",
    )


def _workbook(content: bytes) -> Iterator[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist() if entry.filename.endswith(".xml"))
        if unpacked > limits.UPLOAD_BYTES:
            raise limits.too_large(limits.UPLOAD_BYTES, "Excel ブックの展開後のサイズ", "an unpacked workbook")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Refusal:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to meet
        raise _damaged() from error
    for worksheet in workbook.worksheets:
        yield Sheet(worksheet.title, _worksheet_rows(worksheet), hidden=worksheet.sheet_state != "visible")


def _worksheet_rows(worksheet: Any) -> Iterator[Row]:
    try:
        merges, uncalculated = _scan(worksheet)
        worksheet.reset_dimensions()  # some programs state a size that is too small
        running: list[tuple[int, int, str]] = []  # column, last row and value of merged cells
        for number, cells in enumerate(worksheet.iter_rows(min_row=1, min_col=1), 1):
            texts = [_cell_text(cell) for cell in cells[:MAX_COLUMNS]]
            own_content = any(texts)
            running = [merge for merge in running if merge[1] >= number]
            for column, value in [(c, v) for c, _, v in running] + uncalculated.get(number, []):
                texts += [""] * (column + 1 - len(texts))
                texts[column] = value
            running += [(c, last, texts[c]) for c, last in merges.get(number, []) if c < len(texts)]
            if own_content or number in uncalculated:
                yield Row(number, texts)
    except Exception as error:
        raise _damaged() from error


def _scan(worksheet: Any) -> tuple[dict[int, list[tuple[int, int]]], dict[int, list[tuple[int, str]]]]:
    """By row: where vertical merges start, and formulas without a result. Streaming shows neither."""
    merges: dict[int, list[tuple[int, int]]] = {}
    uncalculated: dict[int, list[tuple[int, str]]] = {}
    with worksheet._get_source() as stream:
        tags = ("{*}row", "{*}mergeCell")
        for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, no_network=True):
            if reference := element.get("ref"):
                column, first, _, last = range_boundaries(reference)
                if column and first and last and column <= MAX_COLUMNS:
                    merges.setdefault(first, []).append((column - 1, last))
            for cell in element.iterfind("{*}c[{*}f]"):
                if not cell.findtext("{*}v") and cell.get("t") != "str":
                    row, column = coordinate_to_tuple(cell.get("r", ""))
                    uncalculated.setdefault(row, []).append((column - 1, UNCALCULATED))
            element.clear()
    return merges, uncalculated


def _cell_text(cell: Any) -> str:
    """What the user sees in the cell, at full precision."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown_as = cell.number_format or ""
        code = re.sub(r'"[^"]*"|\\.', "", shown_as)
        if re.search(r"[?#0]/[?#\d]", code):
            return FRACTION
        if level := re.search(r"G\.?L\.?\s*([-+]?)", re.sub(r'["\\]', "", shown_as.split(";")[0])):
            return f"GL{level[1] if value >= 0 else '-'}{abs(value):.15g}"
        if "%" in code:
            return f"{value * 100:.12g}%"
        return f"{value:.15g}"
    return str(value).strip()
