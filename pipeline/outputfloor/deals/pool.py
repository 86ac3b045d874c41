"""A deal's pool, as the formulas need it, and how it follows from its averages."""

from dataclasses import dataclass
from pathlib import Path

from outputfloor.deals.settings import PoolSettings
from outputfloor.errors import InputError
from outputfloor.scenarios import Scenario


@dataclass(frozen=True)
class IrbPart:
    """The pool's retail or other IRB loans. `share` is of the whole pool; every other rate is of the part.

    `expected_loss` is one year's, and includes `defaulted_loss`, the loss on loans already in default.
    """

    share: float
    retail: bool
    risk_weight: float
    expected_loss: float
    k_irb: float
    lgd: float
    n: float | None
    defaulted_loss: float = 0.0


@dataclass(frozen=True)
class Standardised:
    """Loans under the standardised approach. `risk_weight` is of them all; the rest is of those of known status."""

    risk_weight: float
    known_risk_weight: float
    performing_risk_weight: float | None
    w: float
    unknown_share: float


@dataclass(frozen=True)
class Pool:
    """`non_irb` is the part that has no K_IRB, in a pool of which another part has.

    `floor_risk_weights` are the standardised weights for each year of the output floor, where reliefs change them.
    `largest_obligor` is a share of the pool, which only a file of loans shows.
    """

    origin: str
    amount: float
    irb_parts: tuple[IrbPart, ...]
    standardised: Standardised
    non_irb: Standardised | None
    retail: bool | None
    n: float | None
    prescribed_lgd: float | None
    floor_risk_weights: tuple[float, ...] = ()
    resecuritised: bool = False
    largest_obligor: float | None = None

    @property
    def irb_share(self) -> float:
        return sum(part.share for part in self.irb_parts)

    @property
    def expected_loss(self) -> float:
        """Of the IRB loans, per unit of the whole pool."""
        return sum(part.share * part.expected_loss for part in self.irb_parts)

    @property
    def risk_weight(self) -> float:
        """As the bank weighs the loans itself: by IRB where it can."""
        rest = (self.non_irb or self.standardised).risk_weight
        return sum(part.share * part.risk_weight for part in self.irb_parts) + (1 - self.irb_share) * rest

    def floor_risk_weight(self, year: int | None) -> float:
        return self.floor_risk_weights[year - 1] if year and self.floor_risk_weights else self.standardised.risk_weight


def pool_from_averages(given: PoolSettings, scenario: Scenario, file: Path, origin: str = "its averages") -> Pool:
    def standardised(risk_weight: float, performing: float | None) -> Standardised:
        w = given.w or 0.0
        return Standardised(risk_weight, risk_weight, performing if w else risk_weight, w, given.unknown_share)

    rest = given.non_irb_risk_weight_sa
    return Pool(
        origin=origin,
        amount=given.amount or 0.0,
        irb_parts=(_irb_part(given, scenario["capital.ratio"], file),) if given.has_irb else (),
        standardised=standardised(given.risk_weight_sa or 0.0, given.performing_risk_weight_sa),
        non_irb=standardised(rest, rest) if rest and given.irb_share < 1 else None,
        retail=None if given.type is None else given.type == "retail",
        n=given.n,
        prescribed_lgd=given.prescribed_lgd,
        floor_risk_weights=given.floor_risk_weights,
    )


def _irb_part(given: PoolSettings, ratio: float, file: Path) -> IrbPart:
    pd, lgd = given.pd or 0.0, given.lgd or 0.0
    expected_loss = pd * lgd
    risk_weight = given.risk_weight_irb or ((given.k_irb or 0.0) - expected_loss) / ratio
    k_irb = ratio * risk_weight + expected_loss
    if risk_weight <= 0:
        raise InputError(f"must exceed pd × lgd ({expected_loss:g}), since it includes that loss.", file, "pool.k_irb")
    if k_irb > 1:
        raise InputError(f"its averages give a K_IRB of {k_irb:.0%}, more than the whole pool.", file, "pool")
    defaulted_loss = 0.0 if given.pd_leaves_out_defaults else (given.w or 0.0) * lgd
    return IrbPart(
        given.irb_share, given.type == "retail", risk_weight, expected_loss, k_irb, lgd, given.n, defaulted_loss
    )
