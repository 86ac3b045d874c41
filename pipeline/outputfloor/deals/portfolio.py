"""A pool with the averages of one portfolio of a build."""

from dataclasses import replace
from math import isfinite
from pathlib import Path

import pandas as pd

from outputfloor.build_files import WAREHOUSE
from outputfloor.deals.pool import Pool, pool_from_averages
from outputfloor.deals.settings import PoolSettings
from outputfloor.edition.names import name_key
from outputfloor.errors import InputError, did_you_mean
from outputfloor.portfolios import RETAIL_ASSET_CLASSES, SECURITISED_VIEWS
from outputfloor.scenarios import Scenario
from outputfloor.study import run_study
from outputfloor.warehouse import read_panel

_WITHOUT_RELIEF = {"transitional.corporate_last_year": "none", "transitional.mortgage_last_year": "none"}


def pool_from_build(given: PoolSettings, scenario: Scenario, file: Path) -> Pool:
    """The standardised weights are those of the deal's scenario, whichever the build was made with."""
    database = file.parent / str(given.build) / WAREHOUSE
    if not database.is_file():
        raise InputError(f"'{given.build}' is not a build: there is no {database}.", file, "pool.build")
    panel = read_panel(database)
    asset_class, lender, view = _find(str(given.portfolio), panel.pools, file)

    def own(frame: pd.DataFrame) -> pd.DataFrame:
        return frame[(frame["asset_class"] == asset_class) & (frame["lender"] == lender)]

    pools, bands = own(panel.pools), own(panel.pool_bands)
    portfolios = run_study(pools, bands, scenario.with_values(_WITHOUT_RELIEF)).portfolios
    found = portfolios[portfolios["view"] == view].iloc[0]
    needed = {"pd": "pd", "lgd": "lgd", "risk_weight_irb": "pool_rw_irb", "risk_weight_sa": "pool_rw_sa"}
    if lacking := [metric for metric in needed.values() if not isfinite(found[metric])]:
        cause = f"{', '.join(lacking)} of '{given.portfolio}' is not available under the scenario {scenario.name}."
        raise InputError(cause, file, "pool.portfolio")
    years = own(run_study(pools, bands, scenario).by_year)
    averages = {key: float(found[metric]) for key, metric in needed.items()} | {
        "type": "retail" if asset_class in RETAIL_ASSET_CLASSES else "wholesale",
        "n": given.n or float(found["n"]),
        "w": 0.0,
        "prescribed_lgd": given.prescribed_lgd or scenario[f"{asset_class}.prescribed_lgd"],
    }
    pool = pool_from_averages(given.model_copy(update=averages), scenario, file, f"{asset_class}/{lender}/{view}")
    yearly = tuple(years.loc[years["view"] == view, "pool_rw_sa"].tolist())
    return replace(pool, floor_risk_weights=given.floor_risk_weights or yearly)


def _find(name: str, pools: pd.DataFrame, file: Path) -> tuple[str, str, str]:
    keys = pools.loc[pools["view"].isin(SECURITISED_VIEWS), ["asset_class", "lender", "view"]]
    known = {"/".join(key): key for key in keys.itertuples(index=False, name=None)}
    if name in known:
        return known[name]
    if len(alike := [key for spelling, key in known.items() if name_key(spelling) == name_key(name)]) == 1:
        return alike[0]
    cause = f"the build has no portfolio '{name}' (asset_class/lender/view). {did_you_mean(name, known)}"
    raise InputError(cause, file, "pool.portfolio")
