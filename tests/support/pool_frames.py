"""The warehouse's `pools` and `pool_bands`, made without a warehouse."""

import numpy as np
import pandas as pd

from outputfloor.cr6 import BANDS, PARENT_BANDS

NO_BANDS = pd.DataFrame()
PD_LIMITS = (0.0015, 0.0025, 0.005, 0.0075, 0.025, 0.1)


def published_pools(shared):
    """The 2022 study's 49 portfolios."""
    rows = pd.read_csv(shared / "study" / "inputs.csv")
    return rows[["asset_class", "lender", "view", "country"]].assign(
        pd_limit=np.where(rows.view == "top", 0.025, np.nan),
        pd=rows.pd_pct / 100,
        lgd=rows.lgd_pct / 100,
        pool_rw_irb=rows.rw_pct / 100,
        given_rw_sa=rows.sa_rw_pct / 100,
        pd_rounding=0.00005,
        lgd_rounding=0.0005,
        rw_rounding=0.005,
    )


def pool(asset_class="sme", lender="Bank", view="performing", rw=0.5, pd=0.02, lgd=0.4, **others):
    names = {"asset_class": asset_class, "lender": lender, "view": view, "pd_limit": 0.025 if view == "top" else None}
    return names | {"pool_rw_irb": rw, "pd": pd, "lgd": lgd} | others


def pools_of(*rows):
    return pd.DataFrame(rows)


def banded_panel(lenders=3, asset_classes=("corporate", "sme", "residential", "retail_other"), seed=1):
    """Random lenders with every band, and the pools that those add up to."""
    random = np.random.default_rng(seed)
    pools, bands = [], []
    for asset_class in asset_classes:
        for number in range(lenders):
            names = {"asset_class": asset_class, "lender": f"Bank {number + 1}"}
            upper = np.array([BANDS[band].upper for band in PARENT_BANDS])
            pds = np.array([0.0008, 0.002, 0.004, 0.006, 0.015, 0.05, 0.2, 1])
            ead = random.uniform(0.3, 1, 8) * [30, 20, 20, 10, 15, 5, 1, 1] * 1e8
            lgd = random.uniform(0.1, 0.2) if asset_class == "residential" else random.uniform(0.25, 0.5)
            density = lgd * np.minimum(pds, 0.2) ** 0.45 * (6 if asset_class == "residential" else 14)
            bands += [names | {"band": band, "ead": amount} for band, amount in zip(PARENT_BANDS, ead, strict=True)]
            views = [("all", None, pds <= 1), ("performing", None, pds < 1)]
            for view, limit, held in views + [("top", limit, upper <= limit) for limit in PD_LIMITS]:
                rw, mean_pd = (np.average(rates[held], weights=ead[held]) for rates in (density, pds))
                place = {"country": ("GB", "NL", "DE")[number % 3], "currency": "EUR" if number % 3 else "GBP"}
                rounding = {"pd_rounding": 0.00005, "lgd_rounding": 0.0005, "rw_rounding": 0.002}
                row = pool(**names, view=view, rw=rw, pd=mean_pd, lgd=lgd, ead=ead[held].sum(), **place, **rounding)
                pools.append(row | {"pd_limit": limit})
    return pd.DataFrame(pools), pd.DataFrame(bands)
