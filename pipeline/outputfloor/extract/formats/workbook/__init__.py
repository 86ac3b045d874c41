"""Excel workbooks, whose sheets are read as pages."""
