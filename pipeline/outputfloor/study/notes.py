"""Why a portfolio's figures are not available, or rest on a stand-in."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import PERFORMING_BANDS, band_input


def note_table(scenario: Scenario, calculations: Sequence[Calculation]) -> pd.DataFrame:
    rows = [
        (calculation.group.asset_class, lender, calculation.group.view, message)
        for calculation in calculations
        if calculation.group.view in SECURITISED_VIEWS
        for affected, message in _causes(scenario, calculation)
        for lender in calculation.group.pools.index[affected]
    ]
    return pd.DataFrame(rows, columns=["asset_class", "lender", "view", "message"])


def _causes(scenario: Scenario, calculation: Calculation) -> Iterator[tuple[NDArray[np.bool_], str]]:
    inputs, weight = calculation.group.inputs, calculation.of_lenders("pool_rw_irb")
    disclosed, empty = ~np.isnan(inputs["pool_rw_irb"]), inputs["ead"] == 0
    no_bands = np.isnan(inputs[band_input(PERFORMING_BANDS[0].name)])
    yield empty, "This view holds no exposure, so it has no results."
    other_limit = ~disclosed & ~empty & no_bands & (calculation.group.view == "top")
    yield other_limit, "The top part is not available at this scenario's PD limit, which needs PD bands."
    yield ~disclosed & ~empty & ~other_limit, "No risk weight is disclosed, so there are no results."
    yield disclosed & np.isnan(weight), "The national mortgage floor needs the lender's country, which is not given."
    yield weight == 0, "The disclosed risk weight is nil, so no ratio to it exists and the averages leave it out."
    yield (
        disclosed & np.isnan(inputs["pd"] * inputs["lgd"]),
        "PD or LGD is not disclosed, so SEC-IRBA and risk transfer are not available, "
        "and the securitisation's averages leave this portfolio out.",
    )
    standardised = sum(calculation.of_lenders("pool_rw_sa", year) for year in scenario.years)
    yield (
        disclosed & np.isnan(standardised),
        "The standardised risk weight is not available: this scenario needs PD bands for it, "
        "and the pool is given by its averages alone.",
    )
    key = "corporate.assumed_low_pd_share"
    if calculation.group.asset_class == "corporate" and scenario.is_active(key) and scenario[key] is not None:
        share = scenario.settings[key].text
        yield disclosed & no_bands, f"The pool has no PD bands, so {share} of it is assumed to be of low PD."
