from math import isnan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outputfloor.cr6 import BANDS, PARENT_BANDS
from outputfloor.warehouse.database import connect, select
from support.panels import BOOK, notes, panel_of, pool, table


def figures(found):
    return [found[name] for name in ("ead", "pd", "lgd", "pool_rw_irb")]


def test_the_three_views_are_weighted_by_ead(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table()]})
    assert figures(pool(panel, "all")) == pytest.approx([1000, 0.0611, 0.36, 0.45])
    assert figures(pool(panel, "performing")) == pytest.approx([950, 11.1 / 950, 330 / 950, 430 / 950])
    assert figures(pool(panel, "top")) == pytest.approx([800, 0.0045, 0.375, 0.3125])
    assert pool(panel, "top")["ead_share"] == pytest.approx(0.8)
    assert figures(pool(panel, "top", pd_limit=0.005)) == pytest.approx([600, 0.001, 0.4, 0.2])


def test_rounding_is_the_worst_that_the_printed_digits_allow(tmp_path):
    top = pool(panel_of(tmp_path, {"north-2024.pdf": [table()]}), "top")
    assert top["rw_rounding"] == pytest.approx(251 / 799 - 250 / 800, rel=0.01)
    assert top["lgd_rounding"] == pytest.approx((600.5 * 0.405 + 199.5 * 0.305) / 800 - 0.375, rel=0.01)


def test_sub_bands_count_only_where_their_band_is_absent(tmp_path):
    both = BOOK | {"0.00-0.10": (400, 0.0008, 0.4, 70), "0.10-0.15": (200, 0.0014, 0.4, 50)}
    sub_bands_only = {band: row for band, row in both.items() if band != "0.00-0.15"}
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(both)], "south-2024.pdf": [table(sub_bands_only)]})
    for lender in ("north", "south"):
        assert figures(pool(panel, lender=lender)) == pytest.approx([1000, 0.0611, 0.36, 0.45])
    assert set(panel.pool_bands["band"]) == set(BOOK)


def test_tables_of_one_class_are_summed_but_an_of_which_is_not(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(), table(scale=2), table(scale=0.5, part_of=1)]})
    assert pool(panel)["ead"] == 3000
    assert list(panel.cr6_tables["used"]) == [True, True, False]


def test_a_table_without_pd_or_lgd_keeps_its_risk_weight_and_says_why(tmp_path):
    blank = {band: (ead, None, None, rwa) for band, (ead, _, _, rwa) in BOOK.items()}
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(blank)]})
    found = pool(panel, "performing")
    assert isnan(found["pd"])
    assert isnan(found["lgd"])
    assert found["pool_rw_irb"] == pytest.approx(430 / 950)
    assert "prints no PD or LGD, so" in notes(panel, "left_out")[0]


def test_a_gap_in_one_band_spoils_only_the_views_that_hold_it(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(BOOK | {"default": (50, None, None, 20)})]})
    assert isnan(pool(panel)["lgd"])
    assert pool(panel)["pd"] == pytest.approx(0.0611)
    assert pool(panel, "performing")["lgd"] == pytest.approx(330 / 950)
    assert "no LGD in the band default" in notes(panel, "left_out")[0]


@pytest.mark.parametrize(("subtotal_rwa", "risk_weight"), [(430, 0.43), (450, float("nan")), (None, float("nan"))])
def test_a_blank_rwa_is_nil_only_if_the_subtotal_says_so(tmp_path, subtotal_rwa, risk_weight):
    bands = BOOK | {"default": (50, 1.0, 0.6, None), "subtotal": (1000, None, None, subtotal_rwa)}
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(bands)]})
    assert pool(panel)["pool_rw_irb"] == pytest.approx(risk_weight, nan_ok=True)


def test_an_empty_view_has_no_rates(tmp_path):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table({"2.50-10.00": BOOK["2.50-10.00"]})]})
    assert figures(pool(panel, "top")) == pytest.approx([0, *[float("nan")] * 3], nan_ok=True)
    assert "view 'top'" in notes(panel, "left_out")[0]


row = st.tuples(st.integers(1, 10**11), st.floats(0, 1), st.floats(0.01, 1), st.integers(0, 10**11))


@settings(max_examples=10)
@given(st.lists(st.dictionaries(st.sampled_from(PARENT_BANDS), row, min_size=1), min_size=1, max_size=3))
def test_any_tables_give_what_plain_python_gives(tmp_path, books):
    panel = panel_of(tmp_path, {"north-2024.pdf": [table(book) for book in books]})
    for view, limit in (("all", 2), ("performing", 1), ("top", 0.025)):
        if rows := [row for book in books for band, row in book.items() if BANDS[band].lower < limit]:
            ead = sum(row[0] for row in rows)
            rates = [sum(row[0] * row[column] for row in rows) / ead for column in (1, 2)]
            assert figures(pool(panel, view)) == pytest.approx([ead, *rates, sum(row[3] for row in rows) / ead])


def test_every_table_and_column_is_documented(tmp_path):
    panel_of(tmp_path, {"north-2024.pdf": [table()]})
    with connect(tmp_path / "warehouse.duckdb") as connection:
        columns = select(connection, "SELECT table_name, column_name, comment FROM duckdb_columns() WHERE NOT internal")
        tables = select(connection, "SELECT table_name, comment FROM duckdb_tables()")
    assert len(tables) > 20
    assert [entry for entry in columns + tables if not entry["comment"]] == []
