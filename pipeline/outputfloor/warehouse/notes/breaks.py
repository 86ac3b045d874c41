"""Where a change of rule breaks a series, or makes lenders of one panel unlike each other."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache
from typing import Any, Literal

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import Settings, read_toml, validate
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.notes.note import Note

_DATED_POOLS = """
    SELECT lender, asset_class, country, currency, reference_date FROM pools
    UNION
    SELECT lender, asset_class, country, currency, reference_date FROM pool_history JOIN lenders USING (lender)
    ORDER BY ALL
"""


class _Region(Settings):
    name: str
    countries: tuple[str, ...]
    currencies: tuple[str, ...]

    def holds(self, pool: Mapping[str, Any]) -> bool:
        return pool["country"] in self.countries if pool["country"] else pool["currency"] in self.currencies


class _Break(Settings):
    region: str
    date: date
    asset_classes: tuple[str, ...] = ()
    change: str
    source: str
    mark: Literal["V", "S", "M"]


class _Breaks(Settings):
    regions: dict[str, _Region]
    breaks: tuple[_Break, ...]


def break_notes(connection: Connection) -> Iterator[Note]:
    for message in series_breaks(dated_pools(connection)):
        yield Note("break", message)


def dated_pools(connection: Connection) -> list[dict[str, Any]]:
    return select(connection, _DATED_POOLS)


def series_breaks(pools: Iterable[Mapping[str, Any]], *, crossed_only: bool = False) -> Iterator[str]:
    """A sentence for each change of rule that some of the pools come after, or that they lie on both sides of."""
    dated = [pool for pool in pools if pool["reference_date"]]
    for rule in _breaks().breaks:
        region = _breaks().regions[rule.region]
        touched = [
            pool
            for pool in dated
            if region.holds(pool) and pool["asset_class"] in (rule.asset_classes or [pool["asset_class"]])
        ]
        after = sorted({pool["lender"] for pool in touched if pool["reference_date"] >= rule.date})
        before = sorted({pool["lender"] for pool in touched if pool["reference_date"] < rule.date})
        if not after or (crossed_only and not before):
            continue
        source = rule.source + ("; unverified" if rule.mark == "M" else "")
        message = f"In {region.name} from {rule.date}, {rule.change} ({source}). This applies to {', '.join(after)}."
        yield message + (f" The earlier figures of {', '.join(before)} are not comparable." if before else "")


@cache
def _breaks() -> _Breaks:
    file = DATA / "series_breaks.toml"
    return validate(_Breaks, read_toml(file), file)
