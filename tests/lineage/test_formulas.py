"""Every printed step is read back as arithmetic, with functions written apart from the study's, and must hold."""

from collections import defaultdict
from dataclasses import replace

import pytest

from outputfloor.cr6 import BANDS
from outputfloor.edition.model import Lender, Override
from outputfloor.lineage.records import trace_record
from outputfloor.lineage.steps import reach
from outputfloor.scenarios import load_scenario, shipped_scenarios
from outputfloor.study import METRICS
from support.panels import BOOK, table
from support.traces import redo_all, stored_figures, tracer_of

OPTIONS = {
    "corporate.mapping": "method_2", "residential.method": "whole_loan", "residential.ltv": [0.5, 0.95],
    "residential.ltv_shares": [0.7, 0.3], "structure.senior_cap": True, "output_floor.transitional_cap": True,
    "mortgage_floor.pool_countries": "GB", "mortgage_floor.ltv_countries": "NL", "sec_sa.p_rule": "formula",
    "structure.attachment": "multiple", "structure.top_pd_limit": 0.005, "sme.n": 10, "sec_irba.p_cap": 0.7,
}  # fmt: skip
CLASSES = ("corporate", "corporate_sme", "residential", "retail_other")
LIGHT = {band: (ead, BANDS[band].upper * 0.9, lgd / 2, rwa / 4) for band, (ead, _, lgd, rwa) in BOOK.items()}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return tmp_path_factory.mktemp("formulas")


@pytest.fixture(scope="module")
def tracer(build):
    documents = {
        "north-2024.pdf": [table(exposure_class=name) for name in CLASSES],
        "south-2024.pdf": [table(LIGHT, name) for name in CLASSES],
        "west-2024.pdf": [table({"2.50-10.00": (10, None, None, 9)}, "residential")],
    }
    every_option = replace(load_scenario("study").with_values(OPTIONS), name="every-option")
    return tracer_of(
        build,
        documents,
        [*map(load_scenario, dict.fromkeys(["study", *shipped_scenarios()])), every_option],
        lenders=(Lender("north", "NL"), Lender("south", "GB")),
        overrides=(Override("south", "sme", "Told by the bank", 0.9, 20, 2),),
    )


@pytest.fixture(scope="module")
def names(tracer, build):
    by_scenario = defaultdict(list)
    for file in ("portfolios", "averages", "by_year"):
        for name, scenario, _ in stored_figures(build, file):
            by_scenario[scenario].append(name)
    return by_scenario


@pytest.mark.parametrize("scenario", [*shipped_scenarios(), "every-option"])
def test_every_step_gives_its_figure(tracer, names, scenario):
    traces = [tracer.trace(name, scenario) for name in names[scenario]]
    assert [trace.figure.name for trace in traces if trace.disagreements] == []
    unchecked = METRICS.keys() - {
        name.rstrip("_0123456789") for name in redo_all(reach(trace.root for trace in traces))
    }
    flags = {name for name, metric in METRICS.items() if metric.unit == "flag"}
    without_p = {name for name in METRICS if scenario == "pcma" and "p" in name.split("_")}
    assert unchecked <= {"on_balance", "pool_switch_year", "securitisation_switch_year", *flags, *without_p}


def test_a_step_shows_names_numbers_and_references(tracer):
    record = trace_record(tracer.trace("corporate/north/top/k_irb"))
    assert record["formula"] == "capital.ratio × pool_rw_irb + pd × lgd"
    assert record["with_numbers"] == "8% × 31.25% + 0.45% × 37.5%"
    assert record["inputs"][2]["with_numbers"] == "(0.1% × 600 + 1.5% × 200) / (600 + 200)"
    ratio = record["rules"][0]
    assert (ratio["name"], ratio["value"], ratio["mark"]) == ("capital.ratio", 0.08, "verified")
    assert "Art. 92" in ratio["reference"]


def test_only_the_branch_taken_is_shown_with_its_condition(tracer):
    record = trace_record(tracer.trace("sme/south/performing/p_senior"))
    assert record["conditions"] == ["n < p_formula.granular_n: 20 < 25"]
    assert "p_formula.non_granular_senior[2] / n" in record["formula"]
    assert not any(rule["name"].startswith("p_formula.granular_senior") for rule in record["rules"])


def test_a_switch_that_chose_the_formula_is_among_the_rules(tracer):
    rules = trace_record(tracer.trace("corporate/north/top/pool_rw_sa", "every-option"))["rules"]
    assert {rule["name"]: rule["value"] for rule in rules}["corporate.mapping"] == "method_2"


def test_a_national_floor_names_the_disclosed_weight_that_it_lifts(tracer):
    record = trace_record(tracer.trace("residential/south/top/pool_rw_irb", "every-option"))
    assert record["formula"] == "max(disclosed(pool_rw_irb), mortgage_floor.pool_weight)"
    assert "GB in [GB]" in [step.get("with_numbers") for step in record["inputs"]]


def test_a_switch_year_that_never_comes_is_not_called_missing(tracer):
    never, unknown = (
        tracer.trace(f"{name}/performing/{side}_switch_year")
        for name, side in (("residential/west", "pool"), ("residential/west", "securitisation"))
    )
    assert (never.root.text, never.gaps) == ("never", [])
    assert unknown.root.text == "not available"
    assert unknown.gaps


def test_a_proposed_rule_says_so(tracer):
    record = trace_record(tracer.trace("corporate/north/top/sec_rw_sa", "eu-2025-proposal"))
    assert "proposed" in record["scenario_labels"]
    assert any(rule["proposed"] for rule in record["rules"])
