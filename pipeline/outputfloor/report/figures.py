"""One scenario's results as cells: formatted, marked, and named so that each can be traced."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan
from typing import Any

from outputfloor.lineage import figure_name
from outputfloor.portfolios import ASSET_CLASS_NOUNS, ASSET_CLASSES, AVERAGE, SECURITISED_VIEWS
from outputfloor.report.names import DEAL_NOUNS, deal_title
from outputfloor.study import METRICS, Results
from outputfloor.typesetting.formats import (
    CHANGE,
    COUNT,
    DECIMAL,
    FINE_PERCENT,
    MULTIPLE,
    PERCENT,
    WHOLE_PERCENT,
    YEAR,
    Format,
    is_missing,
)
from outputfloor.typesetting.tables import Cell

IRB_BINDS, FLOOR_BINDS = "○", "●"
PASSES, FAILS = "✓", "▲"

_UNIT_FORMATS = {
    "rate": PERCENT,
    "multiple": MULTIPLE,
    "number": DECIMAL,
    "amount": COUNT,
    "count": COUNT,
    "year": YEAR,
}
_FORMATS = {
    "pd": FINE_PERCENT,
    "k_irb": FINE_PERCENT,
    "k_sa": FINE_PERCENT,
    "capital_relief": FINE_PERCENT,
    "capital_relief_irb": FINE_PERCENT,
    "attachment_increase": CHANGE,
    "attachment_growth": CHANGE,
    "ead_share": WHOLE_PERCENT,
    "n": COUNT,
}
MOST_YEAR_COLUMNS = 11

Record = dict[str, Any]


def metric_format(metric: str) -> Format | None:
    return _FORMATS.get(metric) or (_UNIT_FORMATS.get(METRICS[metric].unit) if metric in METRICS else None)


def row_cell(file: str, row: Mapping[Any, Any], column: str) -> Cell:
    """The main case's figure in a row of another file of results/ than the portfolios', such as "by_country"."""
    return Cell(row[column], figure=figure_name(file, row, column))


@dataclass(frozen=True)
class Portfolio:
    """A lender's results, or the average, in one asset class and view. `portfolio[metric]` is that figure's cell."""

    figures: "Figures"
    asset_class: str
    lender: str
    view: str
    record: Record
    years: dict[int, Record]

    def __getitem__(self, metric: str) -> Cell:
        if metric not in METRICS:
            raise KeyError(metric)
        if metric.endswith("_switch_year"):
            return self._switch_year(metric.removesuffix("_switch_year"))
        cell = self._cell(metric, self.record.get(metric), metric_format(metric))
        return replace(cell, close_call=self.flag(f"{metric}_close"))

    def number(self, metric: str) -> float:
        value = self.record.get(metric)
        return nan if is_missing(value) else float(value)  # type: ignore[arg-type]

    def has(self, metric: str) -> bool:
        return not is_missing(self.record.get(metric))

    def flag(self, name: str) -> bool:
        return self.has(name) and bool(self.record[name])

    def in_year(self, column: str, year: int) -> Cell:
        return self._cell(f"{column}_{year}", self.years.get(year, {}).get(column), metric_format(column))

    def path(self, column: str) -> list[float | None]:
        """The figure in every year of the schedule."""
        return [self.years.get(year, {}).get(column) for year in self.figures.scenario.years]

    def never_switches(self, side: str) -> bool:
        """A switch year is missing both where there is none and where some year's ratio is not available."""
        return not self.has(f"{side}_switch_year") and not any(map(is_missing, self.path(f"{side}_ratio")))

    def grid_cell(self, side: str, year: int) -> Cell:
        """The floored standardised weight over the IRB one, marked by which of them binds."""
        cell = self.in_year(f"{side}_ratio", year)
        if cell.missing:
            return cell
        return (
            replace(cell, tone="bad", symbol=FLOOR_BINDS)
            if cell.value > 1
            else replace(cell, tone="good", symbol=IRB_BINDS)
        )

    def tested_share(self, approach: str) -> Cell:
        """The share that the test of risk transfer measures, marked with the lender's verdict."""
        cell, verdict = self[f"srt_share_{approach}"], self[f"srt_{approach}"]
        if cell.missing or verdict.missing:
            return cell
        marked = replace(cell, close_call=verdict.close_call)
        return (
            replace(marked, tone="good", symbol=PASSES)
            if verdict.value == "pass"
            else replace(marked, tone="bad", symbol=FAILS)
        )

    @property
    def title(self) -> str:
        return deal_title(self.asset_class, self.view)

    @property
    def loans(self) -> str:
        return ASSET_CLASS_NOUNS[self.asset_class]

    @property
    def deal(self) -> str:
        return DEAL_NOUNS[self.view]

    @property
    def is_uneven(self) -> bool:
        """Whether this is an average whose pool takes in lenders that its tranches do not."""
        return self.number("securitised_lenders") < self.number("lenders")

    @property
    def members(self) -> list["Portfolio"]:
        """The lenders' own portfolios of this asset class and view."""
        return self.figures.lenders(self.asset_class, self.view)

    def _switch_year(self, side: str) -> Cell:
        metric = f"{side}_switch_year"
        cell = replace(self._cell(metric, None, YEAR), close_call=self.flag(f"{side}_switch_close"))
        if self.has(metric):
            year = int(self.record[metric])
            return replace(cell, value=self.figures.scenario.calendar_year(year) or year)
        return replace(cell, label="never") if self.never_switches(side) else cell

    def _cell(self, metric: str, value: Any, shown: Format | None) -> Cell:
        figure = f"{self.asset_class}/{self.lender}/{self.view}/{metric}"
        return Cell(value, shown, figure, None if self.figures.is_main else self.figures.scenario.name)


class Figures:
    def __init__(self, results: Results, is_main: bool) -> None:
        self.results = results
        self.scenario = results.scenario
        self.is_main = is_main
        self._years: dict[tuple[str, str, str], dict[int, Record]] = defaultdict(dict)
        for record in results.by_year.to_dict("records"):
            self._years[record["asset_class"], record["lender"], record["view"]][record["year"]] = record
        records = results.portfolios.to_dict("records") + results.averages.assign(lender=AVERAGE).to_dict("records")
        self._records = {(record["asset_class"], record["lender"], record["view"]): record for record in records}
        self._lenders: dict[tuple[str, str], list[Portfolio]] = defaultdict(list)
        for asset_class, lender, view in self._records:
            if lender != AVERAGE:
                self._lenders[asset_class, view].append(self.portfolio(asset_class, lender, view))

    def portfolio(self, asset_class: str, lender: str, view: str) -> Portfolio:
        """One that the results lack has every figure not available."""
        key = (asset_class, lender, view)
        return Portfolio(self, *key, self._records.get(key, {}), self._years.get(key, {}))

    def average(self, asset_class: str, view: str) -> Portfolio:
        return self.portfolio(asset_class, AVERAGE, view)

    def lenders(self, asset_class: str, view: str) -> list[Portfolio]:
        return self._lenders.get((asset_class, view), [])

    def cell(self, asset_class: str, lender: str, view: str, metric: str) -> Cell:
        """`metric` may end in a year of the schedule, as in pool_ratio_3."""
        portfolio = self.portfolio(asset_class, lender, view)
        column, _, year = metric.rpartition("_")
        return portfolio.in_year(column, int(year)) if year.isdecimal() else portfolio[metric]

    @cached_property
    def asset_classes(self) -> list[str]:
        present = {asset_class for asset_class, _, _ in self._records}
        return [asset_class for asset_class in ASSET_CLASSES if asset_class in present]

    @cached_property
    def deals(self) -> list[Portfolio]:
        """The average of each asset class in each view that is securitised."""
        return [self.average(asset_class, view) for asset_class in self.asset_classes for view in SECURITISED_VIEWS]

    @cached_property
    def table_years(self) -> list[int]:
        """The years that get a column: all that fit across a page, the headline year and the last among them."""
        years = list(self.scenario.years)
        return sorted(
            {*years[: MOST_YEAR_COLUMNS - 2], *years[-1:], self.scenario.headline_year}
            if len(years) > MOST_YEAR_COLUMNS
            else years
        )

    def year_title(self, year: int) -> str:
        """'Year 4', or '2028' where the scenario has a calendar."""
        return str(self.scenario.calendar_year(year) or f"Year\u00a0{year}")

    def year_name(self, year: int) -> str:
        """The same within a sentence."""
        return self.year_title(year).lower()

    def floor(self, year: int) -> float:
        return self.scenario["output_floor.percentages"][year - 1]
