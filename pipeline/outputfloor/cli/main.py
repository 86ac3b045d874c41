"""The `outputfloor` command: finds its subcommands, and turns bad input into a message and exit status 1."""

import gc
import io
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from outputfloor.cli import commands
from outputfloor.errors import InputError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return getattr(import_module(f"{commands.__name__}.{cmd_name}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(str(InputError(error.strerror or str(error), error.filename))) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="outputfloor")
def cli() -> None:
    """Measure what the Basel output floor does to securitisation, from banks' Pillar 3 reports.

    \b
    Example:
      outputfloor build sample --out build/sample
    """


def main() -> None:
    gc.set_threshold(200_000)  # Imports and readings make many objects and few cycles, so collecting often is waste.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")  # Results are for machines, whatever the locale.
    cli(prog_name="outputfloor")
