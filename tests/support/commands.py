"""Commands called in this process, which spares each test the imports."""

from click.testing import CliRunner

from outputfloor.cli.main import cli


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
