import json

import pypdfium2
import pytest

from outputfloor.bundled_files import EXAMPLES
from outputfloor.deals.analysis import analyse_deal
from outputfloor.deals.output import show_deal, write_deal_note
from outputfloor.scenarios import shipped_scenarios
from support.commands import run
from support.deals import IRB_POOL, SA_POOL, analysed, stack

SYNTHETIC = EXAMPLES / "corporate-synthetic.toml"


def test_json_and_a_pdf_note_from_one_call(tmp_path):
    done = run("deal", SYNTHETIC, "--json", "--note", tmp_path / "new" / "note.pdf")
    assert json.loads(done.stdout)["holding"]["irb"]["capital"] == pytest.approx(0.08 * 1860e6 * 0.1 + 10e6)
    pages = pypdfium2.PdfDocument(tmp_path / "new" / "note.pdf")
    text = " ".join(" ".join(page.get_textpage().get_text_bounded() for page in pages).split())
    assert len(pages) <= 5
    for words in (
        "EUR 24.88 million",
        "0.50% to 7.00%",
        "in 2033, on the simplified test (a proxy",
        "59.7%",
        "unverified",
        "Fictional",
    ):
        assert words in text


def test_the_examples_are_copied_out_but_never_over_a_file(tmp_path):
    assert run("deal", "--examples", tmp_path).exit_code == 0
    assert "K_IRB" in run("deal", tmp_path / "sme-true-sale.toml").stdout
    (tmp_path / "tranches.csv").write_text("mine")
    assert run("deal", "--examples", tmp_path).exit_code == 1
    assert (tmp_path / "tranches.csv").read_text() == "mine"


def test_bad_input_exits_1_and_a_wrong_call_2(tmp_path):
    assert run("deal", tmp_path / "none.toml").exit_code == 1
    assert run("deal", SYNTHETIC, "--note", tmp_path / "note.docx").exit_code == 2


@pytest.mark.parametrize("scenario", shipped_scenarios())
def test_every_scenario_gives_finite_figures_and_shows_its_labels(scenario, capsys):
    analysis = analyse_deal(EXAMPLES / "sme-true-sale.toml", scenario)
    assert all(0 < t["risk_weight"] <= 12.5 for t in json.loads(json.dumps(analysis, allow_nan=False))["tranches"])
    show_deal(analysis)
    heading = " ".join(capsys.readouterr().out.split("\n\n")[0].split())
    assert all(label in heading for label in analysis["scenario"]["labels"])


def test_the_non_performing_example_weighs_its_pool_net_of_provisions():
    analysis = analyse_deal(EXAMPLES / "non-performing.toml")
    assert (analysis["tranches"][0]["risk_weight"], analysis["warnings"]) == (1, [])
    assert analysis["years"][0]["before"]["capital"] == pytest.approx(0.08 * 0.4 * 800e6)


@pytest.mark.parametrize(("pool", "role"), [(IRB_POOL, "investor"), (SA_POOL, "originator")])
def test_names_stay_text_and_every_doubtful_rule_shows_in_terminal_and_note(tmp_path, capsys, pool, role):
    name = "<script>x</script> [bold] $a$"
    tranches = [tranche | {"name": f"{name} {tranche['name']}"} for tranche in stack(0.3, retained=(1, 0), ratings="A")]
    analysis = analysed(tmp_path, pool, tranches, name=name, role=role)
    show_deal(analysis)
    write_deal_note(analysis, tmp_path / "note.html")
    terminal, page = " ".join(capsys.readouterr().out.split()), (tmp_path / "note.html").read_text(encoding="utf-8")
    assert name in terminal
    assert "<script>x" not in page
    assert "&lt;script&gt;x&lt;/script&gt; [bold] $a$ T0" in page
    doubtful = [rule for rule in analysis["rules"] if rule["caveat"]]
    assert doubtful
    for rule in doubtful:
        assert f"{rule['source']}: {rule['caveat']}" in terminal
        assert rule["caveat"] in page
