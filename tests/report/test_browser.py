import pytest

GRID = "#sme-performing-pool-securitisation-grid"


@pytest.fixture
def address(branded_report):
    return (branded_report[0] / "report.html").as_uri()


def names(page, table=GRID):
    return [name[:6] for name in page.locator(f"{table} tbody tr:visible th").all_inner_texts()]


def test_lender_tables_sort_and_filter(browser_page, address):
    page, trouble = browser_page, []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    page.goto(address)
    first_year = page.locator(f"{GRID} thead button").nth(1)
    first_year.click()
    assert names(page) == ["=Zeta ", "Silent", "Middle", "Älpha", "Averag"]
    first_year.click()
    assert names(page) == ["Älpha", "Middle", "Silent", "=Zeta ", "Averag"]
    for _ in range(2):
        page.locator(f"{GRID} thead button").nth(8).click()
        assert names(page)[-2:] == ["Silent", "Averag"]  # Not available comes last, either way round.
    page.locator(f"{GRID} .filter").fill("alp")
    assert names(page) == ["Älpha", "Averag"]
    assert trouble == []


def test_it_is_whole_without_javascript_and_fits_a_phone(browser_page, address):
    context = browser_page.context.browser.new_context(
        java_script_enabled=False, viewport={"width": 360, "height": 740}
    )
    page = context.new_page()
    page.goto(address)
    assert names(page) == ["Middle", "=Zeta ", "Silent", "Älpha", "Averag"]
    assert page.locator(".filter").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("#summary-rise svg").first.bounding_box()["width"] > 300
    clipped = "cells => cells.filter(cell => cell.scrollWidth > cell.clientWidth + 1).length"
    assert page.eval_on_selector_all("td, th", clipped) == 0
    pinned = "cells => cells.filter(cell => getComputedStyle(cell).position == 'sticky').map(cell => cell.offsetWidth)"
    assert 0 < max(page.eval_on_selector_all("tbody th", pinned)) < 220
