"""What a table says and where: its caption, corner cell, headings and lines, before any geometry."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from fictional_reports.figures import combine
from fictional_reports.plan import Plan
from fictional_reports.printed import Figure, PrintedTable, figure
from fictional_reports.wording import SOFT_BREAK, Wording
from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, RATE_COLUMNS, SUBTOTAL

RATING = "rating"

_GRADES = "AAA/A- AAA/A A- BBB+ BBB BBB- BB+/BB- BB+ BB- B+/B B+ B B-/C B- CCC CC/C D"
_RATINGS = dict(zip(BANDS, _GRADES.split(), strict=True))


@dataclass
class Line:
    """`kind` is heading, band, sub_band, subtotal or total. `side` is the class, where it stands beside the bands."""

    kind: str
    label: str
    cells: dict[str, Figure] = field(default_factory=dict)
    side: str = ""


@dataclass
class Block:
    """All that stands under one caption: the lines of one table, or of several that share a header."""

    title: str
    corner: list[str]
    headings: dict[str, str]
    runs: list[list[Line]]
    section: str = ""
    date_above: str = ""
    unit_above: str = ""
    unit_in_headings: str = ""


def cr6_blocks(plan: Plan, tables: Sequence[PrintedTable]) -> list[Block]:
    if plan.arrangement in ("stacked", "split"):
        groups = [list(run) for _, run in groupby(tables, lambda table: (table.approach, table.reference_date))]
    else:
        groups = [[table] for table in tables]
    words = Wording(plan)
    blocks = [block(plan, group, words["title"], headings(plan, plan.columns)) for group in groups]
    for index, (group, made) in enumerate(zip(groups, blocks, strict=True)):
        if plan.approach_place == "section" and (index == 0 or groups[index - 1][0].approach != group[0].approach):
            made.section = words.approach(group[0].approach)
        if "grand_total" in plan.traps or plan.date_place == "total":
            made.runs[-1].append(_total_line(plan, group[0], tables))
    return blocks


def headings(plan: Plan, columns: Sequence[str]) -> dict[str, str]:
    words = Wording(plan)
    percent = "" if plan.traps & {"percent_signs", "rates_as_fractions"} else " (%)"
    named = {column: words.heading(column) + (percent if column in RATE_COLUMNS else "") for column in columns}
    return ({RATING: words["rating_heading"]} if "rating_column" in plan.traps else {}) | named


def block(plan: Plan, tables: Sequence[PrintedTable], title: str, column_headings: dict[str, str]) -> Block:
    words, first = Wording(plan), tables[0]
    runs = [_lines(plan, table) for table in tables]
    facts = (
        (plan.approach_place, words.approach(first.approach)),
        (plan.class_place, _class_label(plan, first)),
        (plan.date_place, words.as_at(first.reference_date)),
        ("corner" if plan.date_place == "year" else "", str(first.reference_date.year)),
        (plan.unit_place, f"({words.unit()})"),
    )
    return Block(
        title=" – ".join([title, *(text for place, text in facts if place == "title")]).replace("– (", "("),
        corner=[*(text for place, text in facts if place == "corner"), words["band_heading"]],
        headings=column_headings,
        runs=_under_groups(runs) if "class_under_group" in plan.traps else runs,
        date_above=words.as_at(first.reference_date) * (plan.date_place == "above"),
        unit_above=f"({words.unit()})" * (plan.unit_place == "above"),
        unit_in_headings=words.unit() * (plan.unit_place == "headings"),
    )


def heading_text(made: Block, column: str) -> str:
    return f"{made.headings[column]} {made.unit_in_headings * (column in AMOUNT_COLUMNS)}".strip()


def _class_label(plan: Plan, table: PrintedTable) -> str:
    if plan.approach_place != "class":
        return table.label
    pattern = plan.dice("class and approach").choice(("{approach} – {label}", "{label} ({approach})"))
    return pattern.format(label=table.label, approach=Wording(plan).approach(table.approach))


def _lines(plan: Plan, table: PrintedTable) -> list[Line]:
    words, label = Wording(plan), _class_label(plan, table)
    side = label if has_side_column(plan) else ""
    lines = [Line("heading", label)] if plan.class_place == "heading" else []
    for band, cells in table.rows.items():
        if band == SUBTOTAL:
            lines.append(Line("subtotal", _subtotal_label(plan, table), cells))
        else:
            kind = "sub_band" if BANDS[band].parent and plan.bands == "seventeen" else "band"
            lines.append(Line(kind, words.band(band), cells | {RATING: Figure(_RATINGS[band], None)}, side))
    if "subtotal_first" in plan.traps and SUBTOTAL in table.rows:
        return [Line("subtotal", label, table.rows[SUBTOTAL]), *lines[1:-1]]
    return lines


def _subtotal_label(plan: Plan, table: PrintedTable) -> str:
    words = Wording(plan)
    parts = (
        words["subtotal"],
        f"({words['class_heading'].replace(SOFT_BREAK, '').lower()})" * ("template_subtotal" in plan.traps),
        _class_label(plan, table) * (plan.class_place == "subtotal"),
        words.date(table.reference_date) * (plan.date_place == "subtotal"),
    )
    return "" if "unlabelled_subtotal" in plan.traps else " ".join(filter(None, parts))


def _under_groups(runs: list[list[Line]]) -> list[list[Line]]:
    """Turns 'Retail – Other' into the line 'Other', under a line 'Retail' that the next classes share."""
    previous = None
    for run in runs:
        group, _, rest = run[0].label.partition(" – ")
        if rest:
            run[0].label = rest
            run[:0] = [Line("heading", group)] if group != previous else []
        previous = group if rest else None
    return runs


def has_side_column(plan: Plan) -> bool:
    return plan.class_place.startswith("side") or plan.class_place == "every_row"


def _total_line(plan: Plan, first: PrintedTable, tables: Sequence[PrintedTable]) -> Line:
    words = Wording(plan)
    alike = [
        table for table in tables if (table.approach, table.reference_date) == (first.approach, first.reference_date)
    ]
    total = combine([table.subtotal for table in alike if table.exposure_class != "total"])
    cells = {column: figure(plan, column, total[column]) for column in plan.columns if column not in ("pd", "lgd")}
    return Line(
        "total", f"{words['total']} {words.date(first.reference_date) * (plan.date_place == 'total')}".strip(), cells
    )
