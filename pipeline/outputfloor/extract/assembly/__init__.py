"""Grids and their labels into tables, with notice of the pages that gave none."""
