"""Numbers, tables and charts onto a page, a PDF, a workbook or the terminal. It knows nothing of the study."""
