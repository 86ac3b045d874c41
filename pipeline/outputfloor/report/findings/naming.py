"""The deals that share a finding, named as briefly as a sentence allows."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from outputfloor.portfolios import ASSET_CLASS_NOUNS, SECURITISED_VIEWS
from outputfloor.report.figures import Portfolio
from outputfloor.report.names import DEAL_NOUNS


def name_deals(deals: Iterable[Portfolio]) -> list[str]:
    return name_views((deal.asset_class, deal.view) for deal in deals)


def name_views(views: Iterable[tuple[str, str]]) -> list[str]:
    """An asset class by its name alone where both kinds of deal are meant, and otherwise with the kind."""
    kinds: dict[str, list[str]] = defaultdict(list)
    for asset_class, view in views:
        kinds[ASSET_CLASS_NOUNS[asset_class]].append(DEAL_NOUNS[view])
    whole = [loans for loans, own in kinds.items() if len(own) == len(SECURITISED_VIEWS)]
    return whole + [f"{own[0]} pools of {loans}" for loans, own in kinds.items() if loans not in whole]


def group_deals(deals: Iterable[Portfolio], finding: Callable[[Portfolio], str]) -> dict[str, list[str]]:
    """The names of the deals that share each finding. A finding that no deal has gives an empty list."""
    groups: dict[str, list[Portfolio]] = defaultdict(list)
    for deal in deals:
        groups[finding(deal)].append(deal)
    return defaultdict(list, {found: name_deals(own) for found, own in groups.items()})


def partly_modelled(deals: Iterable[Portfolio]) -> list[str]:
    return name_deals(deal for deal in deals if deal.is_uneven)
