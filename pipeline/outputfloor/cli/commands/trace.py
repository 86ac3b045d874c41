import json
import shutil
from pathlib import Path

import click

_WIDEST = 120


@click.command()
@click.argument("build", metavar="DIR", type=click.Path(path_type=Path))
@click.argument("figure")
@click.option("--json", "as_json", is_flag=True, help="Print the whole trace as JSON.")
@click.option("--scenario", metavar="NAME", help="One of the build's scenarios (default: its first).")
@click.option("--all", "everything", is_flag=True, help="For an average, show every lender's formulas and cells.")
def trace(build: Path, figure: str, as_json: bool, scenario: str | None, everything: bool) -> None:
    """Follow a figure down to the cells on the bank's page.

    The figure is worked out again from the build folder. If it is not the one in results/, the status is 1.

    \b
    FIGURE is one of:
      ASSET_CLASS/LENDER/VIEW/METRIC     LENDER may be Average; METRIC may end in a year: pool_ratio_3
      cr6/DOCUMENT/TABLE/BAND/COLUMN
      pool_bands/ASSET_CLASS/LENDER/BAND/COLUMN
      history/ASSET_CLASS/LENDER/VIEW/DATE/COLUMN
      ead_weighted/ASSET_CLASS/VIEW/CURRENCY/METRIC
      spread/ASSET_CLASS/VIEW/METRIC/COLUMN
      by_country/ASSET_CLASS/COUNTRY/VIEW/METRIC
      break_even/ASSET_CLASS/VIEW/PARAMETER/TARGET/COLUMN
      sensitivity/ASSET_CLASS/VIEW/ASSUMPTION/CASE/METRIC
      risk_model_fit/ASSET_CLASS/SURCHARGE/COLUMN
      risk_model_floor/ASSET_CLASS/MULTIPLE/COLUMN

    \b
    Example:
      outputfloor trace build/sample corporate/Average/top/multiplier_irb
    """
    from outputfloor.lineage import Tracer
    from outputfloor.lineage.records import trace_record
    from outputfloor.lineage.terminal import trace_text

    traced = Tracer(build).trace(figure, scenario)
    if as_json:
        click.echo(json.dumps(trace_record(traced), indent=1, ensure_ascii=False, allow_nan=False))
    else:
        click.echo(trace_text(traced, everything, min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST)))
    if traced.disagreements:
        raise click.ClickException(
            f"{' '.join(traced.disagreements)} `outputfloor verify` names any file that has changed."
        )
