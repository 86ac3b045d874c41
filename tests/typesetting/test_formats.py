from math import inf, nan

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor import wording
from outputfloor.edition.model import Branding
from outputfloor.typesetting import formats
from outputfloor.typesetting.palette import Palette, contrast_with_white
from outputfloor.typesetting.tables import Cell
from outputfloor.typesetting.tables.layout import share_out


@pytest.mark.parametrize(
    ("shown", "value", "text"),
    [
        (formats.PERCENT, 0.35 * 0.55, "19.3%"),
        (formats.PERCENT, -0.0001, "0.0%"),
        (formats.PERCENT, -0.546, "−54.6%"),
        (formats.WHOLE_PERCENT, 12.5, "1,250%"),
        (formats.CHANGE, 2.2, "+220%"),
        (formats.MULTIPLE, 1.005, "1.01×"),
        (formats.YEAR, 2030, "2030"),
        (formats.Format(1, prefix="EUR ", scale=9), 382.44e9, "EUR 382.4"),
        (formats.short_percent, 0.725, "72.5%"),
        *((formats.PERCENT, missing, "not available") for missing in (None, nan, inf, pd.NA)),
    ],
)
def test_formats(shown, value, text):
    assert shown(value) == text


@given(st.floats(-1e6, 1e6), st.integers(0, 3))
def test_a_figure_is_shown_within_its_last_digit(value, decimals):
    shown = float(formats.Format(decimals)(value).replace(",", "").replace("−", "-"))
    assert abs(shown - value) <= 0.50001 * 10**-decimals + 1e-6


@pytest.mark.parametrize(
    ("part", "whole", "text"),
    [
        (1, 1, "the one lender passes"),
        (0, 2, "neither lender passes"),
        (2, 2, "both lenders pass"),
        (0, 15, "none of the 15 lenders passes"),
        (3, 8, "three of the eight lenders pass"),
        (3, 15, "3 of the 15 lenders pass"),
        (15, 15, "all 15 lenders pass"),
    ],
)
def test_shares(part, whole, text):
    assert f"{wording.share_of(part, whole)} {wording.agree(part, 'passes', 'pass')}" == text


def test_counts_and_lists():
    assert [wording.count(n, "asset class") for n in (1, 3, 28)] == [
        "one asset class",
        "three asset classes",
        "28 asset classes",
    ]
    assert [wording.listing("abc"[:n]) for n in range(4)] == ["", "a", "a and b", "a, b and c"]
    mixed = wording.listing(["<b>", Cell(0.5, formats.PERCENT, "sme/A/top/lgd")])
    assert mixed == '&lt;b&gt; and <span data-figure="sme/A/top/lgd">50.0%</span>'


@given(st.binary(min_size=3, max_size=3))
def test_any_brand_colour_ends_up_legible(colour):
    assert contrast_with_white(Palette.of(Branding(primary_colour=f"#{colour.hex()}")).primary) >= 4.5


def test_contrast_matches_the_published_value_for_the_lightest_legible_grey():
    assert contrast_with_white("#767676") == pytest.approx(4.54, abs=0.005)


@given(st.lists(st.tuples(st.floats(0.5, 9), st.floats(1, 10)), min_size=1, max_size=15))
def test_columns_fill_the_page_and_get_what_they_need(columns):
    weights, needs = zip(*columns, strict=True)
    widths = share_out(60, weights, needs)
    assert sum(widths) == pytest.approx(60)
    assert sum(needs) > 60 or all(width >= need - 1e-9 for width, need in zip(widths, needs, strict=True))
