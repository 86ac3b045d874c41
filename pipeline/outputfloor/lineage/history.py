"""A portfolio's figures at any of its dates, explained down to the cells of the report that gives that date."""

from functools import cache
from pathlib import Path

from outputfloor.cr6 import BANDS
from outputfloor.errors import InputError
from outputfloor.lineage.bands import Band, aggregate, read_bands
from outputfloor.lineage.pools import Pools
from outputfloor.lineage.sql import sql_notes
from outputfloor.lineage.steps import Note, Owner, Step, number, shown
from outputfloor.study.history import history_table
from outputfloor.study.metrics import METRICS, RW_CHANGE
from outputfloor.warehouse.database import connect, read_frame

# The PD limit of the top part in pool_history, which no scenario changes.
_TOP_LIMIT = BANDS["0.75-2.50"].upper
# The tables of one date, or for NULL those of each portfolio's first and last, which are all that a report prints.
_TABLES_AT = """
    SELECT asset_class, lender, document, table_number
    FROM class_tables SEMI JOIN pool_history USING (asset_class, lender, reference_date, document)
    WHERE selected
    WINDOW series AS (PARTITION BY asset_class, lender)
    QUALIFY coalesce(
        reference_date = $1::DATE,
        reference_date IN (min(reference_date) OVER series, max(reference_date) OVER series)
    )
"""
_NO_CHANGE = Note("not available", "The series breaks between the two dates, or one of them has no risk weight.")


class History:
    """A date's cells are read when a figure first calls for them."""

    def __init__(self, warehouse: Path, pools: Pools) -> None:
        self._warehouse, self._pools = warehouse, pools
        with connect(warehouse) as connection:
            table = history_table(read_frame(connection, "pool_history"), read_frame(connection, "panel_notes"))
        self._rows = {
            (Owner(row["asset_class"], row["lender"], row["view"]), row["reference_date"]): row
            for row in table.to_dict("records")
        }
        self._bands = cache(self._read_bands)
        self.figure = cache(self._figure)

    def _figure(self, owner: Owner, day: str, column: str) -> Step:
        if (owner, day) not in self._rows:
            raise InputError(f"has no figures of {'/'.join(owner)} at {day}. Build the edition again.", self._warehouse)
        value, (unit, meaning) = number(self._rows[owner, day][column]), METRICS.get(column, RW_CHANGE)
        step = Step(f"{column}[{day}]", value, shown(value, unit), meaning, owner)
        if column != "rw_change":
            limit = _TOP_LIMIT if owner.view == "top" else None
            bands = self._pools.in_view(self._bands_at(owner, day), owner.view, limit)
            step.notes = sql_notes("disclosed_pools", column)
            step.summary, worked = aggregate(column, bands)
            worked.explain(step)
        elif value is None:
            step.notes = (_NO_CHANGE,)
        else:
            step.formula = "{0} − {1}"
            step.inputs = [self.figure(owner, each, "pool_rw_irb") for each in (day, self._first_day(owner))]
        return step

    def _first_day(self, owner: Owner) -> str:
        rows = self._rows.items()
        return min(day for (own, day), row in rows if own == owner and number(row["pool_rw_irb"]) is not None)

    def _bands_at(self, owner: Owner, day: str) -> list[Band]:
        at_ends = [band for band in self._bands(None)[owner[:2]] if str(band.table.labels["reference_date"]) == day]
        return at_ends or self._bands(day)[owner[:2]]

    def _read_bands(self, day: str | None) -> dict[tuple[str, ...], list[Band]]:
        with connect(self._warehouse) as connection:
            return read_bands(connection, _TABLES_AT, day)
