"""From a figure in report.html to the cell marked in review.html, in a real browser."""

import base64
import json
import re
import shlex
import shutil
import zlib

import pytest

from outputfloor.assets.run import run_build
from outputfloor.edition.loading import SHIPPED_EDITIONS
from outputfloor.lineage import Tracer, figures_in, page_data

LENDER = 'Fabel <img src=x onerror="document.title=1"> & Co {0}'
FIGURE = f"corporate/{LENDER}/top/multiplier_irb"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    edition, out = tmp_path_factory.mktemp("edition"), tmp_path_factory.mktemp("out")
    for name in ("fabelbank", "imaginaire"):
        shutil.copy(SHIPPED_EDITIONS / f"sample/documents/{name}-2024-12-31.pdf", edition)
    (edition / "edition.toml").write_text(f"[[lenders]]\nname = '{LENDER}'\ndocuments = ['fabelbank-2024-12-31.pdf']\n")
    run_build(edition, out, scenarios=["study", "eu-2025-proposal"], pdf=False)
    return out


@pytest.fixture
def page(build, browser_page):
    faults = []
    browser_page.on("pageerror", lambda error: faults.append(error))
    browser_page.on(
        "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or faults.append(request.url)
    )
    browser_page.goto((build / "report.html").as_uri())
    yield browser_page
    assert faults == []


def figure(page, name):
    return page.locator(f"[data-figure={json.dumps(name)}]:not([data-scenario])").first


def title(page):
    return page.locator("#trace h2").inner_text()


def follow(page, label):
    page.locator("#trace .inputs button").filter(has_text=label).first.click()


def test_every_figure_of_the_report_has_its_chain_and_no_other_is_packed(build):
    def unpacked(figures):
        return json.loads(zlib.decompress(base64.b64decode(page_data(build, figures))))

    shown = figures_in((build / "report.html").read_text(encoding="utf-8"))
    packed = {(name, scenario or None) for scenario, names in unpacked(shown)["figures"].items() for name in names}
    assert packed == set(shown) >= {(FIGURE, None)}
    assert len(unpacked([(FIGURE, None), ("no/such/figure", None)])["steps"]) == len(Tracer(build).trace(FIGURE).steps)


def test_only_constants_and_counts_of_documents_lead_nowhere(build):
    html = (build / "report.html").read_text(encoding="utf-8")
    untraced = {
        key
        for key, body in re.findall(r'<figure id="([^"]*)" class="table(.*?)</figure>', html, flags=re.DOTALL)
        if re.search(r"<td(?![^>]*data-figure)[^>]*>[^\w<]*[\d.,]+[%×]?</td>", body) and not key.startswith("market-")
    }
    rules = {
        "schedule",
        "assumptions",
        "scenario-calendar",
        "correlations",
        "corporate-mapping",
        "rating-weights",
        "mortgage-weights",
        "p-coefficients",
        "all-rules",
        "other-rules",
    }
    worked_in_place = {"example-views", "example-components", "risk-model-floor"}
    assert untraced - {"panel", "documents", "tables-used", "findings"} == rules | worked_in_place


def test_an_average_leads_down_to_the_marked_cell_and_back(build, page):
    figure(page, "corporate/Average/top/multiplier_irb").click()
    follow(page, LENDER)
    assert page.locator("#trace .owner").inner_text() == f"{LENDER} · corporate · top"
    assert page.locator("#trace img").count() == 0
    root = Tracer(build).trace(FIGURE).root
    assert f"= {root.in_numbers(root.formula)}" in page.locator("#trace .working").inner_text()
    follow(page, "pool_rw_irb")
    assert "sql/models/09_disclosed_pools.sql" in page.locator("#trace").inner_text()
    follow(page, "rwa[0.25-0.50]")
    printed = page.locator("#trace section b").first.inner_text()
    with page.expect_popup() as opened:
        page.locator("#trace a").click()
    marked = opened.value.locator("td:target")
    assert re.findall(r"\d+", marked.inner_text()) == re.findall(r"\d+", printed) != []
    assert marked.evaluate("cell => getComputedStyle(cell, '::after').content") != "none"

    page.locator("#trace .back").click()
    assert title(page).startswith("pool_rw_irb = ")
    page.locator("#trace nav button").first.click()
    assert page.locator("#trace .owner").inner_text().startswith("Average")


def test_the_keyboard_moves_through_a_table_opens_and_closes(page):
    first = page.locator("table:has(td[data-figure] + td[data-figure]) [data-figure][tabindex='0']").first
    first.focus()
    start = first.get_attribute("data-figure")
    page.keyboard.press("ArrowRight")
    chosen = page.evaluate("document.activeElement.dataset.figure")
    assert chosen != start
    page.keyboard.press("Enter")
    assert chosen in page.locator("#trace .aside").last.inner_text()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator("#trace .back").is_visible()
    page.keyboard.press("Escape")
    assert not page.locator("#trace").is_visible()
    assert page.evaluate("document.activeElement.dataset.figure") == chosen


def test_another_scenarios_figure_shows_its_own_rules_and_their_marks(page):
    page.locator("[data-scenario='eu-2025-proposal'][data-figure*='/securitisation_']").first.click()
    assert "Scenario eu-2025-proposal" in page.locator("#trace .chain:has(h2)").inner_text()
    assert "proposed" in page.locator("#trace section .mark.caution").first.inner_text()


def test_a_sensitivity_case_names_its_rules_and_leads_to_the_main_case(page):
    figure(page, "sensitivity/corporate/performing/Tranche maturity/1 year/securitisation_ratio").click()
    assert page.locator("#trace .rule").inner_text().startswith("structure.maturity = 1")
    name = "sensitivity/corporate/performing/Tranche maturity/1 year/securitisation_ratio"
    assert shlex.split(page.locator("#trace .aside code").inner_text())[3:] == [name, "--scenario", "study"]
    follow(page, "securitisation_ratio")
    assert "structure.maturity = 5" in page.locator("#trace").text_content()


def test_on_a_phone_the_panel_fills_the_screen_and_no_more(page):
    page.set_viewport_size({"width": 360, "height": 700})
    figure(page, FIGURE).click()
    follow(page, "sec_rw_irb")
    assert page.locator("#trace").bounding_box() == {"x": 0, "y": 0, "width": 360, "height": 700}
    assert page.locator("#trace .chain").evaluate("chain => chain.scrollWidth <= chain.clientWidth")
    page.locator("#trace .close").click()
    assert not page.locator("#trace").is_visible()
