"""The warehouse's pools as arrays, one group for each asset class and view, since those share their rules."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats, floats
from outputfloor.cr6 import BANDS, DEFAULT, PARENT_BANDS
from outputfloor.portfolios import ASSET_CLASSES, VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.keys import EVERY_COUNTRY

PERFORMING_BANDS = tuple(BANDS[name] for name in PARENT_BANDS if name != DEFAULT)
LABELS = ("country", "segment", "currency")

_NUMBERS = (
    "ead", "on_balance", "ead_share", "pd", "lgd", "pool_rw_irb", "pd_rounding", "lgd_rounding", "rw_rounding",
    "given_rw_sa", "override_rw_sa", "override_n", "override_maturity",
)  # fmt: skip


@dataclass(frozen=True)
class Group:
    """`pools` has the LABELS, by lender. `inputs` has the numbers, and the EAD of each band (NaN without bands)."""

    asset_class: str
    view: str
    pools: pd.DataFrame
    inputs: dict[str, Floats]

    def inputs_under(self, scenario: Scenario) -> dict[str, Floats]:
        """With the answer to whether each national mortgage floor covers the lender."""
        keys = ("mortgage_floor.pool_countries", "mortgage_floor.ltv_countries")
        return self.inputs | {key: self._is_in(scenario[key]) for key in keys if scenario[key]}

    def _is_in(self, countries: tuple[str, ...]) -> Floats:
        if EVERY_COUNTRY in countries:
            return np.ones(len(self.pools))
        country = self.pools["country"].astype("string").str.upper().replace("UK", "GB")
        return np.where(country.isna(), np.nan, floats(country.isin(countries)))


def band_input(band: str) -> str:
    return f"ead[{band}]"


BAND_OF_INPUT = {band_input(band.name): band.name for band in PERFORMING_BANDS}


def split_into_groups(pools: pd.DataFrame, pool_bands: pd.DataFrame, top_pd_limit: float) -> list[Group]:
    """A lender that has no top part at this limit gets an empty one, so that it shows as not available."""
    pools = pools.reindex(columns=["asset_class", "lender", "view", "pd_limit", *LABELS, *_NUMBERS])
    at_limit = (pools["view"] != "top").to_numpy() | np.isclose(_numbers(pools["pd_limit"]), top_pd_limit)
    numbers = {name: np.where(at_limit, _numbers(pools[name]), np.nan) for name in _NUMBERS}
    numbers |= _band_eads(pools, pool_bands)
    labels = pools.set_index("lender")[list(LABELS)]
    members = pools.groupby(["asset_class", "view"]).indices
    groups = []
    for asset_class, view in filter(members.__contains__, product(ASSET_CLASSES, VIEWS)):
        rows = _one_row_each(labels.index, members[asset_class, view], at_limit)
        inputs = {name: values[rows] for name, values in numbers.items()}
        groups.append(Group(asset_class, view, labels.iloc[rows], inputs))
    return groups


def _one_row_each(lenders: pd.Index, rows: NDArray[np.intp], wanted: NDArray[np.bool_]) -> NDArray[np.intp]:
    """For each lender in turn, its wanted row, or else any of its rows."""
    places, names = lenders[rows].factorize()
    chosen = np.empty(len(names), dtype=np.intp)
    chosen[places] = rows
    chosen[places[wanted[rows]]] = rows[wanted[rows]]
    return chosen


def _numbers(column: pd.Series) -> Floats:
    return column.to_numpy(dtype=float, na_value=np.nan)


def _band_eads(pools: pd.DataFrame, pool_bands: pd.DataFrame) -> dict[str, Floats]:
    """For each row of `pools`. A band that a bank leaves out of its table is empty."""
    portfolio = ["asset_class", "lender"]
    bands = pool_bands.reindex(columns=[*portfolio, "band", "ead"])
    eads = bands.pivot(index=portfolio, columns="band", values="ead").reindex(columns=list(BAND_OF_INPUT.values()))
    by_pool = eads.astype(float).fillna(0.0).reindex(pd.MultiIndex.from_frame(pools[portfolio]))
    return {name: _numbers(by_pool[band]) for name, band in BAND_OF_INPUT.items()}
