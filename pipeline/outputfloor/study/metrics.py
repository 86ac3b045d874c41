"""What each figure of the study means, and the order of the result tables' columns."""

from typing import Literal, NamedTuple

Unit = Literal["rate", "multiple", "number", "amount", "year", "count", "verdict", "flag"]

# How results/ writes 0 and 1 in these units.
WORDS = {"verdict": ("fail", "pass"), "flag": ("false", "true")}


class Metric(NamedTuple):
    unit: Unit
    meaning: str


METRICS = {
    "ead": Metric("amount", "Exposure at default"),
    "on_balance": Metric("amount", "On-balance-sheet exposure"),
    "ead_share": Metric("rate", "The view's share of the class's exposure"),
    "pd": Metric("rate", "The pool's PD, weighted by exposure"),
    "lgd": Metric("rate", "The pool's LGD, weighted by exposure"),
    "n": Metric("number", "Effective number of exposures"),
    "maturity": Metric("number", "Tranche maturity in years"),
    "pool_rw_irb": Metric("rate", "The pool's IRB risk weight"),
    "pool_rw_sa": Metric("rate", "The pool's standardised risk weight"),
    "k_irb": Metric("rate", "K_IRB: the pool's IRB capital, with expected loss"),
    "k_sa": Metric("rate", "K_SA: the pool's standardised capital, before any scaling factor"),
    "p_senior": Metric("number", "SEC-IRBA's p for the senior tranche"),
    "p_non_senior": Metric("number", "SEC-IRBA's p for the other tranches"),
    "sa_p_senior": Metric("number", "SEC-SA's p for the senior tranche"),
    "sa_p_non_senior": Metric("number", "SEC-SA's p for the other tranches"),
    "irb_senior_floor": Metric("rate", "The senior tranche's ordinary floor under SEC-IRBA"),
    "sa_senior_floor": Metric("rate", "The senior tranche's ordinary floor under SEC-SA"),
    "irb_attachment": Metric("rate", "Where the senior tranche attaches when structured for SEC-IRBA"),
    "sa_attachment": Metric("rate", "Where the senior tranche attaches when structured for SEC-SA"),
    "attachment_increase": Metric("rate", "How much higher it attaches for SEC-SA than for SEC-IRBA"),
    "attachment_growth": Metric("rate", "How much higher the mean attachment is for SEC-SA than for SEC-IRBA"),
    "irb_attachment_x_irb_capital": Metric("multiple", "The IRB attachment over IRB pool capital, less expected loss"),
    "irb_attachment_x_sa_capital": Metric("multiple", "The IRB attachment over standardised pool capital"),
    "sa_attachment_x_sa_capital": Metric("multiple", "The SA attachment over standardised pool capital"),
    "senior_rw_irb": Metric("rate", "SEC-IRBA weight of the retained senior tranche, at the IRB attachment"),
    "senior_rw_sa": Metric("rate", "SEC-SA weight of the retained senior tranche, at the IRB attachment"),
    "sa_senior_rw": Metric("rate", "SEC-SA weight of the senior tranche at the SA attachment"),
    "irb_non_senior_rw": Metric("rate", "SEC-IRBA weight of everything below the IRB attachment"),
    "sa_non_senior_rw": Metric("rate", "SEC-SA weight of everything below the SA attachment"),
    "sec_rw_irb": Metric("rate", "RWA of all tranches per unit of pool under SEC-IRBA"),
    "sec_rw_sa": Metric("rate", "RWA of all tranches per unit of pool under SEC-SA"),
    "multiplier_irb": Metric("multiple", "Capital after securitisation over capital before, under IRB"),
    "multiplier_sa": Metric("multiple", "Capital after securitisation over capital before, standardised"),
    "irb_el_component": Metric("rate", "Expected loss as a share of IRB pool capital"),
    "irb_medium_component": Metric("rate", "Non-senior RWA beyond K_IRB as a share of IRB pool RWA"),
    "irb_senior_component": Metric("rate", "Senior RWA as a share of IRB pool RWA"),
    "sa_medium_component": Metric("rate", "Non-senior RWA beyond the pool's own as a share of standardised pool RWA"),
    "sa_senior_component": Metric("rate", "Senior RWA as a share of standardised pool RWA"),
    "at_k_attachment": Metric("rate", "The IRB attachment, held no lower than K_IRB"),
    "at_k_medium_component": Metric("rate", "The medium component with the senior no lower than K_IRB"),
    "at_k_senior_component": Metric("rate", "The senior component with the senior no lower than K_IRB"),
    "at_k_multiplier_irb": Metric("multiple", "The IRB multiplier with the senior no lower than K_IRB"),
    "at_k_sec_rw_irb": Metric("rate", "RWA of all tranches per unit of pool with the senior no lower than K_IRB"),
    "retained_irb": Metric("rate", "The retained senior tranche's share of pool RWA under IRB"),
    "retained_sa": Metric("rate", "The retained senior tranche's share of pool RWA, standardised"),
    "srt_share_irb": Metric("rate", "The retained share that the risk-transfer test measures under IRB"),
    "srt_share_sa": Metric("rate", "The retained share that the risk-transfer test measures, standardised"),
    "srt_irb": Metric("verdict", "Significant risk transfer under IRB"),
    "srt_sa": Metric("verdict", "Significant risk transfer under the standardised approach"),
    "srt": Metric("verdict", "Significant risk transfer under both"),
    "floor": Metric("rate", "The output floor's percentage"),
    "pool_rw_floored": Metric("rate", "The floor's percentage of the pool's standardised weight"),
    "sec_rw_floored": Metric("rate", "The floor's percentage of the securitisation's standardised weight"),
    "senior_rw_floored": Metric("rate", "The floor's percentage of the retained senior tranche's SEC-SA weight"),
    "pool_rw_binding": Metric("rate", "The pool's weight once the output floor is applied"),
    "sec_rw_binding": Metric("rate", "The securitisation's weight once the output floor is applied"),
    "senior_rw_binding": Metric("rate", "The retained senior tranche's weight once the output floor is applied"),
    "pool_ratio": Metric("multiple", "The pool's floored weight over its IRB weight; above 1 the floor binds"),
    "securitisation_ratio": Metric("multiple", "The securitisation's floored weight over its IRB weight"),
    "securitised_pool_ratio": Metric("multiple", "The average pool's ratio among the securitised lenders alone"),
    "pool_switch_year": Metric("year", "The first year in which the floor binds on the pool"),
    "securitisation_switch_year": Metric("year", "The first year in which the floor binds on the securitisation"),
    "held_rw": Metric("rate", "RWA held per unit of pool: the senior tranche's with risk transfer, else the pool's"),
    "capital_relief": Metric("rate", "Capital freed per unit of pool under the output floor"),
    "capital_relief_irb": Metric("rate", "Capital freed per unit of pool without the output floor"),
    "pool_switch_close": Metric("flag", "The inputs' rounding could change the pool's switch year"),
    "securitisation_switch_close": Metric("flag", "The inputs' rounding could change the securitisation's switch year"),
    "srt_irb_close": Metric("flag", "The inputs' rounding could change the verdict under IRB"),
    "srt_sa_close": Metric("flag", "The inputs' rounding could change the standardised verdict"),
    "lenders": Metric("count", "Lenders behind the average pool risk weights"),
    "securitised_lenders": Metric("count", "Lenders that also give PD and LGD, and are behind every other average"),
    "srt_irb_passes": Metric("count", "Lenders that pass under IRB"),
    "srt_sa_passes": Metric("count", "Lenders that pass under the standardised approach"),
    "srt_passes": Metric("count", "Lenders that pass under both"),
}
RW_CHANGE = Metric("rate", "The change in the IRB risk weight since the portfolio's first date")
RISK_MODEL_METRICS = {
    "rho": Metric("rate", "The loans' correlation with the rest of the bank"),
    "rho_star": Metric("rate", "The loans' further correlation with each other"),
    "fitted_p": Metric("number", "The p at which the supervisory formula is nearest to the risk model"),
    "irb_scaling_factor": Metric("number", "The factor on K_IRB that gives the surcharge at that p"),
    "sa_scaling_factor": Metric("number", "The factor on K_SA that gives the same curve"),
    "basel_rho": Metric("rate", "Basel's corporate correlation at the pool's PD"),
    "unexpected_loss": Metric("rate", "One year's unexpected loss at that correlation"),
    "capital_floor": Metric("rate", "The risk model's capital on a senior tranche attached at a multiple of that loss"),
    "floor_share": Metric("rate", "That capital as a share of the unexpected loss"),
}

PUBLISHED = (
    "pd", "lgd", "pool_rw_irb", "pool_rw_sa", "sec_rw_irb", "sec_rw_sa",
    "irb_el_component", "irb_medium_component", "irb_senior_component", "sa_medium_component", "sa_senior_component",
    "irb_attachment", "irb_attachment_x_irb_capital", "irb_attachment_x_sa_capital",
    "senior_rw_sa", "senior_rw_floored", "retained_irb", "retained_sa",
    "sa_attachment", "sa_attachment_x_sa_capital", "multiplier_irb", "p_senior", "p_non_senior",
)  # fmt: skip
FURTHER = (
    "n", "maturity", "k_irb", "k_sa", "multiplier_sa", "sa_p_senior", "sa_p_non_senior",
    "irb_senior_floor", "sa_senior_floor", "senior_rw_irb", "irb_non_senior_rw", "sa_non_senior_rw", "sa_senior_rw",
    "attachment_increase", "at_k_attachment", "at_k_sec_rw_irb", "at_k_multiplier_irb",
    "at_k_medium_component", "at_k_senior_component", "srt_share_irb", "srt_share_sa",
    "held_rw", "capital_relief", "capital_relief_irb",
)  # fmt: skip
# The figures whose average is the simple mean over lenders.
MEANS = (*PUBLISHED, *FURTHER)
SWITCH_YEARS = ("pool_switch_year", "securitisation_switch_year")
RATIOS = ("pool_ratio", "securitisation_ratio")
VERDICTS = ("srt_irb", "srt_sa", "srt")
PASSES = tuple(f"{verdict}_passes" for verdict in VERDICTS)
SWITCH_CLOSE = ("pool_switch_close", "securitisation_switch_close")

PORTFOLIO_FIGURES = (
    "ead", *PUBLISHED, *SWITCH_YEARS, *VERDICTS, "on_balance", "ead_share", *FURTHER, *RATIOS,
    *SWITCH_CLOSE, "srt_irb_close", "srt_sa_close",
)  # fmt: skip
AVERAGE_FIGURES = (
    "lenders", *PUBLISHED, "securitised_lenders", *FURTHER, *SWITCH_YEARS, *RATIOS, "securitised_pool_ratio",
    *PASSES, *SWITCH_CLOSE, "ead_share", "attachment_growth",
)  # fmt: skip
YEAR_FIGURES = (
    "floor", "pool_rw_irb", "pool_rw_sa", "pool_rw_floored", "pool_rw_binding", "pool_ratio",
    "sec_rw_irb", "sec_rw_sa", "sec_rw_floored", "sec_rw_binding", "securitisation_ratio",
    "senior_rw_irb", "senior_rw_sa", "senior_rw_floored", "senior_rw_binding",
    *VERDICTS, "srt_passes", "held_rw", "capital_relief", "securitised_pool_ratio",
)  # fmt: skip
