"""What a deal file may say."""

from itertools import pairwise
from math import isclose
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from outputfloor.deals.ranges import MOST_BARE_RISK_WEIGHT
from outputfloor.edition.settings import Currency, Text
from outputfloor.files.settings import Format, Settings, read_toml, validate
from outputfloor.files.values import parse_number
from outputfloor.rules.ratings import Rating, parse_rating
from outputfloor.scenarios import BASELINE


def _number(given: Any) -> Any:
    if isinstance(given, bool):
        raise ValueError("should be a number, not true or false.")
    if not isinstance(given, str):
        return given
    if (number := parse_number(given)) is None:
        raise ValueError(f"'{given}' is not a number.")
    return float(number)


def _rate(most_bare: float) -> BeforeValidator:
    def read(given: Any) -> Any:
        number = _number(given)
        if isinstance(number, int | float) and "%" not in str(given) and number > most_bare:
            raise ValueError(f'{given} is too large for a fraction. For a percentage write "{given}%".')
        return number

    return BeforeValidator(read)


def _readable_rating(text: str) -> str:
    parse_rating(text)
    return text


_ANY_CASE = BeforeValidator(lambda given: given.strip().casefold() if isinstance(given, str) else given)
Share = Annotated[float, Field(ge=0, le=1), _rate(1)]
RiskWeight = Annotated[float, Field(gt=0, le=12.5), _rate(MOST_BARE_RISK_WEIGHT)]
Years = Annotated[float, Field(gt=0, le=100), BeforeValidator(_number)]
Amount = Annotated[float, Field(gt=0, le=1e18), BeforeValidator(_number)]
Hierarchy = Literal["crr", "basel"]
SrtTestName = Literal["mezzanine", "first-loss", "principle-based", "simplified"]

_AVERAGES = (
    "type", "risk_weight_irb", "k_irb", "pd", "lgd", "n", "irb_share", "risk_weight_sa", "performing_risk_weight_sa",
    "non_irb_risk_weight_sa", "w", "unknown_share",
)  # fmt: skip


class PoolSettings(Settings):
    """The pool comes from `loans`, or from a `portfolio` of a `build`, or else from its averages."""

    amount: Amount | None = None
    loans: Text | None = None
    build: Text | None = None
    portfolio: Text | None = None

    type: Annotated[Literal["wholesale", "retail"], _ANY_CASE] | None = None
    risk_weight_irb: RiskWeight | None = None
    k_irb: Annotated[Share, Field(gt=0)] | None = None
    pd: Share | None = None
    lgd: Share | None = None
    n: Annotated[float, Field(ge=1), BeforeValidator(_number)] | None = None
    irb_share: Annotated[Share, Field(gt=0)] = 1.0
    risk_weight_sa: RiskWeight | None = None
    performing_risk_weight_sa: RiskWeight | None = None
    non_irb_risk_weight_sa: RiskWeight | None = None
    w: Share | None = None
    unknown_share: Share = 0.0

    floor_risk_weights: tuple[RiskWeight, ...] = ()
    prescribed_lgd: Share | None = None
    average_life: Years | None = None
    lifetime_expected_loss: Share | None = None
    credit_risk_adjustments: Share = 0.0
    purchase_discount: Annotated[Share, Field(lt=1)] = 0.0
    own_lgd: bool = True
    auto_or_equipment: bool = False

    @property
    def has_irb(self) -> bool:
        return self.risk_weight_irb is not None or self.k_irb is not None

    @property
    def pd_leaves_out_defaults(self) -> bool:
        """A PD that counted the delinquent loans at 100% could not be below their share."""
        return self.pd is not None and self.pd < (self.w or 0.0)

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if self.loans:
            self._refuse(("amount", "build", "portfolio", *_AVERAGES), "the loans file gives the pool")
        elif self.build or self.portfolio:
            self._require(("build", "portfolio", "amount"), "a portfolio from a build")
            self._refuse([key for key in _AVERAGES if key != "n"], "the build gives the pool's averages")
        else:
            self._check_averages()
        return self

    def _check_averages(self) -> None:
        self._require(("amount", "risk_weight_sa", "w"), "a pool with no loans file or build")
        if not self.has_irb:
            self._refuse(("pd", "irb_share", "non_irb_risk_weight_sa"), "it needs risk_weight_irb or k_irb")
            return
        if self.risk_weight_irb is not None:
            self._refuse(("k_irb",), "it follows from risk_weight_irb")
        self._require(("type", "pd", "lgd"), "an IRB pool")
        if self.type == "wholesale":
            self._require(("n",), "a wholesale IRB pool")
        if self.irb_share < 1:
            self._require(("non_irb_risk_weight_sa",), "a mixed pool")

    def _require(self, keys: tuple[str, ...], what: str) -> None:
        if missing := [key for key in keys if getattr(self, key) is None]:
            raise ValueError(f"{what} needs {', '.join(missing)}.")

    def _refuse(self, keys: list[str] | tuple[str, ...], reason: str) -> None:
        if given := [key for key in keys if key in self.model_fields_set]:
            raise ValueError(f"{', '.join(given)} cannot be used here: {reason}.")


class TrancheSettings(Settings):
    """`payments` are pairs of a time in years and a contractual amount."""

    name: Text
    attachment: Share
    detachment: Share
    retained: Share
    rating: Annotated[Text, AfterValidator(_readable_rating)] | None = None
    maturity: Years | None = None
    legal_maturity: Years | None = None
    payments: Annotated[tuple[tuple[Years, Amount], ...], Field(min_length=1)] | None = None

    @property
    def credit_quality(self) -> Rating | None:
        return parse_rating(self.rating) if self.rating else None

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if self.attachment >= self.detachment:
            raise ValueError(f"attachment ({self.attachment:g}) must be below detachment ({self.detachment:g}).")
        if sum(given is not None for given in (self.maturity, self.legal_maturity, self.payments)) != 1:
            raise ValueError("give exactly one of maturity, legal_maturity and payments.")
        return self


class EsasOptions(Settings):
    """Recommendations of the European Supervisory Authorities' 2022 advice, none of which is law."""

    carve_out: bool = False
    credit_risk_adjustments: bool = False
    performing_k_sa: bool = False
    mixed_pool_k_a: bool = False


class DealSettings(Settings):
    format: Format = 1
    name: Text
    currency: Currency = ""
    fictional: bool = False
    scenario: Text = BASELINE
    hierarchy: Annotated[Hierarchy, _ANY_CASE] = "crr"
    role: Annotated[Literal["originator", "sponsor", "investor"], _ANY_CASE] = "originator"
    stc: bool = False
    synthetic: bool = False
    resecuritisation: bool = False
    ratings_allowed: bool = True
    elect_erba: bool = False
    look_through: bool = True
    srt_tests: Annotated[tuple[Annotated[SrtTestName, _ANY_CASE], ...], Field(min_length=1)] | None = None
    pool: PoolSettings
    tranches: Annotated[tuple[TrancheSettings, ...], Field(alias="tranche", min_length=2)]
    esas: EsasOptions = EsasOptions()

    @property
    def senior_first(self) -> list[TrancheSettings]:
        return sorted(self.tranches, key=lambda tranche: -tranche.attachment)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.resecuritisation and self.stc:
            raise ValueError("a re-securitisation cannot be STS. Set stc or resecuritisation to false.")
        if self.resecuritisation and self.pool.w:
            raise ValueError("pool.w must be 0 in a re-securitisation. If it also holds loans, use a loans file.")
        names = [tranche.name for tranche in self.tranches]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two tranches are named '{twice[0]}'.")
        return self

    @model_validator(mode="after")
    def _tranches_cover_the_pool(self) -> Self:
        advice = "List every tranche, with retained = 0 for those not held, and join those that rank equally."
        stack = self.senior_first
        for upper, lower in pairwise(stack):
            if not isclose(upper.attachment, lower.detachment):
                raise ValueError(
                    f"tranche '{upper.name}' attaches at {upper.attachment:g} but '{lower.name}' detaches at "
                    f"{lower.detachment:g}. {advice}"
                )
        start = self.pool.purchase_discount
        if stack[0].detachment != 1 or not isclose(stack[-1].attachment, start):
            bottom = f"the purchase discount of {start:g}" if start else "0"
            raise ValueError(
                f"the tranches run from {stack[-1].attachment:g} to {stack[0].detachment:g}, "
                f"not from {bottom} to 1. {advice}"
            )
        return self


def read_deal(path: Path) -> DealSettings:
    return validate(DealSettings, read_toml(path), path)
