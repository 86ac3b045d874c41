"""Writes a report as the workbook that some banks publish instead of a PDF."""

import io
from collections.abc import Sequence
from dataclasses import replace

import xlsxwriter

from fictional_reports.content import Block, Line, cr6_blocks, has_side_column, heading_text
from fictional_reports.look_alikes import look_alike_blocks
from fictional_reports.plan import Plan, make_fair
from fictional_reports.printed import Figure, PrintedTable, decimals, printed_tables, scale
from fictional_reports.wording import SOFT_BREAK, Wording
from outputfloor.cr6 import COLUMNS, RATE_COLUMNS

WORKBOOK_TRAPS = (
    "numbers_as_text", "percent_formats", "formulas", "wrong_dimension", "one_sheet", "offset", "spacer_columns",
    "hidden_sheet",
)  # fmt: skip


def as_workbook(plan: Plan) -> Plan:
    """The plan with a workbook's traps, and without what only a page can have."""
    dice = plan.dice("workbook")
    return make_fair(
        replace(
            plan,
            arrangement="stacked" if plan.arrangement in ("stacked", "split") else "separate",
            date_place="cover" if plan.date_place == "footer" else plan.date_place,
            space=" " if plan.space == "gap" else plan.space,
            traps=plan.traps | {trap for trap in WORKBOOK_TRAPS if dice.random() < 0.35},
        )
    )


def workbook_bytes(plan: Plan, tables: Sequence[PrintedTable]) -> bytes:
    stream, words = io.BytesIO(), Wording(plan)
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        index = book.add_worksheet(words["contents"])
        index.write_column(0, 0, [plan.bank, words["report"], words.as_at(plan.dates[0]), words["fictional"]])
        index.write_column(5, 0, [words.unit_sentence(), words["title"], words["ccr4"], words["cr9"]])
        sheet = None
        for number, block in enumerate(cr6_blocks(plan, tables), 1):
            if sheet is None or "one_sheet" not in plan.traps:
                sheet = _Sheet(plan, book, f"{words['table']} {number}")
            sheet.write(block)
        for number, block in enumerate(look_alike_blocks(plan), 90):
            _Sheet(plan, book, f"{words['table']} {number}").write(block)
        if "hidden_sheet" in plan.traps:
            draft = replace(plan, seed=plan.seed + 1)
            sheet = _Sheet(plan, book, "old")
            sheet.write(cr6_blocks(plan, printed_tables(draft))[0])
            sheet.sheet.hide()
    return stream.getvalue()


class _Sheet:
    def __init__(self, plan: Plan, book: xlsxwriter.Workbook, name: str) -> None:
        self.plan, self.book, self.sheet = plan, book, book.add_worksheet(name)
        self.row, self.left = (3, 2) if "offset" in plan.traps else (0, 0)
        self.label_column = self.left + has_side_column(plan)
        self.step = 2 if "spacer_columns" in plan.traps else 1
        self.formats: dict[str, object] = {}
        self.sheet.set_column(self.left, self.label_column, 28)
        if "wrong_dimension" in plan.traps:
            self.sheet._write_dimension = lambda: self.sheet._xml_empty_tag("dimension", [("ref", "A1:B2")])

    def write(self, block: Block) -> None:
        for text in filter(None, (block.section, block.title, block.date_above, block.unit_above)):
            self.sheet.write_string(self.row, self.left, text)
            self.row += 1
        columns = {column: self.label_column + (at + 1) * self.step for at, column in enumerate(block.headings)}
        self.sheet.merge_range(self.row, self.label_column, self.row + 1, self.label_column, "\n".join(block.corner))
        for column, position in columns.items():
            heading = heading_text(block, column).replace(SOFT_BREAK, "")
            self.sheet.merge_range(self.row, position, self.row + 1, position, heading)
        self.row += 2
        for run in block.runs:
            self._write_run(run, columns)
        self.row += 2

    def _write_run(self, run: Sequence[Line], columns: dict[str, int]) -> None:
        beside = [line.side for line in run if line.side]
        if len(beside) > 1 and self.plan.class_place != "every_row":
            self.sheet.merge_range(self.row, self.left, self.row + len(beside) - 1, self.left, beside[0])
        else:
            self.sheet.write_column(self.row, self.left, beside)
        for line in run:
            self.sheet.write_string(
                self.row, self.label_column if line.kind.endswith("band") else self.left, line.label
            )
            for column, figure in line.cells.items():
                if column in columns:
                    self._write_figure(columns[column], column, figure, line.kind == "subtotal")
            self.row += 1

    def _write_figure(self, position: int, column: str, figure: Figure, is_subtotal: bool) -> None:
        traps = self.plan.traps
        as_text = "numbers_as_text" in traps and self.plan.dice((self.row, position)).random() < 0.6
        if figure.value is None or as_text or column not in COLUMNS:
            self.sheet.write_string(self.row, position, figure.text)
            return
        places = decimals(self.plan, column)
        stored, pattern = round(figure.value / scale(self.plan, column), places), f"#,##0.{'0' * places}".rstrip(".")
        if column in RATE_COLUMNS and "percent_formats" in traps:
            stored, pattern = figure.value, "0.00%" if "rates_as_fractions" in traps else f"{pattern}%"
        elif column in RATE_COLUMNS and "percent_signs" in traps:
            pattern += '"%"'
        if pattern not in self.formats:
            self.formats[pattern] = self.book.add_format({"num_format": pattern})
        if is_subtotal and "formulas" in traps:
            self.sheet.write_formula(self.row, position, f"={stored}+0", self.formats[pattern], stored)
        else:
            self.sheet.write_number(self.row, position, stored, self.formats[pattern])
