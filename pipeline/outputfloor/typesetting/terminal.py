"""Headings, tables and paragraphs for the terminal, in which users' text is never taken for markup."""

from collections.abc import Iterable, Sequence

from rich import box
from rich import table as rich_table
from rich.console import Console
from rich.text import Text

from outputfloor.typesetting.tables import Table

_WIDTH_WHEN_PIPED = 110


class Terminal:
    def __init__(self) -> None:
        self._console = Console(markup=False, emoji=False, highlight=False)
        if not self._console.is_terminal:
            self._console.width = _WIDTH_WHEN_PIPED

    def heading(self, text: str) -> None:
        self._console.print(Text(f"\n{text}", style="bold"))

    def paragraph(self, text: str) -> None:
        self._console.print(text)

    def show(self, table: Table) -> None:
        header = [f"{column.group}\n{column.head}" if table.groups else column.head for column in table.columns]
        numeric = [position for position, column in enumerate(table.columns) if column.format]
        self.heading(table.title)
        self.table(header, ([str(cell) for cell in row.cells] for row in table.body), numeric)
        for note in filter(None, table.notes):
            self.paragraph(note)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Iterable[int] = ()) -> None:
        table = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        right = set(numeric)
        for position, name in enumerate(header):
            # A figure that is cut short misleads, so a narrow terminal folds it instead.
            table.add_column(Text(name), justify="right" if position in right else "left", overflow="fold")
        for row in rows:
            table.add_row(*map(Text, row))
        self._console.print(table)
