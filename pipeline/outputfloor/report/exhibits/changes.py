"""What changed between two builds, as tables and a chart."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from outputfloor.portfolios import AVERAGE
from outputfloor.refresh.attribution import COUNTED, PARTS
from outputfloor.refresh.changes import Changes
from outputfloor.report.exhibits.rule_tables import differing_keys, full_meaning, value_in_use, value_text
from outputfloor.report.figures import metric_format
from outputfloor.report.findings import outcome_of
from outputfloor.report.findings.changes import rises_in_both
from outputfloor.report.names import CLASS_TITLES, deal_title
from outputfloor.scenarios import Scenario
from outputfloor.typesetting.charts import Bars, Chart, Series
from outputfloor.typesetting.formats import COUNT, MULTIPLE, WHOLE_PERCENT, Format, short_percent
from outputfloor.typesetting.tables import BLANK, Cell, Column, Row, Table, heading
from outputfloor.wording import listing

_METRIC_TITLES = {
    "pd": "PD",
    "lgd": "LGD",
    "pool_rw_irb": "Pool risk weight, IRB",
    "pool_rw_sa": "Pool risk weight, SA",
    "sec_rw_irb": "Securitisation risk weight, IRB",
    "sec_rw_sa": "Securitisation risk weight, SA",
    "multiplier_irb": "Capital multiplier, IRB",
    "irb_attachment": "Senior attachment, IRB",
    "retained_irb": "Retained share of RWA, IRB",
    "retained_sa": "Retained share of RWA, SA",
    "srt_irb_passes": "Lenders passing SRT, IRB",
    "srt_sa_passes": "Lenders passing SRT, SA",
    "pool_switch_year": "Pool's switch year",
    "securitisation_switch_year": "Securitisation's switch year",
    "srt_irb": "SRT under IRB",
    "srt_sa": "SRT under SA",
}
_EFFECTS = {"worse": "loses", "better": "gains", "level": "level", "untouched": "unaffected", "unknown": None}
_CHARTED = {"sec_rw_irb": "Under SEC-IRBA", "sec_rw_sa": "Under SEC-SA"}


def change_tables(changes: Changes) -> dict[str, Table | None]:
    return {
        "findings": _findings(changes),
        "membership": _membership(changes),
        "rules": _rules(changes),
        "headlines": _headlines(changes.headlines),
        "moves": _moves(changes),
    }


def _findings(changes: Changes) -> Table | None:
    rows = [
        [deal_title(*deal), *(cell for pair in pairs for cell in (*pair, _EFFECTS[outcome_of(*pair)]))]
        for deal, pairs in rises_in_both(changes).items()
    ]
    columns = [Column("Deal", width=2)]
    for group in ("Before", "Now"):
        columns += [Column(head, WHOLE_PERCENT, group) for head in ("Pool", "Tranches")]
        columns.append(Column("Securitising", group=group, width=1.4, align="right"))
    notes = [
        "The rise in capital in each edition's first year at the final floor, with any relief then in force.",
        "Both sides are taken over the lenders whose deals can be modelled.",
    ]
    return Table("changes-findings", "What the floor does, before and now", columns, rows, notes) if rows else None


def _membership(changes: Changes) -> Table:
    rows = [
        [
            CLASS_TITLES[asset_class],
            len(stayed) + len(left),
            len(stayed) + len(joined),
            listing(joined) or BLANK,
            listing(left) or BLANK,
        ]
        for asset_class, joined, left, stayed in changes.membership
    ]
    columns = [
        Column("Asset class", width=1.6),
        Column("Before", COUNT),
        Column("Now", COUNT),
        Column("In", width=_list_width(row[3] for row in rows)),
        Column("Out", width=_list_width(row[4] for row in rows)),
    ]
    return Table("changes-panel", "Lenders in and out", columns, rows)


def _list_width(lists: Iterable[object]) -> float:
    return 1 if set(lists) == {BLANK} else 6


def _rules(changes: Changes) -> Table | None:
    scenarios = changes.old.scenario, changes.new.scenario
    rows = [
        [full_meaning(scenarios[1].settings[key]), *(_rule_value(scenario, key) for scenario in scenarios)]
        for key in differing_keys(*scenarios)
    ]
    columns = [Column("Rule", width=5), Column("Before"), Column("Now")]
    return Table("changes-rules", "Rule values that differ", columns, rows) if rows else None


def _rule_value(scenario: Scenario, key: str) -> str:
    setting = scenario.settings[key]
    return "not used" if value_in_use(scenario, key) is None else f"{value_text(setting)} ({setting.label})"


def _headlines(headlines: pd.DataFrame) -> Table | None:
    rows: list[Row | list[Any]] = []
    moved = headlines[(headlines[["change", *PARTS]] != 0).any(axis="columns")]
    for (asset_class, view), group in moved.groupby(["asset_class", "view"], sort=False):
        rows.append(heading(deal_title(asset_class, view)))
        for row in group.to_dict("records"):
            level = COUNT if row["metric"] in COUNTED else metric_format(row["metric"]) or MULTIPLE
            step = Format(level.decimals, " pp" if level.percent else "", signed=True)
            steps = [Cell(row[part] * (100 if level.percent else 1), step) for part in ("change", *PARTS)]
            figure = f"{asset_class}/{AVERAGE}/{view}/{row['metric']}"
            rows.append(
                [_METRIC_TITLES[row["metric"]], Cell(row["old"], level), Cell(row["new"], level, figure), *steps]
            )
    columns = [
        Column("Average over lenders", width=3.2),
        *(Column(head, MULTIPLE) for head in ("Before", "Now", "Change")),
    ]
    columns += [Column(part.capitalize(), MULTIPLE, group="Due to") for part in PARTS]
    notes = ["pp: percentage points. The parts add up before rounding. Figures that did not move are not listed."]
    return Table("changes-headlines", "Headline changes and their causes", columns, rows, notes) if rows else None


def year_names(scenario: Scenario) -> dict[str, str]:
    """A move's "year 3" as "2029 (70%)": the same year means another floor under another schedule."""
    return {
        f"year {year}": f"{scenario.calendar_year(year) or f'year {year}'} ({short_percent(floor)})"
        for year, floor in enumerate(scenario["output_floor.percentages"], 1)
    }


def _moves(changes: Changes) -> Table | None:
    before, after = year_names(changes.old.scenario), year_names(changes.new.scenario)
    rows = [
        [
            deal_title(move.asset_class, move.view),
            move.lender,
            _METRIC_TITLES[move.metric],
            before.get(move.old, move.old),
            after.get(move.new, move.new),
        ]
        for move in changes.moves
    ]
    columns = [
        Column("Deal"),
        Column("Lender"),
        Column("Result"),
        Column("Before", width=1.5),
        Column("Now", width=1.5),
    ]
    title = "Switch years and SRT verdicts that moved"
    notes = ["A switch year has that year's floor in brackets."]
    return Table("changes-moves", title, columns, rows, notes, sortable=True) if rows else None


def causes_chart(headlines: pd.DataFrame) -> Chart | None:
    charted = headlines[headlines["metric"].isin(_CHARTED)]
    parts = {part: colour for colour, part in enumerate(PARTS) if charted[part].fillna(0).any()}
    if not parts:
        return None
    panels = [
        Bars(
            title=_CHARTED[metric] + (f": all due to the {next(iter(parts))}" if len(parts) == 1 else ""),
            categories=list(map(deal_title, rows["asset_class"], rows["view"])),
            series=[Series(part.capitalize(), list(rows[part] * 100), colour) for part, colour in parts.items()],
            stacked=True,
            sideways=True,
            format=Format(1, signed=True),
        )
        for metric, rows in charted.groupby("metric", sort=False)
    ]
    return Chart("changes-causes", "What moved the tranches' average risk weight, in percentage points", panels)
