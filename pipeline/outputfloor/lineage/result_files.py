"""Which columns of each file in results/ name a row and which hold figures, and the files read back as text."""

import csv
import io
import re
from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any

from outputfloor.cr6 import COLUMNS
from outputfloor.errors import InputError
from outputfloor.files.csv_output import field, revive
from outputfloor.files.text import read_text
from outputfloor.study import METRICS
from outputfloor.study.break_even import TARGETS
from outputfloor.study.risk_model import Fit, SeniorFloor
from outputfloor.study.summaries import QUANTILES
from outputfloor.study.switching import SIDES

Row = dict[str, str]

PORTFOLIO_KEY = ("asset_class", "lender", "view")
# No scenario bears on these.
INPUT_FILES = ("cr6", "pool_bands", "history")
# A figure of any other file is named by the file, then these columns of its row, then its own column.
KEYS = {
    "cr6": ("document", "table", "band"),
    "pool_bands": ("asset_class", "lender", "band"),
    "history": (*PORTFOLIO_KEY, "reference_date"),
    "spread": ("asset_class", "view", "metric"),
    "by_country": ("asset_class", "country", "view"),
    "ead_weighted": ("asset_class", "view", "currency"),
    "risk_model_fit": ("asset_class", "surcharge"),
    "risk_model_floor": ("asset_class", "multiple"),
    "break_even": ("asset_class", "view", "parameter", "target"),
    "sensitivity": ("asset_class", "view", "assumption", "case"),
}
_FIGURE_COLUMNS = {
    "cr6": COLUMNS,
    "pool_bands": ("ead", "rwa", "pd", "lgd", "maturity"),
    "history": ("ead", "pd", "lgd", "pool_rw_irb", "rw_change"),
    "risk_model_fit": Fit._fields,
    "risk_model_floor": SeniorFloor._fields,
    "spread": ("lenders", *QUANTILES),
    "break_even": ("value", "current", "lenders", "failing_irb"),
    "switch_grid": ("floor", "ratio"),
}
_KNOWN_LABELS: dict[str, Container[str]] = {"metric": METRICS, "side": SIDES, "target": TARGETS}
_NUMBERS = ("rate", "surcharge", "multiple")
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")


def figure_name(file: str, row: Mapping[Any, Any], column: str) -> str:
    """`row` is a row of one of the files in KEYS, as the study holds it."""
    keys = (row[key] if isinstance(row[key], str) else field(row[key]) for key in KEYS[file])
    return "/".join(filter(None, (file, *keys, column)))


def figure_columns(file: str, row: Row) -> list[str]:
    return [column for column in row if column in _FIGURE_COLUMNS.get(file, METRICS)]


def read_rows(path: Path) -> list[Row]:
    reader = csv.DictReader(io.StringIO(read_text(path), newline=""), restval="")
    needed = {
        "averages": ("scenario", "asset_class", "view"),
        "exchange_rates": ("currency", "reporting_currency", "rate"),
        "by_year": (*PORTFOLIO_KEY, "year"),
        "switch_grid": (*PORTFOLIO_KEY, "side", "year"),
    }.get(path.stem) or KEYS.get(path.stem, PORTFOLIO_KEY)
    try:
        if lacking := [column for column in needed if column not in (reader.fieldnames or ())]:
            raise csv.Error(f"it has no column {lacking[0]}")
        rows = list(reader)
        for row in rows:
            row.update({column: revive(row[column]) for column in (*needed, "scenario") if column in row})
            if not row.get("year", "1").isdecimal() or not row.get("table", "1").isdecimal():
                raise csv.Error("a year or a table's number is not a whole number")
            if wrong := [row[key] for key in needed if key in _NUMBERS and not _NUMBER.fullmatch(row[key])]:
                raise csv.Error(f"'{wrong[0]}' is not a number")
            if strange := [row[key] for key, known in _KNOWN_LABELS.items() if key in needed and row[key] not in known]:
                raise csv.Error(f"'{strange[0]}' is not known")
    except csv.Error as error:
        raise InputError(f"is not as the build wrote it ({error}). Build the edition again.", path) from error
    return rows
