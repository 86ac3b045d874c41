"""The cells of CR6 tables as steps: where each is printed, and what was done to it since."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, RATE_COLUMNS
from outputfloor.extract.model import Place
from outputfloor.lineage import sums
from outputfloor.lineage.steps import Note, Source, Step, shown
from outputfloor.portfolios import APPROACHES
from outputfloor.warehouse.database import Connection, select

Record = dict[str, Any]

_UNITS = dict.fromkeys(AMOUNT_COLUMNS, "amount") | dict.fromkeys(RATE_COLUMNS, "rate")
_DERIVED = Note("method", "The document prints only the sub-bands of this band, so it is worked out from them.")
_FAILED = "The table is not used, as it failed a check. "
_SCALES = {1.0: "", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}


class PrintedTable:
    """One CR6 table. Its `notes` bear on every cell: corrections of its labels, and checks that it did not pass."""

    def __init__(self, labels: Record, cells: list[Record], corrections: list[Record], findings: list[Record]) -> None:
        self.labels = labels
        self._title = _title(labels)
        self._cells = {(cell["band"], cell["column_name"]): cell for cell in cells}
        self._corrections = {(line["band"], line["column_name"]): line for line in corrections if line["band"]}
        self._steps: dict[tuple[str, str], Step] = {}
        place = f"{labels['document']}, table {labels['table_number']}"
        self._notes = (
            *(correction_note(line) for line in corrections if not line["band"]),
            *(
                Note("warning", _FAILED * (finding["severity"] == "failed") + finding["message"], place)
                for finding in findings
            ),
        )

    def cell(self, band: str, column: str) -> Step:
        if (band, column) not in self._steps:
            self._steps[band, column] = self._explain(band, column)
        return self._steps[band, column]

    def _explain(self, band: str, column: str) -> Step:
        cell = self._cells.get((band, column), {"value": None, "text": ""})
        step = Step(cell_name(band, column), cell["value"], shown_cell(cell["value"], column), notes=self._notes)
        step.meaning = self._title
        if correction := self._corrections.get((band, column)):
            step.notes += (correction_note(correction),)
        if cell["text"]:
            step.source = self._source(cell)
        elif not correction and step.value is not None and (parts := self._sub_bands(band)):
            self._from_sub_bands(parts, column).explain(step)
            step.notes += (_DERIVED,)
        return step

    def _sub_bands(self, band: str) -> list[str]:
        present = {name for name, _ in self._cells}
        return [name for name, part in BANDS.items() if part.parent == band and name in present]

    def _from_sub_bands(self, bands: list[str], column: str) -> sums.Sum:
        bands = [band for band in bands if self.cell(band, column).value is not None]
        if column in (*AMOUNT_COLUMNS, "obligors"):
            return sums.added([self.cell(band, column) for band in bands])
        weight = "off_balance" if column == "ccf" else "ead"
        bands = [band for band in bands if self.cell(band, weight).value is not None]
        return sums.weighted([self.cell(band, weight) for band in bands], [self.cell(band, column) for band in bands])

    def _source(self, cell: Record) -> Source:
        box = None if cell["x0"] is None else (cell["x0"], cell["top"], cell["x1"], cell["bottom"])
        place = Place(cell["page"], box, cell["sheet"], cell["cell"])
        return Source(
            cell["document"], cell["column_name"], cell["text"], self.labels["sha256"], place,
            cell["table_number"], self._title, cell["band"], cell["correction"],
        )  # fmt: skip


def read_tables(connection: Connection, chosen: str, *parameters: object) -> dict[tuple[str, int], PrintedTable]:
    """The tables that the query `chosen` lists, by document and number."""

    def by_table(relation: str) -> dict[tuple[str, int], list[Record]]:
        query = f"FROM {relation} SEMI JOIN ({chosen}) USING (document, table_number) ORDER BY ALL"
        found = defaultdict(list)
        for record in select(connection, query, *parameters):
            found[record["document"], record["table_number"]].append(record)
        return found

    labels = by_table("printed_tables JOIN documents USING (document)")
    cells, corrections, findings = map(by_table, ("cr6_cells", "corrections", "findings"))
    return {key: PrintedTable(own, cells[key], corrections[key], findings[key]) for key, (own,) in labels.items()}


def cell_name(band: str, column: str) -> str:
    return f"{column}[{band}]"


def shown_cell(value: float | None, column: str) -> str:
    return shown(value, _UNITS.get(column, "number"))


def correction_note(line: Record) -> Note:
    table = f"table {line['table_number']} of {line['document']}"
    if line["action"] == "set":
        subject = cell_name(line["band"], line["column_name"]) if line["band"] else line["column_name"]
        change = f"In {table}, {subject} is set to {line['value'] or 'empty'} (read as {line['expected'] or 'empty'})"
    else:
        change = f"{table[0].upper()}{table[1:]} is {'accepted' if line['action'] == 'accept' else 'excluded'}"
    return Note("correction", f"{change}: {line['reason']}", f"corrections.csv, line {line['line']}")


def _title(labels: Record) -> str:
    def parts() -> Iterator[object]:
        yield labels["class_label"] or labels["exposure_class"]
        yield APPROACHES.get(labels["approach"])
        yield labels["reference_date"]
        scale = _SCALES.get(labels["multiplier"], f"× {labels['multiplier']:,.0f}")
        yield f"{labels['currency'] or ''} {scale}".strip()

    return ", ".join(str(part) for part in parts() if part)
