from pathlib import Path

import click

from outputfloor.errors import InputError


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--accept", is_flag=True, help="Write the proposed names into edition.toml.")
@click.option("--build", type=click.Path(path_type=Path), metavar="DIR", help="A build whose readings to reuse.")
def lenders(folder: Path, accept: bool, build: Path | None) -> None:
    """Show whom each document is taken for, and the name that it gives itself.

    \b
    Example:
      outputfloor lenders downloads --accept
    """
    from outputfloor.edition.names import names_a_lender
    from outputfloor.edition.readings import readings_cache
    from outputfloor.edition.settings import SETTINGS_FILE
    from outputfloor.refresh.naming import name_documents

    if not folder.is_dir():
        raise InputError("is not a folder.", folder)
    namings = name_documents(folder, accept=accept, cache=readings_cache(build) if build else None)
    for document, lender, proposed, summary in namings:
        change = f' -> "{proposed}"' if proposed not in (None, lender) else ""
        click.echo(f'{document}: "{lender}"{change} ({summary})')
        if proposed == lender and not names_a_lender(lender):
            click.echo(f"  Neither this file's name nor its text names a bank. Name it in {SETTINGS_FILE}.")
    if any(naming.proposed for naming in namings):
        advice = (
            f"Wrote {folder / SETTINGS_FILE}, where you can change any name."
            if accept
            else "Run it again with --accept to use the proposed names."
        )
        click.echo(advice, err=True)
