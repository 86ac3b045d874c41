"""An average weighted by exposure, from each lender's figure, EAD and exchange rate."""

from functools import cache

import numpy as np

from outputfloor.errors import InputError
from outputfloor.lineage import sums
from outputfloor.lineage.steps import Note, Owner, Step, placeholders, shown
from outputfloor.lineage.workings import Workings
from outputfloor.study import METRICS, StudyOptions
from outputfloor.study.ead_weighted import eads_by_currency
from outputfloor.wording import NOT_AVAILABLE


class Weighting:
    """One row of ead_weighted.csv. Its figures are worked out from the lenders' steps, and not by the study."""

    def __init__(self, workings: Workings, options: StudyOptions, currency: str) -> None:
        self._workings, self._options, self._currency = workings, options, currency
        group = workings.calculation.group
        self._owner = Owner(group.asset_class, f"Weighted in {currency}", group.view)
        eads = eads_by_currency(workings.calculation, options)
        if currency not in eads:
            raise InputError(f"the warehouse has no exposure in {currency}. Build the edition again.")
        self._rows: list[int] = np.flatnonzero(eads[currency]).tolist()
        self._ead = cache(self._converted_ead)

    def figure(self, metric: str) -> Step:
        if metric == "lenders":
            eads = list(map(self._ead, self._rows))
            formula, meaning = f"count({placeholders(len(eads), ', ')})", "Lenders whose exposure is counted"
            return Step(metric, len(eads), str(len(eads)), meaning, self._owner, formula, eads, "the number of lenders")
        if metric == "ead":
            return self._total_ead(self._rows)
        members, (unit, meaning) = self._workings.calculation.members(metric), METRICS[metric]
        rows = [row for row in self._rows if members[row]]
        notes = self._workings.left_out(np.flatnonzero(members).tolist())
        if not rows:
            return Step(metric, None, NOT_AVAILABLE, meaning, self._owner, notes=notes)
        parts = [_product(f"weighted_{metric}", self._ead(row), self._workings.figure(row, metric)) for row in rows]
        total = self._sum(f"weighted_{metric}", f"Each lender's {metric} times its exposure", parts)
        formula, inputs, value = sums.divided([total], [self._total_ead(rows)])
        return Step(metric, value, shown(value, unit), meaning, self._owner, formula, inputs, notes=notes)

    def _total_ead(self, rows: list[int]) -> Step:
        return self._sum("ead", f"The lenders' exposure, in {self._currency}", list(map(self._ead, rows)))

    def _sum(self, name: str, meaning: str, parts: list[Step]) -> Step:
        formula, inputs, value = sums.added(parts)
        return Step(name, value, shown(value, "amount"), meaning, self._owner, formula, inputs, "the sum over lenders")

    def _converted_ead(self, row: int) -> Step:
        ead, currency = self._workings.figure(row, "ead"), self._workings.calculation.group.pools["currency"].iloc[row]
        if currency == self._currency:
            return ead
        rate, meaning = self._options.exchange_rates[currency], f"{self._currency} for one {currency}"
        note = Note("method", f"The edition's exchange rate is {rate:g} {meaning}.", "edition.toml")
        return _product(f"ead_{self._currency}", ead, Step("rate", rate, shown(rate, "number"), meaning, notes=(note,)))


def _product(name: str, amount: Step, factor: Step) -> Step:
    value = None if amount.value is None or factor.value is None else amount.value * factor.value
    return Step(name, value, shown(value, "amount"), "", amount.owner, "{0} × {1}", [amount, factor])
