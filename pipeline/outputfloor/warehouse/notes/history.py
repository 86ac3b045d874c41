"""Figures that a later report restates, jumps that suggest a wrong unit or class, and breaks in a series."""

from collections.abc import Iterator
from typing import Any

from outputfloor.warehouse.breaks import describe_breaks
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.notes.note import PanelNote, about_portfolio

# A loan book that triples, or a risk weight that doubles, from one report to the next is more often misread than real.
_EAD_JUMP = 3
_RISK_WEIGHT_JUMP = 2
_EAD_RESTATED = 0.001
_LAST_SHOWN_DIGIT = 0.0001

_REPEATED_DISCLOSURES = """
    WITH whole AS (
        FROM disclosures JOIN disclosed_pools USING (asset_class, lender, reference_date, document) WHERE view = 'all'
    )
    SELECT lender, asset_class, used.reference_date, used, other
    FROM whole AS used
    JOIN whole AS other USING (asset_class, lender, reference_date)
    SEMI JOIN pool_history USING (asset_class, lender, reference_date)
    WHERE used.preferred AND NOT other.preferred
    ORDER BY lender, asset_class, used.reference_date, other.document
"""

_STEPS = """
    SELECT lender, asset_class, lag(pool) OVER series AS before, pool AS after
    FROM pool_history AS pool
    WHERE view = 'all'
    WINDOW series AS (PARTITION BY lender, asset_class ORDER BY reference_date)
    QUALIFY before IS NOT NULL
    ORDER BY lender, asset_class, reference_date
"""

_DATED_POOLS = """
    SELECT lender, asset_class, country, currency, reference_date FROM pools
    UNION
    SELECT lender, asset_class, country, currency, reference_date FROM pool_history
"""

Pool = dict[str, Any]


def history_notes(connection: Connection) -> Iterator[PanelNote]:
    for pair in select(connection, _REPEATED_DISCLOSURES):
        used, other = pair["used"], pair["other"]
        if differences := list(_differences(used, other)):
            later = other["report_date"] > used["report_date"]
            remark = (
                f"{other['document']} {'restates' if later else 'differs on'} the figures at {pair['reference_date']}: "
                f"{'; '.join(differences)}. Those of {used['document']} are used."
            )
            yield about_portfolio("restated" if later else "warning", pair, remark)
    for step in select(connection, _STEPS):
        before, after = step["before"], step["after"]
        if jump := _jump(before, after):
            dates = f"between {before['reference_date']} and {after['reference_date']}"
            remark = f"{jump} {dates}. A unit or a class may differ between the two tables."
            yield about_portfolio("jump", step, remark)._replace(reference_date=after["reference_date"])
    for message in describe_breaks(connection.execute(_DATED_POOLS).df()):
        yield PanelNote("break", message)


def _differences(used: Pool, other: Pool) -> Iterator[str]:
    if used["ead"] and other["ead"] and abs(other["ead"] / used["ead"] - 1) > _EAD_RESTATED:
        yield f"EAD {_amount(other)}, not {_amount(used)}"
    rates = ("pd", "pd_rounding", "PD"), ("lgd", "lgd_rounding", "LGD"), ("pool_rw_irb", "rw_rounding", "risk weight")
    for rate, rounding, name in rates:
        if None in (used[rate], other[rate]):
            continue
        if abs(used[rate] - other[rate]) > max(used[rounding], other[rounding], _LAST_SHOWN_DIGIT):
            yield f"{name} {other[rate]:.2%}, not {used[rate]:.2%}"


def _jump(before: Pool, after: Pool) -> str | None:
    if before["currency"] != after["currency"] or _moves(before["ead"], after["ead"], _EAD_JUMP):
        return f"EAD goes from {_amount(before)} to {_amount(after)}"
    if _moves(before["pool_rw_irb"], after["pool_rw_irb"], _RISK_WEIGHT_JUMP):
        return f"the risk weight goes from {before['pool_rw_irb']:.1%} to {after['pool_rw_irb']:.1%}"
    return None


def _moves(before: float | None, after: float | None, factor: float) -> bool:
    return before is not None and after is not None and max(before, after) > factor * min(before, after)


def _amount(pool: Pool) -> str:
    if pool["ead"] is None:
        return "an unknown amount"
    millions = pool["ead"] / 1e6
    return f"{pool['currency'] or ''} {millions:,.{0 if millions >= 100 else 2}f}m".lstrip()
