"""Other ways to sum up the lenders than one simple mean. Each rests on the same lenders as the Average row."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from outputfloor.capital.arrays import Floats, floats
from outputfloor.scenarios.terms import MISSING
from outputfloor.study.calculation import Calculation
from outputfloor.study.metrics import MEANS, PASSES, RATIOS

_NAMES = ["scenario", "asset_class", "view"]
QUANTILES = {"minimum": 0, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "maximum": 1}
_COUNTRY_FIGURES = ("lenders", "securitised_lenders", *MEANS, *PASSES)


def spread_table(scenario: str, calculations: Sequence[Calculation]) -> pd.DataFrame:
    rows = []
    for calculation in calculations:
        group = calculation.group
        for metric in (*MEANS, *RATIOS):
            members = calculation.members(metric)
            values, lenders = calculation.of_lenders(metric)[members], group.pools.index[members]
            if values.size and not np.isnan(values).any():
                quantiles = np.quantile(values, list(QUANTILES.values()))
                # Lenders that share a floor differ only by floating-point noise, which must not pick the name.
                ranked = values.round(10)
                ends = lenders[ranked.argmin()], lenders[ranked.argmax()]
                rows.append((scenario, group.asset_class, group.view, metric, values.size, *quantiles, *ends))
    return pd.DataFrame(rows, columns=[*_NAMES, "metric", "lenders", *QUANTILES, "lowest_lender", "highest_lender"])


def country_table(scenario: str, calculations: Sequence[Calculation]) -> pd.DataFrame:
    rows = []
    for calculation in calculations:
        group, sheet = calculation.group, calculation.average_model.sheets.portfolio
        for country, positions in sorted(group.pools.groupby("country").indices.items()):
            value = calculation.evaluation(rows=positions)
            figures = (value(sheet.get(name, MISSING)).item() for name in _COUNTRY_FIGURES)
            rows.append((scenario, group.asset_class, group.view, country, *figures))
    table = pd.DataFrame(rows, columns=[*_NAMES, "country", *_COUNTRY_FIGURES])
    return table.astype({"lenders": int, "securitised_lenders": int})


def ead_weighted_table(
    scenario: str, calculations: Sequence[Calculation], exchange_rates: Mapping[str, float], currency: str | None
) -> pd.DataFrame:
    rows = []
    for calculation in calculations:
        group = calculation.group
        for unit, eads in _eads_by_currency(calculation, exchange_rates, currency):
            means = (_weighted_mean(calculation, metric, eads) for metric in MEANS)
            rows.append((scenario, group.asset_class, group.view, unit, np.count_nonzero(eads), eads.sum(), *means))
    return pd.DataFrame(rows, columns=[*_NAMES, "currency", "lenders", "ead", *MEANS])


def _eads_by_currency(
    calculation: Calculation, exchange_rates: Mapping[str, float], reporting_currency: str | None
) -> Iterator[tuple[str, Floats]]:
    """One weighting if every currency can be converted, or else one within each. Other lenders weigh nothing."""
    eads = np.nan_to_num(calculation.of_lenders("ead")) * calculation.members("pool_rw_irb")
    currencies = calculation.group.pools["currency"].to_numpy(dtype=object, na_value="")
    present = sorted(set(currencies[eads > 0]))
    rates: dict[Any, float] = {**exchange_rates, reporting_currency: 1.0}
    if reporting_currency and present and all(currency in rates for currency in present):
        yield reporting_currency, eads * floats([rates.get(currency, 0.0) for currency in currencies])
    else:
        yield from ((currency, eads * (currencies == currency)) for currency in present if currency)


def _weighted_mean(calculation: Calculation, metric: str, eads: Floats) -> float:
    members = calculation.members(metric) & (eads > 0)
    if not members.any():
        return np.nan
    return float(np.average(calculation.of_lenders(metric)[members], weights=eads[members]))


def curve_table(calculation: Calculation, lender_row: int | None, points: int) -> pd.DataFrame:
    """Weights by point in the capital structure, for one lender or (None) as the mean of the lenders' curves."""
    model = calculation.lender_model
    rows = np.flatnonzero(calculation.members("sec_rw_irb")) if lender_row is None else np.array([lender_row])
    value = calculation.evaluation(rows=rows)
    attachments = [calculation.of_lenders(name)[rows] for name in ("irb_attachment", "sa_attachment", "k_irb")]
    highest = np.nanmax([0.01, *np.concatenate(attachments)])
    point = np.linspace(0, min(2 * highest, 1), points)[:, np.newaxis]
    curves = {
        "irb": model.irb.formula_weight(point, point, senior=False),
        "sa": model.sa.formula_weight(point, point, senior=False),
        "irb_senior": model.irb.weight(point, 1, senior=True),
        "sa_senior": model.sa.weight(point, 1, senior=True),
    }
    means = {name: value(curve).mean(axis=1) if rows.size else np.nan for name, curve in curves.items()}
    return pd.DataFrame({"point": point.ravel()} | means)
