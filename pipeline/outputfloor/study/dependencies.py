"""Which columns of the warehouse's pools each column of the portfolios table can depend on."""

from collections import defaultdict
from functools import cache

from outputfloor.scenarios.terms import Choice, Input, Named, Operation, Term, Varies
from outputfloor.study.groups import BAND_OF_INPUT
from outputfloor.study.results import Results


def pool_columns(results: Results) -> dict[str, list[str]]:
    """Read from the formulas, through every branch. A band's EAD counts as `ead`."""

    @cache
    def columns(node: Term) -> frozenset[str]:
        if isinstance(node, Input):
            by_country = node.name in results.scenario.settings
            return frozenset(["country" if by_country else "ead" if node.name in BAND_OF_INPUT else node.name])
        return frozenset().union(*map(columns, _parts(node)))

    found: dict[str, set[str]] = defaultdict(set)
    for calculation in results.calculations:
        for name, node in calculation.lender_model.sheets.portfolio.items():
            found[name] |= columns(node)
    return {name: sorted(found[name]) for name in results.portfolios if name in found}


def _parts(node: Term) -> tuple[Term, ...]:
    match node:
        case Named():
            return (node.definition,)
        case Operation():
            return node.operands
        case Choice():
            return node.condition, node.then, node.otherwise
        case Varies():
            return node.figure, *(Input(margin) for _, margin in node.margins)
    return ()
