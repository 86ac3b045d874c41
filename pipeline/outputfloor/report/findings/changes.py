"""What changed between two builds, and why they may not compare."""

from typing import Any

import pandas as pd

from outputfloor.edition.names import name_key
from outputfloor.portfolios import ASSET_CLASS_NOUNS
from outputfloor.refresh.attribution import PARTS
from outputfloor.refresh.changes import Changes
from outputfloor.report.findings.effects import outcome_of, rises
from outputfloor.report.findings.naming import name_views
from outputfloor.report.names import DEAL_NOUNS, approach_change
from outputfloor.wording import listing, long_date


def cautions(changes: Changes) -> list[str]:
    """Why the editions are not like for like, with all the lenders that lag behind the panel in one sentence."""
    stale = changes.new.panel.panel_notes.query("kind == 'stale'")
    found = [caution for caution in changes.cautions if caution not in set(stale["message"])]
    lagging = changes.new.panel.pools[changes.new.panel.pools["lender"].isin(stale["lender"])]
    if len(lagging):
        lenders = lagging.groupby("lender")["reference_date"].max().reset_index().groupby("reference_date")["lender"]
        dated = "; ".join(f"{listing(names)} at {long_date(day)}" for day, names in lenders)
        found.append(f"Older than the later edition's reference date: {dated}.")
    before, after = (
        side.panel.pools.query("view == 'all'").assign(key=lambda pools: pools["lender"].map(name_key))
        for side in (changes.old, changes.new)
    )
    for pool in after.merge(before, on=["asset_class", "key"], suffixes=("", "_before")).itertuples():
        if moved := approach_change(pool.approach_before, pool.approach):
            found.append(f"{pool.lender}, {ASSET_CLASS_NOUNS[pool.asset_class]}: the tables used change {moved}.")
    return found


def rises_in_both(changes: Changes) -> dict[tuple[str, str], list[tuple[float, float]]]:
    """For each deal in both editions, what the floor adds to the pool and to the tranches, before and now."""
    before, after = (
        {(row["asset_class"], row["view"]): rises(row) for row in side.averages.to_dict("records")}
        for side in (changes.old, changes.new)
    )
    return {deal: [before[deal], own] for deal, own in after.items() if deal in before and deal[1] in DEAL_NOUNS}


def turned(changes: Changes) -> list[str] | None:
    """The deals on which the floor's effect has changed. None if no deal has a finding in both editions."""
    outcomes = {deal: {outcome_of(*pair) for pair in pairs} for deal, pairs in rises_in_both(changes).items()}
    known = {deal: found for deal, found in outcomes.items() if "unknown" not in found}
    return name_views(deal for deal, found in known.items() if len(found) > 1) if known else None


def largest_change(headlines: pd.DataFrame) -> dict[str, Any] | None:
    moved = headlines[(headlines["metric"] == "sec_rw_irb") & (headlines["change"].abs() >= 0.0005)]
    if moved.empty:
        return None
    row = moved.loc[moved["change"].abs().idxmax()].to_dict()
    cause = max(PARTS, key=lambda part: abs(row[part])) if pd.notna(row["panel"]) else None
    return row | {"loans": ASSET_CLASS_NOUNS[row["asset_class"]], "deal": DEAL_NOUNS[row["view"]], "cause": cause}
