import json
import shutil
from pathlib import Path

import click

from outputfloor.bundled_files import EXAMPLES
from outputfloor.errors import InputError


def _copy_examples(context: click.Context, _: click.Parameter, folder: Path | None) -> None:
    if folder is None:
        return
    examples = sorted(path for path in EXAMPLES.iterdir() if path.is_file())
    if taken := [path.name for path in examples if (folder / path.name).exists()]:
        raise InputError(f"already holds {taken[0]}, so nothing was copied. Name another folder.", folder)
    folder.mkdir(parents=True, exist_ok=True)
    for path in examples:
        click.echo(shutil.copyfile(path, folder / path.name))
    context.exit()


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the whole analysis as JSON.")
@click.option(
    "--note", type=click.Path(dir_okay=False, path_type=Path), help="Also write a note: a .html or .pdf file."
)
@click.option("--scenario", metavar="NAME|FILE", help="A shipped scenario, or a file, in place of the deal's own.")
@click.option(
    "--examples",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    callback=_copy_examples,
    is_eager=True,
    expose_value=False,
    help="Copy the example deals into this folder, and stop.",
)
def deal(file: Path, as_json: bool, note: Path | None, scenario: str | None) -> None:
    """Analyse one transaction, given as a TOML file.

    It shows the risk weights, the caps, risk transfer, and each year of the floor.

    \b
    Example:
      outputfloor deal --examples examples
      outputfloor deal examples/corporate-synthetic.toml --note note.pdf
    """
    if note and note.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise click.BadParameter("must end in .html or .pdf.", param_hint="--note")
    from outputfloor.deals.analysis import analyse_deal
    from outputfloor.deals.output import show_deal, write_deal_note

    analysis = analyse_deal(file, scenario)
    problems = write_deal_note(analysis, note) if note else []
    if as_json:
        click.echo(json.dumps(analysis, indent=2, ensure_ascii=False, allow_nan=False))
    else:
        show_deal(analysis)
    if problems:
        raise click.ClickException(" ".join(problems))
    if note:
        click.echo(f"Wrote {note}", err=True)
