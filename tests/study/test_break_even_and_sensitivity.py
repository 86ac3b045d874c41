import pytest

from outputfloor.scenarios import load_scenario
from outputfloor.study import run_study
from outputfloor.study.sensitivity import HEADLINES, cases
from support.pool_frames import NO_BANDS, banded_panel, pool, pools_of, published_pools

STUDY = load_scenario("study")


@pytest.fixture(scope="module")
def published(shared):
    return run_study(published_pools(shared), NO_BANDS, STUDY)


def test_neutral_values_follow_from_the_surcharge():
    """SEC-SA multiplies capital by SF × (1 + p), and is neutral when that equals the IRB multiplier."""
    results = run_study(pools_of(pool()), NO_BANDS, STUDY)
    multiplier = results.portfolios.multiplier_irb.item()
    neutral = results.break_even.query("target == 'neutral'").set_index("parameter").value.to_dict()
    assert neutral == pytest.approx({"sec_sa_p": multiplier - 1, "scaling_factor": multiplier / 2}, abs=1e-5)


@pytest.mark.parametrize("asset_class", ["corporate", "retail_other"])
def test_a_break_even_value_is_the_last_at_which_a_full_run_meets_its_target(published, asset_class):
    def met(row, value):
        key = {"sec_sa_p": "sec_sa.p", "scaling_factor": "sec_sa.scaling_factor"}[row.parameter]
        pools = published.pools.query("asset_class == @row.asset_class and view == @row.view")
        average = run_study(pools, NO_BANDS, STUDY.with_values({key: value, f"{key}_stc": value})).averages.iloc[0]
        if row.target == "neutral":
            return average.securitisation_ratio <= average.pool_ratio
        return average.srt_sa_passes >= average.lenders * {"half_pass": 0.5, "all_pass": 1}[row.target]

    rows = published.break_even.query("asset_class == @asset_class")
    assert set(rows.status) == {"found", "never"}
    for row in rows.itertuples():
        assert not met(row, 0) if row.status == "never" else met(row, row.value) and not met(row, row.value + 1e-5)


@pytest.mark.parametrize(
    ("name", "row", "parameter", "status"),
    [
        ("srt-irb-only", pool(), "sec_sa_p", "always"),
        ("pcma", pool(), "sec_sa_p", "not_available"),
        ("study", pool(pd=None), "scaling_factor", "not_available"),
        ("eu-crr3", pool("corporate", given_rw_sa=0.8), "scaling_factor", "not_available"),
    ],
)
def test_a_break_even_that_does_not_exist_says_why(name, row, parameter, status):
    table = run_study(pools_of(row), NO_BANDS, load_scenario(name)).break_even
    found = table.query("parameter == @parameter and target == 'half_pass'").iloc[0]
    assert found.status == status
    assert found.value != found.value


def test_break_even_p_replaces_the_transitional_one():
    results = run_study(pools_of(pool()), NO_BANDS, load_scenario("eu-crr3"))
    row = results.break_even.query("parameter == 'sec_sa_p' and target == 'neutral'").iloc[0]
    assert [row.current, row.value] == pytest.approx([0.5, results.portfolios.multiplier_irb.item() - 1], abs=1e-4)


def test_each_sensitivity_case_equals_a_full_run():
    pools, bands = banded_panel(asset_classes=("corporate",))
    rows = run_study(pools, bands, STUDY).sensitivity.query("view == 'top' and assumption != 'base'")
    values = {(case.assumption, case.case): case.values for case in cases()}
    assert set(rows.status) == {"ok"}
    for row in rows.to_dict("records"):
        averages = run_study(pools, bands, STUDY.with_values(values[row["assumption"], row["case"]])).averages
        expected = averages.query("view == 'top'").iloc[0][list(HEADLINES)].to_dict()
        assert {name: row[name] for name in HEADLINES} == pytest.approx(expected, nan_ok=True)


def test_cases_that_need_bands_are_not_available_for_published_pools(published):
    missing = published.sensitivity.query("status == 'not_available'")
    assert set(missing.assumption) == {"Corporate mapping", "Top part's PD limit"}
    assert missing[list(HEADLINES)].isna().all().all()
    assert "5 years" not in set(published.sensitivity.case)
