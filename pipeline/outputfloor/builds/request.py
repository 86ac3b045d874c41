"""What a build is asked to do, and what it is made from."""

import datetime
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from outputfloor.builds.folder import BuildFolder
from outputfloor.edition import Edition, load_edition
from outputfloor.edition.documents import DOCUMENTS_FOLDER, input_checksums, unused_folders
from outputfloor.edition.summary import Summary
from outputfloor.errors import InputError
from outputfloor.scenarios import Scenario, load_scenario


@dataclass(frozen=True)
class Inputs:
    """The edition as it stood when the build began. `summaries` is filled once the documents are read."""

    edition: Edition
    scenarios: tuple[Scenario, ...]
    checksums: dict[str, str]
    summaries: dict[str, Summary] = field(default_factory=dict)


@dataclass(frozen=True)
class BuildRequest:
    """One run: it opens the edition once."""

    edition: str | Path
    out: Path
    scenarios: tuple[str, ...] = ()
    approach: str | None = None
    date: datetime.date | None = None
    pdf: bool = True

    @property
    def folder(self) -> BuildFolder:
        return BuildFolder(self.out)

    @cached_property
    def inputs(self) -> Inputs:
        edition = load_edition(self.edition, self.date, self.approach, self.scenarios)
        folder, out = edition.folder.resolve(), self.out.resolve()
        if out == folder or out.is_relative_to(folder / DOCUMENTS_FOLDER):
            raise InputError("holds the edition's documents. Choose another folder for --out.", self.out)
        if not edition.documents and not edition.pools_file:
            unused = "".join(f"\n  {each}" for each in (*edition.unused_files, *unused_folders(edition)))
            raise InputError(f"holds no document. Put Pillar 3 reports in it.{unused}", edition.folder)
        return Inputs(edition, _load_scenarios(edition), input_checksums(edition))


def _load_scenarios(edition: Edition) -> tuple[Scenario, ...]:
    scenarios: dict[str, Scenario] = {}
    for reference in edition.scenarios:
        scenario = load_scenario(reference, relative_to=edition.folder)
        if scenarios.setdefault(scenario.name, scenario) != scenario:
            raise InputError(f"two different scenarios are named '{scenario.name}'. Rename one.", reference)
    return tuple(scenarios.values())
