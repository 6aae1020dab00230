"""Rendering reports in the file format that a user asks for."""

from collections.abc import Sequence

from ekijoka.documents.blocks import Report
from ekijoka.documents.pdf import render_pdf
from ekijoka.documents.xlsx import render_xlsx

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def render_file(reports: Sequence[Report], suffix: str, language: str) -> bytes:
    """Return the reports as one file, whose `suffix` is "pdf" or "xlsx"."""
    if suffix == "pdf":
        return render_pdf(reports, language)
    return render_xlsx(reports)
