"""results/ and scenarios/: the study's figures for machines, and the rules that they were computed under."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from outputfloor.build_files import RESULTS, SCENARIOS
from outputfloor.files.csv_output import write_csv
from outputfloor.scenarios import save_scenario
from outputfloor.study import Results, StudyOptions
from outputfloor.study.history import history_table
from outputfloor.warehouse import Panel


def write_results(build: Path, panel: Panel, results: Sequence[Results]) -> None:
    (build / RESULTS).mkdir(exist_ok=True)
    (build / SCENARIOS).mkdir(exist_ok=True)
    frames = defaultdict(list)
    for case in results:
        save_scenario(case.scenario, build / SCENARIOS / f"{case.scenario.name}.json")
        for name, frame in case.frames().items():
            frames[name].append(frame)
    for name, parts in frames.items():
        write_table(build, name, pd.concat(parts))
    write_table(build, "pool_bands", panel.pool_bands)
    write_table(build, "history", history_table(panel.pool_history, panel.panel_notes))
    write_table(build, "exchange_rates", _exchange_rates(results[0].options))


def write_table(build: Path, name: str, frame: pd.DataFrame) -> None:
    table = frame.astype(object)
    with (build / RESULTS / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        write_csv(file, list(table.columns), table.where(table.notna(), None).itertuples(index=False))


def _exchange_rates(options: StudyOptions) -> pd.DataFrame:
    """The reporting currency has a row too, so that the file names it even where no rate is given."""
    reporting = options.reporting_currency
    rates = {**options.exchange_rates, reporting: 1.0} if reporting else {}
    rows = [(currency, reporting, rate) for currency, rate in sorted(rates.items())]
    return pd.DataFrame(rows, columns=["currency", "reporting_currency", "rate"])
