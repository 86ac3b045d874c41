from pathlib import Path
from typing import TYPE_CHECKING

import click

from outputfloor.errors import InputError

if TYPE_CHECKING:
    from outputfloor.refresh.intake import Intake


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--lender", metavar="NAME", help="Whose files they are (default: as each names itself).")
@click.option("--url", metavar="ADDRESS", help="Where they were downloaded from. It is recorded, not fetched.")
def add(folder: Path, files: tuple[Path, ...], lender: str | None, url: str | None) -> None:
    """Take documents into an edition, and say what each holds.

    The same file twice is harmless. A reissued report replaces the old one, which moves to superseded/.

    \b
    Example:
      outputfloor add edition-2025 "Pillar 3 Report.pdf" --lender HSBC
    """
    from outputfloor.refresh.intake import add_documents

    if not folder.is_dir():
        raise InputError("is not a folder. Start an edition with `outputfloor init`.", folder)
    refused = False
    for outcome in add_documents(folder, files, lender, url):
        if isinstance(outcome, InputError):
            refused = True
            click.echo(f"Not added: {outcome}", err=True)
        else:
            click.echo(_describe(outcome))
            for caution in outcome.cautions:
                click.echo(f"  {caution}", err=True)
    if refused:
        raise SystemExit(1)


def _describe(intake: "Intake") -> str:
    document = intake.document
    if not document.lender:
        return f"{document.path.name}: was replaced by a reissue, and is kept as {document.name}"
    place = f"{'already there' if intake.known else 'added'} as {document.name}"
    replaced = f" It replaces the report now in {intake.replaces}." if intake.replaces else ""
    return f"{document.path.name}: {document.lender}, {intake.summary}; {place}.{replaced}"
