"""The main conclusions, each asked again under every sensitivity case."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isnan
from typing import NamedTuple

from outputfloor.report.figures import Figures, Portfolio, Record
from outputfloor.report.findings.effects import outcome_of, rises
from outputfloor.report.findings.naming import name_deals
from outputfloor.study.sensitivity import cases

# A row of sensitivity.csv.
Run = Record


class Question(NamedTuple):
    head: str
    clause: str
    answer: Callable[[Run], bool]


def _binds_sooner(run: Run) -> bool:
    pool, tranches = (inf if isnan(run[y]) else run[y] for y in ("pool_switch_year", "securitisation_switch_year"))
    return tranches < pool


HITS_HARDER = Question(
    "It adds more than to the pool",
    "it adds more to the deal's capital than to the pool's",
    lambda run: outcome_of(*rises(run)) == "worse",
)
QUESTIONS = (
    Question(
        "The floor ever binds on the deal",
        "the floor ever binds on the securitisation",
        lambda run: not isnan(run["securitisation_switch_year"]),
    ),
    Question("It binds sooner than on the pool", "it binds sooner than on the pool", _binds_sooner),
    HITS_HARDER,
    Question(
        "Most lenders fail SRT",
        "most lenders fail to transfer significant risk",
        lambda run: run["srt_passes"] < run["lenders"] / 2,
    ),
)


@dataclass(frozen=True)
class Trial:
    """One deal as the main case has it, and under each case that bears on it."""

    deal: Portfolio
    base: Run
    runs: list[Run]

    @property
    def available(self) -> list[Run]:
        return [run for run in self.runs if run["status"] == "ok"]

    def overturning(self, question: Question) -> list[Run]:
        return [run for run in self.available if question.answer(run) != question.answer(self.base)]


def trials_of(figures: Figures) -> list[Trial]:
    """One for each deal that the main case can work out."""
    runs = defaultdict(list)
    for run in figures.results.sensitivity.to_dict("records"):
        runs[run["asset_class"], run["view"]].append(run)
    deals = [deal for deal in figures.deals if deal.has("securitisation_ratio")]
    return [Trial(deal, (own := runs[deal.asset_class, deal.view])[0], own[1:]) for deal in deals]


class Robustness(NamedTuple):
    """The deals for which every case, and not every case, agrees on whether the floor works against securitising.

    `other_test` is how many deals pass if only the kind of test of risk transfer changes, where that is another number.
    """

    firm: list[str]
    fragile: list[str]
    other_test: int | None


def robustness(figures: Figures) -> Robustness:
    trials = trials_of(figures)
    return Robustness(
        name_deals(trial.deal for trial in trials if not trial.overturning(HITS_HARDER)),
        name_deals(trial.deal for trial in trials if trial.overturning(HITS_HARDER)),
        _passes_under_other_test(trials),
    )


def _passes_under_other_test(trials: list[Trial]) -> int | None:
    tests = {(case.assumption, case.case) for case in cases() if case.values.keys() == {"srt.test"}}
    runs = [run for trial in trials for run in trial.available if (run["assumption"], run["case"]) in tests]
    passes, in_main_case = (sum(run["srt_passes"] for run in own) for own in (runs, [trial.base for trial in trials]))
    return int(passes) if len(runs) == len(trials) and abs(passes - in_main_case) > 0 else None
