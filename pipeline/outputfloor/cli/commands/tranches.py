import sys
from functools import partial
from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--scenario", "name", default="study", metavar="NAME|FILE", help="The rules to apply (default: study).")
@click.option(
    "--floor-year",
    type=int,
    metavar="YEAR",
    help="Weigh for the output floor's standardised total in this year, with any transitional SEC-SA p.",
)
def tranches(file: Path, name: str, floor_year: int | None) -> None:
    """Give each row of a file of tranches its risk weight.

    FILE is a CSV file or workbook. Its rows come back as CSV, with the weight and the K and p used.

    \b
    Every row needs approach (sec-irba, sec-sa or sec-erba), attachment, detachment, senior and stc, and:
      sec-irba   k, pool (wholesale or retail), lgd, maturity, and n if wholesale
      sec-sa     k, w, and optionally unknown_share
      sec-erba   rating, and maturity if it is long-term

    Rates are fractions, or carry a percent sign. Other columns pass through. A bad row is named on stderr and left
    without a risk weight, and the exit status is then 1.

    \b
    Example:
      outputfloor tranches examples/tranches.csv --scenario half-p
    """
    from outputfloor.deals.tranche_file import weigh_file
    from outputfloor.errors import InputError
    from outputfloor.scenarios import load_scenario

    scenario = load_scenario(name)
    years = {scenario.calendar_year(year) or year: year for year in scenario.years}
    if floor_year is not None and floor_year not in years:
        raise click.BadParameter(f"{scenario.name} runs from {min(years)} to {max(years)}.", param_hint="--floor-year")
    year = None if floor_year is None else years[floor_year]
    if bad_rows := weigh_file(file, scenario, year, sys.stdout, partial(click.echo, err=True)):
        raise InputError(f"{'one row has' if bad_rows == 1 else f'{bad_rows:,} rows have'} no risk weight.", file)
