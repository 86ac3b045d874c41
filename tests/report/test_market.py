import pytest

from outputfloor.errors import InputError
from outputfloor.report.inputs.market import read_market
from support.reports import portfolio, said, study_of

SETTINGS = 'currency = "CHF"\ntotals = ["All"]\n[outstanding]\nas_at = 2025-12-31\nsource = "Our survey"\n'
OUTSTANDING = (
    "area;year;amount\nNorth;2025;90,5\nNorth;2024;40\nSouth;2024;60\nSOUTH;2025;59,5\nAll;2024;100\nAll;2025;150\n"
)


def market_in(edition, **files):
    (edition / "market").mkdir()
    for name, text in files.items():
        (edition / "market" / name.replace("_", ".")).write_text(text, "utf-8")
    return edition / "market"


def test_the_shipped_figures_give_the_2022_studys_statements():
    text = said(study_of(portfolio()), "market")
    assert "€992.9 billion in 2021, 36% less than in 2012" in text  # The paper: 63.6% of its 2012 level.
    assert "grew: France." in text
    assert "16.8% (Netherlands)" in text
    assert "RMBS, 59.3% of the market. Largest shares: United Kingdom 24%, Netherlands 22%, Spain 18%." in text
    assert "2008 105 713 819 87%" in text


def test_the_shipped_countries_add_up_to_their_totals(tmp_path):
    market = read_market(tmp_path / "none")
    for grid in (market.outstanding.grid("amount"), market.collateral.grid("amount")):
        assert list(grid.drop(index=list(market.totals)).sum()) == pytest.approx(list(grid.loc["Europe"]), abs=0.35)


def test_an_edition_replaces_them_and_the_text_follows(tmp_path):
    market_in(tmp_path, market_toml=SETTINGS, outstanding_csv=OUTSTANDING)
    text = said(study_of(portfolio(), folder=tmp_path), "market")
    assert "CHF 150.0 billion in 2025, 50% more than in 2024" in text
    assert "one of the two markets with figures for both years grew: North." in text
    assert "Source: Our survey. Data to 31 December 2025." in text
    assert not any(absent in text for absent in ("AFME", "GDP", "Issuance"))


def test_an_empty_settings_file_leaves_the_appendix_out(tmp_path):
    market_in(tmp_path, market_toml="")
    assert said(study_of(portfolio(), folder=tmp_path), "market") == ""


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"outstanding_csv": OUTSTANDING}, "needs a file market.toml"),
        ({"market_toml": "", "outstanding_csv": OUTSTANDING}, r"outstanding\.csv: has no date and source"),
        ({"market_toml": SETTINGS}, r"outstanding\.csv: cannot be opened"),
        ({"market_toml": SETTINGS, "outstanding_csv": OUTSTANDING + "All;2025;1\n"}, "line 8: repeats the area and"),
        ({"market_toml": SETTINGS, "outstanding_csv": OUTSTANDING + "All;FY26;1\n"}, "line 8, column year: 'FY26'"),
        ({"market_toml": SETTINGS, "outstanding_csv": OUTSTANDING + "All;2026;-1\n"}, "cannot be negative"),
        ({"market_toml": SETTINGS, "outstanding_csv": OUTSTANDING.replace("All", "Sum")}, "totals: must end with"),
    ],
)
def test_bad_market_data_is_refused_by_place(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        read_market(market_in(tmp_path, **files))
