"""Applies corrections.csv. Each line is first held against the table as it was read, so a stale one cannot act."""

from collections import ChainMap, defaultdict
from collections.abc import Collection, Mapping, MutableMapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from math import isclose
from pathlib import Path, PurePosixPath
from typing import cast

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, SUBTOTAL
from outputfloor.errors import InputError, did_you_mean
from outputfloor.extract.bands import add_parent_bands, table_ead
from outputfloor.extract.checks.table_checks import recheck
from outputfloor.extract.corrections.file import Correction, Value, read_corrections
from outputfloor.extract.model import Cell, Extraction, Finding, Place, Row, Table
from outputfloor.files import csv_output
from outputfloor.files.values import fold

# Doubts that accepting cannot settle, since the table would still lack something that a pool needs.
_UNACCEPTABLE = ("date_missing", "currency_missing", "bands")


@dataclass(frozen=True)
class Corrected:
    """`extractions` has every document, corrected and checked again; `as_read` has them before any correction."""

    extractions: Mapping[str, Extraction]
    excluded: dict[tuple[str, int], str] = field(default_factory=dict)
    applied: list[Correction] = field(default_factory=list)
    as_read: Mapping[str, Extraction] = field(default_factory=dict)


class _MisfitError(Exception):
    """A line that does not fit its document."""

    def __init__(self, correction: Correction, cause: str) -> None:
        super().__init__(cause)
        self.line = correction.line


def apply_corrections(file: Path, extractions: Mapping[str, Extraction]) -> Corrected:
    """Only the documents that have corrections are looked up and copied."""
    lines = read_corrections(file) if file.exists() else []
    by_document = defaultdict(list)
    try:
        applied = [replace(line, document=_document_name(line, list(extractions))) for line in lines]
        for line in applied:
            by_document[line.document].append(line)
        copies = {name: _correct_document(extractions[name], own) for name, own in by_document.items()}
    except _MisfitError as misfit:
        raise InputError(str(misfit), file, f"line {misfit.line}") from None
    excluded = {(line.document, line.table): line.reason for line in applied if line.action == "exclude"}
    return Corrected(
        ChainMap(copies, cast(MutableMapping[str, Extraction], extractions)), excluded, applied, extractions
    )


def _document_name(line: Correction, names: Sequence[str]) -> str:
    """The folder, the case and the direction of slashes may differ, as long as only one document fits."""
    if line.document in names:
        return line.document
    wanted = fold(line.document).replace("\\", "/")
    fitting = [name for name in names if wanted in (fold(name), fold(PurePosixPath(name).name))]
    if len(fitting) != 1:
        hint = did_you_mean(line.document, fitting or [PurePosixPath(name).name for name in names])
        advice = f"If it was replaced, make the line afresh from review.html. Or is it misspelt? {hint}".strip()
        raise _MisfitError(line, f"'{line.document}' is not one of the edition's readable documents. {advice}")
    return fitting[0]


def _correct_document(as_read: Extraction, lines: Sequence[Correction]) -> Extraction:
    _refuse_repeats(lines)
    for line in lines:
        _verify(line, {table.number: table for table in as_read.tables})
    corrected = deepcopy(as_read)
    excluded = {line.table for line in lines if line.action == "exclude"}
    for table in corrected.tables:
        if settings := [line for line in lines if line.table == table.number and line.action == "set"]:
            _apply_settings(table, settings)
        if table.part_of in excluded:
            table.part_of = None
            table.findings = [finding for finding in table.findings if finding.check != "part_of"]
    _settle_rivals(as_read.tables, corrected.tables, excluded)
    for line in lines:
        if line.action == "accept":
            _accept(next(table for table in corrected.tables if table.number == line.table), line)
    return corrected


def _refuse_repeats(lines: Sequence[Correction]) -> None:
    first: dict[object, Correction] = {}
    for line in lines:
        if (earlier := first.setdefault((line.table, line.band, line.column), line)) is not line:
            raise _MisfitError(line, f"line {earlier.line} already deals with {_subject(line)}. Keep one of the two.")


def _verify(line: Correction, tables: Mapping[int, Table]) -> None:
    if line.table not in tables:
        raise _MisfitError(line, f"{line.document} has no table {line.table}: it has {len(tables)}.")
    found = _present_value(tables[line.table], line)
    if not _same(line.old, found):
        subject = _subject(line) if line.column else f"the EAD of {_subject(line)}"
        cause = (
            f"expects {subject} to be {line.expected or 'empty'}, but it is {csv_output.field(found) or 'empty'}. "
            "Look at the page again, then update or remove this line."
        )
        raise _MisfitError(line, cause)
    if line.column == "part_of" and line.new is not None and line.new not in tables.keys() - {line.table}:
        raise _MisfitError(line, f"{line.document} has no other table {line.value}.")


def _present_value(table: Table, line: Correction) -> Value:
    if line.column is None:
        return table_ead(table)
    if line.band is None:
        return getattr(table, line.column)
    row = table.row(line.band)
    return row.value(line.column) if row else None


def _same(expected: Value, found: Value) -> bool:
    if isinstance(expected, float) and isinstance(found, float | int):
        return isclose(expected, found, rel_tol=1e-9)
    return expected == found


def _subject(line: Correction) -> str:
    parts = (line.column, line.band and f"band {line.band}", f"table {line.table}", line.document)
    return " of ".join(filter(None, parts))


def _apply_settings(table: Table, lines: Sequence[Correction]) -> None:
    # Labels come first, so that a new unit scales what was read and not what a line gives in whole units.
    for line in lines:
        if line.column == "multiplier":
            _rescale(table, cast(float, line.new))
        elif line.band is None:
            setattr(table, str(line.column), line.new)
    sub_bands = [line for line in lines if line.band in BANDS and BANDS[line.band].parent]
    for line in sub_bands:
        _set_cell(table, line)
    if sub_bands:
        table.rows = add_parent_bands([row for row in table.rows if not _is_derived(row)])
    for line in lines:
        if line.band and line not in sub_bands:
            _set_cell(table, line)
    labels = {line.column for line in lines if line.band is None}
    cells = {(line.band, line.column) for line in lines}
    table.findings = [
        finding
        for finding in table.findings
        if finding.check not in labels and not (finding.cells and cells.issuperset(finding.cells))
    ]
    recheck(table)


def _rescale(table: Table, multiplier: float) -> None:
    factor, table.multiplier = multiplier / table.multiplier, multiplier
    for row in table.rows:
        for column in row.cells.keys() & AMOUNT_COLUMNS:
            cell = row.cells[column]
            row.cells[column] = replace(cell, value=cell.value and cell.value * factor, rounding=cell.rounding * factor)


def _is_derived(row: Row) -> bool:
    """Whether the row is a band that is not printed, but was worked out from its sub-bands."""
    is_parent = any(band.parent == row.band for band in BANDS.values())
    return is_parent and not any(cell.text for cell in row.cells.values())


def _set_cell(table: Table, line: Correction) -> None:
    band, column, value = str(line.band), str(line.column), cast(float | None, line.new)
    neighbours = [row.cells[column] for row in table.rows if column in row.cells]
    rounding = max((cell.rounding for cell in neighbours), default=0.0)
    if value and column in AMOUNT_COLUMNS and table.multiplier > 1 and abs(value) < rounding:
        meant = csv_output.field(value * table.multiplier)
        raise _MisfitError(line, f"amounts are in whole currency units, not the page's. Did you mean {meant}?")
    if (row := table.row(band)) is None:
        table.rows.append(row := Row(band, {}))
        table.rows.sort(key=lambda row: (*BANDS, SUBTOTAL).index(row.band))
    near = next((cell.place for cell in (*row.cells.values(), *neighbours)), Place())
    old = row.cells.get(column) or Cell(None, "", Place(page=near.page, sheet=near.sheet))
    row.cells[column] = replace(old, value=value, rounding=rounding, correction=line.reason)


def _settle_rivals(before: Sequence[Table], after: Sequence[Table], excluded: Collection[int]) -> None:
    """Corrections can part two tables that claimed one class, approach and date, or bring two together."""
    remaining = [table for table in after if table.number not in excluded]
    for old, new in zip(before, after, strict=True):
        rivals = _rivals(new, remaining)
        if _rivals(old, before) and all(rival.class_label != new.class_label for rival in rivals):
            new.findings = [finding for finding in new.findings if finding.check != "duplicate"]
        if rivals and _claim(old) != _claim(new) and new.exposure_class not in ("total", "other"):
            message = f"It now has the class, approach and date of table {rivals[0].number}, so the two are added up."
            new.findings.append(Finding("duplicate", "warning", message))


def _claim(table: Table) -> object:
    return table.exposure_class, table.approach, table.reference_date, table.part_of


def _rivals(table: Table, tables: Sequence[Table]) -> list[Table]:
    return [other for other in tables if other.number != table.number and _claim(other) == _claim(table)]


def _accept(table: Table, line: Correction) -> None:
    for finding in table.findings:
        if finding.check in _UNACCEPTABLE:
            raise _MisfitError(line, f"{_subject(line)} cannot be accepted as it is. {finding.message}")
    table.findings = [
        Finding(finding.check, "warning", f"{finding.message} Accepted: {line.reason}", finding.cells)
        if finding.severity == "failed"
        else finding
        for finding in table.findings
    ]
