"""A whole build or a whole deal, from a notebook."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from outputfloor.build_files import RESULTS
from outputfloor.builds.progress import RecordedProgress
from outputfloor.deals import analysis
from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.results import read_results


@dataclass(frozen=True)
class Build:
    """A finished build. `messages` are those that the command would have printed."""

    folder: Path
    messages: tuple[str, ...]

    def table(self, name: str) -> pd.DataFrame:
        """One of the files under results/, such as "portfolios", "averages" or "switch_grid"."""
        files = {path.stem: path for path in sorted((self.folder / RESULTS).glob("*.csv"))}
        if name not in files:
            raise InputError(f"has no table '{name}'. {did_you_mean(name, files)}", self.folder)
        return read_results(files[name])


def build(
    edition: str | Path,
    out: str | Path,
    *,
    scenarios: str | Path | Sequence[str | Path] = (),
    approach: Literal["airb", "all"] | None = None,
    date: datetime.date | str | None = None,
    pdf: bool = True,
) -> Build:
    """Does what `outputfloor build` does."""
    from outputfloor.assets.run import run_build  # Dagster takes seconds to import.

    if approach not in (None, "airb", "all"):
        raise InputError(f"'{approach}' is neither airb nor all.", place="approach")
    names = [str(scenarios)] if isinstance(scenarios, str | Path) else list(map(str, scenarios))
    progress = RecordedProgress()
    run_build(edition, Path(out), scenarios=names, approach=approach, date=_day(date), pdf=pdf, progress=progress)
    return Build(Path(out).absolute(), tuple(progress.messages))


def analyse_deal(file: str | Path, scenario: str | Path | None = None) -> dict[str, Any]:
    """What `outputfloor deal --json` prints."""
    return analysis.analyse_deal(Path(file), scenario)


def _day(given: datetime.date | str | None) -> datetime.date | None:
    try:
        return None if given is None else datetime.datetime.fromisoformat(str(given)).date()
    except ValueError as error:
        raise InputError(f"'{given}' is not a date. Write it as 2024-12-31.", place="date") from error
