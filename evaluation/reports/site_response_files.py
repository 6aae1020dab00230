"""All the files of a site response analysis."""

from ekijoka.documents.blocks import Figure
from ekijoka.documents.pdf import render_pdf
from evaluation.reports.site_response import report_sections, response_report
from evaluation.site_response.csv_tables import study_tables
from evaluation.site_response.results import Study


def study_files(study: Study, language: str) -> dict[str, bytes]:
    """Return the files of a study by name: its tables as CSV, each figure as SVG, and the whole report as PDF."""
    sections = report_sections(study, language)
    files = study_tables(study)
    for name, blocks in sections.items():
        for block in blocks:
            if isinstance(block, Figure):
                files[f"{name}.svg"] = block.scene.svg_file().encode()
    files["report.pdf"] = render_pdf([response_report(study, language, sections)], language)
    return files
