"""Each headline's change, split into the parts due to the panel, the data and the rules.

The data part is the change for lenders in both editions, under the old rules. The panel part is the effect of dropping
those who left and adding those who joined, also under the old rules. The rules part is the rest: the new scenario and
overrides, applied to the new panel. So the three always add up.
"""

from collections.abc import Iterator
from math import isnan

import pandas as pd

from outputfloor.edition.names import name_key
from outputfloor.portfolios import ASSET_CLASSES, SECURITISED_VIEWS
from outputfloor.refresh.snapshot import Snapshot
from outputfloor.study import run_study

AVERAGED = (
    "pd", "lgd", "pool_rw_irb", "pool_rw_sa", "sec_rw_irb", "sec_rw_sa",
    "multiplier_irb", "irb_attachment", "retained_irb", "retained_sa",
)  # fmt: skip
COUNTED = {"srt_irb_passes": "srt_irb", "srt_sa_passes": "srt_sa"}
PARTS = ("panel", "data", "rules")
_OVERRIDES = ["override_rw_sa", "override_n", "override_maturity"]
_STORED_PRECISION = 1e-9


def attribute_changes(old: Snapshot, new: Snapshot) -> pd.DataFrame:
    """A row for each asset class, view and headline that both editions have."""
    rerun = run_study(_with_overrides_of(old, new), new.panel.pool_bands, old.scenario)
    rows = [
        (asset_class, view, *row)
        for asset_class in ASSET_CLASSES
        for view in SECURITISED_VIEWS
        for row in _attribute(
            *(
                frame[(frame["asset_class"] == asset_class) & (frame["view"] == view)]
                for frame in (old.portfolios, rerun.portfolios, old.averages, rerun.averages, new.averages)
            )
        )
    ]
    return pd.DataFrame(rows, columns=["asset_class", "view", "metric", "old", "new", "change", *PARTS])


def _with_overrides_of(old: Snapshot, new: Snapshot) -> pd.DataFrame:
    earlier, pools = (side.panel.pools.assign(key=side.panel.pools["lender"].map(name_key)) for side in (old, new))
    overrides = earlier[["asset_class", "key", *_OVERRIDES]].drop_duplicates(["asset_class", "key"])
    return pools.drop(columns=_OVERRIDES).merge(overrides, how="left", on=["asset_class", "key"]).drop(columns="key")


def _attribute(
    old: pd.DataFrame, rerun: pd.DataFrame, *averages: pd.DataFrame
) -> Iterator[tuple[str, float, float, float, float, float, float]]:
    """`rerun` is the new panel under the old rules; `averages` are the old, the rerun and the new."""
    for metric in (*AVERAGED, *COUNTED):
        before, under_old_rules, after = (
            float(frame[metric].astype(float).iloc[0]) if len(frame) else float("nan") for frame in averages
        )
        if isnan(before) or isnan(after):
            continue
        moves = (_by_lender(rerun, metric) - _by_lender(old, metric)).dropna()
        data = 0.0 if moves.empty else float(moves.sum() if metric in COUNTED else moves.mean())
        parts = after - before, under_old_rules - before - data, data, after - under_old_rules
        change, panel, data, rules = (0.0 if abs(part) < _STORED_PRECISION else part for part in parts)
        yield metric, before, after, change, panel, data, rules


def _by_lender(portfolios: pd.DataFrame, metric: str) -> pd.Series:
    values = portfolios[COUNTED[metric]].map({"pass": 1, "fail": 0}) if metric in COUNTED else portfolios[metric]
    return pd.Series(values.to_numpy(dtype=float), index=portfolios["lender"].map(name_key))
