from collections.abc import Sequence

from evaluation.reports.blocks import Report
from evaluation.reports.pdf import pdf_of
from evaluation.reports.xlsx import xlsx_of

CONTENT_TYPES = {"pdf": "application/pdf", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def file_of(reports: Sequence[Report], suffix: str, language: str) -> bytes:
    return pdf_of(reports, language) if suffix == "pdf" else xlsx_of(reports)
