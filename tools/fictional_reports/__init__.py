"""Pillar 3 reports of fictional banks, whose true figures are known.

A `Plan` says what a report holds and how it looks. `printed` turns it into tables of text with the values behind them,
`pages` lays those out, and `pdf` or `workbook` writes the file. Nothing here uses the extractor's vocabulary.
"""
