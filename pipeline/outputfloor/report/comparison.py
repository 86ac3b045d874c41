"""What changed between two builds, as tables: for the report's chapter, for `diff`'s note, and for the terminal."""

from pathlib import Path
from typing import Any

import pandas as pd

from outputfloor.edition.names import name_key
from outputfloor.files.csv_output import write_csv
from outputfloor.refresh.attribution import COUNTED, PARTS
from outputfloor.refresh.changes import VERDICTS, Changes
from outputfloor.report.charts import Bars, Chart, Series
from outputfloor.report.figures import metric_format
from outputfloor.report.formats import COUNT, MULTIPLE, Format
from outputfloor.report.names import CLASS_NOUNS, CLASS_TITLES, DEAL_NOUNS, deal_title
from outputfloor.report.note import Note, write_note
from outputfloor.report.tables import BLANK, Cell, Column, Row, Table, heading
from outputfloor.report.wording import listing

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
_CHARTED = "sec_rw_irb"


def comparison(changes: Changes) -> dict[str, Any]:
    """The context of TEMPLATE."""
    before, after = (
        {name_key(name): name for name in side.portfolios["lender"]} for side in (changes.old, changes.new)
    )
    verdicts = [move for move in changes.moves if move.metric in VERDICTS]
    return {
        "old": changes.old,
        "new": changes.new,
        "joined": [name for key, name in after.items() if key not in before],
        "left": [name for key, name in before.items() if key not in after],
        "switch_years": len(changes.moves) - len(verdicts),
        "verdicts": len(verdicts),
        "rules": len(changes.rules),
        "largest": _largest_change(changes.headlines),
        "cautions": changes.cautions,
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
        "membership": _membership(changes),
        "rules": _rules(changes),
        "headlines": _headlines(changes.headlines),
        "moves": _moves(changes),
    }


def _largest_change(headlines: pd.DataFrame) -> dict[str, Any] | None:
    moved = headlines[(headlines["metric"] == _CHARTED) & (headlines["change"].abs() >= 0.0005)]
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
        Column("In", width=4),
        Column("Out", width=4),
    ]
    return Table("changes-panel", "Lenders in and out", columns, rows)


def _rules(changes: Changes) -> Table | None:
    columns = [Column("Rule"), Column("Before"), Column("Now")]
    return Table("changes-rules", "Rule values that differ", columns, changes.rules) if changes.rules else None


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


def _moves(changes: Changes) -> Table | None:
    rows = [
        [deal_title(move.asset_class, move.view), move.lender, _METRIC_TITLES[move.metric], move.old, move.new]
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
    return Table("changes-moves", title, columns, rows, sortable=True) if rows else None


def _chart(headlines: pd.DataFrame) -> Chart | None:
    rows = headlines[headlines["metric"] == _CHARTED]
    if not rows[list(PARTS)].fillna(0).any(axis=None):
        return None
    bars = Bars(
        categories=list(map(deal_title, rows["asset_class"], rows["view"])),
        series=[Series(part.capitalize(), list(rows[part] * 100)) for part in PARTS],
        sideways=True,
        format=Format(1, " pp", signed=True),
        height=60 + 30 * len(rows),
    )
    return Chart("changes-causes", "What moved the securitisation's average IRB risk weight", [bars])
