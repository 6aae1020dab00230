"""A small figure kit: one Scene is shown as SVG on a page, as vectors in a PDF and as a PNG in a workbook."""
