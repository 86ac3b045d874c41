"""Rounding, and rates in percent, among figures that come as bare numbers: those of a package or a typed file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from math import inf, isclose
from statistics import median

from outputfloor.cr6 import BANDS
from outputfloor.extract.bands import outer_bands
from outputfloor.extract.model import Finding, Row, Table

# Rates that all happen to be round were not rounded to tens of percent.
COARSEST_RATE_ROUNDING = 0.005

_PERCENT = 0.01
_HIGHEST_FRACTION = 2.0
_VOTES_NEEDED = 2


def common_rounding(numbers: Iterable[Decimal | None], at_most: float = inf) -> float:
    """Half of the last digit that any of the numbers uses: figures rounded to millions all end in six zeros."""
    exponents = [int(number.normalize().as_tuple().exponent) for number in numbers if number]
    return min(0.5 * 10.0 ** min(exponents), at_most) if exponents else 0.0


def repair_rates(tables: Sequence[Table]) -> None:
    """Turns rates given in percent into fractions, where the bands or the arithmetic prove it, and says so."""
    document_votes = sum(map(_votes_for_percent, tables))
    for table in tables:
        _repair_pd(table, document_votes)
        for column, name in (("lgd", "LGD"), ("ccf", "The conversion factor")):
            rates = [rate for row in table.rows if (rate := row.value(column))]
            if rates and median(rates) > _HIGHEST_FRACTION:
                _rescale(table, column, dict.fromkeys(_bands(table.rows), _PERCENT), f"{name} is in percent")
        if factors := {row.band: factor for row in table.rows if (factor := _density_factor(row))}:
            _rescale(table, "density", factors, "Density is out by a factor of 100 against RWA over EAD")


def _votes_for_percent(table: Table) -> int:
    """Bands whose PD fits only as a percentage, less those where it fits only as a fraction."""
    pds = [(BANDS[row.band], pd) for row in outer_bands(table.rows) if (pd := row.value("pd"))]
    return sum((band.lower <= pd / 100 <= band.upper) - (band.lower <= pd <= band.upper) for band, pd in pds)


def _repair_pd(table: Table, document_votes: int) -> None:
    """A table with too few bands to tell follows the rest of its document."""
    own_votes = _votes_for_percent(table)
    votes = own_votes if abs(own_votes) >= _VOTES_NEEDED or own_votes < 0 else document_votes
    if votes >= _VOTES_NEEDED:
        _rescale(table, "pd", dict.fromkeys(_bands(table.rows), _PERCENT), "PD is in percent, as its bands show")
    elif own_votes > 0 and votes > -_VOTES_NEEDED:
        cells = tuple((row.band, "pd") for row in table.rows if row.value("pd"))
        table.findings.append(Finding("rate_unit", "failed", "PD may be in percent: too few bands tell.", cells))


def _density_factor(row: Row) -> float | None:
    ead, rwa, density = row.value("ead"), row.value("rwa"), row.value("density")
    if not (ead and rwa and density):
        return None
    return next((factor for factor in (_PERCENT, 100) if isclose(density * factor, rwa / ead, rel_tol=0.3)), None)


def _bands(rows: Iterable[Row]) -> list[str]:
    return [row.band for row in rows]


def _rescale(table: Table, column: str, factors: dict[str, float], cause: str) -> None:
    changed = []
    for row in table.rows:
        if row.band in factors and (cell := row.cells.get(column)) and cell.value:
            factor = factors[row.band]
            row.cells[column] = replace(cell, value=cell.value * factor, rounding=cell.rounding * factor)
            changed.append((row.band, column))
    if changed:
        table.findings.append(Finding("rate_unit", "warning", f"{cause}; it was made a fraction.", tuple(changed)))
