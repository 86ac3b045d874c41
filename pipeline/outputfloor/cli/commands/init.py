from datetime import datetime
from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--from",
    "model",
    metavar="EDITION",
    help="Take the panel, settings and commentary of this edition. study-2022 gives the study's 28 lenders.",
)
@click.option(
    "--date",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="The reference date (default: a year after that of the edition given with --from).",
)
@click.option(
    "--predecessor",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Last year's build. The report gains a chapter on what has changed since.",
)
def init(folder: Path, model: str | None, date: datetime | None, predecessor: Path | None) -> None:
    """Start an edition.

    \b
    Example:
      outputfloor init edition-2025 --from study-2022 --date 2025-12-31
    """
    from outputfloor.edition.settings import SETTINGS_FILE
    from outputfloor.refresh.start import start_edition

    for message in start_edition(folder, model, date.date() if date else None, predecessor):
        click.echo(message, err=True)
    click.echo(folder / SETTINGS_FILE)
