"""Averages weighted by exposure, on the same lenders as the Average row. Currencies mix only through a rate."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from outputfloor.capital.arrays import Floats, floats
from outputfloor.study.calculation import Calculation
from outputfloor.study.metrics import MEANS
from outputfloor.study.options import StudyOptions


def ead_weighted_table(scenario: str, calculations: Sequence[Calculation], options: StudyOptions) -> pd.DataFrame:
    """Without EAD there is no row."""
    rows = []
    for calculation in calculations:
        group = calculation.group
        for currency, eads in eads_by_currency(calculation, options).items():
            means = (_weighted_mean(calculation, metric, eads) for metric in MEANS)
            rows.append((scenario, group.asset_class, group.view, currency, np.count_nonzero(eads), eads.sum(), *means))
    return pd.DataFrame(rows, columns=["scenario", "asset_class", "view", "currency", "lenders", "ead", *MEANS])


def eads_by_currency(calculation: Calculation, options: StudyOptions) -> dict[str, Floats]:
    """One weighting if every currency can be converted, or else one within each. Other lenders weigh nothing."""
    eads = np.nan_to_num(calculation.of_lenders("ead")) * calculation.members("pool_rw_irb")
    currencies = calculation.group.pools["currency"].to_numpy(dtype=object, na_value="")
    present = sorted(set(currencies[eads > 0]))
    if present and (reporting := options.reporting_currency):
        rates = {**options.exchange_rates, reporting: 1.0}
        if all(currency in rates for currency in present):
            return {reporting: eads * floats([rates.get(currency, 0.0) for currency in currencies])}
    return {currency: eads * (currencies == currency) for currency in present if currency}


def _weighted_mean(calculation: Calculation, metric: str, eads: Floats) -> float:
    members = calculation.members(metric) & (eads > 0)
    if not members.any():
        return np.nan
    return float(np.average(calculation.of_lenders(metric)[members], weights=eads[members]))
