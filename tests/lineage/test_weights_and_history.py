"""Averages weighted by exposure, a pool's bands and its earlier dates lead to their own cells."""

import shutil

import pytest

from outputfloor.errors import InputError
from outputfloor.lineage import Tracer
from support.panels import BOOK, table
from support.traces import cells_of, redo_all, tracer_of

# The performing bands of BOOK have an EAD of 950 and RWA of 430. These have RWA of 525.
RISKIER = BOOK | {"0.00-0.15": (600, 0.001, 0.40, 215)}
NO_PD = {band: (ead, None, None, rwa) for band, (ead, _, _, rwa) in BOOK.items()}


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return tmp_path_factory.mktemp("weights")


@pytest.fixture(scope="module")
def tracer(build):
    documents = {
        "north-2022.pdf": [table(year=2022)],
        "north-2024.pdf": [table(RISKIER), table(RISKIER, year=2022), table(year=2023, scale=1.5)],
        "south-2024.pdf": [table(currency="GBP"), table(year=2023, currency="GBP", approach="firb")],
        "west-2024.pdf": [table(NO_PD, scale=2)],
    }
    return tracer_of(build, documents, reporting_currency="EUR", exchange_rates={"GBP": 3.0})


def test_a_weighted_average_shows_each_lenders_exposure_and_rate(tracer):
    trace = tracer.trace("ead_weighted/corporate/performing/EUR/pool_rw_irb")
    assert trace.root.value == pytest.approx((525 + 3 * 430 + 2 * 430) / (950 * 6))
    assert trace.disagreements == []
    assert {"pool_rw_irb", "weighted_pool_rw_irb", "ead", "ead_EUR"} <= redo_all(trace.steps)
    assert "The edition's exchange rate is 3 EUR for one GBP." in [note.text for note in trace.notes]


def test_a_weighted_average_names_the_lender_that_it_leaves_out(tracer):
    trace = tracer.trace("ead_weighted/corporate/top/EUR/pd")
    assert {source.document for source in trace.sources} == {"north-2024.pdf", "south-2024.pdf"}
    assert next(note.text for note in trace.notes if note.kind == "left out").endswith(": west.")


def test_a_changed_rate_no_longer_agrees_and_a_spoiled_one_is_refused(tracer, build, tmp_path):
    rates = shutil.copytree(build, tmp_path / "copy") / "results/exchange_rates.csv"
    written, name = rates.read_text(), "ead_weighted/corporate/top/EUR/pool_rw_irb"
    rates.write_text(written.replace("GBP,EUR,3", "GBP,EUR,2"))
    assert Tracer(tmp_path / "copy").trace(name).disagreements
    rates.write_text(written.replace("GBP,EUR,3", "GBP,EUR,three"))
    with pytest.raises(InputError, match="'three' is not a number"):
        Tracer(tmp_path / "copy").trace(name)
    rates.unlink()
    with pytest.raises(InputError, match="Build the edition again"):
        Tracer(tmp_path / "copy").trace(name)


def test_an_earlier_date_leads_to_the_report_of_that_date_and_not_to_its_restatement(tracer):
    trace = tracer.trace("history/corporate/north/top/2022-12-31/pd")
    assert {source.document for source in trace.sources} == {"north-2022.pdf"}
    assert cells_of(trace) == {(band, column) for band in ("0.00-0.15", "0.75-2.50") for column in ("ead", "pd")}
    between = tracer.trace("history/corporate/north/all/2023-12-31/ead")
    assert (between.root.value, between.disagreements, {source.table for source in between.sources}) == (1500, [], {3})
    change = tracer.trace("history/corporate/north/performing/2024-12-31/rw_change")
    assert (change.root.value, change.disagreements) == (pytest.approx(95 / 950), [])
    assert redo_all(change.steps) == {"rw_change[2024-12-31]", "pool_rw_irb[2024-12-31]", "pool_rw_irb[2022-12-31]"}


def test_a_change_across_a_break_is_not_available(tracer):
    trace = tracer.trace("history/corporate/south/performing/2024-12-31/rw_change")
    assert (trace.root.value, trace.disagreements) == (None, [])
    assert "The series breaks" in trace.notes[0].text


def test_a_band_leads_to_its_own_cells(tracer):
    trace = tracer.trace("pool_bands/corporate/west/0.75-2.50/rwa")
    assert (trace.root.value, cells_of(trace)) == (260, {("0.75-2.50", "rwa")})
