"""The formulas on scalars, arrays and pandas columns. Rates are fractions, and a missing input gives NaN."""

from pathlib import Path
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from outputfloor import scenarios
from outputfloor.api.arguments import Arguments
from outputfloor.capital import risk_model
from outputfloor.capital.erba import erba_risk_weight
from outputfloor.errors import InputError, did_you_mean
from outputfloor.rules import solvency
from outputfloor.rules.provisions import rule_file
from outputfloor.rules.ratings import erba_tables, signed_step
from outputfloor.scenarios import BASELINE, Scenario, load_scenario, tranche_weights
from outputfloor.scenarios.loans import IrbClass
from outputfloor.scenarios.securitisation import FormulaApproach

ScenarioLike = Scenario | str | Path


class Fit(NamedTuple):
    scaling_factor: float
    p: float


def sec_irba(
    attachment: ArrayLike, detachment: ArrayLike, k: ArrayLike, *, senior: ArrayLike, lgd: ArrayLike,
    maturity: ArrayLike, n: ArrayLike = np.nan, retail: ArrayLike = False, stc: ArrayLike = False,
    pool_risk_weight: ArrayLike = np.nan, scenario: ScenarioLike = BASELINE,
) -> Any:  # fmt: skip
    """The SEC-IRBA risk weight. `k` is K_IRB, expected loss included. A wholesale pool needs `n`."""
    given = Arguments(
        attachment=attachment, detachment=detachment, k=k, senior=senior, lgd=lgd, maturity=maturity, n=n,
        retail=retail, stc=stc, pool_risk_weight=pool_risk_weight,
    )  # fmt: skip
    return _by_formula(given, "sec_irba", scenario, ("k", "lgd", "maturity", "n", "pool_risk_weight"))


def sec_sa(
    attachment: ArrayLike, detachment: ArrayLike, k: ArrayLike, *, senior: ArrayLike, w: ArrayLike = 0.0,
    unknown_share: ArrayLike = 0.0, stc: ArrayLike = False, lgd: ArrayLike = np.nan, maturity: ArrayLike = np.nan,
    n: ArrayLike = np.nan, retail: ArrayLike = False, scenario: ScenarioLike = BASELINE,
) -> Any:  # fmt: skip
    """The SEC-SA risk weight. `k` is K_SA. `lgd`, `maturity`, `n` and `retail` serve only scenarios that use them."""
    given = Arguments(
        attachment=attachment, detachment=detachment, k=k, senior=senior, w=w, unknown_share=unknown_share, stc=stc,
        lgd=lgd, maturity=maturity, n=n, retail=retail,
    )  # fmt: skip
    return _by_formula(given, "sec_sa", scenario, ("k", "w", "unknown_share", "lgd", "maturity", "n"))


def sec_erba(
    attachment: ArrayLike, detachment: ArrayLike, rating: ArrayLike, *, senior: ArrayLike,
    maturity: ArrayLike = np.nan, stc: ArrayLike = False,
) -> Any:  # fmt: skip
    """The SEC-ERBA risk weight. A long-term rating needs `maturity`; an unrated tranche gives NaN."""
    given = Arguments(
        attachment=attachment, detachment=detachment, rating=rating, senior=senior, maturity=maturity, stc=stc
    )
    lower, upper = given.points()
    step, is_senior, is_stc = given.parsed("rating", signed_step), given.flag("senior"), given.flag("stc")
    terms = (is_senior == 1, is_stc == 1, given.number("maturity"), upper - lower)
    weights = erba_risk_weight(erba_tables(), np.nan_to_num(abs(step), nan=1), step < 0, *terms)
    return given.result(weights, step, is_senior, is_stc)


def irb_risk_weight(
    irb_class: IrbClass, pd: ArrayLike, lgd: ArrayLike, *, maturity: ArrayLike = np.nan, turnover: ArrayLike = np.nan,
    scenario: ScenarioLike = BASELINE,
) -> Any:  # fmt: skip
    """A performing loan's IRB risk weight, with no floor on its inputs. Corporates need `maturity`.

    `irb_class` is corporate, residential, revolving or retail_other. An SME is a corporate with a `turnover`, in
    millions of euros.
    """
    _check_choice("irb_class", irb_class, get_args(IrbClass))
    given = Arguments(pd=pd, lgd=lgd, maturity=maturity, turnover=turnover)
    inputs = [given.number(name) for name in ("pd", "lgd", "maturity", "turnover")]
    if (inputs[0] == 1).any():
        raise InputError("is 100%, but the formula is for performing loans.", place="pd")
    weights = scenarios.irb_risk_weight(_resolved(scenario), irb_class, *inputs)
    if (weights < 0).any():
        raise InputError("is so low that the formula turns negative. Apply the legal floor on PD first.", place="pd")
    return given.result(weights)


def model_capital(
    attachment: ArrayLike, detachment: ArrayLike, *, lgd: ArrayLike, rho: ArrayLike, rho_star: ArrayLike,
    pd: ArrayLike | None = None, k: ArrayLike | None = None, years: ArrayLike = 1.0,
) -> Any:  # fmt: skip
    """A tranche's capital, per unit, in the Pykhtin-Dev model. A tranche of no thickness gives the curve itself.

    Give the pool's one-year `pd`, or else its capital `k`, to which all the tranches will then add up.
    """
    if (pd is None) == (k is None):
        raise InputError("give either pd or k.")
    given = Arguments(
        attachment=attachment, detachment=detachment, lgd=lgd, rho=rho, rho_star=rho_star, pd=pd, k=k, years=years
    )
    lower, upper = given.points()
    pool = _neutral_pool(given) if pd is None else _stressed_pool(given)
    thick = pool.tranche_capital(lower, np.where(upper == lower, np.nan, upper))
    return given.result(np.where(upper == lower, pool.thin_capital(lower), thick))


def fit_formula(surcharge: float, *, k: float, lgd: float, rho: float, rho_star: float, years: float = 1.0) -> Fit:
    """The scaling factor and p that bring the supervisory formula nearest to the model, for one pool and surcharge."""
    given = Arguments(surcharge=surcharge, k=k, lgd=lgd, rho=rho, rho_star=rho_star, years=years)
    pool, extra = _neutral_pool(given), given.number("surcharge")
    if np.ndim(total := pool.capital * pool.correlation * (1 + extra)) or not total > 0:
        raise InputError("fit_formula takes one pool: single numbers, none missing, and k above 0.")
    p = risk_model.best_fitting_p(pool, surcharge)
    return Fit(float(risk_model.scaling_factor(p, surcharge)), p)


def solvency_charge(
    rating: ArrayLike, duration: ArrayLike, *, senior: ArrayLike, stc: ArrayLike, calibration: str = "rules_2018"
) -> Any:
    """The Solvency II spread charge as a share of value. The 2027 factors are not included.

    `calibration` is rules_2018, or one of the proposals market_based and coherent. The 2018 figures are unverified for
    unrated positions, and for non-senior STS beyond five years. Write "NR" for an unrated position.
    """
    _check_choice("calibration", calibration, tuple(solvency.CALIBRATIONS))
    given, steps = Arguments(rating=rating, duration=duration, senior=senior, stc=stc), list(solvency.steps())
    places = given.parsed("rating", lambda text: steps.index(solvency.step_of(text)) if text else None)

    def charge(place: float, years: float, is_senior: float, is_stc: float) -> float | None:
        if np.isnan([place, years, is_senior, is_stc]).any():
            return None
        position = solvency.position_of(senior=bool(is_senior), stc=bool(is_stc))
        return solvency.spread_charge(position, steps[int(place)], years, calibration).value

    inputs = (places, given.number("duration"), given.flag("senior"), given.flag("stc"))
    return given.result(np.vectorize(charge, otypes=[float])(*inputs))


def _by_formula(given: Arguments, approach: FormulaApproach, scenario: ScenarioLike, numbers: tuple[str, ...]) -> Any:
    flags = {name: given.flag(name) for name in ("senior", "stc", "retail")}
    inputs: dict[str, Any] = {name: given.number(name) for name in numbers} | {n: v == 1 for n, v in flags.items()}
    weights = tranche_weights(_resolved(scenario), approach, *given.points(), **inputs)
    return given.result(weights.risk_weight, *flags.values())


def _neutral_pool(given: Arguments) -> risk_model.StressedPool:
    k, lgd, rho, rho_star, years = map(given.number, ("k", "lgd", "rho", "rho_star", "years"))
    if (k >= lgd).any():
        raise InputError("must be below lgd, the most that the pool can lose.", place="k")
    return risk_model.neutral_pool(k, lgd, rho, rho_star, years=years)


def _stressed_pool(given: Arguments) -> risk_model.StressedPool:
    return risk_model.stressed_pool(
        *map(given.number, ("pd", "lgd", "rho", "rho_star")),
        confidence=load_scenario(BASELINE)["irb.confidence"],
        years=given.number("years"),
        risk_premium=rule_file("risk_model")["curve"]["risk_premium"],
    )


def _resolved(scenario: ScenarioLike) -> Scenario:
    return scenario if isinstance(scenario, Scenario) else load_scenario(scenario)


def _check_choice(name: str, given: str, valid: tuple[str, ...]) -> None:
    if given not in valid:
        raise InputError(f"'{given}' is not known. {did_you_mean(str(given), valid)}", place=name)
