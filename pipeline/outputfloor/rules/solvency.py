"""Insurers' spread charge on securitisations: the 2018 rules and two proposals, beside bonds and loans."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from outputfloor.capital.solvency import SpreadStress
from outputfloor.files.text import read_text
from outputfloor.files.values import fold
from outputfloor.rules.provisions import RULES, provision, rule_file
from outputfloor.rules.ratings import parse_rating
from outputfloor.scenarios.model import Mark

UNRATED = "unrated"
KEY = "* unverified: the figure was not seen in the legal text. n/a: the rule was not established."
CALIBRATIONS = {"rules_2018": "2018 rules", "market_based": "Market-based proposal", "coherent": "Coherent proposal"}


class Charge(NamedTuple):
    """A share of the position's value, or None where the rule was not established."""

    value: float | None
    source: str | None = None
    mark: Mark | None = None
    proposed: bool = False

    @property
    def symbol(self) -> str:
        return "*" if self.mark == "unverified" else ""


class Line(NamedTuple):
    """One kind of holding under one calibration, with its charge at each step."""

    position: str
    title: str
    calibration: str
    charges: dict[str, Charge]


class _Schedule(NamedTuple):
    stress: SpreadStress
    sources: tuple[str, ...]
    marks: tuple[Mark, ...]


def comparison(
    duration: float, at_steps: Sequence[str], *, senior: bool | None = None, stc: bool | None = None
) -> Iterator[Line]:
    """Bonds and loans, then each kind of position under each calibration. `senior` and `stc` narrow the kinds."""

    def in_law(category: str, title: str) -> Line:
        return Line(category, title, "rules_2018", {s: _category_charge(category, s, duration) for s in at_steps})

    yield in_law("bond_loan", "Bonds and loans")
    for is_stc, is_senior in product((True, False), repeat=2):
        if stc in (None, is_stc) and senior in (None, is_senior):
            position = position_of(senior=is_senior, stc=is_stc)
            for calibration in CALIBRATIONS:
                charges = {step: spread_charge(position, step, duration, calibration) for step in at_steps}
                yield Line(position, rule_file("solvency")["positions"][position]["title"], calibration, charges)
    if senior is None and stc is None:
        yield in_law("resecuritisation", "Re-securitisation")


def position_of(*, senior: bool, stc: bool) -> str:
    return f"{'sts' if stc else 'non_sts'}_{'senior' if senior else 'non_senior'}"


def steps() -> dict[str, str]:
    """The rating that stands for each credit quality step of Solvency II, which are not those of SEC-ERBA."""
    return {str(step): name for step, name in enumerate(rule_file("solvency")["steps"]["ratings"])} | {UNRATED: UNRATED}


def step_of(rating: str) -> str:
    """The step of a long-term rating, or of a step written as '3' or 'CQS 3'. Raises ValueError."""
    if numbered := re.fullmatch(r"(?:cqs)?\s*(\d+)", fold(rating)):
        if numbered[1] not in steps():
            raise ValueError(f"'{rating}' is not a credit quality step of Solvency II, which run from 0 to 6.")
        return numbered[1]
    parsed = parse_rating(rating)
    if parsed is None:
        return UNRATED
    if parsed.short_term:
        raise ValueError(f"'{rating}' is a short-term rating. Give the long-term one.")
    lowest = filter(None, map(parse_rating, rule_file("solvency")["steps"]["lowest"]))
    return str(sum(parsed.step > limit.step for limit in lowest))


def spread_charge(position: str, step: str, duration: float, calibration: str = "rules_2018") -> Charge:
    rules = rule_file("solvency")
    if calibration == "rules_2018":
        return _category_charge(rules["positions"][position]["category"], step, duration)
    factor = rules["positions"][position][calibration]
    if calibration == "coherent":
        stress = _schedules()["bond_loan", step].stress.scaled(factor)
    else:
        base = _schedules().get(("covered_bond", step)) or _schedules()["bond_loan", step]
        stress = base.stress.with_scaled_slopes(factor)
    proposal = provision(rules[calibration])
    return Charge(float(stress.at(_counted(duration))), proposal.source, proposal.mark, proposed=True)


def _category_charge(category: str, step: str, duration: float) -> Charge:
    if (schedule := _schedules().get((category, step))) is None:
        return Charge(None)
    band = int(schedule.stress.band(_counted(duration)))
    return Charge(float(schedule.stress.at(_counted(duration))), schedule.sources[band], schedule.marks[band])


def notes() -> list[str]:
    """What must be said wherever the charges show."""
    rules = rule_file("solvency")
    proposals = [provision(rules[name]) for name in ("market_based", "coherent")]
    return [
        "The 2018 rules are Delegated Regulation (EU) 2015/35, Art. 176 and 178, as amended by 2018/1221. "
        f"{rules['least_duration']['text']} Charges are before diversification.",
        *(f"{proposal.text} It is not law. Source: {proposal.source}." for proposal in proposals),
        rules["not_included"],
    ]


def _counted(duration: float) -> float:
    return max(duration, rule_file("solvency")["least_duration"]["value"])


@cache
def _schedules() -> dict[tuple[str, str], _Schedule]:
    bands = defaultdict(list)
    for row in csv.DictReader(read_text(RULES / "solvency_spread.csv").splitlines()):
        bands[row["category"], row["step"]].append(row)
    return {key: _schedule(rows) for key, rows in bands.items()}


def _schedule(rows: list[dict[str, Any]]) -> _Schedule:
    starts, bases, slopes = (
        np.array([row[column] for row in rows], dtype=float)
        for column in ("duration_above", "base_percent", "slope_percent")
    )
    return _Schedule(
        SpreadStress(starts, bases / 100, slopes / 100),
        tuple(row["source"] for row in rows),
        tuple(row["mark"] for row in rows),
    )
