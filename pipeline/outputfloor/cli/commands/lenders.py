from pathlib import Path

import click

from outputfloor.errors import InputError


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--accept", is_flag=True, help="Write the proposed names into edition.toml.")
def lenders(folder: Path, accept: bool) -> None:
    """Show whom each document is taken for, and the name that it gives itself.

    \b
    Example:
      outputfloor lenders downloads --accept
    """
    from outputfloor.edition.settings import SETTINGS_FILE
    from outputfloor.refresh.naming import name_documents

    if not folder.is_dir():
        raise InputError("is not a folder.", folder)
    namings = name_documents(folder, accept=accept)
    for document, lender, proposed, summary in namings:
        change = f' -> "{proposed}"' if proposed not in (None, lender) else ""
        click.echo(f'{document}: "{lender}"{change} ({summary})')
    if any(naming.proposed for naming in namings):
        advice = (
            f"Wrote {folder / SETTINGS_FILE}, where you can change any name."
            if accept
            else "Run it again with --accept to use the proposed names."
        )
        click.echo(advice, err=True)
