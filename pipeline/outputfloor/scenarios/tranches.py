"""Tranches' risk weights under a scenario, on plain numbers and arrays."""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from outputfloor.capital.arrays import Floats, floats
from outputfloor.scenarios.model import Scenario
from outputfloor.scenarios.securitisation import FormulaApproach, Pool, Securitisation
from outputfloor.scenarios.terms import Evaluation, Input, choose, known, larger, smaller

# Arrays of this length stay in the processor's cache from one operation to the next.
_BATCH = 16_384


class TrancheWeights(NamedTuple):
    """`k` and `p` are as they entered the formula; the PCMA has no p. `formula_weight` is before floor and cap.

    `resilient` is 1 for a senior tranche that passes the scenario's tests of resilience.
    """

    risk_weight: Floats
    k: Floats
    p: Floats
    formula_weight: Floats
    floor: Floats
    resilient: Floats


def tranche_weights(
    scenario: Scenario,
    approach: FormulaApproach,
    attachment: ArrayLike,
    detachment: ArrayLike,
    k: ArrayLike,
    *,
    senior: ArrayLike = False,
    stc: ArrayLike = False,
    retail: ArrayLike = False,
    lgd: ArrayLike = np.nan,
    n: ArrayLike = np.nan,
    maturity: ArrayLike = np.nan,
    w: ArrayLike = 0.0,
    unknown_share: ArrayLike = 0.0,
    pool_risk_weight: ArrayLike = np.nan,
    floor_year: int | None = None,
) -> TrancheWeights:
    """SEC-IRBA (`k` is K_IRB) or SEC-SA (`k` is K_SA). Arguments broadcast; a missing input gives NaN where needed.

    `floor_year` (from 1) asks for the weight in the output floor's standardised total of that year, which alone enjoys
    transitional relief. Without `pool_risk_weight`, a floor in proportion to it takes K over the capital ratio.
    """
    given = {
        "attachment": attachment, "detachment": detachment, "k": k, "lgd": lgd, "n": n, "maturity": maturity,
        "w": w, "unknown_share": unknown_share, "pool_risk_weight": pool_risk_weight,
    }  # fmt: skip
    flags = [np.asarray(flag, dtype=bool) for flag in (senior, stc, retail)]
    shape = np.broadcast_shapes(*map(np.shape, [*given.values(), *flags]))
    columns = {name: _flat(floats(values), shape) for name, values in given.items()}
    kinds = np.broadcast_to(4 * flags[0].astype(np.uint8) + 2 * flags[1].astype(np.uint8) + flags[2], shape).ravel()
    results = np.empty((len(TrancheWeights._fields), kinds.size))
    for kind, (is_senior, is_stc, is_retail) in enumerate(product((False, True), repeat=3)):
        if not (rows := np.flatnonzero(kinds == kind)).size:
            continue
        deal = Securitisation(scenario, approach, _pool(scenario, approach, is_retail), is_stc, floor_year)
        tranche = (Input("attachment"), Input("detachment"), is_senior)
        floor, resilient = deal.floor(tranche[0], is_senior), deal.is_resilient(tranche[0], is_senior)
        terms = (deal.weight(*tranche), deal.k, deal.p[is_senior], deal.formula_weight(*tranche), floor, resilient)
        for batch in np.split(rows, range(_BATCH, rows.size, _BATCH)):
            value = Evaluation({name: column[batch] if column.ndim else column for name, column in columns.items()})
            for result, node in zip(results, terms, strict=True):
                result[batch] = value(node)
    return TrancheWeights(*(result.reshape(shape) for result in results))


def _flat(values: Floats, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(values, shape).ravel() if values.ndim else values


def _pool(scenario: Scenario, approach: FormulaApproach, retail: bool) -> Pool:
    k, given_weight = Input("k"), Input("pool_risk_weight")
    shortest, longest = (scenario.rule("p_formula.maturity_limits", position) for position in (1, 2))
    return Pool(
        k,
        choose(known(given_weight), given_weight, k / scenario.rule("capital.ratio")),
        Input("lgd"),
        Input("n"),
        smaller(larger(Input("maturity"), shortest), longest),
        retail,
        (Input("w"), Input("unknown_share")) if approach == "sec_sa" else None,
    )
