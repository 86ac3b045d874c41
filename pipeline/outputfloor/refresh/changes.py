"""What changed from one build to another."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from outputfloor.edition.names import name_key
from outputfloor.portfolios import AVERAGE, SECURITISED_VIEWS
from outputfloor.refresh.attribution import attribute_changes
from outputfloor.refresh.snapshot import Snapshot
from outputfloor.warehouse.breaks import describe_breaks
from outputfloor.wording import NOT_AVAILABLE

SWITCH_YEARS = {"pool_switch_year": "pool_ratio", "securitisation_switch_year": "securitisation_ratio"}
VERDICTS = ("srt_irb", "srt_sa")


class Membership(NamedTuple):
    asset_class: str
    joined: list[str]
    left: list[str]
    stayed: list[str]


class Move(NamedTuple):
    """A switch year ("year 3" or "never") or a verdict that differs. Either side may be "not available"."""

    asset_class: str
    lender: str
    view: str
    metric: str
    old: str
    new: str


@dataclass(frozen=True)
class Changes:
    """`cautions` say why the two builds are not like for like."""

    old: Snapshot
    new: Snapshot
    membership: list[Membership]
    moves: list[Move]
    headlines: pd.DataFrame
    cautions: list[str]


def compare(old: Snapshot, new: Snapshot) -> Changes:
    old = old.renamed(_new_names(old, new))
    return Changes(old, new, _membership(old, new), _moves(old, new), attribute_changes(old, new), _cautions(old, new))


def _new_names(old: Snapshot, new: Snapshot) -> dict[str, str]:
    """Lenders that only changed their name, known by a document or a publisher that both builds have."""
    before, after = old.panel.documents, new.panel.documents
    gone = before[~before["lender"].map(name_key).isin(after["lender"].map(name_key))]
    come = after[~after["lender"].map(name_key).isin(before["lender"].map(name_key))]
    links = pd.concat(gone.dropna(subset=shared).merge(come, on=shared) for shared in ("sha256", "publisher"))
    pairs = links[["lender_x", "lender_y"]].drop_duplicates()
    one_to_one = pairs[~pairs["lender_x"].duplicated(keep=False) & ~pairs["lender_y"].duplicated(keep=False)]
    return dict(one_to_one.itertuples(index=False))


def _membership(old: Snapshot, new: Snapshot) -> list[Membership]:
    found = []
    for asset_class in dict.fromkeys([*new.portfolios["asset_class"], *old.portfolios["asset_class"]]):
        before, after = (
            {name_key(lender): lender for lender in frame.loc[frame["asset_class"] == asset_class, "lender"]}
            for frame in (old.portfolios, new.portfolios)
        )
        joined = [lender for key, lender in after.items() if key not in before]
        left = [lender for key, lender in before.items() if key not in after]
        found.append(Membership(asset_class, joined, left, [lender for key, lender in after.items() if key in before]))
    return found


def _moves(old: Snapshot, new: Snapshot) -> list[Move]:
    before = _securitised_rows(old)
    return [
        Move(
            row["asset_class"], row["lender"], row["view"], metric, _outcome(before[key], metric), _outcome(row, metric)
        )
        for key, row in _securitised_rows(new).items()
        if key in before
        for metric in (*SWITCH_YEARS, *VERDICTS)
        if _outcome(before[key], metric) != _outcome(row, metric)
    ]


def _securitised_rows(build: Snapshot) -> dict[tuple[str, str, str], dict[str, Any]]:
    rows = build.averages.assign(lender=AVERAGE).to_dict("records") + build.portfolios.to_dict("records")
    return {
        (row["asset_class"], name_key(row["lender"]), row["view"]): row
        for row in rows
        if row["view"] in SECURITISED_VIEWS
    }


def _outcome(row: dict[str, Any], metric: str) -> str:
    if pd.notna(row.get(metric)):
        return f"year {row[metric]:.0f}" if metric in SWITCH_YEARS else row[metric]
    return "never" if metric in SWITCH_YEARS and pd.notna(row[SWITCH_YEARS[metric]]) else NOT_AVAILABLE


def _cautions(old: Snapshot, new: Snapshot) -> list[str]:
    pools = pd.concat([old.panel.pools, new.panel.pools], ignore_index=True)
    notes = pd.concat([old.panel.panel_notes, new.panel.panel_notes])
    marked = new.panel.panel_notes.query("kind in ('carried_forward', 'stale', 'missing')")["message"]
    overrides = notes.query("kind == 'override'")["message"].drop_duplicates(keep=False)
    return [*describe_breaks(pools, crossed_only=True), *marked, *overrides]
