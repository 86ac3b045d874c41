"""Each portfolio's series over time, cut into the stretches within which its dates compare."""

import pandas as pd

from outputfloor.warehouse.breaks import breaks_passed

PORTFOLIO = ["asset_class", "lender"]
# Each is true at the first date after the break.
BREAKS = ["rule_break", "approach_break", "sme_break", "jump_break"]

_DATED = [*PORTFOLIO, "reference_date"]


def history_table(pool_history: pd.DataFrame, panel_notes: pd.DataFrame) -> pd.DataFrame:
    """`pool_history` with its breaks. `rw_change` is since the first date, and is missing across a break."""
    history = pool_history.merge(_breaks(pool_history[pool_history["view"] == "all"], panel_notes), on=_DATED)
    known = history.dropna(subset="pool_rw_irb")
    first = known.groupby([*PORTFOLIO, "view"])[["pool_rw_irb", "stretch"]].transform("first")
    change = (known["pool_rw_irb"] - first["pool_rw_irb"]).where(known["stretch"] == first["stretch"])
    return history.assign(rw_change=change)


def approaches_differ(before: object, after: object) -> bool:
    """Only a whole move counts: an approach may not be stated, and a pool may mix the two."""
    return {before, after} == {"airb", "firb"}


def _breaks(wholes: pd.DataFrame, panel_notes: pd.DataFrame) -> pd.DataFrame:
    wholes = wholes.assign(rules=breaks_passed(wholes), sme_apart=_has_sme_apart(wholes))
    before = wholes.groupby(PORTFOLIO)[["rules", "approach", "sme_apart"]].shift()
    rule_break = wholes["rules"] > before["rules"]
    breaks = wholes[_DATED].assign(
        rule_break=rule_break,
        approach_break=list(map(approaches_differ, before["approach"], wholes["approach"])),
        sme_break=((wholes["sme_apart"] - before["sme_apart"]).abs() > 0) & ~rule_break,
        jump_break=_among(wholes, panel_notes[panel_notes["kind"] == "jump"], _DATED),
    )
    broken = breaks[BREAKS].any(axis="columns")
    return breaks.assign(stretch=1 + broken.groupby([breaks[key] for key in PORTFOLIO]).cumsum())


def _has_sme_apart(wholes: pd.DataFrame) -> pd.Series:
    """1 for a corporate portfolio at a date when its lender has one of SMEs. At other dates it may hold them."""
    beside_sme = _among(wholes, wholes[wholes["asset_class"] == "sme"], ["lender", "reference_date"])
    return (beside_sme & (wholes["asset_class"] == "corporate")).astype(int)


def _among(rows: pd.DataFrame, others: pd.DataFrame, key: list[str]) -> pd.Series:
    return pd.Series(rows.set_index(key).index.isin(others.set_index(key).index), rows.index)
