import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from outputfloor.extract.model import Extraction


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--vocabulary", type=click.Path(path_type=Path), help="A vocabulary.toml of further words to recognise.")
def extract(file: Path, vocabulary: Path | None) -> None:
    """Print a document's CR6 tables as CSV.

    FILE is a bank's Pillar 3 report (.pdf or .xlsx), an EBA Pillar 3 Data Hub package (.zip), or figures typed into
    a .csv file. There is one row for each printed band. Amounts are in whole currency units and rates are fractions.

    \b
    Example:
      outputfloor extract pillar3-2025.pdf > cr6.csv
    """
    from outputfloor.extract import extract_document
    from outputfloor.extract.export import CSV_COLUMNS, csv_rows
    from outputfloor.files.csv_output import write_csv

    extraction = extract_document(file, vocabulary)
    write_csv(sys.stdout, CSV_COLUMNS, (row for table in extraction.tables for row in csv_rows(table)))
    for message in _messages(extraction):
        click.echo(f"{file}: {message}", err=True)


def _messages(extraction: "Extraction") -> list[str]:
    from outputfloor.cr6 import STATUSES
    from outputfloor.extract.export import table_page
    from outputfloor.wording import tally

    messages = [
        f"table {table.number}{_on(table_page(table))}, {finding.severity}: {finding.message}"
        for table in extraction.tables
        for finding in table.findings
    ]
    messages += [notice.message for notice in extraction.notices]
    statuses = [table.status for table in extraction.tables]
    if not statuses:
        return [*messages, "no CR6 table was found."]
    counts = ", ".join(f"{statuses.count(status)} {status}" for status in STATUSES)
    return [*messages, f"{tally(len(statuses), 'CR6 table')}: {counts}."]


def _on(page: int | str | None) -> str:
    if page is None:
        return ""
    return f" (page {page})" if isinstance(page, int) else f" ({page})"
