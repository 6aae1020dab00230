"""Open a CSV, TSV or XLSX file as sheets of text."""

from collections.abc import Iterator

from boreholes.readers.table.delimited import read_delimited
from boreholes.readers.table.rows import Row, Sheet
from boreholes.readers.table.workbook import read_workbook
from ekijoka.decoding import decode
from ekijoka.problems import InputError

__all__ = ["Row", "Sheet", "read_sheets"]

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # of an .xls file, and of an encrypted .xlsx file
_ZIP_SIGNATURE = b"PK"
_DOS_END_OF_FILE = "\x1a"


def read_sheets(content: bytes) -> Iterator[Sheet]:
    """Yield each worksheet of a workbook, or a text file as one sheet. The content tells which it is."""
    if content.startswith(_OLE_SIGNATURE):
        raise InputError(
            "古い Excel 形式か、パスワード付きのブックです。パスワードなしの .xlsx で保存し直してください。",
            "This is an old Excel file, or one with a password. Save it again as .xlsx without a password.",
        )
    if content.startswith(_ZIP_SIGNATURE):
        yield from read_workbook(content)
    else:
        yield read_delimited(decode(content).rstrip(_DOS_END_OF_FILE))
