"""The warehouse's pools as arrays, one group for each asset class and view, since those share their rules."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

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
    """`pools` is indexed by lender. `inputs` has its numbers, and the EAD of each band (NaN without bands)."""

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
    at_limit = (pools["view"] != "top") | np.isclose(_numbers(pools["pd_limit"]), top_pd_limit)
    groups = []
    for asset_class in ASSET_CLASSES:
        of_class = pools["asset_class"] == asset_class
        band_eads = _band_eads(pool_bands, asset_class)
        for view in VIEWS:
            of_view = of_class & (pools["view"] == view)
            if of_view.any():
                lenders = pools.loc[of_view, ["lender", *LABELS]].drop_duplicates("lender").set_index("lender")
                rows = lenders.join(pools.loc[of_view & at_limit, ["lender", *_NUMBERS]].set_index("lender"))
                columns = rows[list(_NUMBERS)].join(band_eads)
                groups.append(Group(asset_class, view, rows, {name: _numbers(columns[name]) for name in columns}))
    return groups


def _numbers(column: pd.Series) -> Floats:
    return column.to_numpy(dtype=float, na_value=np.nan)


def _band_eads(pool_bands: pd.DataFrame, asset_class: str) -> pd.DataFrame:
    """A band that a bank leaves out of its table is empty."""
    bands = pool_bands.reindex(columns=["asset_class", "lender", "band", "ead"])
    eads = bands[bands["asset_class"] == asset_class].pivot(index="lender", columns="band", values="ead")
    performing = eads.reindex(columns=[band.name for band in PERFORMING_BANDS])
    return performing.astype(float).fillna(0.0).rename(columns=band_input)
