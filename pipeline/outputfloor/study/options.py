"""What an edition sets for the study besides its scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from outputfloor.edition.model import Edition


@dataclass(frozen=True)
class StudyOptions:
    """`exchange_rates` gives units of the reporting currency for one of each. `surcharge` is for the risk model."""

    reporting_currency: str | None = None
    exchange_rates: Mapping[str, float] = field(default_factory=dict)
    surcharge: float | None = None

    @classmethod
    def of(cls, edition: Edition) -> "StudyOptions":
        return cls(edition.reporting_currency, dict(edition.exchange_rates), edition.surcharge)
