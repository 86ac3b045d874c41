"""Whole editions: every figure of results/ is traced, and the boxes are held against the documents."""

import hashlib
import math
import shutil
from contextlib import closing
from pathlib import Path

import openpyxl
import pdfplumber
import pytest
from openpyxl.utils import coordinate_to_tuple

from outputfloor.edition.loading import SHIPPED_EDITIONS
from outputfloor.lineage import Tracer
from outputfloor.lineage.records import trace_record
from outputfloor.warehouse.database import connect, select
from support.traces import redo_all, results_of, stored_figures

# Published pools lack the bands that eu-crr3 needs, so that pair also traces figures that are not available.
SCENARIOS = {"study-2022": "eu-crr3", "sample": "study"}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    return {
        edition: results_of(edition, tmp_path_factory.mktemp(edition), scenarios=[scenario])
        for edition, scenario in SCENARIOS.items()
    }


def assert_boxes_hold_their_text(sources, folder):
    """pdfplumber is not the reader that found the boxes."""
    for document in {source.document for source in sources}:
        own = [source for source in sources if source.document == document]
        assert {source.sha256 for source in own} == {hashlib.sha256((folder / document).read_bytes()).hexdigest()}
        with pdfplumber.open(folder / document) as pdf:
            for source in own:
                x0, top, x1, bottom = source.place.bbox
                page = pdf.pages[source.place.page - 1]
                left, upper = page.cropbox[:2]
                inside = [
                    glyph["text"]
                    for glyph in page.chars
                    if x0 <= (glyph["x0"] + glyph["x1"]) / 2 - left <= x1
                    and top <= (glyph["top"] + glyph["bottom"]) / 2 - upper <= bottom
                ]
                assert [each for each in inside if each.isdigit()] == [
                    each for each in source.text if each.isdigit()
                ], source


def values_of(workbook, sheets):
    with closing(openpyxl.load_workbook(workbook, read_only=True, data_only=True)) as opened:
        return {name: list(opened[name].iter_rows(min_row=1, min_col=1, values_only=True)) for name in sheets}


@pytest.mark.parametrize("edition", SCENARIOS)
def test_every_figure_traces_to_its_stored_value(builds, edition):
    tracer, traces = Tracer(builds[edition]), []
    for file in sorted({path.stem for path in (builds[edition] / "results").glob("*.csv")} - {"exchange_rates"}):
        for name, scenario, text in stored_figures(builds[edition], file):
            traces.append(trace := tracer.trace(name, scenario))
            assert (trace.figure.name, trace.figure.stored[file]) == (name, text)
            if text in ("", "pass", "fail", "true", "false"):
                assert trace.root.text == text or (trace.root.value is None and not text), (name, scenario)
            else:
                assert math.isclose(trace.root.value, float(text), rel_tol=1e-9, abs_tol=1e-12), (name, scenario)
    assert len(traces) > 10_000
    summaries = [
        trace.root for trace in traces if trace.figure.file in ("spread", "by_country", "break_even", "ead_weighted")
    ]
    targets = [step for root in summaries if root.name == "value" for step in root.inputs]
    assert {"multiplier_irb", "median", "failing_irb", "neutral"} <= redo_all([*summaries, *targets])


def test_the_published_pools_lead_to_the_papers_tables(builds):
    record = trace_record(Tracer(builds["study-2022"]).trace("corporate/HSBC/top/pd"))
    (source,) = record["sources"]
    assert (record["value"], source["text"], source["column"]) == (0.0046, "0.0046", "pd")
    assert "Duponcheele" in source["document"]
    assert "Table 10.1" in source["document"]


def test_the_samples_boxes_hold_the_printed_digits(builds):
    sources = Tracer(builds["sample"]).trace("corporate/Average/performing/k_irb").sources
    assert len({source.document for source in sources}) > 3
    assert_boxes_hold_their_text(sources, SHIPPED_EDITIONS / "sample")


def test_real_reports_hold_the_printed_digits_where_the_trace_says(shared, tmp_path):
    edition = tmp_path / "edition"
    edition.mkdir()
    rotated, workbook = "credem-2025-06-30.pdf", "rbc-2025-10-31.xlsx"
    for name in ("hsbc-2021-12-31.pdf", rotated, workbook):
        shutil.copyfile(shared / "corpus/documents" / name, edition / name)
    tracer = Tracer(results_of(edition, tmp_path / "out"))
    top = tracer.trace("corporate/hsbc/top/pd")
    assert top.root.value == pytest.approx(0.0046, abs=5e-5)  # The 2022 study, Table 10.1.
    assert len(top.sources) == 10
    sources = [
        source
        for name in ("corporate", "residential")
        for source in tracer.trace(f"{name}/Average/performing/k_irb").sources
    ]
    assert {source.document for source in sources} == {path.name for path in edition.iterdir()}
    assert_boxes_hold_their_text([source for source in sources if source.document != workbook], edition)
    on_sheets = [source for source in sources if source.document == workbook]
    sheets = values_of(edition / workbook, {source.place.sheet for source in on_sheets})
    for source in on_sheets:
        row, column = coordinate_to_tuple(source.place.cell)
        found = sheets[source.place.sheet][row - 1][column - 1]
        if isinstance(found, int | float):
            number = float(source.text.strip("$% ").replace(",", "").replace("-", "0"))
            assert any(number == pytest.approx(found * scale, rel=0.01, abs=0.01) for scale in (1, 100)), source
        else:
            assert found.strip() == source.text


def test_the_queries_in_the_docs_find_rows(builds):
    page = (Path(__file__).parents[2] / "docs/review.md").read_text(encoding="utf-8")
    queries = page.split("```sql")[1].split(";")[:-1]
    with connect(builds["sample"] / "warehouse.duckdb") as connection:
        assert [len(select(connection, query)) > 10 for query in queries] == [True, True]
