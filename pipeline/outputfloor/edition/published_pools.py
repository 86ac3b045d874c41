"""Portfolios that enter at pool level, from a CSV file that edition.toml names."""

from typing import Any

from outputfloor.edition.model import Edition
from outputfloor.edition.names import name_key
from outputfloor.files.choices import one_of
from outputfloor.files.records import Records, read_records
from outputfloor.portfolios import ASSET_CLASSES, AVERAGE, VIEWS

_KEY = ("asset_class", "lender", "view")
_GREATEST = {
    "on_balance": float("inf"), "ead": float("inf"), "ead_share": 1, "pd": 1, "lgd": 1.5,
    "risk_weight": 12.5, "sa_risk_weight": 12.5, "pd_rounding": 1, "lgd_rounding": 1, "rw_rounding": 1,
}  # fmt: skip


def read_published_pools(edition: Edition) -> list[dict[str, Any]]:
    """One entry a portfolio and view, keyed as the warehouse's table published_pools."""
    if edition.pools_file is None:
        return []
    required = (*_KEY, "pd", "lgd", "risk_weight")
    records = read_records(edition.pools_file, required, ("reference_date", "currency", "source"), tuple(_GREATEST))
    spellings = {name_key(lender.name): lender.name for lender in edition.lenders}
    columns: dict[str, list[Any]] = {
        "asset_class": records.parsed("asset_class", one_of({name: name for name in ASSET_CLASSES}, "an asset class")),
        "lender": [spellings.setdefault(name_key(name), name) for name in records.texts("lender")],
        "view": records.parsed("view", one_of({name: name for name in VIEWS}, "a view")),
        "reference_date": [day or edition.reference_date for day in records.dates("reference_date")],
        "currency": [code.upper() or None for code in records.texts("currency")],
        "source": [", ".join(filter(None, (edition.pools_source, place))) for place in records.texts("source")],
        **{column: records.numbers(column) for column in _GREATEST},
    }
    pools = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    _refuse_impossible(records, pools)
    return pools


def _refuse_impossible(records: Records, pools: list[dict[str, Any]]) -> None:
    first_index: dict[tuple[str, ...], int] = {}
    for index, pool in enumerate(pools):
        if blank := [column for column in ("asset_class", "view") if pool[column] is None]:
            raise records.error(index, blank[0], "is empty.")
        if name_key(pool["lender"]) in ("", name_key(AVERAGE)):
            raise records.error(index, "lender", "needs a lender's name. Averages are computed, not given.")
        if (first := first_index.setdefault(tuple(pool[part] for part in _KEY), index)) != index:
            raise records.error(index, None, f"repeats the portfolio and view of line {records.lines[first]}.")
        for column, greatest in _GREATEST.items():
            if pool[column] is not None and not 0 <= pool[column] <= greatest:
                cause = f"{pool[column]:g} is out of range. Write a rate as a fraction (0.45) or with its sign (45%)."
                raise records.error(index, column, cause)
    for (asset_class, lender, _), index in first_index.items():
        if lacking := [view for view in VIEWS if (asset_class, lender, view) not in first_index]:
            raise records.error(index, "view", f"{lender}'s {asset_class} portfolio has no line for '{lacking[0]}'.")
