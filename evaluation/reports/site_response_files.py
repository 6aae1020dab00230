"""All the files of a site response analysis."""

from ekijoka.documents.blocks import Figure
from ekijoka.documents.pdf import pdf_of
from evaluation.reports.site_response import Parts, response_report
from evaluation.site_response.csv_tables import tables_of
from evaluation.site_response.results import Study


def files_of(study: Study, language: str) -> dict[str, bytes]:
    parts = Parts(study, language).by_name()
    figures = {
        f"{name}.svg": block.scene.svg_file().encode()
        for name, blocks in parts.items()
        for block in blocks
        if isinstance(block, Figure)
    }
    return tables_of(study) | figures | {"report.pdf": pdf_of([response_report(study, language, parts)], language)}
