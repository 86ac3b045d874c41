import signal
from datetime import datetime
from pathlib import Path

import click

from outputfloor.build_files import REPORT_HTML, REPORT_PDF


@click.command()
@click.argument("edition")
@click.option("--out", required=True, type=click.Path(path_type=Path), metavar="DIR", help="The folder to write.")
@click.option(
    "--scenario",
    "scenarios",
    multiple=True,
    metavar="NAME|FILE",
    help="The rules to apply (default: study). Repeat it to compare others with the first.",
)
@click.option(
    "--approach",
    type=click.Choice(["airb", "all"]),
    help="Take A-IRB tables where a lender has them (the default), or pool all its IRB tables.",
)
@click.option("--date", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="Use only this reference date.")
@click.option("--no-pdf", is_flag=True, help="Skip the PDF, which takes most of the time.")
def build(
    edition: str,
    out: Path,
    scenarios: tuple[str, ...],
    approach: str | None,
    date: datetime | None,
    no_pdf: bool,
) -> None:
    """Build the impact report.

    EDITION is a folder of Pillar 3 reports, or one of the shipped editions: study-2022 and sample.

    \b
    Example:
      outputfloor build sample --out build/sample
    """
    from outputfloor.assets.run import run_build
    from outputfloor.cli.progress import progress_display

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Stop as cleanly as on Ctrl-C.
    with progress_display() as progress:
        day = date.date() if date else None
        run_build(edition, out, scenarios=scenarios, approach=approach, date=day, pdf=not no_pdf, progress=progress)
    for name in (REPORT_HTML, REPORT_PDF):
        if (out / name).exists():
            click.echo(out / name)
