"""The shipped edition, built as a user would, against the figures that the 2022 study published."""

import pytest

from outputfloor.edition import load_edition
from support.editions import read_csv


@pytest.fixture(scope="module")
def results(tmp_path_factory, outputfloor):
    out = tmp_path_factory.mktemp("study-2022")
    assert outputfloor("build", "study-2022", "--out", out, "--no-pdf").returncode == 0
    return out / "results"


def test_every_published_average(results):
    averages = {(row["asset_class"], row["view"]): row for row in read_csv(results / "averages.csv")}
    published = read_csv(load_edition("study-2022").published_file)
    assert len(published) == 168
    for row in published:
        ours = float(averages[row["asset_class"], row["view"]][row["metric"]])
        assert ours == pytest.approx(float(row["value"]), abs=float(row["tolerance"])), row


def test_the_shipped_averages_are_the_published_ones(shared):
    assert read_csv(load_edition("study-2022").published_file) == read_csv(shared / "study/expected_averages.csv")


def test_every_published_switch_grid_cell(shared, results):
    def ratios(file):
        key = ("asset_class", "lender", "view", "side", "year")
        return {tuple(map(row.get, key)): float(row["ratio"]) for row in read_csv(file)}

    ours, published = ratios(results / "switch_grid.csv"), ratios(shared / "study/expected_switch_grids.csv")
    assert len(published) == 978
    assert {key: ours[key] for key in published} == pytest.approx(published, abs=0.011)


@pytest.mark.parametrize(
    ("file", "columns"),
    [
        ("portfolios.csv", "scenario,asset_class,lender,view,ead,pd,lgd,"),
        ("averages.csv", "scenario,asset_class,view,lenders,pd,lgd,"),
        ("switch_grid.csv", "scenario,asset_class,lender,view,side,year,floor,ratio"),
        ("cr6.csv", "lender,document,table,reference_date,approach,exposure_class,class_label,band,currency,"),
    ],
)
def test_the_columns_that_programs_rely_on(results, file, columns):
    assert (results / file).read_text(encoding="utf-8").startswith(columns)
