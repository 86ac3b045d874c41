from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from outputfloor.errors import InputError

if TYPE_CHECKING:
    from outputfloor.refresh.naming import Naming


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--accept", is_flag=True, help="Write the proposed names into edition.toml.")
@click.option("--name", "names", nargs=2, multiple=True, metavar="FILE LENDER", help="Name a file's lender yourself.")
@click.option("--build", type=click.Path(path_type=Path), metavar="DIR", help="A build whose readings to reuse.")
def lenders(folder: Path, accept: bool, names: tuple[tuple[str, str], ...], build: Path | None) -> None:
    """Name the bank of each document.

    It shows whom each document is taken for, and the name that the document gives itself.

    \b
    Example:
      outputfloor lenders downloads --accept
    """
    from outputfloor.edition.documents import unused_folders
    from outputfloor.edition.identity import possible_groups
    from outputfloor.edition.settings import SETTINGS_FILE
    from outputfloor.refresh.naming import assign_documents, name_documents

    if not folder.is_dir():
        raise InputError("is not a folder.", folder)
    if names:
        assign_documents(folder, dict(names))
    edition, namings = name_documents(folder, accept=accept, build=build)
    _show(namings)
    for unused in (*edition.unused_files, *unused_folders(edition)):
        click.echo(f"Left out: {unused}", err=True)
    for one, other in possible_groups(each.proposed or each.lender for each in namings if each.summary.tables):
        click.echo(f"{one} and {other} may be one group. If so, give them one name, or remove one's files.", err=True)
    proposed = any(naming.proposed for naming in namings)
    if names or (accept and proposed):
        click.echo(f"Wrote {folder / SETTINGS_FILE}, where you can change any name.", err=True)
    if proposed and not accept:
        click.echo("Run it again with --accept to use the proposed names.", err=True)


def _show(namings: "Sequence[Naming]") -> None:
    """A bank's files stand together, so that one that does not belong is seen."""
    from outputfloor.edition.names import names_a_lender

    for document, lender, proposed, summary in sorted(namings, key=lambda each: (each.proposed or each.lender).lower()):
        change = f' -> "{proposed}"' if proposed not in (None, lender) else ""
        click.echo(f'{document}: "{lender}"{change} ({summary})')
        if not proposed and summary.tables and summary.gainsays(lender):
            click.echo(f'  Its text names "{summary.bank_name}".')
        unconfirmed = proposed and not summary.bank_name
        if summary.tables and (unconfirmed or not names_a_lender(proposed or lender)):
            click.echo("  Its text names no bank, so check this name. Name it in edition.toml, or with --name.")
