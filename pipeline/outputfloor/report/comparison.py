"""What changed between two builds, as tables: for the report's chapter, for `diff`'s note, and for the terminal."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from outputfloor.edition.names import name_key
from outputfloor.files.csv_output import write_csv
from outputfloor.refresh.attribution import COUNTED, PARTS
from outputfloor.refresh.changes import VERDICTS, Changes
from outputfloor.report.charts import Bars, Chart, Series
from outputfloor.report.figures import metric_format
from outputfloor.report.findings import name_views, outcome_of, rises
from outputfloor.report.formats import COUNT, MULTIPLE, WHOLE_PERCENT, Format, short_percent
from outputfloor.report.names import CLASS_NOUNS, CLASS_TITLES, DEAL_NOUNS, approach_change, deal_title
from outputfloor.report.note import Note, write_note
from outputfloor.report.rule_tables import full_meaning, value_text
from outputfloor.report.tables import BLANK, Cell, Column, Row, Table, heading
from outputfloor.scenarios import Scenario
from outputfloor.wording import listing, long_date

TEMPLATE = "changes.html"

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


def comparison(changes: Changes) -> dict[str, Any]:
    """The context of TEMPLATE."""
    before, after = (
        {name_key(name): name for name in side.portfolios["lender"]} for side in (changes.old, changes.new)
    )
    verdicts = [move for move in changes.moves if move.metric in VERDICTS]
    return {
        "old": changes.old,
        "new": changes.new,
        "dates": [sorted(side.panel.pools["reference_date"].dropna().unique()) for side in (changes.old, changes.new)],
        "turned": _turned(changes),
        "schedules_differ": _years(changes.old.scenario) != _years(changes.new.scenario),
        "joined": [name for key, name in after.items() if key not in before],
        "left": [name for key, name in before.items() if key not in after],
        "switch_years": len(changes.moves) - len(verdicts),
        "verdicts": len(verdicts),
        "largest": _largest_change(changes.headlines),
        "cautions": cautions(changes),
        "chart": _chart(changes.headlines),
        "tables": comparison_tables(changes),
    }


def write_comparison(changes: Changes, out: Path) -> list[str]:
    """Returns messages for the user."""
    out.mkdir(parents=True, exist_ok=True)
    with (out / "diff.csv").open("w", encoding="utf-8", newline="") as file:
        write_csv(file, list(changes.headlines.columns), changes.headlines.itertuples(index=False))
    fictional = changes.old.fictional or changes.new.fictional
    note = Note(
        "What has changed", f"report/chapters/{TEMPLATE}", comparison(changes), changes.new.title, fictional=fictional
    )
    return write_note(note, out / "diff.html", out / "diff.pdf")


def comparison_tables(changes: Changes) -> dict[str, Table | None]:
    return {
        "findings": _findings(changes),
        "membership": _membership(changes),
        "rules": _rules(changes),
        "headlines": _headlines(changes.headlines),
        "moves": _moves(changes),
    }


def cautions(changes: Changes) -> list[str]:
    """Why the editions are not like for like, with all the lenders that lag behind the panel in one sentence."""
    stale = changes.new.panel.panel_notes.query("kind == 'stale'")
    found = [caution for caution in changes.cautions if caution not in set(stale["message"])]
    lagging = changes.new.panel.pools[changes.new.panel.pools["lender"].isin(stale["lender"])]
    if len(lagging):
        lenders = lagging.groupby("lender")["reference_date"].max().reset_index().groupby("reference_date")["lender"]
        dated = "; ".join(f"{listing(names)} at {long_date(day)}" for day, names in lenders)
        found.append(f"Older than the later edition's reference date: {dated}.")
    before, after = (
        side.panel.pools.query("view == 'all'").assign(key=lambda pools: pools["lender"].map(name_key))
        for side in (changes.old, changes.new)
    )
    for pool in after.merge(before, on=["asset_class", "key"], suffixes=("", "_before")).itertuples():
        if moved := approach_change(pool.approach_before, pool.approach):
            found.append(f"{pool.lender}, {CLASS_NOUNS[pool.asset_class]}: the tables used change {moved}.")
    return found


def _rises(changes: Changes) -> dict[tuple[str, str], list[tuple[float, float]]]:
    """For each deal in both editions, what the floor adds to the pool and to the tranches, before and now."""
    before, after = (
        {(row["asset_class"], row["view"]): rises(row) for row in side.averages.to_dict("records")}
        for side in (changes.old, changes.new)
    )
    return {deal: [before[deal], own] for deal, own in after.items() if deal in before and deal[1] in DEAL_NOUNS}


def _turned(changes: Changes) -> list[str] | None:
    """The deals on which the floor's effect has changed. None if no deal has a finding in both editions."""
    outcomes = {deal: {outcome_of(*pair) for pair in pairs} for deal, pairs in _rises(changes).items()}
    known = {deal: found for deal, found in outcomes.items() if "unknown" not in found}
    return name_views(deal for deal, found in known.items() if len(found) > 1) if known else None


def _findings(changes: Changes) -> Table | None:
    rows = [
        [deal_title(*deal), *(cell for pair in pairs for cell in (*pair, _EFFECTS[outcome_of(*pair)]))]
        for deal, pairs in _rises(changes).items()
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


def _largest_change(headlines: pd.DataFrame) -> dict[str, Any] | None:
    moved = headlines[(headlines["metric"] == "sec_rw_irb") & (headlines["change"].abs() >= 0.0005)]
    if moved.empty:
        return None
    row = moved.loc[moved["change"].abs().idxmax()].to_dict()
    cause = max(PARTS, key=lambda part: abs(row[part])) if pd.notna(row["panel"]) else None
    return row | {"loans": CLASS_NOUNS[row["asset_class"]], "deal": DEAL_NOUNS[row["view"]], "cause": cause}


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
    """A value that neither scenario uses changes nothing, and is left out."""
    scenarios = changes.old.scenario, changes.new.scenario
    rows = [
        [full_meaning(scenarios[1].settings[key]), *(_rule_value(scenario, key) for scenario in scenarios)]
        for key, _, _ in changes.rules
        if any(scenario.is_active(key) for scenario in scenarios)
    ]
    columns = [Column("Rule", width=5), Column("Before"), Column("Now")]
    return Table("changes-rules", "Rule values that differ", columns, rows) if rows else None


def _rule_value(scenario: Scenario, key: str) -> str:
    setting = scenario.settings[key]
    used = scenario.is_active(key) and setting.value is not None
    return f"{value_text(setting)} ({setting.label})" if used else "not used"


def _headlines(headlines: pd.DataFrame) -> Table | None:
    rows: list[Row | list[Any]] = []
    moved = headlines[(headlines[["change", *PARTS]] != 0).any(axis="columns")]
    for (asset_class, view), group in moved.groupby(["asset_class", "view"], sort=False):
        rows.append(heading(deal_title(asset_class, view)))
        for row in group.to_dict("records"):
            level = COUNT if row["metric"] in COUNTED else metric_format(row["metric"]) or MULTIPLE
            step = Format(level.decimals, " pp" if level.percent else "", signed=True)
            steps = [Cell(row[part] * (100 if level.percent else 1), step) for part in ("change", *PARTS)]
            rows.append([_METRIC_TITLES[row["metric"]], Cell(row["old"], level), Cell(row["new"], level), *steps])
    columns = [
        Column("Average over lenders", width=3.2),
        *(Column(head, MULTIPLE) for head in ("Before", "Now", "Change")),
    ]
    columns += [Column(part.capitalize(), MULTIPLE, group="Due to") for part in PARTS]
    notes = ["pp: percentage points. The parts add up before rounding. Figures that did not move are not listed."]
    return Table("changes-headlines", "Headline changes and their causes", columns, rows, notes) if rows else None


def _years(scenario: Scenario) -> dict[str, str]:
    """A move's "year 3" as "2029 (70%)": the same year means another floor under another schedule."""
    return {
        f"year {year}": f"{scenario.calendar_year(year) or f'year {year}'} ({short_percent(floor)})"
        for year, floor in enumerate(scenario["output_floor.percentages"], 1)
    }


def _moves(changes: Changes) -> Table | None:
    before, after = _years(changes.old.scenario), _years(changes.new.scenario)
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


def _chart(headlines: pd.DataFrame) -> Chart | None:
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
