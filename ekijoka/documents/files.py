"""Rendering reports in the file format that a user asks for."""

from collections.abc import Sequence

from ekijoka.documents.blocks import Report
from ekijoka.documents.pdf import pdf_of
from ekijoka.documents.xlsx import xlsx_of

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def file_of(reports: Sequence[Report], suffix: str, language: str) -> bytes:
    """Return the reports as one file, whose `suffix` is "pdf" or "xlsx"."""
    if suffix == "pdf":
        return pdf_of(reports, language)
    return xlsx_of(reports)
