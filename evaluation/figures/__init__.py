"""Figures for engineers. Each is a Scene, which a page, a PDF and a workbook all show alike."""
