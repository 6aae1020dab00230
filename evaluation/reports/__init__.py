"""The content of the reports for engineers, such as the calculation sheet, as tables, figures and remarks.

`ekijoka.documents` turns a report into a PDF or an XLSX file.
"""
