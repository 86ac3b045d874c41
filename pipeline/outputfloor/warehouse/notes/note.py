"""One note on the panel."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal, NamedTuple

from outputfloor.portfolios import ASSET_CLASS_NOUNS

Kind = Literal["left_out", "missing", "stale", "warning", "carried_forward", "override", "restated", "jump", "break"]


class PanelNote(NamedTuple):
    kind: Kind
    message: str
    lender: str | None = None
    asset_class: str | None = None
    reference_date: date | None = None


def about_portfolio(kind: Kind, portfolio: Mapping[str, Any], remark: str) -> PanelNote:
    lender, asset_class = portfolio["lender"], portfolio["asset_class"]
    return PanelNote(kind, f"{lender}, {ASSET_CLASS_NOUNS[asset_class]}: {remark}", lender, asset_class)
