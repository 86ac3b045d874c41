"""How each lender's pools have moved, where the documents cover more than one date."""

from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from outputfloor.portfolios import ASSET_CLASS_NOUNS, ASSET_CLASSES
from outputfloor.report.chapter import Chapter
from outputfloor.report.names import CLASS_TITLES, approach_change
from outputfloor.report.study import Study
from outputfloor.typesetting.charts import Chart, Track, Trends
from outputfloor.typesetting.formats import FINE_PERCENT, PERCENT, Format
from outputfloor.typesetting.tables import Cell, Column, Row, Table, heading
from outputfloor.warehouse.breaks import breaks_passed, describe_breaks
from outputfloor.wording import count, direction

_MOST_LINES = 6
_PORTFOLIO = ["asset_class", "lender"]


def chapters(study: Study) -> list[Chapter]:
    history = study.panel.pool_history.query("view == 'performing'").dropna(subset="pool_rw_irb")
    history = history[history.duplicated(_PORTFOLIO, keep=False)]
    if history.empty:
        return []
    notes = study.panel.panel_notes
    history = _in_stretches(history, notes[notes["kind"] == "jump"])
    spans = _first_and_last(history)
    moves = [direction(change, "up", "down", "flat") for change in spans["change"].dropna()]
    crossing = history[history.groupby(_PORTFOLIO)["rules"].transform("nunique") > 1]
    context = {
        "portfolios": len(spans),
        "first": history["reference_date"].min(),
        "last": history["reference_date"].max(),
        "same_period": len(spans.drop_duplicates(["reference_date_first", "reference_date_last"])) == 1,
        "compared": len(moves),
        "rose": moves.count("up"),
        "fell": moves.count("down"),
        "broken": len(spans) - len(moves),
        "weights": _chart(history, "pool_rw_irb", "IRB risk weight", PERCENT),
        # With only two dates, the table shows all that a second chart would.
        "pds": _chart(history, "pd", "PD", FINE_PERCENT) if len(history) > 2 * len(spans) else None,
        "table": _table(spans),
        "rule_breaks": list(describe_breaks(crossing, crossed_only=True)) if len(crossing) else [],
        "own_breaks": [
            row | {"loans": ASSET_CLASS_NOUNS[row["asset_class"]]}
            for row in history[history["own_break"]].to_dict("records")
        ],
        "restated": int((notes["kind"] == "restated").sum()),
    }
    return [Chapter("trend", "The pools over time", "report/chapters/trend.html", context)]


def _in_stretches(history: pd.DataFrame, jumps: pd.DataFrame) -> pd.DataFrame:
    """Dates compare only within a `stretch`, which a change of rule or of approach ends, as does a jump."""
    before = history.groupby(_PORTFOLIO)[["reference_date", "approach"]].shift()
    history = history.assign(
        rules=breaks_passed(history),
        previous_date=before["reference_date"],
        moved=list(map(approach_change, before["approach"], history["approach"])),
    )
    history["jumped"] = [_jumped(step, jumps) for step in history.to_dict("records")]
    history["own_break"] = history["jumped"] | (history["moved"] != "")
    return history.assign(stretch=history["rules"] + history.groupby(_PORTFOLIO)["own_break"].cumsum())


def _jumped(step: dict[str, Any], jumps: pd.DataFrame) -> bool:
    """A jump's note names the two dates."""
    return any(
        (asset_class, lender) == (step["asset_class"], step["lender"])
        and f"{step['previous_date']} and {step['reference_date']}" in message
        for asset_class, lender, message in zip(jumps["asset_class"], jumps["lender"], jumps["message"], strict=True)
    )


def _first_and_last(history: pd.DataFrame) -> pd.DataFrame:
    first, last = (history.drop_duplicates(_PORTFOLIO, keep=keep) for keep in ("first", "last"))
    spans = first.merge(last, on=_PORTFOLIO, suffixes=("_first", "_last"))
    change = spans["pool_rw_irb_last"] - spans["pool_rw_irb_first"]
    return spans.assign(change=change.where(spans["stretch_first"] == spans["stretch_last"]))


def _chart(history: pd.DataFrame, metric: str, title: str, shown: Format) -> Chart | None:
    days = pd.to_datetime(history["reference_date"]).groupby(history["lender"])
    periods = (days.max() - days.min()).sort_values(ascending=False, kind="stable")
    lenders = list(periods.index[:_MOST_LINES])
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
    notes = [
        "A year's label stands at its 31 December.",
        "A line stops where its series breaks." * bool((drawn.groupby(_PORTFOLIO)["stretch"].nunique() > 1).any()),
        "A line is dotted across years with no figures."
        * any(track.gaps for panel in panels for track in panel.tracks),
        f"The {count(_MOST_LINES, 'lender')} with the longest series are drawn." * (len(periods) > _MOST_LINES),
    ]
    return Chart(f"trend-{metric}", f"{title} of the performing pools over time", panels, notes) if panels else None


def _track(series: pd.DataFrame, lender: str, colour: int, metric: str) -> Track:
    stretches = [
        list(zip(map(date.fromisoformat, stretch["reference_date"]), stretch[metric], strict=True))
        for _, stretch in series.groupby("stretch")
    ]
    return Track(lender, colour, stretches)


def _table(spans: pd.DataFrame) -> Table:
    ends = (("first", "First date"), ("last", "Last date"))
    figures = (
        ("reference_date", Column("Date", width=1.5, align="right")),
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
    notes = ["pp: percentage points. At a break, the two dates do not compare."]
    return Table("trend-spans", "Performing pools at their first and last dates", columns, rows, notes, sortable=True)
