"""The lines of corrections.csv, read and checked without yet looking at any document."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, get_args

from outputfloor.cr6 import COLUMNS
from outputfloor.extract.formats import typed_names
from outputfloor.files.csv_output import field
from outputfloor.files.records import Records, read_records
from outputfloor.files.values import is_missing, parse_date
from outputfloor.wording import listing

Action = Literal["set", "accept", "exclude"]
Value = float | int | str | date | None

HEADER = ("document", "table", "action", "band", "column", "expected", "value", "reason")
FORMAT = 1

_LABEL_PARSERS: dict[str, Callable[[str], Value]] = {
    "exposure_class": typed_names.parse_exposure_class,
    "approach": typed_names.parse_approach,
    "reference_date": parse_date,
    "currency": typed_names.parse_currency,
    "part_of": typed_names.parse_table_number,
}
LABELS = (*_LABEL_PARSERS, "multiplier")
MULTIPLIERS = {
    1: "whole units",
    10**3: "thousands",
    10**6: "millions",
    10**8: "hundreds of millions",
    10**9: "billions",
}
_HIGHEST_RATES = {"pd": 1.0, "lgd": 2.0}


@dataclass(frozen=True)
class Correction:
    """A line of the file. `band` is None for a label, and `column` too where the action concerns the whole table."""

    line: int
    document: str
    table: int
    action: Action
    band: str | None
    column: str | None
    old: Value
    new: Value
    reason: str

    @property
    def expected(self) -> str:
        return field(self.old)

    @property
    def value(self) -> str:
        return field(self.new)


def read_corrections(file: Path) -> list[Correction]:
    records = read_records(
        file,
        required=("document", "table", "action", "expected", "reason"),
        optional=("band", "column", "format"),
        numeric=("expected", "value"),
        unheaded=HEADER,
    )
    return [_read_line(records, index) for index in range(len(records))]


def _read_line(records: Records, index: int) -> Correction:
    if (records.decimal(index, "format") or FORMAT) > FORMAT:
        raise records.error(index, "format", "this line is in a newer format. Upgrade outputfloor to read it.")
    table = records.parse(index, "table", typed_names.parse_table_number)
    if table is None:
        raise records.error(index, "table", "the table's number is missing. review.html shows it.")
    if is_missing(reason := records.text(index, "reason")):
        raise records.error(index, "reason", "every correction needs a reason, which the report prints.")
    action: Action = records.parse(
        index, "action", lambda text: typed_names.parse_name(text, get_args(Action), "action")
    )
    band, column = _target(records, index, action)
    old, new = (_read_value(records, index, side, column) for side in ("expected", "value"))
    if complaint := _complaint(column, new):
        raise records.error(index, "value", complaint)
    return Correction(
        records.lines[index], records.text(index, "document"), table, action, band, column, old, new, reason
    )


def _target(records: Records, index: int, action: Action) -> tuple[str | None, str | None]:
    if action != "set":
        for unused in ("band", "column", "value"):
            if not is_missing(records.text(index, unused)):
                raise records.error(index, unused, f"must be empty: '{action}' concerns the whole table.")
        return None, None
    column = records.parse(index, "column", lambda text: typed_names.parse_name(text, (*COLUMNS, *LABELS), "column"))
    if column in COLUMNS:
        return records.parse(index, "band", typed_names.parse_band), column
    if not is_missing(records.text(index, "band")):
        raise records.error(index, "band", f"must be empty: {column} belongs to the whole table.")
    return None, column


def _read_value(records: Records, index: int, side: str, column: str | None) -> Value:
    if column in _LABEL_PARSERS:
        return records.parse(index, side, _LABEL_PARSERS[column])
    number = records.decimal(index, side)
    return None if number is None else float(number)


def _complaint(column: str | None, new: Value) -> str | None:
    if new is None and column in ("reference_date", "currency", "multiplier"):
        return f"the new {column} is missing."
    if not isinstance(new, float):
        return None
    if column == "multiplier" and new not in MULTIPLIERS:
        return f"the multiplier is the printed unit: {listing(MULTIPLIERS, 'or')}."
    if column in _HIGHEST_RATES and not 0 <= new <= _HIGHEST_RATES[column]:
        return f"{new:.0%} is not a possible {column.upper()}. Write a fraction (0.025) or a percentage (2.5%)."
    return None
