"""A scenario resolved whole as JSON, so that a build can be explained after its files have changed."""

import json
from dataclasses import asdict, replace
from pathlib import Path

from outputfloor.errors import InputError
from outputfloor.files.text import read_text
from outputfloor.scenarios.keys import keys
from outputfloor.scenarios.loading import BASELINE, FORMAT, load_scenario
from outputfloor.scenarios.model import Scenario, Setting


def scenario_json(scenario: Scenario) -> str:
    document = {"format": FORMAT} | asdict(scenario)
    document["settings"] = [asdict(setting) for setting in scenario.settings.values()]
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def save_scenario(scenario: Scenario, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(scenario_json(scenario), encoding="utf-8", newline="\n")


def restore_scenario(path: Path) -> Scenario:
    """A key added since the build takes the baseline's value, which leaves the results as they were."""
    try:
        document = json.loads(read_text(path))
        if (found := document.pop("format")) != FORMAT:
            raise InputError(f"has format {found}, but this version of outputfloor reads {FORMAT}.", path)
        stored = [Setting(**fields) for fields in document.pop("settings")]
        settings = {item.key: replace(item, value=keys()[item.key].read(item.value)) for item in stored}
        return Scenario(settings=load_scenario(BASELINE).settings | settings, **document)
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"is not a scenario that a build saved ({error}). Build again.", path) from error
