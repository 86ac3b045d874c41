import os
import sys
from pathlib import Path

import click

from outputfloor.build_files import WORK


@click.command()
@click.argument("edition")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="The build folder (default: build/NAME).")
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True, help="The port on 127.0.0.1.")
def ui(edition: str, out: Path | None, port: int) -> None:
    """Open Dagster on an edition, and rebuild it when a file changes.

    Only this machine can reach the page. Stop it with Ctrl-C.

    \b
    Example:
      outputfloor ui sample --out build/sample
    """
    from outputfloor.edition import load_edition

    folder = load_edition(edition).folder.resolve()
    out = (out or Path("build") / folder.name).resolve()
    home = out / WORK / "dagster"
    home.mkdir(parents=True, exist_ok=True)
    if not (home / "dagster.yaml").exists():
        (home / "dagster.yaml").write_text("telemetry:\n  enabled: false\n", encoding="utf-8")
    settings = {"OUTPUTFLOOR_EDITION": str(folder), "OUTPUTFLOOR_OUT": str(out), "DAGSTER_DISABLE_TELEMETRY": "1"}
    click.echo(f"Dagster is starting at http://127.0.0.1:{port}", err=True)
    arguments = ["dev", "--module-name", "outputfloor.definitions", "--host", "127.0.0.1", "--port", str(port)]
    os.execve(
        sys.executable,
        [sys.executable, "-m", "dagster", *arguments],
        {"DAGSTER_HOME": str(home), **os.environ, **settings},
    )
