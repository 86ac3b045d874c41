"""Writes docs/scenario-reference.md from the scenario files. Run it after changing one of them."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from outputfloor.scenarios import BASELINE, Setting, load_scenario, shipped_scenarios
from outputfloor.scenarios.consistency import condition_for
from outputfloor.scenarios.keys import keys, section_titles

PAGE = Path(__file__).resolve().parents[1] / "docs" / "scenario-reference.md"
_OPENING = """# Scenario reference

<!-- Written by tools/scenario_reference.py. -->

Every shipped [scenario](scenarios.md), and every key that one may set."""


def reference() -> str:
    return "\n\n".join([_OPENING, *_scenarios(), *_keys()]) + "\n"


def _scenarios() -> Iterator[str]:
    yield "## The shipped scenarios"
    for scenario in map(load_scenario, shipped_scenarios()):
        yield f"### `{scenario.name}`: {scenario.title}{scenario.caveat}"
        if scenario.name == BASELINE:
            yield f"{scenario.description} Its values are in [Every key](#every-key)."
            continue
        yield f"{scenario.description} Extends `{scenario.extends}`."
        yield _table(["Key", "Value", "Source"], ([f"`{s.key}`", s.text, _source(s)] for s in scenario.own_settings))


def _keys() -> Iterator[str]:
    yield "## Every key"
    for section, settings in groupby(load_scenario(BASELINE).settings.values(), lambda setting: setting.section):
        yield f"### `[{section}]`: {section_titles()[section]}"
        yield _table(["Key", "Meaning", "Accepts", f"In `{BASELINE}`", "Source"], map(_key_row, settings))


def _key_row(setting: Setting) -> list[str]:
    condition = condition_for(setting.key)
    meaning = f"{setting.meaning}. Used only if {condition}" if condition else setting.meaning
    return [f"`{setting.key.partition('.')[2]}`", meaning, keys()[setting.key].accepts, setting.text, _source(setting)]


def _source(setting: Setting) -> str:
    return f"{setting.source} ({setting.label})"


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [heads, ["---"] * len(heads), *rows])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
