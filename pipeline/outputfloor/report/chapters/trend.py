"""How each lender's pools have moved, where the documents cover more than one date."""

from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from outputfloor.portfolios import ASSET_CLASS_NOUNS, ASSET_CLASSES
from outputfloor.report.chapter import Chapter
from outputfloor.report.figures import Record, row_cell
from outputfloor.report.names import CLASS_TITLES, approach_change
from outputfloor.report.study import Study
from outputfloor.study.history import PORTFOLIO, history_table
from outputfloor.typesetting.charts import Chart, Track, Trends
from outputfloor.typesetting.formats import FINE_PERCENT, PERCENT, Format
from outputfloor.typesetting.tables import Cell, Column, Row, Table, heading
from outputfloor.warehouse.breaks import describe_breaks
from outputfloor.wording import count, direction

_MOST_LINES = 6


def chapters(study: Study) -> list[Chapter]:
    dated = history_table(study.panel.pool_history, study.panel.panel_notes).query("view == 'performing'")
    dated = dated.join(dated.groupby(PORTFOLIO)[["reference_date", "approach"]].shift().add_suffix("_before"))
    history = dated.dropna(subset="pool_rw_irb")
    history = history[history.duplicated(PORTFOLIO, keep=False)]
    if history.empty:
        return []
    spans = _first_and_last(history)
    moves = [direction(last["rw_change"], "up", "down", "flat") for _, last in spans if pd.notna(last["rw_change"])]
    crossing = dated[dated.groupby(PORTFOLIO)["rule_break"].transform("any")]
    context = {
        "portfolios": len(spans),
        "first": history["reference_date"].min(),
        "last": history["reference_date"].max(),
        "same_period": len({(first["reference_date"], last["reference_date"]) for first, last in spans}) == 1,
        "compared": len(moves),
        "rose": moves.count("up"),
        "fell": moves.count("down"),
        "broken": len(spans) - len(moves),
        "weights": _chart(history, "pool_rw_irb", "IRB risk weight", PERCENT),
        # With only two dates, the table shows all that a second chart would.
        "pds": _chart(history, "pd", "PD", FINE_PERCENT) if len(history) > 2 * len(spans) else None,
        "table": _table(spans),
        "rule_breaks": list(describe_breaks(crossing, crossed_only=True)) if len(crossing) else [],
        "own_breaks": _own_breaks(dated),
        "restated": int((study.panel.panel_notes["kind"] == "restated").sum()),
    }
    return [Chapter("trend", "The pools over time", "report/chapters/trend.html", context)]


def _first_and_last(history: pd.DataFrame) -> list[tuple[Record, Record]]:
    first, last = (history.drop_duplicates(PORTFOLIO, keep=keep).to_dict("records") for keep in ("first", "last"))
    return sorted(zip(first, last, strict=True), key=lambda span: span[0]["lender"].casefold())


def _own_breaks(dated: pd.DataFrame) -> list[Record]:
    """Those that no change of rule explains."""
    breaks = dated.query("approach_break or sme_break or jump_break")
    moved = list(map(approach_change, breaks["approach_before"], breaks["approach"]))
    return breaks.assign(loans=breaks["asset_class"].map(ASSET_CLASS_NOUNS), moved=moved).to_dict("records")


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
        "A line stops where its series breaks." * bool((drawn.groupby(PORTFOLIO)["stretch"].nunique() > 1).any()),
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


def _table(spans: list[tuple[Record, Record]]) -> Table:
    figures = {
        "pd": Column("PD", FINE_PERCENT),
        "lgd": Column("LGD", PERCENT),
        "pool_rw_irb": Column("Risk weight", PERCENT),
    }

    def cells(dated: Record) -> list[Any]:
        return [dated["reference_date"], *(row_cell("history", dated, name) for name in figures)]

    rows: list[Row | list[object]] = []
    for asset_class in ASSET_CLASSES:
        if of_class := [span for span in spans if span[0]["asset_class"] == asset_class]:
            rows.append(heading(CLASS_TITLES[asset_class]))
        rows += [[first["lender"], *cells(first), *cells(last), _change(last)] for first, last in of_class]
    dated = [Column("Date", width=1.5, align="right"), *figures.values()]
    columns = [replace(column, group=group) for group in ("First date", "Last date") for column in dated]
    columns = [Column("Lender"), *columns, Column("Change in risk weight", Format(1, " pp", signed=True), width=1.3)]
    notes = ["pp: percentage points. At a break, the two dates do not compare."]
    return Table("trend-spans", "Performing pools at their first and last dates", columns, rows, notes, sortable=True)


def _change(last: Record) -> Cell:
    cell = row_cell("history", last, "rw_change")
    return replace(cell, label="break") if cell.missing else replace(cell, value=100 * cell.value)
