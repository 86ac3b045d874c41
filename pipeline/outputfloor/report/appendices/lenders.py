"""Each lender's inputs, in a table for each asset class."""

from dataclasses import replace
from typing import Any

from outputfloor.portfolios import ASSET_CLASS_NOUNS, AVERAGE, SECURITISED_VIEWS, VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_tables import uneven_means
from outputfloor.report.exhibits.lender_rows import lender_notes, lender_rows
from outputfloor.report.figures import Figures, Portfolio, metric_format
from outputfloor.report.findings import extremes
from outputfloor.report.names import VIEW_TITLES
from outputfloor.report.study import Study
from outputfloor.typesetting.formats import AMOUNT, WHOLE_PERCENT, Format
from outputfloor.typesetting.tables import BLANK, Column, Table
from outputfloor.wording import listing, long_date

_RATES = {"pd": "PD", "lgd": "LGD", "pool_rw_irb": "RW"}
_STANDARDISED = {"pool_rw_sa": "SA"}


def chapters(study: Study) -> list[Chapter]:
    tables = [_table(study, asset_class) for asset_class in study.figures().asset_classes]
    context = {"tables": tables, "published": bool((study.panel.pools["origin"] == "published").any())}
    return [Chapter("lenders", "The lenders' portfolios", "report/appendices/lenders.html", context)]


def _table(study: Study, asset_class: str) -> Table:
    figures = study.figures()
    average = figures.average(asset_class, "all")
    amount = "ead" if any(lender.has("ead") for lender in average.members) else "on_balance"

    rates = {view: _RATES | (_STANDARDISED if _has_own_weights(figures, asset_class, view) else {}) for view in VIEWS}

    def cells(lender: Portfolio) -> list[Any]:
        views = {view: figures.portfolio(asset_class, lender.lender, view) for view in VIEWS}
        whole, performing, top = ([views[view][metric] for metric in rates[view]] for view in VIEWS)
        return [_billions(lender, amount), *whole, *performing, views["top"]["ead_share"], *top]

    whole, performing, top = (
        [Column(head, metric_format(metric), VIEW_TITLES[view]) for metric, head in rates[view].items()]
        for view in VIEWS
    )
    size = Column("EAD, bn" if amount == "ead" else "Loans, bn", AMOUNT, VIEW_TITLES["all"], width=1.45)
    share = Column("Share", WHOLE_PERCENT, VIEW_TITLES["top"])
    columns = [Column("Lender", width=3), size, *whole, *performing, share, *top]
    notes = [
        "RW is the IRB risk weight"
        + ", and SA the standardised one" * any(own != _RATES for own in rates.values())
        + ".",
        "Share is the top part's share of exposure.",
        "Loans are on-balance-sheet exposure." * (amount == "on_balance"),
        _dates(study, asset_class),
        *uneven_means([figures.average(asset_class, view) for view in SECURITISED_VIEWS]),
        *lender_notes(study, asset_class),
    ]
    title = f"Risk characteristics, lender by lender: {ASSET_CLASS_NOUNS[asset_class]}"
    return Table(f"{asset_class}-inputs", title, columns, lender_rows(study, average, cells), notes, sortable=True)


def _has_own_weights(figures: Figures, asset_class: str, view: str) -> bool:
    """Whether a deal's standardised weight differs by lender, so that the average's does not give it."""
    found = extremes(figures.lenders(asset_class, view), "pool_rw_sa")
    return view in SECURITISED_VIEWS and found is not None and found.differ


def _billions(lender: Portfolio, metric: str) -> Any:
    if lender.lender == AVERAGE:
        return BLANK
    currency = f"{lender.record['currency']}\u00a0" if lender.has("currency") else ""
    return replace(lender[metric], format=Format(1, prefix=currency, scale=9))


def _dates(study: Study, asset_class: str) -> str:
    """The usual date, then the lenders that have another."""
    pools = study.panel.pools
    pools = pools[(pools["asset_class"] == asset_class) & (pools["view"] == "all")].dropna(subset=["reference_date"])
    if pools.empty:
        return ""
    usual = pools["reference_date"].mode().iloc[-1]
    others = [
        f"{listing(lenders)} at {long_date(day)}"
        for day, lenders in pools.groupby("reference_date")["lender"]
        if day != usual
    ]
    return f"Figures at {long_date(usual)}{', except: ' * bool(others)}{'; '.join(others)}."
