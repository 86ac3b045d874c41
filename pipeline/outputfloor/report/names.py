"""What the report calls the asset classes, the deals and the countries."""

import tomllib
from functools import cache

from outputfloor.bundled_files import DATA

CLASS_TITLES = {
    "corporate": "Corporate",
    "sme": "SME",
    "residential": "Residential",
    "retail_other": "Other retail",
}
DEALS = {"performing": "Non-STC", "top": "STC"}
DEAL_NOUNS = {"performing": "non-STC", "top": "STC"}
VIEW_TITLES = {"all": "All exposures", "performing": "Performing", "top": "Top part"}
APPROACHES = {"airb": "A-IRB", "firb": "F-IRB"}
SEGMENTS = {"auto": "Auto lenders", "consumer": "Consumer lenders"}


def deal_title(asset_class: str, view: str) -> str:
    return f"{CLASS_TITLES[asset_class]}, {DEAL_NOUNS[view]}"


def side_title(view: str, side: str) -> str:
    """A view's pool, or the tranches made of it."""
    return {"performing": "Performing pool", "top": "Top part"}[view] if side == "pool" else f"{DEALS[view]} tranches"


def approach_change(before: object, after: object) -> str:
    """'from F-IRB to A-IRB', or nothing unless both approaches are stated and they differ."""
    if isinstance(before, str) and isinstance(after, str) and before != after and {before, after} <= set(APPROACHES):
        return f"from {APPROACHES[before]} to {APPROACHES[after]}"
    return ""


def country_name(code: str) -> str:
    return _countries().get(code.upper(), code)


@cache
def _countries() -> dict[str, str]:
    return tomllib.loads((DATA / "countries.toml").read_text(encoding="utf-8"))
