"""One build's main case, as it was published."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from outputfloor.build_files import RESULTS, SCENARIOS, WAREHOUSE
from outputfloor.errors import InputError
from outputfloor.files.results import read_results
from outputfloor.manifest import output_differences, read_manifest
from outputfloor.scenarios import Scenario, restore_scenario
from outputfloor.warehouse import Panel, read_panel


@dataclass(frozen=True)
class Snapshot:
    title: str
    fictional: bool
    panel: Panel
    scenario: Scenario
    portfolios: pd.DataFrame
    averages: pd.DataFrame

    def renamed(self, names: Mapping[str, str]) -> "Snapshot":
        def rename(frame: pd.DataFrame) -> pd.DataFrame:
            return frame.assign(lender=frame["lender"].replace(names))

        panel = replace(self.panel, pools=rename(self.panel.pools))
        return replace(self, panel=panel, portfolios=rename(self.portfolios))


def read_snapshot(build: Path) -> Snapshot:
    manifest = read_manifest(build)
    name = manifest["options"]["scenarios"][0]
    needed = (f"{RESULTS}/portfolios.csv", f"{RESULTS}/averages.csv", f"{SCENARIOS}/{name}.json")
    if altered := [line for line in output_differences(build, manifest) if line.endswith(needed)]:
        raise InputError(f"is not as it was built ({altered[0]}). Build it again.", build)
    portfolios, averages = (_main_case(build / file, name) for file in needed[:2])
    edition = manifest["edition"]
    panel, scenario = read_panel(build / WAREHOUSE), restore_scenario(build / needed[2])
    return Snapshot(edition["title"], edition["fictional"], panel, scenario, portfolios, averages)


def _main_case(file: Path, scenario: str) -> pd.DataFrame:
    frame = read_results(file)
    return frame[frame["scenario"] == scenario]
