"""From real reports to the figures that the 2022 study published, and through a year's refresh."""

import json
import shutil

import pdfplumber
import pytest

from support.editions import contents, read_csv

FOUR = ("hsbc-2021-12-31.pdf", "natwest-2021-12-31.pdf", "lloyds-2024-12-31.pdf", "unicredit-2025-06-30.pdf")
# In percent, for the views all, performing and top. They agree with the study's Tables 10.1 and 10.3.
POOLS = {
    ("corporate", "hsbc"): {
        "pd": (2.27, 1.07, 0.46), "lgd": (39.37, 39.34, 39.67),
        "pool_rw_irb": (48.82, 48.53, 43.54), "pool_rw_sa": (None, 77.88, 72.45),
    },
    ("corporate", "natwest"): {
        "pd": (1.18, 0.70, 0.34), "lgd": (38.18, 38.15, 38.94),
        "pool_rw_irb": (41.26, 41.29, 36.94), "pool_rw_sa": (None, 72.50, 66.27),
    },
    ("residential", "natwest"): {
        "pd": (1.47, 0.63, 0.37), "lgd": (11.01, 10.95, 10.92),
        "pool_rw_irb": (8.76, 8.40, 7.44), "pool_rw_sa": (35, 35, 35),
    },
}  # fmt: skip


def portfolios(build):
    return {(row["asset_class"], row["lender"], row["view"]): row for row in read_csv(build / "results/portfolios.csv")}


def test_a_bare_folder_of_four_reports_gives_the_published_pools(shared, tmp_path, outputfloor):
    (tmp_path / "edition").mkdir()
    for name in FOUR:
        shutil.copyfile(shared / "corpus/documents" / name, tmp_path / "edition" / name)
    done = outputfloor("build", tmp_path / "edition", "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    found = portfolios(tmp_path / "out")
    for portfolio, metrics in POOLS.items():
        for metric, expected in metrics.items():
            cells = [found[*portfolio, view][metric] for view in ("all", "performing", "top")]
            assert [100 * float(cell) if cell else None for cell in cells] == pytest.approx(expected, abs=0.01)
    undisclosed = found["residential", "unicredit", "performing"]
    assert [undisclosed[metric] for metric in ("pd", "lgd", "sec_rw_irb", "srt_irb")] == [""] * 4
    assert float(undisclosed["pool_rw_irb"]) > 0
    with pdfplumber.open(tmp_path / "out/report.pdf") as report:
        assert len(report.pages) > 20
    assert "unicredit, residential mortgages: the bank prints no PD or LGD" in (tmp_path / "out/report.html").read_text(
        "utf-8"
    )


def test_two_years_are_built_compared_and_traced_to_the_printed_digits(shared, tmp_path, outputfloor):
    edition, old, new = tmp_path / "edition", tmp_path / "2023", tmp_path / "2024"
    reports = {
        year: [shared / f"corpus/documents/{bank}-{year}-12-31.pdf" for bank in ("hsbc", "lloyds", "natwest")]
        for year in (2023, 2024)
    }
    outputfloor("init", edition)
    assert outputfloor("add", edition, *reports[2023]).returncode == 0
    assert outputfloor("build", edition, "--out", new, "--no-pdf").returncode == 0
    shutil.copytree(new, old)

    assert outputfloor("add", edition, *reports[2024]).returncode == 0
    settings = edition / "edition.toml"
    settings.write_text('predecessor = "../2023"\n' + settings.read_text("utf-8"), "utf-8")
    assert "Read 3 of 6 documents" in outputfloor("build", edition, "--out", new, "--no-pdf").stderr
    assert portfolios(old).keys() == portfolios(new).keys()
    page = (new / "report.html").read_text("utf-8")
    assert "What has changed since the last edition" in page
    assert "The pools over time" in page

    compared = outputfloor("diff", old, new, "--out", tmp_path / "changes")
    assert "Headline changes and their causes" in compared.stdout
    assert set(contents(tmp_path / "changes")) == {"diff.csv", "diff.html", "diff.pdf"}
    for row in read_csv(tmp_path / "changes/diff.csv"):
        assert (float(row["panel"]), float(row["rules"])) == (0, 0)
        assert float(row["data"]) == pytest.approx(float(row["new"]) - float(row["old"]), abs=1e-8)

    traced = json.loads(outputfloor("trace", new, "residential/Average/top/pd", "--json").stdout)
    assert {source["document"] for source in traced["sources"]} == {f"documents/{file.name}" for file in reports[2024]}
    for name in {source["document"] for source in traced["sources"]}:
        with pdfplumber.open(edition / name) as pdf:
            for source in (source for source in traced["sources"] if source["document"] == name):
                x0, top, x1, bottom = source["bbox"]
                characters = pdf.pages[source["page"] - 1].chars
                inside = [
                    c["text"]
                    for c in characters
                    if x0 < (c["x0"] + c["x1"]) / 2 < x1 and top < (c["top"] + c["bottom"]) / 2 < bottom
                ]
                assert "".join(inside).replace(" ", "") == source["text"].replace(" ", "")
