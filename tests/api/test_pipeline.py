"""One build from Python, and what depends on it: a deal on one of its portfolios, and the two appendices."""

import re
import shutil
from dataclasses import replace

import pytest

import outputfloor as of
from outputfloor.bundled_files import EXAMPLES
from outputfloor.edition import load_edition
from outputfloor.report import Study
from outputfloor.report.appendices import risk_model, solvency
from outputfloor.study import StudyOptions, run_study
from outputfloor.typesetting.typesetter import Typesetter
from outputfloor.warehouse import read_panel
from support.deals import analysed, stack


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return of.build("study-2022", tmp_path_factory.mktemp("notebook") / "build" / "study-2022", pdf=False)


@pytest.fixture(scope="module")
def panel(built):
    return read_panel(built.folder / "warehouse.duckdb")


def study_of(panel, scenarios=("study",), **edition):
    edition = replace(load_edition("study-2022"), **edition)
    options = StudyOptions.of(edition)
    return Study(
        edition,
        panel,
        [run_study(panel.pools, panel.pool_bands, of.load_scenario(name), options) for name in scenarios],
    )


def text_of(chapter, study):
    page = Typesetter(study.edition.branding).render(chapter.template, chapter.context)
    return " ".join(re.sub(r"<[^>]*>", " ", page).split())


def test_a_build_gives_its_tables_and_messages(built):
    assert built.table("portfolios").query("view == 'performing'")["lender"].nunique() == 28
    assert any("Santander UK" in message for message in built.messages)
    with pytest.raises(of.InputError, match="Did you mean 'averages'"):
        built.table("average")


def test_a_deal_on_a_portfolio_agrees_with_the_study(built, tmp_path):
    found = built.table("portfolios").set_index(["asset_class", "lender", "view"]).loc["corporate", "HSBC", "top"]
    pool = {"build": str(built.folder), "portfolio": "corporate/hsbc/top", "amount": 1}
    analysis = analysed(tmp_path, pool, stack(float(found["irb_attachment"]), retained=(1, 0)), stc=True)
    senior = analysis["tranches"][0]["approaches"]
    assert (
        senior["sec-irba"]["p"],
        senior["sec-sa"]["risk_weight"],
        analysis["srt"]["irb"]["tests"][3]["retained_share"],
    ) == (pytest.approx(tuple(found[["p_senior", "senior_rw_sa", "retained_irb"]])))
    with pytest.raises(of.InputError, match="Did you mean 'corporate/HSBC/top'"):
        analysed(tmp_path, pool | {"portfolio": "corporate/HBSC/top"}, stack(0.1, retained=(1, 0)))


def test_a_portfolio_takes_the_reliefs_of_the_deals_own_scenario(built, tmp_path):
    pool = {"build": str(built.folder), "portfolio": "residential/NatWest/top", "amount": 1}
    analysis = analysed(tmp_path, pool, stack(0.05, retained=(1, 0)), scenario="eu-crr3")
    ltv = of.load_scenario("eu-crr3")["residential.ltv"]
    assert ltv == (0.7,)
    first, last = (analysis["years"][year]["before"]["standardised_rwa"] for year in (0, -1))
    assert (first, last) == pytest.approx(((55 * 0.1 + 15 * 0.45) / 70, (55 * 0.2 + 15 * 0.75) / 70))
    assert analysis["pool"]["risk_weight_sa"] == pytest.approx(last)


def test_the_example_finds_its_build(built):
    examples = shutil.copytree(EXAMPLES, built.folder.parent.parent / "examples")
    assert of.analyse_deal(examples / "from-a-build.toml")["pool"]["origin"] == "corporate/HSBC/performing"


def test_the_risk_model_appendix_has_a_chart_for_each_scenario_and_fits_the_chosen_surcharge(panel):
    study = study_of(panel, ("study", "scaling-factor"), surcharge=0.4)
    (chapter,) = risk_model.chapters(study)
    text = text_of(chapter, study)
    assert "With a capital surcharge of 40%" in text
    assert "SME 0.94% 45% 15% 20% 19.50% 5.70% 1.24% 0.60% 0.28% 21.8% 10.6% 4.9%" in text
    *_, k_sa, _, _, _, p, on_k_irb, _ = (cell.value for cell in chapter.context["fit"].body[1].cells)
    assert on_k_irb * (1 + p) == pytest.approx(1.4)
    for chart, factor in zip(chapter.context["charts"], (1, 0.65), strict=True):
        corporate = chart.panels[0]
        plateau = max(x for x, y in zip(corporate.x, corporate.series[1].values, strict=True) if y > 1 - 1e-9)
        assert plateau == pytest.approx(factor * k_sa, abs=corporate.x[1])
    assert "(proposed)" in chapter.context["charts"][1].title


def test_with_no_usable_pool_the_appendix_keeps_the_papers_own(panel):
    study = study_of(replace(panel, pools=panel.pools.assign(lgd=float("nan"))))
    text = text_of(*risk_model.chapters(study), study)
    assert "No pool of this report" in text
    assert "RMBS 1.08%" in text


def test_the_solvency_appendix_is_optional_and_says_what_it_leaves_out(panel):
    assert solvency.chapters(study_of(panel, appendices=())) == []
    study = study_of(panel, appendices=("solvency",))
    text = text_of(*solvency.chapters(study), study)
    for words in ("5.0% on a AAA senior STS", "62.5% on the same", "12.5 times", "It is not law", "unverified", "2027"):
        assert words in text
