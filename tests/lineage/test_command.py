import json
import shutil
import unicodedata

import pytest

from outputfloor.scenarios import load_scenario
from support.commands import run
from support.panels import table
from support.traces import tracer_of

AWKWARD = "Crédit Nord A/S"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("command")
    documents = {
        f"{lender}-2024.pdf": [table(scale=scale)] for scale, lender in enumerate((AWKWARD, "=south", "west"), 1)
    }
    tracer_of(folder, documents, [load_scenario("study"), load_scenario("half-p")])
    return folder


def trace(*arguments):
    return run("trace", *arguments)


def test_json_has_the_agreed_shape_from_a_folder_that_has_moved(build, tmp_path):
    done = trace(shutil.copytree(build, tmp_path / "moved"), "corporate/west/top/pd", "--json")
    record = json.loads(done.stdout)
    assert (done.exit_code, done.stderr) == (0, "")
    assert (record["figure"], record["agrees"]) == ("corporate/west/top/pd", True)
    assert record["value"] == pytest.approx((600 * 0.001 + 200 * 0.015) / 800)
    assert record["formula"] == "Σ(pd × ead) / Σ ead, over the bands of PD below 2.5%"
    assert record["inputs"][0]["value"] == 1800
    assert record["sources"][0].keys() >= {"document", "sha256", "page", "bbox", "text", "band", "column"}


@pytest.mark.parametrize(
    ("typed", "lender"),
    [
        (AWKWARD, AWKWARD),
        (unicodedata.normalize("NFD", AWKWARD).upper(), AWKWARD),
        ("credit-nord-as", AWKWARD),
        ("=south", "=south"),
        ("average", "Average"),
    ],
)
def test_a_lender_is_found_however_it_is_typed(build, typed, lender):
    record = json.loads(trace(build, f"Corporate/{typed}/TOP/Pool_Ratio_3", "--json").stdout)
    assert record["figure"] == f"corporate/{lender}/top/pool_ratio_3"
    assert record["stored"].keys() == {"by_year", "switch_grid"}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["corprate/west/top/pd"], "Did you mean 'corporate'?"),
        (["corporate/Credit Nrod A/S/top/pd"], f"Did you mean '{AWKWARD}'?"),
        (["corporate/nord/top/pd"], f"Did you mean '{AWKWARD}'?"),
        (["corporate/west/best/pd"], "Choose from: all, performing, top."),
        (["corporate/west/top/multiplier"], "'multiplier_irb'"),
        (["corporate/west/top/pool_ratio_7"], "Did you mean 'pool_ratio"),
        (["corporate/west/top"], "securitisation_ratio_<year>"),
        (["corporate/west/top/pd/more"], "Did you mean 'corporate/west/top/pd'?"),
        ([""], "Choose from: corporate, cr6"),
        (["corporate/west/top/pd", "--scenario", "half"], "Did you mean 'half-p'?"),
    ],
)
def test_a_wrong_name_gets_suggestions(build, arguments, said):
    done = trace(build, *arguments)
    assert (done.exit_code, done.stdout) == (1, "")
    assert said in done.stderr


def test_the_scenario_is_the_first_unless_one_is_named(build):
    def p(*option):
        return json.loads(trace(build, "corporate/west/performing/sa_p_senior", "--json", *option).stdout)["value"]

    assert (p(), p("--scenario", "half-p"), p("--scenario", "rules/Half-P.toml")) == (1, 0.5, 0.5)


def test_verdicts_and_years_are_given_as_results_holds_them(build):
    values = [
        json.loads(trace(build, f"corporate/west/top/{name}", "--json").stdout)["value"]
        for name in ("srt_irb", "pool_switch_year")
    ]
    assert values == ["pass", 2]  # 50% of the standardised 62.5% only equals the IRB 31.25%.


def test_the_tree_draws_each_step_once_and_lists_each_cell(build):
    text = trace(build, "corporate/west/top/multiplier_irb").stdout
    assert "Agrees with results/portfolios.csv." in text
    assert text.count("─ k_irb = ") == 1
    assert "capital.ratio = 8%  [verified] CRR Art. 92(1)" in text
    assert "ead_weighted(pd, ead) AS pd" in text
    assert text.count("page 1") == 8
    assert max(map(len, text.splitlines())) <= 120


def test_an_average_is_short_unless_all_is_asked_for(build):
    brief, whole = (trace(build, "corporate/Average/top/multiplier_irb", *option).stdout for option in ([], ["--all"]))
    assert (brief.count("─ k_irb = "), whole.count("─ k_irb = ")) == (0, 3)
    assert "west-2024.pdf: 8 cells, page 1" in brief
    assert whole.count("page 1") == 24


def test_a_stored_figure_that_was_edited_is_called_out(build, tmp_path):
    file = shutil.copytree(build, tmp_path / "edited") / "results/portfolios.csv"
    file.write_text(file.read_text(encoding="utf-8").replace(",0.3125,", ",0.3126,"), encoding="utf-8")
    done = trace(tmp_path / "edited", "corporate/west/top/pool_rw_irb")
    assert done.exit_code == 1
    unwrapped = " ".join(done.stdout.split())
    assert "DOES NOT AGREE: results/portfolios.csv holds 0.3126, but the figure works out as 0.3125." in unwrapped


@pytest.mark.parametrize(
    "name", ["warehouse.duckdb", "results/averages.csv", "results/by_year.csv", "scenarios/study.json"]
)
@pytest.mark.parametrize("damage", [b"nonsense\n1,2\n", None])
def test_a_damaged_or_missing_file_is_named(build, tmp_path, name, damage):
    file = shutil.copytree(build, tmp_path / "damaged") / name
    file.write_bytes(damage) if damage else file.unlink()
    done = trace(tmp_path / "damaged", "corporate/west/top/pd")
    assert done.exit_code == 1
    assert file.name in done.stderr
