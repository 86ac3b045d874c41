"""What each release stored, and what programs were written against, still works. Never edit the stored files.

A release's folder holds an edition, the parts of its build that commands read, a deal on that build with what `deal
--json` printed, and the release's interface. All were made by that release, from fictional banks.
"""

import json
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest

import outputfloor
from outputfloor.files.results import read_results
from support.commands import run
from support.interface import interface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def stored(request, tmp_path_factory):
    folder = shutil.copytree(request.param, tmp_path_factory.mktemp("released") / "stored")
    with tarfile.open(folder / "build.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def rebuilt(stored):
    """The stored edition built today, with the stored build as its predecessor."""
    edition = shutil.copytree(stored / "edition", stored / "next")
    settings = edition / "edition.toml"
    settings.write_text('predecessor = "../build"\n' + settings.read_text("utf-8"), "utf-8")
    return outputfloor.build(edition, stored / "rebuilt", pdf=False)


def test_every_command_flag_function_and_argument_is_still_there(stored):
    today = interface()
    for name, released in json.loads((stored / "interface.json").read_text("utf-8")).items():
        assert set(released) <= set(today[name]), name
        positional = [each for each in released if not each.startswith(("*", "-"))]
        assert [each for each in today[name] if not each.startswith(("*", "-"))][: len(positional)] == positional


def test_the_edition_gives_the_same_rows_columns_and_figures(stored, rebuilt):
    files = sorted((stored / "build/results").glob("*.csv"))
    assert files
    for file in files:
        released = read_results(file)
        today = rebuilt.table(file.stem).iloc[:, : len(released.columns)]
        pd.testing.assert_frame_equal(today, released, rtol=1e-6, obj=file.name)


def test_the_build_is_compared_with_todays_and_nothing_has_changed(stored, rebuilt):
    assert "No headline figure changed." in run("diff", stored / "build", rebuilt.folder).stdout
    assert "What has changed since the last edition" in (rebuilt.folder / "report.html").read_text("utf-8")


def test_the_build_is_verified(stored):
    left_out_of_the_archive = ("annex.xlsx", "charts/", "report.html", "review.html")
    lines = run("verify", stored / "build").stdout.splitlines()
    assert lines
    assert [
        line for line in lines if not line.removeprefix("output missing: ").startswith(left_out_of_the_archive)
    ] == []


@pytest.mark.parametrize(
    "figure",
    [
        "corporate/Average/top/multiplier_irb",
        "sme/Banque Imaginaire/performing/pool_ratio_3",
        "spread/corporate/top/multiplier_irb/median",
        "by_country/corporate/DE/top/pd",
        "break_even/corporate/top/sec_sa_p/neutral/value",
        "sensitivity/corporate/top/Tranche maturity/1 year/multiplier_irb",
        "cr6/documents/fabelbank.csv/1/0.00-0.15/lgd",
    ],
)
def test_the_builds_figures_are_traced_to_their_cells(stored, figure):
    traced = json.loads(run("trace", stored / "build", figure, "--json").stdout)
    assert traced["agrees"]
    assert traced["sources"]


def test_a_deal_on_the_build_gives_the_same_figures(stored):
    released = dict(figures(json.loads((stored / "deal.json").read_text("utf-8"))))
    today = dict(figures(json.loads(run("deal", stored / "deal.toml", "--json").stdout)))
    assert {path: today[path] for path in released} == pytest.approx(released)


def figures(node, path=()):
    """Every number and flag, by its path. Wording may change."""
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from figures(child, (*path, key))
    elif isinstance(node, int | float):
        yield path, node
