"""The spread of lenders, and their means by country. Each rests on the same lenders as the Average row."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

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
