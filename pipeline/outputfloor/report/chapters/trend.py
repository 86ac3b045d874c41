"""How each lender's pools have moved, where the documents cover more than one date."""

from dataclasses import replace
from datetime import date

import pandas as pd

from outputfloor.portfolios import ASSET_CLASSES
from outputfloor.report.chapter import Chapter
from outputfloor.report.charts import Chart
from outputfloor.report.charts.trends import Track, Trends
from outputfloor.report.formats import FINE_PERCENT, PERCENT, Format
from outputfloor.report.names import CLASS_TITLES
from outputfloor.report.study import Study
from outputfloor.report.tables import Cell, Column, Row, Table, heading
from outputfloor.report.wording import direction
from outputfloor.warehouse.breaks import breaks_passed

ORDER = 72

_MOST_LINES = 8
_PORTFOLIO = ["asset_class", "lender"]


def chapters(study: Study) -> list[Chapter]:
    history = study.panel.pool_history.query("view == 'performing'").dropna(subset="pool_rw_irb")
    history = history[history.duplicated(_PORTFOLIO, keep=False)]
    if history.empty:
        return []
    history = history.assign(rules=breaks_passed(history))
    spans = _first_and_last(history)
    moves = [direction(change, "up", "down", "flat") for change in spans["change"].dropna()]
    notes = study.panel.panel_notes
    context = {
        "portfolios": len(spans),
        "first": history["reference_date"].min(),
        "last": history["reference_date"].max(),
        "compared": len(moves),
        "rose": moves.count("up"),
        "fell": moves.count("down"),
        "broken": len(spans) - len(moves),
        "charts": [_chart(history, name, title, shown) for name, title, shown in _CHARTED],
        "table": _table(spans),
        "breaks": list(notes.loc[notes["kind"] == "break", "message"]),
        "restated": int((notes["kind"] == "restated").sum()),
        "jumps": int((notes["kind"] == "jump").sum()),
    }
    return [Chapter("trend", "The pools over time", "trend.html", context)]


_CHARTED = (("pool_rw_irb", "IRB risk weight", PERCENT), ("pd", "PD", FINE_PERCENT))


def _first_and_last(history: pd.DataFrame) -> pd.DataFrame:
    first, last = (history.drop_duplicates(_PORTFOLIO, keep=keep) for keep in ("first", "last"))
    spans = first.merge(last, on=_PORTFOLIO, suffixes=("_first", "_last"))
    change = spans["pool_rw_irb_last"] - spans["pool_rw_irb_first"]
    return spans.assign(change=change.where(spans["rules_first"] == spans["rules_last"]))


def _chart(history: pd.DataFrame, metric: str, title: str, shown: Format) -> Chart | None:
    dates = history.groupby("lender")["reference_date"].nunique().sort_values(ascending=False, kind="stable")
    lenders = list(dates.index[:_MOST_LINES])
    drawn = history[history["lender"].isin(lenders)].dropna(subset=metric)
    panels = [
        Trends(
            title=CLASS_TITLES[asset_class],
            format=shown,
            tracks=[
                _track(series, lender, lenders.index(lender), metric) for lender, series in pools.groupby("lender")
            ],
        )
        for asset_class in ASSET_CLASSES
        if len(pools := drawn[drawn["asset_class"] == asset_class])
    ]
    notes = ["A year's label stands at its 31 December. A line is broken where the rules changed."]
    if len(dates) > _MOST_LINES:
        notes.append(f"The {_MOST_LINES} lenders with the most dates are drawn.")
    return Chart(f"trend-{metric}", f"{title} of the performing pools over time", panels, notes) if panels else None


def _track(series: pd.DataFrame, lender: str, colour: int, metric: str) -> Track:
    stretches = [
        list(zip(map(date.fromisoformat, stretch["reference_date"]), stretch[metric], strict=True))
        for _, stretch in series.groupby("rules")
    ]
    return Track(lender, colour, stretches)


def _table(spans: pd.DataFrame) -> Table:
    ends = (("first", "First date"), ("last", "Last date"))
    figures = (
        ("reference_date", Column("Date", width=1.5)),
        ("pd", Column("PD", FINE_PERCENT)),
        ("lgd", Column("LGD", PERCENT)),
        ("pool_rw_irb", Column("Risk weight", PERCENT)),
    )
    rows: list[Row | list[object]] = []
    for asset_class in ASSET_CLASSES:
        if of_class := spans[spans["asset_class"] == asset_class].to_dict("records"):
            rows.append(heading(CLASS_TITLES[asset_class]))
        for span in of_class:
            change = Cell(span["change"] * 100, label=None if pd.notna(span["change"]) else "break")
            rows.append([span["lender"], *(span[f"{name}_{end}"] for end, _ in ends for name, _ in figures), change])
    columns = [replace(column, group=group) for _, group in ends for _, column in figures]
    columns = [Column("Lender"), *columns, Column("Change in risk weight", Format(1, " pp", signed=True), width=1.3)]
    notes = ["pp: percentage points. A break means that the rules changed between the two dates."]
    return Table("trend-spans", "Performing pools at their first and last dates", columns, rows, notes, sortable=True)
