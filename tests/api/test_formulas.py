import doctest
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import outputfloor as of
from outputfloor.bundled_files import EXAMPLES
from support.deals import formula


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, outputfloor; print(sorted({'numpy', 'pandas', 'pydantic', 'dagster'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    assert all(callable(getattr(of, name)) for name in of.__all__)


def test_scalars_give_a_float_arrays_an_array_and_columns_a_column():
    expected = [formula(0.1, 1, 0.08, 1), formula(0.2, 1, 0.08, 1)]
    one = of.sec_sa(0.1, 1, 0.08, senior=True)
    assert (type(one), one) == (float, pytest.approx(expected[0]))
    assert of.sec_sa([0.1, 0.2], 1, 0.08, senior=True) == pytest.approx(np.array(expected))
    column = of.sec_sa(pd.Series([0.1, 0.2], index=["b", "a"]), 1, 0.08, senior=True)
    pd.testing.assert_series_equal(column, pd.Series(expected, index=["b", "a"]))


def test_gaps_give_nan_and_words_mean_what_they_say():
    book = pd.DataFrame(
        {"k": pd.array([0.08, 0.08, None, 0.08], dtype="Float64"), "stc": ["no", "Yes", "no", None]}
    )  # fmt: skip
    expected = [formula(0.1, 1, 0.08, 1), formula(0.1, 1, 0.08, 0.5), np.nan, np.nan]
    assert of.sec_sa(0.1, 1, book["k"], senior=1, stc=book["stc"]).tolist() == pytest.approx(expected, nan_ok=True)
    assert np.isnan(of.sec_irba(0.1, 1, 0.05, senior=True, lgd=0.4, maturity=5))


def test_each_formula_gives_its_published_figure():
    assert of.sec_irba(0.3, 1, 0.2016, senior=True, lgd=0.8175, n=100, maturity=2.5) == pytest.approx(0.2122, abs=1e-4)
    assert of.sec_sa(0.1, 1, 0.08, senior=True, scenario="half-p") == pytest.approx(formula(0.1, 1, 0.08, 0.5))
    assert of.sec_erba(0.05, 0.3, ["BB+", "P-3", "NR", None], senior=False, maturity=2) == pytest.approx(
        [3.73125, 1, np.nan, np.nan], nan_ok=True
    )
    assert of.irb_risk_weight("corporate", 0.01, 0.45, maturity=2.5) == pytest.approx(0.9232, abs=1e-4)
    assert of.model_capital(0.0706, 1, pd=0.0159, lgd=0.45, rho=0.15, rho_star=0.2) == pytest.approx(0.0198, abs=1e-4)
    assert of.solvency_charge(["AA", "NR", None], 7, senior=False, stc=True, calibration="market_based") == (
        pytest.approx([0.103, 0.337, np.nan], nan_ok=True)
    )
    assert np.isnan(of.solvency_charge("NR", 7, senior=False, stc=True))


def test_the_model_gives_its_curve_and_its_fit_keeps_the_surcharge():
    pool = {"k": 0.05, "lgd": 0.4, "rho": 0.15, "rho_star": 0.1, "years": 3}
    assert of.model_capital([0, 0, 0.5], [1, 0, 0.5], **pool) == pytest.approx([0.05, 1, 0])
    factor, p = of.fit_formula(0.3, **pool)
    assert 0.08 * formula(0, 1, factor * 0.05, p) == pytest.approx(1.3 * 0.05)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: of.sec_sa(0.1, 1, 8, senior=True), "k: 8 is above 1"),
        (lambda: of.sec_sa(0.5, 0.1, 0.08, senior=True), "detachment: is below"),
        (lambda: of.sec_sa("ten", 1, 0.08, senior=True), "attachment: is not numeric"),
        (lambda: of.sec_sa(0.1, 1, 0.08, senior="perhaps"), "senior: "),
        (lambda: of.sec_sa([0.1, 0.2], [1, 1, 1], 0.08, senior=True), "differ in length"),
        (lambda: of.sec_sa(pd.Series([0.1]), pd.Series([1], index=[7]), 0.08, senior=True), "different indexes"),
        (lambda: of.sec_erba(0.1, 1, "AAB", senior=True), "rating: 'AAB'"),
        (lambda: of.irb_risk_weight("mortgage", 0.01, 0.2), "irb_class"),
        (lambda: of.irb_risk_weight("residential", [0.01, 1], 0.2), "pd: is 100%"),
        (lambda: of.irb_risk_weight("corporate", 1e-6, 0.45, maturity=5), "pd: is so low"),
        (lambda: of.model_capital(0, 1, lgd=0.4, rho=0.1, rho_star=0.1), "either pd or k"),
        (lambda: of.fit_formula(0.3, k=0.5, lgd=0.4, rho=0.1, rho_star=0.1), "must be below lgd"),
    ],
)
def test_what_cannot_be_right_is_refused_by_name(call, complaint):
    with pytest.raises(of.InputError, match=complaint):
        call()


def test_the_manuals_examples_give_what_it_prints(monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    failed, attempted = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert (failed, attempted > 5) == (0, True)
