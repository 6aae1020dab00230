"""Reports of tables and figures, such as the calculation sheet, and their PDF and XLSX forms."""
