"""Makes tables of the grids in a PDF or a workbook."""

from collections.abc import Iterator, Mapping, Sequence

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, PARENT_BANDS, SUBTOTAL
from outputfloor.extract.assembly.cells import read_rows
from outputfloor.extract.assembly.naming import name_columns
from outputfloor.extract.bands import add_parent_bands, outer_bands
from outputfloor.extract.checks.arithmetic import compare_sum
from outputfloor.extract.labels.labeller import Labeller, Labels
from outputfloor.extract.labels.overlaps import mark_overlaps
from outputfloor.extract.labels.units import UnitReader
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.figures import holds_digits
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.model import Finding, Row, Table

# No bank's class reaches this many thousands, so such figures are whole units.
_SURELY_WHOLE_UNITS = 3e9
_STRONG_CURRENCIES = ("AUD", "CAD", "CHF", "EUR", "GBP", "SGD", "USD")
_LARGEST_CLASS = 1e13


def make_tables(grids: Sequence[Grid], texts: Sequence[str], vocabulary: Vocabulary) -> list[Table]:
    if not grids:
        return []
    labeller = Labeller(grids, texts, vocabulary)
    all_labels = labeller.label()
    if all(labels.multiplier is None for labels in all_labels) and _largest_ead(grids) > _SURELY_WHOLE_UNITS:
        for labels in all_labels:
            labels.multiplier = 1.0
    tables = [
        _table(number, grid, labels, labeller.units)
        for number, (grid, labels) in enumerate(zip(grids, all_labels, strict=True), 1)
    ]
    mark_overlaps(tables, vocabulary)
    return tables


def _largest_ead(grids: Sequence[Grid]) -> float:
    return max(row.value("ead") or 0.0 for grid in grids for row in read_rows(grid, name_columns(grid)[0]))


def _table(number: int, grid: Grid, labels: Labels, units: UnitReader) -> Table:
    columns, findings = name_columns(grid)
    multiplier = labels.multiplier or 1.0
    rows = read_rows(grid, columns, _multipliers(columns, multiplier, units))
    return Table(
        number,
        add_parent_bands(rows),
        labels.reference_date,
        labels.approach,
        (labels.name and labels.name.exposure_class) or "other",
        labels.name.label if labels.name else "",
        labels.currency,
        multiplier,
        findings=[
            *findings,
            *labels.doubts,
            *_label_doubts(labels),
            *_size_doubts(labels, rows),
            *_reading_doubts(grid, rows),
        ],
    )


def _multipliers(columns: Mapping[str, Column], multiplier: float, units: UnitReader) -> dict[str, float]:
    """Losses and obligors are small enough, or many enough, to be given a unit of their own."""
    multipliers = {**dict.fromkeys(AMOUNT_COLUMNS, multiplier), "obligors": 1.0}
    for name in columns.keys() & {"el", "provisions", "obligors"}:
        own = units.unit_under(columns[name].heading)
        if own.multiplier and not (name == "obligors" and own.currency):
            multipliers[name] = own.multiplier
    return multipliers


def _label_doubts(labels: Labels) -> Iterator[Finding]:
    name = labels.name
    if name is None:
        yield Finding("exposure_class", "failed", "No exposure class was found.")
    elif name.is_contradictory:
        yield Finding("exposure_class", "failed", f"'{name.label}' and the text near it name more than one class.")
    elif name.exposure_class is None and name.features != {"retail"}:
        yield Finding("exposure_class", "failed", f"'{name.label}' does not say which class it is part of.")
    if labels.multiplier is None:
        yield Finding("multiplier", "failed", "No unit (thousands, millions) was found, so amounts are as printed.")


def _size_doubts(labels: Labels, rows: Sequence[Row]) -> Iterator[Finding]:
    ead = sum(row.value("ead") or 0.0 for row in outer_bands(rows))
    if labels.currency in _STRONG_CURRENCIES and ead > _LARGEST_CLASS:
        message = (
            f"An EAD of {labels.currency} {ead / 1e12:,.0f} trillion is more than any bank has: the unit is in doubt."
        )
        yield Finding("multiplier", "failed", message)


def _reading_doubts(grid: Grid, rows: Sequence[Row]) -> Iterator[Finding]:
    bands = outer_bands(rows)
    unreadable = tuple(
        (row.band, name)
        for row in bands
        for name in ("ead", "pd", "lgd", "rwa")
        if (cell := row.cells.get(name)) and cell.value is None and holds_digits(cell.text)
    )
    if unreadable:
        band, name = unreadable[0]
        yield Finding("reading", "failed", f"The {name.upper()} of band {band} cannot be read as a number.", unreadable)
    subtotal = next((row for row in rows if row.band == SUBTOTAL), None)
    summed = subtotal and compare_sum(bands, subtotal, "ead")
    if summed and summed.holds:
        return
    if any(block.strays for block in grid.blocks):
        yield Finding("reading", "failed", "A row among the bands has figures, but none of the template's PD ranges.")
    elif subtotal is None and _may_be_cut_short(grid, bands):
        yield Finding("reading", "failed", "The table has no subtotal, and seems to have lost some of its bands.")


def _may_be_cut_short(grid: Grid, bands: Sequence[Row]) -> bool:
    """A row straight before or after the bands, labelled with a figure, may be a band that we cannot read."""
    complete = {BANDS[row.band].parent or row.band for row in bands} == set(PARENT_BANDS)
    neighbours = (row for row in (grid.blocks[0].before, *grid.totals[:1]) if row and row.stub)
    return not complete and any(holds_digits(row.stub[0].text) for row in neighbours)
