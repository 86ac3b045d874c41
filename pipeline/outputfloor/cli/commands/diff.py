from pathlib import Path

import click


@click.command()
@click.argument("old", metavar="OLD_DIR", type=click.Path(path_type=Path))
@click.argument("new", metavar="NEW_DIR", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), metavar="DIR", help="Also write diff.html, diff.pdf and diff.csv."
)
@click.option("--no-pdf", is_flag=True, help="Skip diff.pdf.")
def diff(old: Path, new: Path, out: Path | None, no_pdf: bool) -> None:
    """Say what changed between two builds, and why.

    Each headline change is split into the parts due to the panel, the data and the rules.

    \b
    Example:
      outputfloor diff build/2024 build/2025 --out build/changes
    """
    from outputfloor.refresh.changes import compare
    from outputfloor.refresh.snapshot import read_snapshot
    from outputfloor.report.diff import write_diff
    from outputfloor.report.exhibits.changes import change_tables
    from outputfloor.report.findings.changes import cautions
    from outputfloor.typesetting.terminal import Terminal

    changes = compare(read_snapshot(old), read_snapshot(new))
    for caution in cautions(changes):
        click.echo(f"Not like for like: {caution}")
    tables, terminal = change_tables(changes), Terminal()
    for table in filter(None, tables.values()):
        terminal.show(table)
    if not tables["headlines"]:
        click.echo("No headline figure changed.")
    if not tables["moves"]:
        click.echo("No switch year or SRT verdict moved.")
    if out:
        for message in write_diff(changes, out, pdf=not no_pdf):
            click.echo(message, err=True)
