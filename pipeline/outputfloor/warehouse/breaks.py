"""Changes of rule that break a series, or make the lenders of one panel unlike each other."""

from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Literal

import pandas as pd

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import Settings, read_toml, validate
from outputfloor.portfolios import ASSET_CLASSES


class _Region(Settings):
    name: str
    countries: tuple[str, ...]
    currencies: tuple[str, ...]


class _Break(Settings):
    region: str
    date: date
    asset_classes: tuple[str, ...] = tuple(ASSET_CLASSES)
    change: str
    source: str
    mark: Literal["verified", "secondary", "unverified"]


class _Breaks(Settings):
    regions: dict[str, _Region]
    breaks: tuple[_Break, ...]


def describe_breaks(pools: pd.DataFrame, *, crossed_only: bool = False) -> Iterator[str]:
    """A sentence for each change of rule that some of the pools come after, or that they lie on both sides of."""
    for rule in _breaks().breaks:
        touched, later = _sides(rule, pools)
        after, before = (sorted(set(pools.loc[touched & side, "lender"])) for side in (later, ~later))
        if after and (before or not crossed_only):
            source = rule.source + ("; unverified" if rule.mark == "unverified" else "")
            region = _breaks().regions[rule.region].name
            message = f"In {region} from {rule.date}, {rule.change} ({source}). This applies to {', '.join(after)}."
            yield message + (f" The earlier figures of {', '.join(before)} are not comparable." if before else "")


def breaks_passed(pools: pd.DataFrame) -> pd.Series:
    """How many changes of rule each pool comes after. Two dates of one portfolio compare only if they agree."""
    return sum((touched & later).astype(int) for touched, later in (_sides(rule, pools) for rule in _breaks().breaks))


def _sides(rule: _Break, pools: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    region = _breaks().regions[rule.region]
    in_region = pools["country"].isin(region.countries) | (
        pools["country"].isna() & pools["currency"].isin(region.currencies)
    )
    dates = pd.to_datetime(pools["reference_date"])
    return in_region & pools["asset_class"].isin(rule.asset_classes) & dates.notna(), dates >= pd.Timestamp(rule.date)


@cache
def _breaks() -> _Breaks:
    file = DATA / "series_breaks.toml"
    return validate(_Breaks, read_toml(file), file)
