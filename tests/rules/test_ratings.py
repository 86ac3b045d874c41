import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.capital.erba import erba_risk_weight
from outputfloor.rules.ratings import erba_tables, parse_rating
from support.published import published_rows


def weight(rating, *, senior, stc=False, maturity=1.0, thickness=0.0):
    step, short_term, _ = parse_rating(rating)
    return float(erba_risk_weight(erba_tables(), step, short_term, senior, stc, maturity, thickness))


@pytest.mark.parametrize(
    ("step", "spellings"),
    [
        (1, ["AAA", "Aaa", "aaa", "AAAsf", "AAA (sf)", "(P)Aaa (sf)", "AAA(EXP)sf", "AAA/Aaa", "CQS 1", "AAA/NR"]),
        (2, ["AA+", "Aa1", "AA (high) (sf)", "AAH", "AA+u", "AA+/Stable", "AA+ *-", "AAA/Aa1", "AAA/AA+/A"]),
        (4, ["AA-", "AA−", "AA–sf", " Aa3 ", "AA(low)", "AA- (Negative)"]),
        (5, ["A+", "A1", "A1 (sf)"]),
        (8, ["BBB+ RWN", "BBB+ (sf) / Watch Neg", "BBB+ Outlook Stable", "BBB+ (CreditWatch Developing)"]),
        (15, ["B", "B2"]),
        (17, ["CCC+", "Caa3", "CCC+/CCC/CCC-"]),
        (18, ["CC", "Ca", "C", "D (sf)", "SD", "below CCC-"]),
    ],
)
def test_long_term_spellings(step, spellings):
    assert {text: parse_rating(text)[:2] for text in spellings} == dict.fromkeys(spellings, (step, False))


@pytest.mark.parametrize(
    ("step", "spellings"),
    [
        (1, ["A-1", "A-1+ (sf)", "P-1", "F1+sf", "A-1/P-1", "R-1 (middle)", "CQS 1 short-term"]),
        (2, ["A-2", "p-2", "F2", "A-1/P-2"]),
        (4, ["NP", "Not Prime", "B (short-term)"]),
    ],
)
def test_short_term_spellings(step, spellings):
    assert {text: parse_rating(text)[:2] for text in spellings} == dict.fromkeys(spellings, (step, True))


@pytest.mark.parametrize("text", ["", "NR", "n/a", "Not rated", "NR/NR", "WR (sf)"])
def test_unrated(text):
    assert parse_rating(text) is None


@pytest.mark.parametrize("text", ["AAAA", "AAA+", "3", "CQS 19", "AAA/A-1+", "sf", "/", "AAA (short)"])
def test_what_is_not_one_rating_is_refused(text):
    with pytest.raises(ValueError, match="rating"):
        parse_rating(text)


def test_every_cell_of_the_legal_tables(shared):
    for row in published_rows(shared, "sec_erba_long_term"):
        for rank in ("senior", "non_senior"):
            for years in (1, 5):
                found = weight(row["rating"], senior=rank == "senior", stc=row["sts"] == "true", maturity=years)
                assert 100 * found == pytest.approx(float(row[f"{rank}_{years}y_pct"])), row
    for row in published_rows(shared, "sec_erba_short_term"):
        rating = row["rating"].replace("any other", "NP")
        found = weight(rating, senior=True, stc=row["sts"] == "true")
        assert 100 * found == pytest.approx(float(row["rw_pct"])), row


@pytest.mark.parametrize(
    ("rating", "terms", "expected"),
    [
        ("BB+", {"senior": False, "maturity": 2, "thickness": 0.25}, 4.975 * 0.75),
        ("A", {"senior": True, "maturity": 3, "thickness": 0.9}, 0.575),
        ("A", {"senior": True, "maturity": 30}, 0.65),
        ("A", {"senior": True, "maturity": 0.2}, 0.50),
        ("BBB", {"senior": False, "thickness": 0.8}, 1.10),
        ("AA", {"senior": False, "thickness": 0.4}, 0.25),
        ("AAA", {"senior": False, "stc": True, "thickness": 0.3}, 0.15),
        ("D", {"senior": False, "thickness": 0.5}, 12.5),
        ("A-2", {"senior": False, "maturity": float("nan"), "thickness": 0.5}, 0.50),
    ],
)
def test_interpolation_thickness_and_floors(rating, terms, expected):
    assert weight(rating, **terms) == pytest.approx(expected)


@given(st.integers(1, 17), st.booleans(), st.floats(0, 9), st.floats(0, 1))
def test_a_worse_rating_or_rank_never_weighs_less(step, stc, maturity, thickness):
    def at(step, senior):
        return weight(f"CQS {step}", senior=senior, stc=stc, maturity=maturity, thickness=thickness)

    assert 0.1 <= at(step, True) <= at(step, False) <= at(step + 1, False) <= 12.5
    assert at(step, True) <= at(step + 1, True)
