from collections.abc import Sequence

from ekijoka.documents.blocks import Report
from ekijoka.documents.pdf import pdf_of
from ekijoka.documents.xlsx import xlsx_of

CONTENT_TYPES = {"pdf": "application/pdf", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def file_of(reports: Sequence[Report], suffix: str, language: str) -> bytes:
    return pdf_of(reports, language) if suffix == "pdf" else xlsx_of(reports)
