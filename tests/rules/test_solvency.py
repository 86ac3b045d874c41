import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.rules.solvency import CALIBRATIONS, comparison, spread_charge, step_of
from support.commands import run
from support.published import agrees, published_rows

POSITIONS = ("sts_senior", "sts_non_senior", "non_sts_senior", "non_sts_non_senior")


def test_every_legible_cell_of_the_papers_tables(shared):
    for case in published_rows(shared, "cases/solvency2_calibration"):
        calibration = "market_based" if case["table"].startswith("2.2") else "coherent"
        for position in (name for name in POSITIONS if name.startswith(case["category"])):
            charge = spread_charge(position, case["cqs"], float(case["duration"]), calibration)
            assert charge.proposed
            assert agrees(100 * charge.value, case, "published_pct", "recomputed_pct"), case


def test_every_band_of_the_2018_rules_keeps_its_figure_and_its_mark(shared):
    for band in published_rows(shared, "solvency2_spread"):
        if band["category"] == "covered_bond":
            continue
        lines = comparison(float(band["duration_above"]) + 2, [band["cqs"]])
        charge = next(line for line in lines if line.position.startswith(band["category"])).charges[band["cqs"]]
        assert 100 * charge.value == pytest.approx(min(100, float(band["a_pct"]) + 2 * float(band["b_pct"])))
        assert charge.mark == {"V": "verified", "S": "secondary", "M": "unverified"}[band["status"]]


@pytest.mark.parametrize(
    ("position", "rating", "duration", "calibration", "percent"),
    [
        ("sts_senior", "AAA", 0.25, "rules_2018", 1.0),
        ("sts_senior", "Aa3", 7.5, "rules_2018", 6.0 + 2.5 * 0.7),
        ("non_sts_senior", "BB", 3, "rules_2018", 100),
        ("sts_senior", "BB", 20, "coherent", 46.5),
        ("sts_senior", "BB", 21, "coherent", 47.1),
        ("sts_non_senior", "BBB-", 12, "market_based", 40.6),
        ("non_sts_senior", "NR", 25, "market_based", 83.5),
    ],
)
def test_known_charges(position, rating, duration, calibration, percent):
    assert 100 * spread_charge(position, step_of(rating), duration, calibration).value == pytest.approx(percent)


def test_ratings_fall_on_solvency_steps_rather_than_those_of_sec_erba():
    ratings = ["AAA", "AA+", "AA-", "A1", "Baa3", "BB+", "B-", "CCC+", "D", "CQS 2", "0", "unrated"]
    assert [step_of(rating) for rating in ratings] == [*"011234566", "2", "0", "unrated"]


@given(
    st.sampled_from(POSITIONS), st.sampled_from("0123456"), st.sampled_from(list(CALIBRATIONS)),
    st.floats(0, 40), st.floats(0, 10),
)  # fmt: skip
def test_a_charge_never_falls_with_duration_or_exceeds_the_value(position, step, calibration, duration, longer):
    short, long = (spread_charge(position, step, years, calibration).value for years in (duration, duration + longer))
    assert 0 < short <= long + 1e-12
    assert long <= 1


def test_the_table_labels_what_is_unverified_proposed_or_left_out():
    shown = " ".join(run("solvency", "--duration", 7).stdout.split())
    assert "Non-senior STS 2018 rules 17.2* 20.8* 27.6* 48.9* 96.6* 100.0* 100.0* n/a" in shown
    assert "Bonds and loans 2018 rules 5.5 6.7 8.4 15.5 27.5 45.9 45.9 18.4" in shown
    assert "Non-senior STS Coherent proposal 8.3 10.1 12.6 23.3 41.3 68.9 68.9 27.6" in shown
    assert all(words in shown for words in ("* unverified", "It is not law", "2027"))


def test_csv_gives_fractions_and_leaves_an_unestablished_rule_empty():
    done = run("solvency", "--csv", "--rating", "NR", "--sts", "--non-senior", "--duration", 2)
    charges = [row["charge"] for row in csv.DictReader(done.stdout.splitlines())]
    assert charges == ["0.06", "", "0.11", "0.09"]
    assert "2027" in done.stderr


@pytest.mark.parametrize("call", [("--rating", "P-1"), ("--rating", "7"), ("--rating", "good"), ("--duration", "nan")])
def test_a_wrong_call_is_refused(call):
    done = run("solvency", *call)
    assert (done.exit_code, done.stdout) == (2, "")
    assert call[0] in done.stderr
