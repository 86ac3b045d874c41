from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.files.values import decimal_mark, parse_date, parse_flag, parse_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.125", "0.125"), ("0,125", "0.125"), ("1,234.5", "1234.5"), ("1.234,5", "1234.5"), ("1.234.567", "1234567"),
        ("12\u202f425", "12425"), ("12’425.50", "12425.5"), ("−3,5", "-3.5"), ("(12)", "-12"), ("12-", "-12"),
        ("0,15 %", "0.0015"), ("1.5E-05", "0.000015"), (" .5 ", "0.5"), ("€ 12", "12"), ("1234.567", "1234.567"),
    ],
)  # fmt: skip
def test_a_number_with_one_meaning_needs_no_mark(text, expected):
    assert parse_number(text) == Decimal(expected)


@pytest.mark.parametrize("text", ["1,23,4", "1 2", "12abc", "inf", "1_000", "--5", "1.2.3", "#DIV/0!", "4²", "1e999"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_three_digits_after_a_separator_need_the_mark():
    assert decimal_mark("1.234") is None
    assert (parse_number("1.234", "."), parse_number("1.234", ",")) == (Decimal("1.234"), 1234)
    with pytest.raises(ValueError, match=r"may be 1\.234 or 1234"):
        parse_number("1,234")


@pytest.mark.parametrize("text", ["", " ", "–", "N/A", "null"])
def test_a_gap_is_never_zero(text):
    assert (parse_number(text), parse_date(text), parse_flag(text)) == (None, None, None)


@given(
    st.decimals(-(10**12), 10**12, places=3),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("\u00a0", ".")]),
)
def test_any_number_comes_back_in_any_convention(number, convention):
    group, mark = convention
    assert parse_number(f"{number:,f}".translate({ord(","): group, ord("."): mark}), mark) == number


@pytest.mark.parametrize(
    "text",
    [
        "2024-12-31", "2024/12/31", "20241231", "31/12/2024", "12/31/24", "31.12.2024", "31-Dec-24", "45657",
        "December 31st, 2024", "31 décembre 2024", "31. Dez. 2024", "31 de diciembre de 2024", "2024-12-31T00:00:00Z",
        "12/31/2024 12:00:00 AM",
    ],
)  # fmt: skip
def test_dates_in_usual_spellings(text):
    assert parse_date(text) == date(2024, 12, 31)


def test_day_and_month_are_never_guessed():
    with pytest.raises(ValueError, match="2024-02-01 or 2024-01-02"):
        parse_date("01/02/2024")
    assert parse_date("01/02/2024", day_first=False) == date(2024, 1, 2)
    assert parse_date("01.02.2024") == date(2024, 2, 1)


@pytest.mark.parametrize("text", ["31/02/2024", "Dec 2024", "2024", "30 jui 2024", "soon"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ValueError, match="not a date"):
        parse_date(text)


def test_answers():
    assert [parse_flag(text) for text in ("TRUE", "Sí", "1.0", "Nein", "0")] == [True, True, True, False, False]
    with pytest.raises(ValueError, match="neither yes nor no"):
        parse_flag("maybe")
