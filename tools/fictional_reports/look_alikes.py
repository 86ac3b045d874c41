"""Tables with CR6's bands that are not CR6: counterparty credit risk (CCR4) and back-testing (CR9)."""

from dataclasses import replace

from fictional_reports.content import Block, block, headings
from fictional_reports.plan import Plan
from fictional_reports.printed import figure, printed_tables
from fictional_reports.wording import Wording
from outputfloor.cr6 import SUBTOTAL

_CCR4_COLUMNS = ("ead", "pd", "obligors", "lgd", "maturity", "rwa", "density")


def look_alike_blocks(plan: Plan) -> list[Block]:
    other = replace(plan, dates=plan.dates[:1], portfolios=(("airb", "institution"), ("airb", "corporate")), slip=None)
    return [*(_cr9(other) if "cr9" in plan.traps else ()), *(_ccr4(other) if "ccr4" in plan.traps else ())]


def _ccr4(plan: Plan) -> list[Block]:
    small = replace(plan, size=plan.size / 7, columns=_CCR4_COLUMNS, bands="eight")
    return [
        block(small, [table], Wording(plan)["ccr4"], headings(small, _CCR4_COLUMNS)) for table in printed_tables(small)
    ]


def _cr9(plan: Plan) -> list[Block]:
    words, dice = Wording(plan), plan.dice("cr9")
    names = {f"cr9_{position}": heading for position, heading in enumerate(words.words["cr9_headings"])}
    table = printed_tables(replace(plan, columns=("obligors", "pd")))[-1]
    del table.rows[SUBTOTAL]
    for band, cells in table.rows.items():
        obligors, pd = cells["obligors"].value or 0, cells["pd"].value or 0
        observed, simple, historical = (min(1, pd * dice.uniform(0.5, 1.2)) for _ in range(3))
        counts = [figure(plan, "obligors", count or None) for count in (obligors, obligors * observed)]
        rates = [figure(plan, "pd", rate or None) for rate in (observed, pd, simple, historical)]
        table.rows[band] = dict(zip(names, counts + rates, strict=True))
    return [block(plan, [table], words["cr9"], names)]
