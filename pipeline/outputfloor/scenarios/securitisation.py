"""SEC-IRBA and SEC-SA as a scenario sets them: K, p, the floors, the cap, and where the senior tranche attaches."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from outputfloor.scenarios.curves import Pcma, Ssfa
from outputfloor.scenarios.model import Scenario
from outputfloor.scenarios.terms import MISSING, Named, Operand, Term, choose, known, larger, smaller, term, total

FormulaApproach = Literal["sec_irba", "sec_sa"]


@dataclass(frozen=True)
class Pool:
    """`k` is K_IRB or K_SA, and `risk_weight` leaves expected loss out. `arrears` is W and the unknown share."""

    k: Term
    risk_weight: Term
    lgd: Term
    n: Term
    maturity: Term
    retail: bool
    arrears: tuple[Term, Term] | None = None


class Securitisation:
    """One pool's tranches under one approach.

    `floor_year` is the year of the output floor whose standardised total this is for, if it is for one.
    `name` turns an intermediate result into a figure of its own.
    """

    def __init__(
        self,
        scenario: Scenario,
        approach: FormulaApproach,
        pool: Pool,
        stc: bool,
        floor_year: int | None = None,
        name: Callable[[str, Term], Term] = Named,
    ) -> None:
        self._scenario, self._approach, self._pool, self._stc = scenario, approach, pool, stc
        self._floor_year = floor_year
        self._formula = scenario[f"{approach}.formula"]
        self._ratio = scenario.rule("capital.ratio")
        self._pool_capital = self._with_arrears(pool.k)
        self.k = self._pool_capital
        if approach == "sec_sa":
            self.k = self._rule("sec_sa.scaling_factor") * self.k
        self.p = {True: name("p_senior", self._p(True)), False: name("p_non_senior", self._p(False))}
        self.senior_floor = name("senior_floor", self._floor(f"{approach}.floor_senior", senior=True))
        self._curves = {senior: self._curve(senior) for senior in (True, False)}

    def formula_weight(self, attachment: Operand, detachment: Operand, senior: bool) -> Term:
        """The risk weight before floors and caps."""
        return self._curves[senior].weight(attachment, detachment)

    def floor(self, attachment: Operand, senior: bool) -> Term:
        """The tranche's lowest risk weight, or the layer that is added in its place."""
        if not senior:
            return self._floor(f"{self._approach}.floor_non_senior", senior=False)
        if self._scenario["resilient.test"] == "none":
            return self.senior_floor
        return choose(self.is_resilient(attachment, senior), self._resilient_floor(), self.senior_floor)

    def is_resilient(self, attachment: Operand, senior: bool) -> Term:
        if not senior or self._scenario["resilient.test"] == "none":
            return term(0)
        return self._is_granular() & self._is_thick(attachment)

    def weight(self, attachment: Operand, detachment: Operand, senior: bool) -> Term:
        formula, floor = self.formula_weight(attachment, detachment, senior), self.floor(attachment, senior)
        if self._scenario["tranche_floor.kind"] == "layer":
            weight = smaller(formula + floor, 1 / self._ratio)
        else:
            weight = larger(formula, floor)
        if senior and self._scenario["structure.senior_cap"]:
            weight = smaller(weight, self._pool.k / self._ratio)
        if self._pool.arrears:
            tolerated = self._pool.arrears[1] <= self._rule("sec_sa.unknown_status_limit")
            return choose(tolerated, weight, 1 / self._ratio)
        return weight

    def senior_attachment(self) -> Term:
        """Where the scenario structures the senior tranche."""
        rule = self._scenario["structure.attachment"]
        if rule == "multiple":
            return smaller(self._rule("structure.attachment_multiple") * self._pool_capital, 1)
        curve = self._curves[True]
        at_floor = curve.senior_attachment(self.senior_floor)
        if rule == "floor":
            return at_floor
        if self._scenario["resilient.test"] == "formula_weight":
            just_thick = curve.senior_attachment(self._highest_resilient_weight())
        else:
            just_thick = smaller(self._lowest_resilient_attachment(), 1)
        return choose(
            self._is_granular(), larger(just_thick, curve.senior_attachment(self._resilient_floor())), at_floor
        )

    def _key(self, key: str, senior: bool = False) -> str:
        """The most particular form of a key that the scenario sets: for STC, and for senior tranches."""
        if self._stc and f"{key}_stc" in self._scenario.settings:
            key = f"{key}_stc"
        for_senior = key.replace(".", ".senior_")
        return for_senior if senior and self._scenario[for_senior] is not None else key

    def _rule(self, key: str, senior: bool = False) -> Term:
        return self._scenario.rule(self._key(key, senior))

    def _with_arrears(self, k: Term) -> Term:
        if self._pool.arrears is None:
            return k
        delinquent, unknown = self._pool.arrears
        return (1 - unknown) * ((1 - delinquent) * k + delinquent * self._rule("sec_sa.delinquent_capital")) + unknown

    def _curve(self, senior: bool) -> Ssfa | Pcma:
        if self._formula == "pcma":
            return Pcma(self._scenario, self.k, self.senior_floor)
        if self._formula == "ssfa":
            return Ssfa(self.k, self.p[senior] * self.k, self._ratio)
        # Here arrears move the threshold alone, and are not adjusted.
        threshold = self._with_arrears(self._rule("european_ssfa.adjustment_factor") * self._pool.k)
        decay = self.p[senior] * self._pool.k
        if self._approach == "sec_sa":
            factor = self._rule("sec_sa.scaling_factor")
            threshold, decay = factor * threshold, factor * decay
        return Ssfa(threshold, decay, self._ratio)

    def _p(self, senior: bool) -> Term:
        if self._formula == "pcma":
            return MISSING
        if self._formula == "ssfa":
            return self._irba_p(senior) if self._approach == "sec_irba" else self._sa_p(senior)
        if self._scenario["european_ssfa.p"] is not None:
            return self._rule("european_ssfa.p")
        return 1 + self._rule("surcharge.target") - self._rule("european_ssfa.adjustment_factor")

    def _irba_p(self, senior: bool) -> Term:
        scaled = self._rule("sec_irba.p_scale", senior) * self._p_formula(senior)
        p = larger(self._rule("sec_irba.p_floor", senior), scaled)
        if self._scenario[self._key("sec_irba.p_cap", senior)] is not None:
            p = smaller(p, self._rule("sec_irba.p_cap", senior))
        if self._scenario["sec_irba.p_final_factor"] is not None:
            p = self._rule("sec_irba.p_final_factor") * p
        return p

    def _sa_p(self, senior: bool) -> Term:
        p = self._rule("sec_sa.p", senior)
        if self._scenario["sec_sa.p_rule"] == "formula":
            scaled = self._rule("sec_sa.formula_p_scale") * self._p_formula(senior)
            p = smaller(p, larger(self._rule("sec_sa.formula_p_floor"), scaled))
        if self._scenario.relief_applies("sec_sa", self._floor_year):
            p = smaller(p, self._rule("transitional.sec_sa_p"))
        return p

    def _p_formula(self, senior: bool) -> Term:
        rank = "senior" if senior else "non_senior"
        if self._pool.retail:
            return self._p_line(f"p_formula.retail_{rank}")
        return choose(
            self._pool.n >= self._rule("p_formula.granular_n"),
            self._p_line(f"p_formula.granular_{rank}"),
            self._p_line(f"p_formula.non_granular_{rank}"),
        )

    def _p_line(self, key: str) -> Term:
        a, b, c, d, e = (self._scenario.rule(key, position) for position in range(1, 6))
        pool = self._pool
        granularity = [b / pool.n] if b.value else []  # A retail pool need not give N.
        return total([a, *granularity, c * self._pool_capital, d * pool.lgd, e * pool.maturity])

    def _floor(self, minimum: str, senior: bool) -> Term:
        proportion = self._key("tranche_floor.proportion" if senior else "tranche_floor.proportion_non_senior")
        if not self._scenario[proportion]:
            return self._rule(minimum)
        of_k = self._scenario["tranche_floor.proportion_of"] == "k"
        base = self._pool_capital / self._ratio if of_k else self._pool.risk_weight
        proportional = self._scenario.rule(proportion) * base
        return larger(self._rule(minimum), proportional) if self._scenario[self._key(minimum)] else proportional

    def _resilient_floor(self) -> Term:
        return self._floor(f"{self._approach}.floor_resilient", senior=True)

    def _is_granular(self) -> Term:
        return known(self._pool.n) & (self._pool.n >= self._rule("resilient.lowest_n"))

    def _is_thick(self, attachment: Operand) -> Term:
        if self._scenario["resilient.test"] == "formula_weight":
            return self.formula_weight(attachment, 1, senior=True) <= self._highest_resilient_weight()
        return self._lowest_resilient_attachment() <= attachment

    def _highest_resilient_weight(self) -> Term:
        return self._rule("resilient.share_of_floor") * self.senior_floor

    def _lowest_resilient_attachment(self) -> Term:
        if self._approach == "sec_sa":
            return self._rule("resilient.sa_multiple") * self._pool_capital
        unexpected = self._ratio * self._pool.risk_weight
        lifetime_expected = (self._pool.k - unexpected) * self._rule("structure.pool_life")
        return self._rule("resilient.irb_multiple") * (lifetime_expected + unexpected)
