"""A build folder, read back so that any of its figures can be worked out again."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path, PurePath

from outputfloor.build_files import RESULTS, SCENARIOS, WAREHOUSE
from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.csv_output import field
from outputfloor.lineage import summaries
from outputfloor.lineage.cells import PrintedTable, read_tables
from outputfloor.lineage.ead_weighted import Weighting
from outputfloor.lineage.figures import Figure, FigureIndex
from outputfloor.lineage.history import History
from outputfloor.lineage.pools import Pools
from outputfloor.lineage.result_files import INPUT_FILES, KEYS
from outputfloor.lineage.risk_model import explain_model
from outputfloor.lineage.steps import Note, Owner, Source, Step, reach, same_value
from outputfloor.lineage.workings import Workings
from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios import Scenario, restore_scenario
from outputfloor.study import risk_model
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import Group, split_into_groups
from outputfloor.study.metrics import WORDS
from outputfloor.warehouse.database import connect, read_frame

_STORED_WORDS = {"": None} | {word: float(value) for words in WORDS.values() for value, word in enumerate(words)}


@dataclass(frozen=True)
class Trace:
    """`root` is the figure as worked out again, and `gaps` say why it is not available, if it is not."""

    figure: Figure
    scenario: Scenario
    root: Step
    gaps: list[Note]

    @cached_property
    def steps(self) -> dict[Step, Step | None]:
        return reach([self.root])

    @cached_property
    def notes(self) -> list[Note]:
        return list(dict.fromkeys([*self.gaps, *(note for step in self.steps for note in step.notes)]))

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(step.source for step in self.steps if step.source))

    @cached_property
    def disagreements(self) -> list[str]:
        stored = [
            f"{RESULTS}/{file}.csv holds {text or 'nothing'}, but the figure works out as {self._worked_out}."
            for file, text in self.figure.stored.items()
            if not _agrees(self.root.value, text)
        ]
        return stored + [note.text for note in self.notes if note.kind == "disagreement"]

    @property
    def _worked_out(self) -> str:
        return self.root.text if self.root.value is None or self.root.text.isalpha() else field(self.root.value)


class Tracer:
    """Needs only results/, scenarios/ and the warehouse. Figures share their steps."""

    def __init__(self, build: Path) -> None:
        self._build = build
        with connect(build / WAREHOUSE) as connection:
            self._pools = Pools(connection)
            frames = [read_frame(connection, table) for table in ("pools", "pool_bands")]
        self.figures = FigureIndex(build)
        self.scenario = cache(self._scenario)
        self._groups = cache(lambda limit: split_into_groups(frames[0], frames[1], limit))
        self._workings = cache(lambda name, *group: self._under(self.scenario(name), *group))
        self._weighting = cache(lambda workings, currency: Weighting(workings, self.figures.options(), currency))
        self._tables = cache(self._read_tables)
        self._known: dict[tuple[object, ...], Workings] = {}

    def trace(self, name: str, scenario_name: str | None = None) -> Trace:
        """The scenario is the build's first unless one is named."""
        scenario = self.scenario(scenario_name)
        return self.explain(self.figures.find(name, scenario.name), scenario)

    def explain(self, figure: Figure, scenario: Scenario) -> Trace:
        if figure.file in INPUT_FILES:
            return Trace(figure, scenario, self._input(figure), [])
        asset_class = figure.row["asset_class"]
        workings = self._workings(scenario.name, asset_class, figure.row.get("view", risk_model.VIEW))
        if figure.file in KEYS:
            return Trace(figure, scenario, self._summary(figure, workings), [])
        lender = figure.row["lender"]
        if lender != AVERAGE and lender not in workings.lenders:
            raise self._out_of_step(f"{asset_class} portfolio of '{lender}'")
        row = None if lender == AVERAGE else workings.lenders.index(lender)
        root = workings.figure(row, figure.metric, figure.year)
        is_gap = root.value is None and root.text != "never"
        return Trace(figure, scenario, root, workings.reasons(row) if is_gap else [])

    def _input(self, figure: Figure) -> Step:
        row = figure.row
        if figure.file == "cr6":
            return self._cell(figure)
        if figure.file == "pool_bands":
            return self._pools.band(row["asset_class"], row["lender"], row["band"], figure.metric)
        owner = Owner(row["asset_class"], row["lender"], row["view"])
        return self._history.figure(owner, row["reference_date"], figure.metric)

    def _summary(self, figure: Figure, workings: Workings) -> Step:
        group = workings.calculation.group

        def under(rules: Scenario) -> Workings:
            return self._under(rules, group.asset_class, group.view)

        match figure.file:
            case "spread":
                return summaries.explain_spread(figure, workings)
            case "by_country":
                return summaries.explain_country(figure, workings)
            case "ead_weighted":
                return self._weighting(workings, figure.row["currency"]).figure(figure.metric)
            case "sensitivity":
                return summaries.explain_sensitivity(figure, workings, under)
            case "break_even":
                return summaries.explain_break_even(figure, workings, under)
        return explain_model(figure, workings)

    @cached_property
    def _history(self) -> History:
        return History(self._build / WAREHOUSE, self._pools)

    def _scenario(self, name: str | None) -> Scenario:
        """A scenario's file may be named as it was for the build."""
        built = self.figures.scenarios
        if not built:
            raise InputError("has no results. Build the edition again.", self._build)
        wanted = built[0] if name is None else name
        spellings = {each.casefold(): each for each in built}
        found = wanted if wanted in built else spellings.get(PurePath(wanted).name.casefold().removesuffix(".toml"))
        if found is None:
            raise InputError(f"was not built with a scenario '{name}'. {did_you_mean(wanted, built)}", self._build)
        return restore_scenario(self._build / SCENARIOS / f"{found}.json")

    def _under(self, scenario: Scenario, asset_class: str, view: str) -> Workings:
        key = asset_class, view, *scenario.settings.values()
        if key not in self._known:
            self._known[key] = Workings(Calculation(self._group(scenario, asset_class, view), scenario), self._pools)
        return self._known[key]

    def _group(self, scenario: Scenario, asset_class: str, view: str) -> Group:
        for group in self._groups(scenario["structure.top_pd_limit"]):
            if (group.asset_class, group.view) == (asset_class, view):
                return group
        raise self._out_of_step(f"pools of {asset_class}/{view}")

    def _cell(self, figure: Figure) -> Step:
        document, number = figure.row["document"], int(figure.row["table"])
        if (table := self._tables(document).get((document, number))) is None:
            raise self._out_of_step(f"table {number} of {document}")
        return table.cell(figure.row["band"], figure.metric)

    def _read_tables(self, document: str) -> dict[tuple[str, int], PrintedTable]:
        with connect(self._build / WAREHOUSE) as connection:
            return read_tables(connection, "FROM printed_tables WHERE document = $1", document)

    def _out_of_step(self, lacking: str) -> InputError:
        return InputError(f"has no {lacking}, though {RESULTS}/ has. Build the edition again.", self._build / WAREHOUSE)


def _agrees(value: float | None, stored: str) -> bool:
    text = stored.strip().casefold()
    try:
        return same_value(value, _STORED_WORDS[text] if text in _STORED_WORDS else float(text))
    except ValueError:
        return False
