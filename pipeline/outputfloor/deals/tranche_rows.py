"""A batch of rows of a tranche file: what each needs, what is wrong with it, and its risk weight."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats
from outputfloor.capital.erba import erba_risk_weight
from outputfloor.deals.ranges import RANGES, SHARE
from outputfloor.errors import InputError
from outputfloor.files.choices import one_of
from outputfloor.files.records import Records
from outputfloor.rules.ratings import erba_tables, signed_step
from outputfloor.scenarios import Scenario, tranche_weights
from outputfloor.scenarios.securitisation import FormulaApproach

Mask = NDArray[np.bool_]

REQUIRED = ("approach", "attachment", "detachment", "senior", "stc")
OPTIONAL = ("pool", "rating")
NUMERIC = ("attachment", "detachment", "k", "w", "unknown_share", "lgd", "n", "maturity", "pool_risk_weight")

_IRBA, _SA, _ERBA = range(3)
_APPROACHES = {"sec-irba": _IRBA, "irba": _IRBA, "sec-sa": _SA, "sa": _SA, "sec-erba": _ERBA, "erba": _ERBA}
_IS_RETAIL = {"wholesale": 0, "non-retail": 0, "retail": 1}


class TrancheRows:
    """A cell is judged only in the rows whose approach uses it."""

    def __init__(self, records: Records, scenario: Scenario) -> None:
        self._records, self._scenario = records, scenario
        self._faults: dict[tuple[int, str | None], str] = {}
        self._every = np.ones(len(records), dtype=bool)
        cells: dict[str, Sequence[float | None]] = {
            **{column: records.numbers(column) for column in NUMERIC},
            "approach": records.parsed("approach", one_of(_APPROACHES, "an approach")),
            "pool": records.parsed("pool", one_of(_IS_RETAIL, "wholesale or retail")),
            "senior": records.flags("senior"),
            "stc": records.flags("stc"),
            "rating": records.parsed("rating", signed_step),
        }
        self._values = {
            column: np.array(values, dtype=float) if records.has(column) else np.full(len(records), np.nan)
            for column, values in cells.items()
        }
        self.irba, self.sa, self.erba = (self._values["approach"] == code for code in (_IRBA, _SA, _ERBA))
        self._check()

    def errors(self) -> list[InputError]:
        """In the order of the file."""
        faults = sorted(self._faults.items(), key=lambda fault: fault[0][0])
        return [self._records.error(index, column, cause) for (index, column), cause in faults]

    def lacking(self, column: str) -> Mask:
        return np.isnan(self._values[column])

    def weigh(self, floor_year: int | None) -> Floats:
        """Three lines: the risk weight, K and p of each row. A bad row has none."""
        results = np.full((3, len(self._records)), np.nan)
        good = self._every.copy()
        good[[index for index, _ in self._faults]] = False
        formulas: dict[FormulaApproach, Mask] = {"sec_irba": good & self.irba, "sec_sa": good & self.sa}
        for approach, rows in formulas.items():
            results[:, rows] = self._by_formula(approach, rows, floor_year)
        results[0, good & self.erba] = self._by_rating(good & self.erba)
        return results

    def _by_formula(
        self, approach: FormulaApproach, rows: Mask, floor_year: int | None
    ) -> tuple[Floats, Floats, Floats]:
        given = {column: self._values[column][rows] for column in NUMERIC}
        given["unknown_share"] = np.nan_to_num(given["unknown_share"])
        senior, stc, retail = (self._values[column][rows] == 1 for column in ("senior", "stc", "pool"))
        weights = tranche_weights(
            self._scenario, approach, senior=senior, stc=stc, retail=retail, floor_year=floor_year, **given
        )
        return weights.risk_weight, weights.k, weights.p

    def _by_rating(self, rows: Mask) -> Floats:
        step, senior, stc, maturity, attachment, detachment = (
            self._values[column][rows] for column in ("rating", "senior", "stc", "maturity", "attachment", "detachment")
        )
        return erba_risk_weight(erba_tables(), abs(step), step < 0, senior, stc, maturity, detachment - attachment)

    def _check(self) -> None:
        formula, long_term = self.irba | self.sa, self.erba & (self._values["rating"] > 0)
        p_formula = formula if self._scenario["sec_sa.p_rule"] == "formula" else self.irba
        placed = formula | (long_term & (self._values["senior"] == 0))
        self._need("approach", self._every)
        for column in ("attachment", "detachment"):
            self._need(column, placed, used=self._every)
        self._need("senior", self._every)
        self._need("stc", self._every)
        self._need("k", formula)
        self._need("w", self.sa, advice="Write 0 if no loan is delinquent.")
        self._need("unknown_share", ~self._every, used=self.sa)
        self._need("pool", p_formula)
        self._need("lgd", p_formula)
        wholesale = p_formula & (self._values["pool"] == 0)
        self._need("n", wholesale, used=wholesale if self._scenario["resilient.test"] == "none" else formula)
        self._need("maturity", p_formula | long_term)
        self._need("pool_risk_weight", ~self._every, used=formula)
        self._need("rating", self.erba, advice="SEC-ERBA cannot weigh an unrated tranche.")
        attachment, detachment = self._values["attachment"], self._values["detachment"]
        for index in np.flatnonzero((attachment >= detachment) & (attachment <= 1)).tolist():
            cause = f"{detachment[index]:g} must be above the attachment point, {attachment[index]:g}."
            self._faults.setdefault((index, "detachment"), cause)
        self._faults |= {place: cause for place, cause in self._records.faults.items() if place[1] is None}

    def _need(self, column: str, needed: Mask, used: Mask | None = None, advice: str = "") -> None:
        used = needed if used is None else used
        for index, cause in self._unreadable.get(column, {}).items():
            if used[index]:
                self._faults[index, column] = cause
        lacking = (
            "has no value, but this row needs it." if self._records.has(column) else "is needed, but the file lacks it."
        )
        self._refuse(column, needed & self.lacking(column), lambda _: f"{lacking} {advice}".strip())
        if limits := RANGES.get(column):
            self._refuse(column, used & limits.excludes(self._values[column]), limits.complaint)
            if limits == SHARE:
                self._refuse(column, used & self._in_doubt(column, used), _doubt)

    def _in_doubt(self, column: str, used: Mask) -> Mask:
        """Values that could pass for fractions, in a column where most are percentages that lack their sign."""
        values = self._values[column]
        too_large = used & (values > 1)
        if too_large.sum() < 2:
            return ~self._every
        bare = used & (values > 0) & np.array(self._records.bare(column), dtype=bool)
        return bare if 2 * (bare & too_large).sum() > bare.sum() else ~self._every

    def _refuse(self, column: str, rows: Mask, cause: Callable[[float], str]) -> None:
        for index in np.flatnonzero(rows).tolist():
            self._faults.setdefault((index, column), cause(self._values[column][index]))

    @cached_property
    def _unreadable(self) -> dict[str | None, dict[int, str]]:
        by_column: dict[str | None, dict[int, str]] = {}
        for (index, column), cause in self._records.faults.items():
            by_column.setdefault(column, {})[index] = cause
        return by_column


def _doubt(value: float) -> str:
    return f"{value:g} may be {value:g}% or {100 * value:g}%, as most of this column is above 1. Put (%) in its header."
