"""The calculation report: chapters of plain blocks, typeset as a PDF or listed in a workbook."""
