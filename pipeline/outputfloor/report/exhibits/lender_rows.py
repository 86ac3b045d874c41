"""The rows of a table of lenders: named with their country, grouped by segment, and closed by the average."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from outputfloor.portfolios import AVERAGE
from outputfloor.report.figures import Portfolio
from outputfloor.report.names import SEGMENTS
from outputfloor.report.study import Study
from outputfloor.typesetting.tables import Row, heading, total

_CARRIED = "*"
_OVERRIDDEN = "‡"


def lender_rows(study: Study, average: Portfolio, cells: Callable[[Portfolio], Sequence[Any]]) -> list[Row]:
    marks = _marks(study, average.asset_class)
    segments: dict[str, list[Row]] = {title: [] for title in (*SEGMENTS.values(), "Other lenders")}
    for one in average.members:
        country = f"\u00a0({one.record['country']})" if one.has("country") else ""
        title = SEGMENTS[one.record["segment"]] if one.has("segment") else "Other lenders"
        segments[title].append(Row([f"{one.lender}{country}{marks.get(one.lender, '')}", *cells(one)]))
    told_apart = len(segments["Other lenders"]) < len(average.members)
    rows = [row for title, own in segments.items() if own for row in [heading(title)] * told_apart + own]
    return [*rows, total(AVERAGE, *cells(average))]


def lender_notes(study: Study, asset_class: str) -> list[str]:
    used = "".join(_marks(study, asset_class).values())
    meanings = {_CARRIED: "Carried forward from an earlier date.", _OVERRIDDEN: "The publisher replaced an assumption."}
    return [f"{mark} {meaning}" for mark, meaning in meanings.items() if mark in used]


def overridden(pools: pd.DataFrame) -> pd.Series:
    """Whether the edition replaces an assumption of each pool."""
    return pools.filter(like="override_").notna().any(axis="columns")


def _marks(study: Study, asset_class: str) -> dict[str, str]:
    pools = study.panel.pools
    pools = pools[(pools["asset_class"] == asset_class) & (pools["view"] == "performing")]
    return {
        lender: _CARRIED * bool(carried) + _OVERRIDDEN * bool(changed)
        for lender, carried, changed in zip(pools["lender"], pools["carried_forward"], overridden(pools), strict=True)
    }
