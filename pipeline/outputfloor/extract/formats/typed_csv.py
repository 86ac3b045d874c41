"""CR6 tables typed in, or edited in a spreadsheet, in the columns that `extract` writes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, get_args

from outputfloor.cr6 import AMOUNT_COLUMNS, COLUMNS, Status
from outputfloor.extract.bands import add_parent_bands
from outputfloor.extract.checks.amounts import doubt_about_amounts
from outputfloor.extract.checks.table_checks import check_table
from outputfloor.extract.formats import filed_units, typed_names
from outputfloor.extract.labels.overlaps import mark_overlaps
from outputfloor.extract.language.vocabulary import load_vocabulary
from outputfloor.extract.model import Cell, Extraction, Finding, Notice, Place, Row, Table
from outputfloor.files.records import Records, read_records
from outputfloor.files.values import is_missing

_REQUIRED = ("reference_date", "exposure_class", "band", "currency", "ead", "pd", "lgd", "rwa")
_OPTIONAL = ("table", "approach", "class_label", "page", "status", "part_of")
# Amounts that all happen to be round are not taken as rounded by more than this share of the file's largest EAD.
_COARSEST_SHARE = 0.001

_Labels = dict[str, list[Any]]


def read_typed_csv(path: Path) -> Extraction:
    records = read_records(path, _REQUIRED, _OPTIONAL, numeric=COLUMNS)
    labels = _read_labels(records)
    groups = _group(records, labels)
    largest_ead = max(filter(None, records.numbers("ead")), default=0.0)
    tables = [_table(records, labels, number, indexes, largest_ead) for number, indexes in groups.items()]
    filed_units.repair_rates(tables)
    mark_overlaps(tables, load_vocabulary())
    statuses = records.parsed("status", _parse_status)
    for table, indexes in zip(tables, groups.values(), strict=True):
        _keep_status(table, {statuses[index] for index in indexes})
    return Extraction(tables, list(_notices(tables)))


def _notices(tables: Sequence[Table]) -> Iterator[Notice]:
    counted = [table for table in tables if table.is_counted]
    if doubt := doubt_about_amounts(counted):
        yield Notice(f"{doubt} They must be in whole currency units.")
    alike = defaultdict(list)
    for table in counted:
        alike[table.exposure_class, table.approach, table.reference_date].append(str(table.number))
    for numbers in alike.values():
        if len(numbers) > 1:
            yield Notice(
                f"Tables {' and '.join(numbers)} have the same class, approach and date, and will be added up. "
                "If one includes another, give the larger one's number in a column part_of."
            )


def _read_labels(records: Records) -> _Labels:
    """Keyed by the fields of `Table`."""
    return {
        "reference_date": records.dates("reference_date"),
        "approach": records.parsed("approach", typed_names.parse_approach),
        "exposure_class": records.parsed(
            "exposure_class", lambda text: None if is_missing(text) else typed_names.parse_exposure_class(text)
        ),
        "class_label": [None if is_missing(text) else text for text in records.texts("class_label")],
        "currency": records.parsed("currency", typed_names.parse_currency),
        "part_of": records.parsed("part_of", typed_names.parse_table_number),
    }


def _parse_status(text: str) -> str | None:
    return None if is_missing(text) else typed_names.parse_name(text, get_args(Status), "status")


def _group(records: Records, labels: _Labels) -> dict[int, list[int]]:
    """The rows of each table: by its number, or else by its labels. A row with neither goes on with the one above."""
    given = records.parsed("table", typed_names.parse_table_number)
    numbered = any(given)
    numbers: dict[object, int] = {}
    groups = defaultdict(list)
    number = None
    for index in range(len(records)):
        if given[index]:
            number = given[index]
        elif not numbered and labels["exposure_class"][index]:
            number = numbers.setdefault(tuple(values[index] for values in labels.values()), len(numbers) + 1)
        if number is None:
            raise records.error(index, "table" if numbered else "exposure_class", "is empty on the first row.")
        groups[number].append(index)
    return dict(sorted(groups.items()))


def _table(records: Records, labels: _Labels, number: int, indexes: Sequence[int], largest_ead: float) -> Table:
    own = {name: _one_value(records, name, values, indexes) for name, values in labels.items()}
    if own["exposure_class"] is None:
        raise records.error(indexes[0], "exposure_class", f"table {number} has no exposure class.")
    numbers = {column: [records.decimal(index, column) for index in indexes] for column in COLUMNS}
    roundings = _roundings(numbers, largest_ead)
    lines: dict[str, int] = {}
    rows = []
    for position, index in enumerate(indexes):
        band, line = records.parse(index, "band", typed_names.parse_band), records.lines[index]
        if lines.setdefault(band, line) != line:
            cause = (
                f"table {number} already has the band {band}, on line {lines[band]}. Give each table its own number."
            )
            raise records.error(index, "band", cause)
        place = _place(records.text(index, "page"), line)
        cell = partial(_cell, records, index, place)
        rows.append(
            Row(band, {column: cell(column, numbers[column][position], roundings[column]) for column in COLUMNS})
        )
    return Table(number, add_parent_bands(rows), **{name: value for name, value in own.items() if value is not None})


def _one_value(records: Records, name: str, values: Sequence[Any], indexes: Sequence[int]) -> Any:
    """A label need only be typed once in a table, and none but the free text may change within it."""
    filled = [index for index in indexes if values[index] is not None]
    for index in filled if name != "class_label" else ():
        if values[index] != values[filled[0]]:
            cause = f"'{values[index]}' differs from '{values[filled[0]]}' on line {records.lines[filled[0]]}"
            raise records.error(index, name, f"{cause}, which is in the same table.")
    return values[filled[0]] if filled else None


def _roundings(numbers: dict[str, list[Decimal | None]], largest_ead: float) -> dict[str, float]:
    """The file does not say how its source was rounded, so its digits must. No bank's figures tally to the cent."""
    amounts = (number for column in AMOUNT_COLUMNS for number in numbers[column])
    of_amounts = max(0.5, filed_units.common_rounding(amounts, _COARSEST_SHARE * largest_ead))
    others = {
        column: filed_units.common_rounding(own, filed_units.COARSEST_RATE_ROUNDING) for column, own in numbers.items()
    }
    return others | dict.fromkeys(AMOUNT_COLUMNS, of_amounts)


def _place(page: str, line: int) -> Place:
    """The line of this file, and the page or sheet that the typist cites."""
    if number := re.fullmatch(r"(\d{1,6})([.,]0+)?", page):
        return Place(page=int(number[1]), cell=f"line {line}")
    return Place(sheet=None if is_missing(page) else page, cell=f"line {line}")


def _cell(records: Records, index: int, place: Place, column: str, number: Decimal | None, rounding: float) -> Cell:
    if number is None:
        return Cell(None, records.text(index, column), place)
    # A spreadsheet saves 123456789012 as 1.23457E+11, and the lost digits are rounding too.
    exponent = int(number.as_tuple().exponent)
    return Cell(float(number), records.text(index, column), place, max(rounding, 0.5 * 10.0**exponent * (exponent > 0)))


def _keep_status(table: Table, statuses: set[str | None]) -> None:
    """A doubt about the source is not lost by passing through a file, though its reason is."""
    status = Table(table.number, [], findings=[*table.findings, *check_table(table)]).status
    if "failed" in statuses and status != "failed":
        message = "The file marks this table as failed. Once you have checked its figures, clear its status there."
        table.findings.append(Finding("status", "failed", message))
    elif "warning" in statuses and status == "ok":
        table.findings.append(Finding("status", "warning", "The file marks this table with a warning."))
