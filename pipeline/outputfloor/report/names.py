"""What the report calls the asset classes, the deals and the countries."""

from functools import cache

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import read_toml
from outputfloor.portfolios import APPROACHES
from outputfloor.study.history import approaches_differ

CLASS_TITLES = {
    "corporate": "Corporate",
    "sme": "SME",
    "residential": "Residential",
    "retail_other": "Other retail",
}
DEALS = {"performing": "Non-STC", "top": "STC"}
DEAL_NOUNS = {"performing": "non-STC", "top": "STC"}
VIEW_TITLES = {"all": "All exposures", "performing": "Performing", "top": "Top part"}
SEGMENTS = {"auto": "Auto lenders", "consumer": "Consumer lenders"}


def deal_title(asset_class: str, view: str) -> str:
    return f"{CLASS_TITLES[asset_class]}, {DEAL_NOUNS[view]}"


def side_title(view: str, side: str) -> str:
    """A view's pool, or the tranches made of it."""
    return {"performing": "Performing pool", "top": "Top part"}[view] if side == "pool" else f"{DEALS[view]} tranches"


def approach_change(before: str, after: str) -> str:
    """'from F-IRB to A-IRB', or nothing."""
    return f"from {APPROACHES[before]} to {APPROACHES[after]}" if approaches_differ(before, after) else ""


def country_name(code: str) -> str:
    return _countries().get(code.upper(), code)


@cache
def _countries() -> dict[str, str]:
    return read_toml(DATA / "countries.toml")
