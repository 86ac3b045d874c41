"""Agencies' ratings as credit quality steps, and the SEC-ERBA tables that they index."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from outputfloor.capital.erba import ErbaTables
from outputfloor.files.values import fold, is_missing
from outputfloor.rules.provisions import Provision, provision, rule_file


class Rating(NamedTuple):
    """A credit quality step of the securitisation scale, from 1. `among` is how many ratings it was chosen from."""

    step: int
    short_term: bool = False
    among: int = 1


def parse_rating(text: str) -> Rating | None:
    """The rating, or None for an unrated position. Several may be given, as in 'AA/Aa3'. Raises ValueError."""
    spellings = rule_file("ratings")
    plain = _squeezed(text)
    if is_missing(text) or plain in _unrated():
        return None
    parts = (_undecorated(part) for part in re.split(r"[/;,]", plain))
    short_term = bool(re.search(spellings["short_term_marker"], plain))
    ratings = sorted(_single(part, short_term, text) for part in parts if part and part not in _unrated())
    if not ratings:
        if any(word in plain for word in _unrated()):
            return None
        raise _unknown(text)
    if len({rating.short_term for rating in ratings}) > 1:
        raise ValueError(f"'{text}' mixes long-term and short-term ratings. Give the kind that the position has.")
    return ratings[:2][-1]._replace(among=len(ratings))


def signed_step(text: str) -> int | None:
    """The credit quality step, negative for a short-term rating, so that a column of ratings is one array."""
    rating = parse_rating(text)
    return None if rating is None else -rating.step if rating.short_term else rating.step


def rating_scale() -> Provision:
    return provision(rule_file("ratings")["scale"])


def erba_provisions(rating: Rating, senior: bool) -> list[Provision]:
    """The rules behind the SEC-ERBA weight of such a position."""
    long_term = ["long_term"] if senior else ["long_term", "thickness_limit", "floor"]
    tables = [provision(rule_file("sec_erba")[name]) for name in (["short_term"] if rating.short_term else long_term)]
    return [*tables, rating_scale(), *([provision(rule_file("ratings")["several"])] if rating.among > 1 else [])]


@cache
def erba_tables() -> ErbaTables:
    rules = rule_file("sec_erba")
    long_term, short_term = (
        np.array([rules[term]["non_stc"], rules[term]["stc"]]) / 100 for term in ("long_term", "short_term")
    )
    return ErbaTables(
        long_term=long_term.reshape(2, -1, 2, 2),
        short_term=short_term,
        maturities=tuple(rules["long_term"]["maturities"]),
        thickness_limit=rules["thickness_limit"]["value"],
        non_senior_floor=rules["floor"]["value"],
    )


def _single(plain: str, marked_short_term: bool, text: str) -> Rating:
    for short_term in (True,) if marked_short_term else (False, True):
        if step := _steps(short_term).get(plain):
            return Rating(step, short_term)
    raise _unknown(text)


def _unknown(text: str) -> ValueError:
    return ValueError(f"'{text}' is not a rating. Write it as the agency does (AA-, Aa3, A-1+, P-2) or as CQS 4.")


def _squeezed(text: str) -> str:
    return "".join(fold(text).split())


def _undecorated(plain: str) -> str:
    spellings = rule_file("ratings")
    for pattern in (spellings["short_term_marker"], *spellings["decorations"]):
        plain = re.sub(pattern, "", plain)
    return plain


@cache
def _unrated() -> frozenset[str]:
    return frozenset(map(_squeezed, rule_file("ratings")["unrated"]))


@cache
def _steps(short_term: bool) -> dict[str, int]:
    scale = rule_file("ratings")["scale"]["short_term" if short_term else "long_term"]
    return {_squeezed(name): step for step, names in enumerate(scale, 1) for name in (*names, f"CQS {step}")}
