"""Run as `PYTHONPATH=tools python -m fictional_reports`."""

import traceback
from dataclasses import asdict
from pathlib import Path

import click

from fictional_reports.faults import SPOILERS
from fictional_reports.plan import CHOICES, random_plan
from fictional_reports.sample import write_sample
from fictional_reports.trials import clean_trial, spoiled_trial
from fictional_reports.workbook import as_workbook
from outputfloor.bundled_files import DATA


@click.group()
def main() -> None:
    """Pillar 3 reports of fictional banks."""


@main.command()
def sample() -> None:
    """Write the edition data/editions/sample again."""
    write_sample(DATA / "editions" / "sample")


@main.command()
@click.argument("first", type=int)
@click.argument("last", type=int, required=False)
@click.option("--out", type=click.Path(path_type=Path), default="build/trials", help="Where failing reports are kept.")
@click.option("--workbook", is_flag=True, help="Generate workbooks instead of PDFs.")
@click.option("--spoil", type=click.Choice(list(SPOILERS)), help="Spoil one table, which must then not come back ok.")
@click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="Fix a setting: font=Times, traps=ccr4,cr9."
)
def trial(first: int, last: int | None, out: Path, workbook: bool, spoil: str | None, settings: tuple[str]) -> None:
    """Generate and extract the reports of seeds FIRST to LAST, and say what came back wrong."""
    fixed: dict[str, object] = dict(setting.split("=", 1) for setting in settings)
    if "traps" in fixed:
        fixed["traps"] = frozenset(filter(None, str(fixed["traps"]).split(",")))
    out.mkdir(parents=True, exist_ok=True)
    seeds, failures = range(first, (last or first) + 1), 0
    for seed in seeds:
        plan = as_workbook(random_plan(seed, **fixed)) if workbook else random_plan(seed, **fixed)
        path = out / f"{seed}.{'xlsx' if workbook else 'pdf'}"
        try:
            found = spoiled_trial(plan, path, spoil) if spoil else clean_trial(plan, path)
        except Exception:
            found = [f"CRASHED {traceback.format_exc(limit=-1)}"]
        if found:
            failures += 1
            described = [f"{name}={value}" for name, value in asdict(plan).items() if name in ("language", *CHOICES)]
            click.echo(f"{path}: {' '.join(described)} traps={','.join(sorted(plan.traps))}")
            click.echo("".join(f"    {complaint}\n" for complaint in found[:3]), nl=False)
        elif last:
            path.unlink()
    click.echo(f"{len(seeds) - failures} of {len(seeds)} reports came back right")
    raise SystemExit(failures > 0)


main()
