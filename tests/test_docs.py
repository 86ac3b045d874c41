"""The docs and the help stay true to the product."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

from outputfloor.cli.main import cli
from outputfloor.edition.settings import read_settings

ROOT = Path(__file__).resolve().parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
COMMANDS = {name: cli.get_command(None, name) for name in cli.list_commands(None)}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page].read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def commands(text, prompt=""):
    lines = re.findall(rf"^ *{re.escape(prompt)}outputfloor (.*)", text, re.MULTILINE)
    return [shlex.split(line.split(" > ")[0], comments=True) for line in lines]


def assert_is_a_valid_call(name, *arguments):
    """For a command that needs the reader's own files: it and its options exist."""
    context = click.Context(COMMANDS[name])
    _, left_over, _ = COMMANDS[name].make_parser(context).parse_args(list(arguments))
    assert left_over == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_every_console_command_runs_as_printed(page, tmp_path, tmp_path_factory, outputfloor):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = os.environ | {"OUTPUTFLOOR_CACHE": str(tmp_path_factory.getbasetemp() / "readings")}
    printed = commands("".join(blocks(page, "console")), "$ ")
    assert printed
    for arguments in printed:
        done = outputfloor(*arguments, cwd=tmp_path, env=environment)
        assert done.returncode == 0, (arguments, done.stderr)


def test_every_other_command_in_the_docs_is_a_valid_call():
    printed = [arguments for page in PAGES for arguments in commands("".join(blocks(page, "sh")))]
    assert printed
    for arguments in printed:
        assert_is_a_valid_call(*arguments)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example(name):
    examples = commands(COMMANDS[name].help.partition("Example")[2])
    assert name in [arguments[0] for arguments in examples]
    for arguments in examples:
        assert_is_a_valid_call(*arguments)


def test_help_loads_no_heavy_package():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "outputfloor", "--help"], capture_output=True, text=True
    )
    loaded = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "click" in loaded
    assert not loaded & {"dagster", "duckdb", "matplotlib", "numpy", "pandas", "pydantic", "pypdfium2", "weasyprint"}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page].read_text(encoding="utf-8")):
        file = PAGES[page].parent / target if target else PAGES[page]
        assert file.exists(), target
        if heading:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


@pytest.mark.parametrize("page", ["formats.md", "refresh.md"])
def test_the_examples_of_edition_toml_load(page, tmp_path):
    (example,) = blocks(page, "toml")
    (tmp_path / "edition.toml").write_text(example, encoding="utf-8")
    settings = read_settings(tmp_path)
    assert settings.lenders or settings.overrides
