"""Reports built from blocks, and their PDF, XLSX and CSV files."""
