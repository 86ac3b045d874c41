"""Facts from the 2022 study whose method the report follows."""

from functools import cache
from typing import Any

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import read_toml
from outputfloor.scenarios import BASELINE, load_scenario
from outputfloor.study.worked_example import WorkedExample


@cache
def published_study() -> dict[str, Any]:
    return read_toml(DATA / "published_study.toml")


@cache
def worked_example() -> WorkedExample:
    """Its own example, under the baseline's rules whatever the main case."""
    return WorkedExample(load_scenario(BASELINE), **published_study()["worked_example"])
