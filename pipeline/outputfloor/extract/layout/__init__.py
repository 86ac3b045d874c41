"""From positioned text to grids of figures. PDFs and workbooks share all of it."""
