"""How a deal's findings and its tables both show amounts, years and hierarchies."""

from dataclasses import dataclass
from typing import Any

from outputfloor.deals.analysis import Analysis
from outputfloor.typesetting.formats import Format

HIERARCHIES = {"basel": "Basel", "crr": "CRR"}
_MILLION = 1e6


@dataclass(frozen=True)
class Money:
    """Amounts in millions of the deal's currency, or whole for a small pool."""

    currency: str
    divisor: float
    format: Format

    @classmethod
    def of(cls, analysis: Analysis) -> "Money":
        large = analysis["pool"]["amount"] >= 10 * _MILLION
        return cls(analysis["currency"], _MILLION if large else 1, Format(2))

    @property
    def unit(self) -> str:
        return f"{self.currency} {'million' if self.divisor > 1 else ''}".strip() or "currency units"

    def scaled(self, amount: float | None) -> float | None:
        return None if amount is None else amount / self.divisor

    def __call__(self, amount: float) -> str:
        return f"{self.currency} {self.format(self.scaled(amount))}{' million' if self.divisor > 1 else ''}".strip()


def year_name(year: dict[str, Any]) -> str:
    return str(year["calendar_year"] or f"year {year['year']}")
