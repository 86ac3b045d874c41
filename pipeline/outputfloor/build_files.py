"""The names in a build folder."""

from pathlib import Path

REPORT_HTML = "report.html"
REPORT_PDF = "report.pdf"
ANNEX = "annex.xlsx"
REVIEW = "review.html"
MANIFEST = "manifest.json"
WAREHOUSE = "warehouse.duckdb"
RESULTS = "results"
SCENARIOS = "scenarios"
WORK = ".cache"


def is_build(folder: Path) -> bool:
    """Whether a build has finished there, or begun."""
    return any((folder / mark).exists() for mark in (MANIFEST, WORK))
