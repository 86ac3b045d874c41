"""The docs and the help stay true to the product."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import matplotlib
import pytest

from outputfloor.cli.main import cli
from outputfloor.edition.loading import SHIPPED_EDITIONS
from outputfloor.edition.settings import read_settings
from support.commands import run

ROOT = Path(__file__).resolve().parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
COMMANDS = {name: cli.get_command(None, name) for name in cli.list_commands(None)}


def blocks(page, language):
    return re.findall(
        rf"^```(?:{language})\n(.*?)^```", PAGES[page].read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def commands(text):
    return re.findall(r"^ *(?:\$ )?(outputfloor .*)", text, re.MULTILINE)


def assert_is_a_valid_call(name, *arguments):
    context = click.Context(COMMANDS[name])
    _, left_over, _ = COMMANDS[name].make_parser(context).parse_args(list(arguments))
    assert left_over == []


def put_the_readers_files(folder):
    """Every file of the reader's own that a page names, made from the sample's fictional banks."""
    first, second = (SHIPPED_EDITIONS / f"sample/documents/{bank}-2024-12-31.pdf" for bank in ("fabelbank", "ficticio"))
    files = {
        "pillar3-2025.pdf": first,
        "downloads/Pillar 3 Report (1).PDF": first,
        "downloads/Informe año 2024.pdf": second,
        "Downloads/Offenlegung.pdf": first,
        "my-edition/fabelbank.pdf": first,
    }
    for name, source in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(source, folder / name)
    shutil.copytree(ROOT / "examples", folder / "examples")
    (folder / "bank-2025-12-31.csv").write_text(blocks("corrections.md", "csv")[-1], encoding="utf-8")
    last_year = ROOT / "tests/released/0.1.0"
    shutil.copytree(last_year / "edition", folder / "2024")
    shutil.unpack_archive(last_year / "build.tar.xz", folder / "unpacked", filter="data")
    shutil.move(folder / "unpacked/build", folder / "build/2024")


def printed_on(page):
    return commands("".join(blocks(page, "sh|console")))


# The README's commands are those of getting-started.md.
@pytest.mark.parametrize("page", [page for page in PAGES if printed_on(page) and page != "README.md"])
def test_every_command_runs_as_printed(page, tmp_path):
    put_the_readers_files(tmp_path)
    environment = os.environ | {"HOME": str(tmp_path), "MPLCONFIGDIR": matplotlib.get_cachedir()}
    define = f'outputfloor() {{ {shlex.quote(sys.executable)} -m outputfloor "$@"; }}'
    for command in printed_on(page):
        shell = ["bash", "-c", f"{define}; {command}"]
        done = subprocess.run(shell, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, (command, done.stderr)


def test_the_readmes_commands_are_among_those_that_are_run():
    assert printed_on("README.md")
    assert set(printed_on("README.md")) <= set(printed_on("getting-started.md"))


@pytest.mark.parametrize("name", sorted(file.stem for file in (ROOT / "benchmarks").glob("*.py")))
def test_each_benchmark_loads(name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    assert runpy.run_path(ROOT / f"benchmarks/{name}.py")["__doc__"]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example(name):
    examples = [shlex.split(line.split(" > ")[0])[1:] for line in commands(COMMANDS[name].help.partition("Example")[2])]
    assert name in [arguments[0] for arguments in examples]
    for arguments in examples:
        assert_is_a_valid_call(*arguments)


def test_the_list_of_commands_cuts_no_summary_short():
    summaries = run("--help").stdout.partition("Commands:")[2].strip().splitlines()
    assert [line.split()[0] for line in summaries] == list(COMMANDS)
    assert [line for line in summaries if line.endswith("...")] == []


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


@pytest.mark.parametrize("page", ["formats.md", "getting-started.md", "refresh.md"])
def test_the_examples_of_edition_toml_load(page, tmp_path):
    (example,) = blocks(page, "toml")
    (tmp_path / "edition.toml").write_text(example, encoding="utf-8")
    settings = read_settings(tmp_path)
    assert settings.model_fields_set
