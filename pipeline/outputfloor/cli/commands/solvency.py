import math
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from outputfloor.rules.solvency import Charge, Line

_COLUMNS = ("position", "calibration", "rating", "step", "duration", "charge", "proposed", "mark", "source")


@click.command()
@click.option("--rating", "ratings", multiple=True, help="A rating, a step from 0 to 6, or 'unrated' (default: all).")
@click.option(
    "--duration", "durations", multiple=True, type=float, default=[5.0], help="Modified duration in years (default: 5)."
)
@click.option("--senior/--non-senior", default=None, help="Only positions of this rank.")
@click.option("--sts/--non-sts", "stc", default=None, help="Only positions of this status.")
@click.option("--csv", "as_csv", is_flag=True, help="One row a charge, as a fraction of value, with its source.")
def solvency(
    ratings: Sequence[str], durations: Sequence[float], senior: bool | None, stc: bool | None, as_csv: bool
) -> None:
    """Show insurers' Solvency II spread charge on securitisations.

    It stands beside that on bonds and loans, under the 2018 rules and the two proposals of Duponcheele and Perraudin
    (2025). The factors that apply from 2027 are not included. Repeat --rating or --duration for several.

    \b
    Example:
      outputfloor solvency --rating AA --duration 3 --senior
    """
    from outputfloor.rules.solvency import comparison, step_of, steps

    if not all(0 <= duration < math.inf for duration in durations):
        raise click.BadParameter("must be a number of years, 0 or more.", param_hint="--duration")
    try:
        wanted = list(dict.fromkeys(map(step_of, ratings))) or list(steps())
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--rating") from error
    lines = {duration: list(comparison(duration, wanted, senior=senior, stc=stc)) for duration in durations}
    (_write_rows if as_csv else _show_tables)(lines)


def _write_rows(lines: "dict[float, list[Line]]") -> None:
    from outputfloor.files.csv_output import write_csv
    from outputfloor.rules.solvency import notes, steps

    rows = (
        (line.position, line.calibration, steps()[step], step, duration, value, proposed, mark, source)
        for duration in lines
        for line in lines[duration]
        for step, (value, source, mark, proposed) in line.charges.items()
    )
    write_csv(sys.stdout, _COLUMNS, rows)
    click.echo(notes()[-1], err=True)


def _shown(charge: "Charge") -> str:
    from outputfloor.typesetting.formats import MISSING, Format

    return MISSING if charge.value is None else Format(1)(100 * charge.value) + charge.symbol


def _show_tables(lines: "dict[float, list[Line]]") -> None:
    from outputfloor.rules.solvency import CALIBRATIONS, KEY, notes, steps
    from outputfloor.typesetting.terminal import Terminal

    terminal = Terminal()
    for duration, table in lines.items():
        terminal.heading(f"Spread charge in % of value, at a modified duration of {duration:g}")
        header = ["Position", "Calibration", *(steps()[step] for step in table[0].charges)]
        rows = ([line.title, CALIBRATIONS[line.calibration], *map(_shown, line.charges.values())] for line in table)
        terminal.table(header, rows, numeric=range(2, len(header)))
    terminal.heading("Notes")
    for note in (KEY, *notes()):
        terminal.paragraph(note)
