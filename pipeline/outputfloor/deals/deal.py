"""A deal as the analysis sees it: its pool, its tranches from the senior down, and the scenario."""

from dataclasses import dataclass
from pathlib import Path

from outputfloor.deals.basis import TOLERANCE, Basis, rule
from outputfloor.deals.loans import pool_from_loans
from outputfloor.deals.pool import Pool, pool_from_averages
from outputfloor.deals.settings import DealSettings, TrancheSettings, read_deal
from outputfloor.errors import InputError
from outputfloor.rules.ratings import Rating
from outputfloor.scenarios import Scenario, load_scenario


@dataclass(frozen=True)
class Tranche:
    """`stc` is whether this position, rather than the deal, is treated as STS."""

    name: str
    attachment: float
    detachment: float
    retained: float
    senior: bool
    stc: bool
    maturity: float
    rating: str | None
    credit_quality: Rating | None

    @property
    def thickness(self) -> float:
        return self.detachment - self.attachment

    @property
    def held(self) -> float:
        """As a share of the pool."""
        return self.retained * self.thickness


@dataclass(frozen=True)
class Deal:
    settings: DealSettings
    scenario: Scenario
    pool: Pool
    tranches: tuple[Tranche, ...]

    @property
    def ratio(self) -> float:
        return self.scenario["capital.ratio"]

    @property
    def highest_weight(self) -> float:
        return 1 / self.ratio

    @property
    def is_originator(self) -> bool:
        return self.settings.role == "originator"

    @property
    def pool_life(self) -> float:
        return self.settings.pool.average_life or self.scenario["structure.pool_life"]

    @property
    def too_much_unknown(self) -> bool:
        """Whether so much of the pool is of unknown delinquency status that SEC-SA gives its highest weight."""
        return self.pool.standardised.unknown_share > self.scenario["sec_sa.unknown_status_limit"] + TOLERANCE

    @property
    def non_performing(self) -> bool:
        loans = self.pool.standardised
        return loans.w * (1 - loans.unknown_share) >= rule("npe_share").value - TOLERANCE

    @property
    def qualifying_npe(self) -> bool:
        discounted = self.settings.pool.purchase_discount >= rule("npe_qualifying_discount").value
        return self.non_performing and discounted and not self.settings.synthetic


def load_deal(path: Path, basis: Basis, scenario_name: str | Path | None = None) -> Deal:
    """`scenario_name` takes the place of the file's own."""
    settings = read_deal(path)
    scenario = load_scenario(scenario_name) if scenario_name else _own_scenario(settings, path)
    tranches = tuple(
        _tranche(given, rank == 0, settings, scenario, basis) for rank, given in enumerate(settings.senior_first)
    )
    deal = Deal(settings, scenario, _pool(settings, scenario, path, basis), tranches)
    _check(deal, path)
    return deal


def _own_scenario(settings: DealSettings, path: Path) -> Scenario:
    try:
        return load_scenario(settings.scenario, path.parent)
    except InputError as error:
        if error.file is None:
            raise InputError(error.cause, path, "scenario") from error
        raise


def _pool(settings: DealSettings, scenario: Scenario, path: Path, basis: Basis) -> Pool:
    if settings.pool.loans:
        return pool_from_loans(path.parent / settings.pool.loans.replace("\\", "/"), settings, scenario, basis)
    if settings.pool.build:
        from outputfloor.deals.portfolio import pool_from_build  # Only this needs the warehouse and the study.

        return pool_from_build(settings.pool, scenario, path)
    pool = pool_from_averages(settings.pool, scenario, path)
    if settings.stc and pool.n and pool.n * (limit := basis.use("stc_largest_obligor").value) < 1:
        basis.warn_of_stc_breach(
            f"With an N of {pool.n:g}, some obligor is above the {limit:.0%} of the pool that STS treatment allows."
        )
    return pool


def _tranche(given: TrancheSettings, senior: bool, deal: DealSettings, scenario: Scenario, basis: Basis) -> Tranche:
    stc = deal.stc
    if stc and deal.synthetic:
        basis.use("synthetic_stc")
        stc = senior and deal.role == "originator"
    shortest, longest = scenario["p_formula.maturity_limits"]
    maturity = float(min(max(_maturity(given, basis), shortest), longest))
    return Tranche(
        given.name, given.attachment, given.detachment, given.retained, senior, stc, maturity,
        given.rating, given.credit_quality,
    )  # fmt: skip


def _maturity(given: TrancheSettings, basis: Basis) -> float:
    share = basis.use("legal_maturity_share").value
    if given.payments:
        return sum(years * amount for years, amount in given.payments) / sum(amount for _, amount in given.payments)
    return 1 + share * (given.legal_maturity - 1) if given.legal_maturity else given.maturity or 0.0


def _check(deal: Deal, path: Path) -> None:
    """What can be judged only once the pool and the scenario are known."""
    settings, pool, scenario = deal.settings, deal.pool, deal.scenario
    if pool.resecuritised and not settings.resecuritisation:
        raise InputError("must be true, since the pool holds securitisation positions.", path, "resecuritisation")
    if deal.non_performing and settings.stc:
        raise InputError("a non-performing pool cannot be STS.", path, "stc")
    if settings.esas.performing_k_sa and pool.standardised.performing_risk_weight is None:
        raise InputError("is needed for esas.performing_k_sa.", path, "pool.performing_risk_weight_sa")
    if len(pool.floor_risk_weights) not in (0, len(scenario.years)):
        cause = f"needs one weight for each of the {len(scenario.years)} years of the scenario {scenario.name}."
        raise InputError(cause, path, "pool.floor_risk_weights")
    if pool.floor_risk_weights and not pool.irb_parts:
        raise InputError("serve only the output floor, which needs an IRB pool.", path, "pool.floor_risk_weights")
    if scenario["sec_sa.p_rule"] == "formula":
        needed = {"type": pool.retail, "n": pool.retail or pool.n, "prescribed_lgd": pool.prescribed_lgd}
        if lacking := [key for key, value in needed.items() if value is None]:
            cause = f"the scenario {scenario.name} takes SEC-SA's p from a formula, which needs {', '.join(lacking)}."
            raise InputError(cause, path, "pool")
