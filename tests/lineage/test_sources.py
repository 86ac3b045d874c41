"""The warehouse's side: which cells a figure lists, and what is said of them."""

import shutil
from dataclasses import replace
from datetime import date
from itertools import product

import duckdb
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.edition.model import CarryForward, Lender, Override
from outputfloor.extract.bands import add_parent_bands
from outputfloor.extract.model import Cell, Finding, Place
from outputfloor.lineage import Tracer
from outputfloor.lineage.pools import Pools
from outputfloor.lineage.records import trace_record
from outputfloor.lineage.rules import rule_step
from outputfloor.lineage.steps import Owner, reach
from outputfloor.portfolios import VIEWS
from outputfloor.scenarios import load_scenario
from outputfloor.warehouse.database import connect
from support.panels import BOOK, DOUBT, panel_of, pool, table
from support.traces import cells_of, tracer_of

TOP = ("0.00-0.15", "0.75-2.50")
PERFORMING = (*TOP, "2.50-10.00")
SUB_BANDS = {"0.00-0.10": (100, 0.0005, 0.5, 10), "0.10-0.15": (300, 0.0012, 0.3, 50), "default": (10, 1.0, 0.6, 5)}


def cells(bands, *columns):
    return {(band, column) for band in bands for column in columns}


def notes(trace, kind):
    return [(note.text, note.place) for note in trace.notes if note.kind == kind]


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return tmp_path_factory.mktemp("sources")


@pytest.fixture(scope="module")
def tracer(build):
    on_sheet = table(exposure_class="residential")
    on_sheet.rows[0].cells["ead"] = Cell(600, "600", Place(sheet="CR6", cell="F12"))
    derived = table(SUB_BANDS, exposure_class="retail_other")
    derived.rows = add_parent_bands(derived.rows)
    blanks = table(BOOK | {"0.15-0.25": (0, 0.002, 0.4, 0), "default": (50, None, 0.6, 20)}, "corporate_sme")
    no_pd = table({band: (ead, None, None, rwa) for band, (ead, _, _, rwa) in BOOK.items()})
    documents = {
        "north-2024.pdf": [table(), on_sheet, derived, blanks],
        "south-2024.pdf": [table(scale=2), table(scale=3), table(approach="firb"), table(year=2023)],
        "west-2024.pdf": [no_pd],
    }
    narrow = replace(load_scenario("study").with_values({"structure.top_pd_limit": 0.005}), name="narrow")
    return tracer_of(build, documents, [load_scenario("study"), narrow])


@pytest.mark.parametrize(
    ("figure", "expected"),
    [
        ("corporate/north/top/pd", cells(TOP, "ead", "pd")),
        ("corporate/north/performing/lgd", cells(PERFORMING, "ead", "lgd")),
        ("corporate/north/all/ead", cells(BOOK, "ead")),
        ("corporate/north/top/ead_share", cells(BOOK, "ead")),
        ("corporate/north/top/pool_rw_sa", cells(TOP, "ead")),
        ("corporate/north/top/sa_attachment", cells(TOP, "ead")),
        ("corporate/north/top/pool_ratio_3", cells(TOP, "ead", "rwa")),
        ("corporate/north/top/pool_switch_close", cells(TOP, "ead", "rwa")),
        ("corporate/north/performing/srt_sa", cells(PERFORMING, "ead", "pd", "lgd", "rwa")),
        ("residential/north/top/sec_rw_sa", set()),
    ],
)
def test_a_figure_lists_exactly_the_cells_that_it_depends_on(tracer, figure, expected):
    assert cells_of(tracer.trace(figure)) == expected


def test_the_scenario_decides_the_bands_of_the_top_part(tracer):
    trace = tracer.trace("corporate/north/top/pd", "narrow")
    assert cells_of(trace) == cells(TOP[:1], "ead", "pd")
    assert [(rule["name"], rule["value"]) for rule in trace_record(trace)["rules"]] == [
        ("structure.top_pd_limit", 0.005)
    ]


def test_an_average_lists_the_tables_of_its_own_lenders_only(tracer):
    def tables(metric):
        return {(each.document[:5], each.table) for each in tracer.trace(f"corporate/Average/top/{metric}").sources}

    assert tables("pd") == {("north", 1), ("south", 1), ("south", 2)}
    assert tables("pool_rw_irb") == tables("pd") | {("west-", 1)}
    assert "west" in notes(tracer.trace("corporate/Average/top/pd"), "left out")[0][0]


def test_a_derived_band_leads_to_its_printed_sub_bands(tracer):
    trace = tracer.trace("retail_other/north/top/pd")
    assert cells_of(trace) == cells(("0.00-0.10", "0.10-0.15"), "ead", "pd")
    assert trace.root.value == pytest.approx((100 * 0.0005 + 300 * 0.0012) / 400)
    assert notes(trace, "method")
    assert not trace.disagreements


def test_an_empty_band_needs_no_rate_and_a_blank_default_pd_is_explained(tracer):
    trace = tracer.trace("sme/north/all/pd")
    assert cells_of(trace) == cells(PERFORMING, "ead", "pd") | cells(("0.15-0.25", "default"), "ead")
    assert "100% by definition in default" in notes(trace, "method")[0][0]
    assert not trace.disagreements


def test_a_missing_figure_says_why(tracer):
    trace = tracer.trace("corporate/west/top/multiplier_irb")
    assert (trace.root.value, trace.disagreements) == (None, [])
    assert "PD or LGD is not disclosed" in notes(trace, "not available")[0][0]


def test_the_sql_is_quoted_with_its_macros(tracer):
    assert notes(tracer.trace("corporate/north/top/pool_rw_irb"), "sql") == [
        ("complete_sum(rwa) / nullif(complete_sum(ead), 0) AS pool_rw_irb", "sql/models/09_disclosed_pools.sql"),
        ("complete_sum(amount) = CASE WHEN count(amount) = count(*) THEN sum(amount) END", "sql/macros.sql"),
    ]


def test_corrections_overrides_and_earlier_dates_come_with_their_reasons(tmp_path):
    (tmp_path / "corrections.csv").write_text(
        "document,table,action,band,column,expected,value,reason\n"
        "north-2024.pdf,1,set,0.75-2.50,lgd,0.3,0.35,Erratum of March\n"
        "north-2024.pdf,2,exclude,,,1000,,A subsidiary's table\n"
    )
    slip = Finding("average", "warning", "The subtotal's PD is not the bands' average.")
    documents = {
        "north-2024.pdf": [table(), table(), table(exposure_class="corporate_sme", year=2023, findings=[slip])]
    }
    tracer = tracer_of(
        tmp_path,
        documents,
        lenders=(Lender("north"),),
        overrides=(Override("north", "corporate", "Told by the bank", sa_risk_weight=0.9),),
        carry_forward=(CarryForward("north", "sme", date(2023, 12, 31), "No longer printed"),),
    )
    assert notes(tracer.trace("corporate/north/top/lgd"), "correction") == [
        ("Table 2 of north-2024.pdf is excluded: A subsidiary's table", "corrections.csv, line 3"),
        (
            "In table 1 of north-2024.pdf, lgd[0.75-2.50] is set to 0.35 (read as 0.3): Erratum of March",
            "corrections.csv, line 2",
        ),
    ]
    assert "Erratum" not in str(tracer.trace("corporate/north/top/pd").notes)
    overridden = tracer.trace("corporate/north/top/sec_rw_sa")
    assert notes(overridden, "override") == [("north, corporate: Told by the bank", "edition.toml")]
    assert overridden.sources == []
    assert not notes(tracer.trace("corporate/north/top/sec_rw_irb"), "override")
    carried = tracer.trace("sme/Average/top/pd")
    assert notes(carried, "carried forward") == [
        ("north, sme is taken from 2023-12-31: No longer printed", "edition.toml")
    ]
    assert (slip.message, "north-2024.pdf, table 3") in notes(carried, "warning")


def test_an_average_tells_of_a_lender_set_aside_and_of_one_on_an_earlier_date(tmp_path):
    documents = {
        "north-2024.pdf": [table()],
        "south-2024.pdf": [table(findings=[DOUBT])],
        "west-2023.pdf": [table(year=2023, scale=2)],
    }
    trace = tracer_of(tmp_path, documents).trace("corporate/Average/top/pd")
    assert "table 1 in south-2024.pdf" in notes(trace, "left out")[0][0]
    assert any("west" in text and "2023-12-31" in text for text, _ in notes(trace, "warning"))


def test_a_workbooks_cell_has_a_sheet_in_place_of_a_page(tracer):
    first, second = trace_record(tracer.trace("residential/north/top/ead"))["sources"]
    assert (first["sheet"], first["cell"], first["text"]) == ("CR6", "F12", "600")
    assert not {"page", "bbox"} & first.keys()
    assert second["page"] == 1


def test_a_cell_changed_in_the_warehouse_is_noticed(build, tracer, tmp_path):
    assert not tracer.trace("corporate/Average/top/multiplier_irb").disagreements
    shutil.copytree(build, tmp_path, dirs_exist_ok=True)
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        cell = "document = 'north-2024.pdf' AND band = '0.00-0.15' AND column_name = 'rwa'"
        connection.execute(f"UPDATE cr6_cells SET value = 220 WHERE {cell}")
    assert Tracer(tmp_path).trace("corporate/Average/top/multiplier_irb").disagreements == [
        "The cells give pool_rw_irb as 0.4375, but the warehouse holds 0.3125."
    ]


RATES = st.floats(0.001, 1)
BOOKS = st.dictionaries(
    st.sampled_from(PARENT_BANDS), st.tuples(st.integers(0, 999), RATES, RATES, st.integers(1, 999)), min_size=1
).filter(lambda book: any(ead for ead, *_ in book.values()))


@settings(max_examples=3)
@given(lenders=st.lists(st.lists(BOOKS, min_size=1, max_size=2), min_size=5, max_size=5))
def test_the_listed_cells_alone_give_what_the_sql_gave(tmp_path_factory, lenders):
    folder, books = tmp_path_factory.mktemp("books"), dict(zip("abcde", lenders, strict=True))
    panel = panel_of(folder, {f"{lender}-2024.pdf": list(map(table, own)) for lender, own in books.items()})
    with connect(folder / "warehouse.duckdb") as connection:
        pools = Pools(connection)
    limit = rule_step(load_scenario("study").settings["structure.top_pd_limit"])
    for lender, view, figure in product(books, VIEWS, ("pd", "lgd", "pool_rw_irb")):
        root = pools.figure(Owner("corporate", lender, view), figure, limit if view == "top" else None)
        printed = {(s.table, s.band, s.column): float(s.text) for step in reach([root]) if (s := step.source)}
        ead = sum(value for (*_, column), value in printed.items() if column == "ead")
        weighted = sum(
            value if column == "rwa" else value * printed[number, band, "ead"]
            for (number, band, column), value in printed.items()
            if column != "ead"
        )
        assert pool(panel, view, lender=lender)[figure] == pytest.approx(
            weighted / ead if ead else float("nan"), nan_ok=True
        )
