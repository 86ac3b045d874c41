"""Scenarios as text for the terminal."""

from itertools import groupby
from textwrap import fill
from typing import Any

import tomlkit

from outputfloor.scenarios.consistency import condition_for
from outputfloor.scenarios.keys import NONE
from outputfloor.scenarios.loading import BASELINE, FORMAT, load_scenario, shipped_scenarios
from outputfloor.scenarios.model import MARKS, Scenario, Setting

_WIDTH = 100


def listed() -> str:
    width = max(map(len, shipped_scenarios()))
    return "\n".join(
        f"{each.name:{width}}  {each.title}{each.caveat}" for each in map(load_scenario, shipped_scenarios())
    )


def described(scenario: Scenario, changes_only: bool) -> str:
    parent = f"Extends {scenario.extends}." if scenario.extends else ""
    lines = [
        f"{scenario.name}: {scenario.title}{scenario.caveat}",
        fill(f"{scenario.description} {parent}".strip(), _WIDTH),
    ]
    for setting in scenario.own_settings if changes_only else scenario.settings.values():
        idle = "" if scenario.is_active(setting.key) else f" Used only if {condition_for(setting.key)}."
        origin = "" if setting.set_by == BASELINE else f" Set by {setting.set_by}."
        lines += ["", f"{setting.key} = {setting.text}  [{setting.label}]"]
        for sentence in (f"{setting.meaning}.{idle}", f"Source: {setting.source}.{origin}"):
            lines.append(fill(sentence, _WIDTH, initial_indent="    ", subsequent_indent="    "))
    marks = [f"{mark}: {meaning}" for mark, meaning in MARKS.items()]
    return "\n".join([*lines, "", *marks, "proposed: not law"])


def as_own_file(scenario: Scenario) -> str:
    """A file that gives the same results. Of the baseline it lists every value in use."""
    shipped = scenario.name if scenario.name in shipped_scenarios() else BASELINE
    header = {"format": FORMAT, "extends": shipped, "title": f"{scenario.title}, edited"}
    lines = ["# When you change a value, change its source and mark too.", tomlkit.dumps(header).rstrip()]
    settings = [
        setting
        for setting in scenario.settings.values()
        if scenario.is_active(setting.key) and (setting.set_by != BASELINE or scenario.name == BASELINE)
    ]
    for section, members in groupby(settings, lambda setting: setting.section):
        lines += ["", f"[{section}]"]
        for setting in members:
            lines += [f"# {setting.meaning}", f"{setting.key.partition('.')[2]} = {_cited(setting)}"]
    return "\n".join(lines)


def _cited(setting: Setting) -> str:
    fields: dict[str, Any] = {"value": NONE if setting.value is None else setting.value}
    fields |= {"source": setting.source, "mark": setting.mark} | ({"proposed": True} if setting.proposed else {})
    table = tomlkit.inline_table()
    table.update(fields)
    return table.as_string()
