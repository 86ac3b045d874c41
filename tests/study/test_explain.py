"""Every step is read back as arithmetic, with functions written here, and must give the figure in the tables."""

import math
import pickle
import re
import statistics

import pandas as pd
import pytest

from outputfloor.scenarios import load_scenario, shipped_scenarios
from outputfloor.study import METRICS, run_study
from outputfloor.study.explain import Explainer, Figure, PoolInput
from support import reference
from support.pool_frames import banded_panel, pool

FUNCTIONS = {
    "ssfa": reference.ssfa,
    "ssfa_attachment": lambda rate, k, s: reference.attachment(lambda a: reference.ssfa(a, 1, k, s), rate),
    "pcma": reference.pcma,
    "pcma_attachment": lambda w, *shape: reference.attachment(lambda a: reference.pcma(a, 1, *shape), w + 1e-12),
    "pcma_rates": reference.pcma_rates,
    "weight_at": lambda ltv, limits, weights: weights[sum(limit < ltv for limit in limits)],
    "first_year": lambda *binds: binds.index(True) + 1 if any(binds) else None,
    "mean": lambda *values: statistics.fmean(values),
    "sum": lambda *values: sum(values),
    "count": lambda *values: len(values),
}
OPTIONS = {
    "corporate.mapping": "method_2", "residential.method": "whole_loan", "residential.ltv": [0.5, 0.95],
    "residential.ltv_shares": [0.7, 0.3], "structure.senior_cap": True, "output_floor.transitional_cap": True,
    "mortgage_floor.pool_countries": "GB", "mortgage_floor.ltv_countries": "NL", "sec_sa.p_rule": "formula",
    "structure.attachment": "multiple", "structure.top_pd_limit": 0.005, "sme.n": 10, "sec_irba.p_cap": 0.7,
}  # fmt: skip


def panel():
    pools, bands = banded_panel(lenders=2)
    odd = [
        pool("residential", "No PD", pd=None, lgd=None, country="GB"),
        pool("corporate", "Published", given_rw_sa=0.8),
        pool("sme", "Overridden", override_rw_sa=0.9, override_n=20, override_maturity=2),
        pool("sme", "Empty", "top", rw=None, pd=None, lgd=None, ead=0),
    ]
    return pd.concat([pools, pd.DataFrame(odd)], ignore_index=True), bands


def arithmetic(text):
    for ours, python in {"×": "*", "−": "-", "≤": "<=", "≥": ">=", "pass": "True", "fail": "False"}.items():
        text = text.replace(ours, python)
    return eval(text, dict(FUNCTIONS))


def table_figures(results):
    grid = results.switch_grid.to_dict("records")
    rows = [*results.portfolios.to_dict("records"), *results.averages.to_dict("records")]
    rows += [*results.by_year.to_dict("records"), *({**row, f"{row['side']}_ratio": row["ratio"]} for row in grid)]
    for row in rows:
        for metric in METRICS.keys() & row.keys():
            figure = Figure(row["asset_class"], row.get("lender", "Average"), row["view"], metric, row.get("year"))
            yield figure, None if pd.isna(row[metric]) else row[metric]


@pytest.mark.parametrize("name", [*shipped_scenarios(), "every option"])
def test_every_step_gives_its_figure(name):
    scenario = load_scenario("study").with_values(OPTIONS) if name == "every option" else load_scenario(name)
    results = run_study(*panel(), scenario)
    explainer = Explainer(results)
    steps = {figure: explainer.step(figure) for figure in explainer.figures()}
    for figure, value in table_figures(results):
        assert steps[figure].value == value if figure in steps else not value, figure
    recomputed = set()
    for step in steps.values():
        assert all(figure in steps for figure in step.figures), step
        if step.value is None or step.unit == "flag" or "n/a" in step.numbers:
            continue
        expected = step.value == "pass" if step.unit == "verdict" else step.value
        assert math.isclose(arithmetic(step.numbers), expected, rel_tol=2e-4, abs_tol=2e-5), step
        recomputed.add(step.figure.metric)
    without_p = {metric for metric in METRICS if name == "pcma" and re.search(r"(^|_)p_", metric)}
    flags = {metric for metric in METRICS if METRICS[metric].unit == "flag"}
    assert set(METRICS) - recomputed <= {"on_balance", "ead_share", *flags, *without_p}


@pytest.fixture(scope="module")
def explainer():
    return Explainer(pickle.loads(pickle.dumps(run_study(*panel(), load_scenario("study")))))


def test_a_step_shows_symbols_numbers_and_sources(explainer):
    step = explainer.step(Figure("corporate", "Published", "performing", "k_irb"))
    assert step.formula == "capital.ratio × pool_rw_irb + pd × lgd"
    assert step.numbers == "0.08 × 0.5 + 0.02 × 0.4"
    assert [figure.metric for figure in step.figures] == ["pool_rw_irb", "pd", "lgd"]
    assert [(rule.text, rule.mark) for rule in step.rules] == [("8%", "verified")]


def test_a_step_names_the_input_that_was_really_used(explainer):
    def inputs(asset_class, lender, view="performing"):
        return explainer.step(Figure(asset_class, lender, view, "pool_rw_sa")).inputs

    assert inputs("corporate", "Published") == (PoolInput("given_rw_sa", 0.8),)
    assert inputs("sme", "Overridden") == (PoolInput("override_rw_sa", 0.9),)
    assert inputs("sme", "Bank 1") == ()
    assert [given.band[-4:] for given in inputs("corporate", "Bank 1", "top")] == [
        "0.15",
        "0.25",
        "0.50",
        "0.75",
        "2.50",
    ]


def test_a_step_says_which_branch_was_taken(explainer):
    step = explainer.step(Figure("sme", "Overridden", "performing", "p_senior"))
    assert step.notes == ("n ≥ p_formula.granular_n does not hold: 20 ≥ 25",)
    assert "non_granular_senior[2] / n" in step.formula


def test_an_average_lists_exactly_its_lenders(explainer):
    def lenders(metric):
        return [each.lender for each in explainer.step(Figure("residential", "Average", "performing", metric)).figures]

    assert lenders("pool_rw_irb") == ["Bank 1", "Bank 2", "No PD"]
    assert lenders("sec_rw_sa") == ["Bank 1", "Bank 2"]


def test_an_unknown_figure_is_a_key_error(explainer):
    for figure in [
        ("sme", "Who", "top", "pd"),
        ("sme", "Bank 1", "all", "k_irb"),
        ("sme", "Bank 1", "top", "pd", 9),
    ]:
        with pytest.raises(KeyError):
            explainer.step(Figure(*figure))
