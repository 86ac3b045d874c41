"""Whether amounts are of a size that a bank's could be. Those in the wrong unit are out by a thousand times."""

import tomllib
from collections.abc import Sequence
from functools import cache
from math import inf
from typing import Any

from outputfloor.bundled_files import DATA
from outputfloor.extract.bands import outer_bands, table_ead
from outputfloor.extract.model import Table


def doubt_about_amounts(tables: Sequence[Table]) -> str | None:
    """Why these tables' amounts cannot be in whole currency units, if they cannot. No table may include another."""
    bounds, book = _bounds(), sum(map(_ead_in_euros, tables))
    shown = f"{tables[0].currency} {sum(map(table_ead, tables)):,.0f}" if tables else ""
    if book > bounds["largest_book"]:
        return f"The EAD of all classes is {shown}, more than any bank has."
    if 0 < book < bounds["smallest_book"]:
        return f"The EAD of all classes is only {shown}, so amounts seem to be in thousands or millions."
    if 2 * sum(_ead_in_euros(table) for table in tables if has_tiny_exposures(table)) > book:
        return f"The EAD of all classes, {shown}, is too little for so many obligors: amounts seem to be in thousands."
    return None


def doubt_about_size(table: Table) -> str | None:
    if table.currency is None or _ead_in_euros(table) <= _bounds()["largest_book"]:
        return None
    return f"An EAD of {table.currency} {table_ead(table) / 1e12:,.0f} trillion is more than any bank has"


def doubt_about_obligors(table: Table) -> str | None:
    largest = _bounds()["largest_ead_per_obligor"].get(table.exposure_class, inf)
    if not (has_tiny_exposures(table) or _ead_per_obligor(table) > largest):
        return None
    return f"An EAD of {table.currency} {table_ead(table) / _obligors(table):,.0f} an obligor is unlike this class"


def has_tiny_exposures(table: Table) -> bool:
    return 0 < _ead_per_obligor(table) < _bounds()["smallest_ead_per_obligor"].get(table.exposure_class, 0)


def is_surely_in_whole_units(printed_ead: float, currency: str | None) -> bool:
    return _in_euros(printed_ead, currency) > _bounds()["most_thousands"]


def _ead_per_obligor(table: Table) -> float:
    """In euros, or 0 if there are too few obligors to judge by."""
    return _ead_in_euros(table) / _obligors(table) if _obligors(table) >= _bounds()["fewest_obligors"] else 0.0


def _obligors(table: Table) -> float:
    return sum(row.value("obligors") or 0 for row in outer_bands(table.rows))


def _ead_in_euros(table: Table) -> float:
    return _in_euros(table_ead(table), table.currency)


def _in_euros(amount: float, currency: str | None) -> float:
    return amount / _bounds()["units_per_euro"].get(currency, 1)


@cache
def _bounds() -> dict[str, Any]:
    return tomllib.loads((DATA / "xbrl" / "plausible_amounts.toml").read_text(encoding="utf-8"))
