"""A report's tables as the bank prints them: each figure's text, and the value that a reader takes from it."""

from dataclasses import dataclass
from datetime import date

from fictional_reports.figures import Figures, combine, portfolio
from fictional_reports.plan import RETAIL, Plan
from fictional_reports.wording import Wording
from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, RATE_COLUMNS, SUBTOTAL

# Stands for a thousands separator that is only a gap between glyphs.
GAP = "\u2063"

_CORPORATES = ("corporate", "corporate_sme", "specialised_lending")


@dataclass
class Figure:
    """`value` is in whole currency units or a fraction. Typesetting fills in `page` and `point`, as displayed.

    `disguise` is what the text layer says where that differs from what the page shows.
    """

    text: str
    value: float | None
    disguise: str | None = None
    page: int | str | None = None
    point: tuple[float, float] | None = None


@dataclass
class PrintedTable:
    approach: str
    exposure_class: str
    label: str
    reference_date: date
    rows: dict[str, dict[str, Figure]]
    subtotal: Figures


def printed_tables(plan: Plan) -> list[PrintedTable]:
    """In the order of printing."""
    tables = []
    for approach in dict.fromkeys(approach for approach, _ in plan.portfolios):
        by_period = [_period_tables(plan, approach, period) for period in range(len(plan.dates))]
        alternate = "years_alternate" in plan.traps and plan.arrangement not in ("stacked", "split")
        tables += [table for run in (zip(*by_period, strict=True) if alternate else by_period) for table in run]
    return tables


def _period_tables(plan: Plan, approach: str, period: int) -> list[PrintedTable]:
    words = Wording(plan)
    books = {name: portfolio(plan, approach, name, period) for given, name in plan.portfolios if given == approach}
    labels = {name: words.exposure_class(name) for name in books}
    parts = [name for name in books if name in _CORPORATES]
    order = list(books)
    if "of_which" in plan.traps and len(parts) > 1:
        bands = {band for name in parts for band in books[name]}
        books["total"] = {band: combine([books[name][band] for name in parts if band in books[name]]) for band in bands}
        labels |= {name: f"{words['of_which']}: {labels[name]}" for name in parts} | {"total": words["all_corporates"]}
        order.insert(order.index(parts[0]), "total")
    if plan.slip in books and period == 0:
        books[plan.slip][SUBTOTAL]["density"] *= 1.12
    return [
        PrintedTable(
            approach, name, labels[name], plan.dates[period], _rows(plan, name, books[name]), books[name][SUBTOTAL]
        )
        for name in order
    ]


def _rows(plan: Plan, exposure_class: str, book: dict[str, Figures]) -> dict[str, dict[str, Figure]]:
    rows = {}
    for band in (*printed_bands(plan), SUBTOTAL):
        if band in book or "empty_bands_left_out" not in plan.traps:
            rows[band] = {column: figure(plan, column, book.get(band, {}).get(column)) for column in plan.columns}
            if exposure_class in RETAIL and "maturity" in plan.columns:
                rows[band]["maturity"] = Figure("", None)
            if "provisions_on_subtotal" in plan.traps and band != SUBTOTAL and "provisions" in plan.columns:
                rows[band]["provisions"] = Figure("", None)
    return rows


def printed_bands(plan: Plan) -> list[str]:
    parents = {band.parent for band in BANDS.values()}
    if plan.bands == "eight":
        return [name for name, band in BANDS.items() if band.parent is None]
    return [name for name in BANDS if plan.bands == "seventeen" or name not in parents]


def figure(plan: Plan, column: str, exact: float | None) -> Figure:
    if exact is None:
        return Figure(number(plan, column, 0) if plan.nil == "0" else plan.nil, None)
    shown = round(exact / scale(plan, column), decimals(plan, column))
    if shown == 0 and plan.dice("small amounts").random() < 0.5 and plan.nil != "0":
        return Figure(plan.nil, None)
    if plan.negative == "{}":
        shown = abs(shown)
    return Figure(number(plan, column, shown), shown * scale(plan, column))


def scale(plan: Plan, column: str) -> float:
    in_percent = column in RATE_COLUMNS and "rates_as_fractions" not in plan.traps
    return plan.multiplier if column in AMOUNT_COLUMNS else 0.01 if in_percent else 1


def decimals(plan: Plan, column: str) -> int:
    if column in AMOUNT_COLUMNS:
        return 1 if plan.multiplier == 10**9 else plan.dice("amounts").choice((0, 0, 0, 1)) * (plan.multiplier > 1000)
    if column in RATE_COLUMNS and "rates_as_fractions" in plan.traps:
        return 4
    choices = {"pd": (2, 2, 2, 3, 4), "obligors": (0,), "maturity": (0, 1, 1, 2)}.get(column, (0, 1, 2, 2))
    return plan.dice("pd" if column == "pd" else "rates").choice(choices)


def number(plan: Plan, column: str, shown: float) -> str:
    group, mark = plan.numbers
    if group == " ":
        group = GAP if plan.space == "gap" else plan.space
    if plan.language == "es" and abs(shown) < 10_000 and plan.dice("four digits").random() < 0.4:
        group = ""
    text = f"{abs(shown):,.{decimals(plan, column)}f}".translate({ord(","): group, ord("."): mark})
    if column in RATE_COLUMNS and "percent_signs" in plan.traps:
        text += " %" if plan.language in ("fr", "de", "sv") else "%"
    return plan.negative.format(text) if shown < 0 else text
