"""results/ and scenarios/: the study's figures for machines, and the rules that they were computed under."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from outputfloor.build_files import RESULTS, SCENARIOS
from outputfloor.files.csv_output import write_csv
from outputfloor.scenarios import save_scenario
from outputfloor.study import Results


def write_results(build: Path, results: Sequence[Results]) -> None:
    (build / RESULTS).mkdir(exist_ok=True)
    (build / SCENARIOS).mkdir(exist_ok=True)
    frames = defaultdict(list)
    for case in results:
        save_scenario(case.scenario, build / SCENARIOS / f"{case.scenario.name}.json")
        for name, frame in case.frames().items():
            frames[name].append(frame)
    for name, parts in frames.items():
        table = pd.concat(parts).astype(object)
        with (build / RESULTS / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            write_csv(file, list(table.columns), table.where(table.notna(), None).itertuples(index=False))
