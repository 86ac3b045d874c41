"""One step in the derivation of any figure, printed from the very terms that computed it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from outputfloor.portfolios import AVERAGE
from outputfloor.scenarios import Scenario, Setting
from outputfloor.scenarios.printing import NOT_AVAILABLE, Pattern, conditions_in, number, pattern_of
from outputfloor.scenarios.terms import Across, Input, Named, Rule, Term, Varies
from outputfloor.study.calculation import Calculation
from outputfloor.study.groups import PERFORMING_BANDS, band_input
from outputfloor.study.metrics import METRICS, Unit
from outputfloor.study.results import Results
from outputfloor.study.sheet import Sheets
from outputfloor.study.tables import VERDICT_WORDS

Value = float | str | bool | None

_BANDS_BY_INPUT = {band_input(band.name): band.name for band in PERFORMING_BANDS}
_VARIES = "varies(figure; margins) is true if the figure changes when its inputs move to either end of those margins"
_OUTCOMES = ("does not hold", "holds")

# The scenario's switches that decide which formula a figure gets, and so never appear in it.
_SWITCHES = {
    "pool_rw_sa": (
        "{asset_class}.mapping", "{asset_class}.method", "{asset_class}.supporting_factor",
        "{asset_class}.low_pd_limit", "transitional.{relief}_last_year",
    ),
    "k_sa": ("transitional.relief_in_k_sa",),
    "sa_p_senior": ("sec_sa.p_rule", "transitional.sec_sa_last_year"),
    "sa_p_non_senior": ("sec_sa.p_rule", "transitional.sec_sa_last_year"),
    "irb_attachment": ("structure.attachment", "sec_irba.formula"),
    "sa_attachment": ("structure.attachment", "sec_sa.formula"),
    "senior_rw_irb": ("tranche_floor.kind", "structure.senior_cap"),
    "senior_rw_sa": ("tranche_floor.kind", "structure.senior_cap"),
    "srt_share_irb": ("srt.test", "srt.allocation"),
    "srt_share_sa": ("srt.test", "srt.allocation"),
    "srt_sa": ("srt.under_sa",),
}  # fmt: skip


class Figure(NamedTuple):
    """Without a year, a figure of portfolios or averages. With one, of by_year; a grid's cell is `<side>_ratio`."""

    asset_class: str
    lender: str
    view: str
    metric: str
    year: int | None = None


class PoolInput(NamedTuple):
    """A column of the figure's own row in `pools`, or with `band`, of its row in `pool_bands`."""

    column: str
    value: Value
    band: str | None = None


class Step(NamedTuple):
    """`formula` has symbols and `numbers` their values. `notes` say which branch was taken, and define functions."""

    figure: Figure
    value: Value
    unit: Unit
    meaning: str
    formula: str
    numbers: str
    notes: tuple[str, ...]
    figures: tuple[Figure, ...]
    inputs: tuple[PoolInput, ...]
    rules: tuple[Setting, ...]


class Explainer:
    def __init__(self, results: Results) -> None:
        self._groups = {key: GroupExplainer(each, results.scenario) for key, each in results.calculations.items()}

    def figures(self) -> Iterator[Figure]:
        """Every figure of the results, and every one that a step can refer to."""
        for group in self._groups.values():
            yield from group.figures()

    def step(self, figure: Figure) -> Step:
        """Raises KeyError if there is no such figure."""
        return self._groups[figure.asset_class, figure.view].step(figure)


class _Leaf(NamedTuple):
    """One gap of a pattern, filled for one lender."""

    symbol: str
    number: str
    references: tuple[Figure | PoolInput | Setting, ...]


class GroupExplainer:
    def __init__(self, calculation: Calculation, scenario: Scenario) -> None:
        self._calculation, self._scenario = calculation, scenario
        self._group = calculation.group
        self._lenders: list[str] = self._group.pools.index.tolist()
        self._rows = {lender: row for row, lender in enumerate(self._lenders)} | {AVERAGE: 0}
        self._values: dict[Term, list[float]] = {}
        self._conditions: dict[Named, list[Term]] = {}
        self._patterns: dict[tuple[Named, str], Pattern] = {}
        self._leaves: dict[tuple[Term, int], _Leaf] = {}

    def figures(self) -> Iterator[Figure]:
        for lender in self._rows:
            sheets = self._sheets(lender)
            for sheet in (sheets.portfolio, *sheets.years.values()):
                yield from (self._figure(node, self._rows[lender]) for node in sheet.values())

    def step(self, figure: Figure) -> Step:
        row = self._rows[figure.lender]
        node = self._sheets(figure.lender).of_year(figure.year)[figure.metric]
        pattern = self._pattern(node, row)
        references: list[Figure | PoolInput | Setting] = []
        formula, numbers = self._fill(pattern, row, references)
        notes = []
        for condition, outcome in pattern.conditions:
            verdict = "is not known" if math.isnan(outcome) else _OUTCOMES[int(outcome)]
            notes.append("{0} {verdict}: {1}".format(*self._fill(condition, row, references), verdict=verdict))
        notes += [_VARIES] if isinstance(node.definition, Varies) else pattern.meanings
        distinct = dict.fromkeys([*references, *self._switches(node)])
        return Step(
            figure,
            _as_value(self._value(node, row), METRICS[node.name].unit),
            *METRICS[node.name],
            formula,
            numbers,
            tuple(dict.fromkeys(notes)),
            tuple(item for item in distinct if isinstance(item, Figure)),
            tuple(item for item in distinct if isinstance(item, PoolInput)),
            tuple(item for item in distinct if isinstance(item, Setting)),
        )

    def _sheets(self, lender: str) -> Sheets:
        return self._calculation.average_model.sheets if lender == AVERAGE else self._calculation.lender_model.sheets

    def _figure(self, node: Named, row: int) -> Figure:
        lender = AVERAGE if node.average else self._lenders[row]
        return Figure(self._group.asset_class, lender, self._group.view, node.name, node.year)

    def _value(self, node: Term, row: int) -> float:
        if node not in self._values:
            self._values[node] = np.broadcast_to(self._calculation.value(node), len(self._lenders)).tolist()
        return self._values[node][row]

    def _pattern(self, node: Named, row: int) -> Pattern:
        """Lenders that take the same branches share one."""
        if node not in self._conditions:
            self._conditions[node] = list(conditions_in(node.definition))
        key = node, str([self._value(condition, row) for condition in self._conditions[node]])
        if key not in self._patterns:
            self._patterns[key] = pattern_of(node.definition, lambda condition: self._value(condition, row))
        return self._patterns[key]

    def _fill(self, pattern: Pattern, row: int, references: list[Figure | PoolInput | Setting]) -> tuple[str, str]:
        leaves = [self._leaf(node, row) for node in pattern.leaves]
        for leaf in leaves:
            references += leaf.references
        symbols, numbers = [leaf.symbol for leaf in leaves], [leaf.number for leaf in leaves]
        return pattern.text.format(*symbols), pattern.text.format(*numbers)

    def _leaf(self, node: Term, row: int) -> _Leaf:
        key = node, 0 if isinstance(node, Rule) else row
        if key not in self._leaves:
            self._leaves[key] = self._new_leaf(node, row)
        return self._leaves[key]

    def _new_leaf(self, node: Term, row: int) -> _Leaf:
        match node:
            case Named():
                value, unit = self._value(node, row), METRICS[node.name].unit
                text = str(_as_value(value, unit) or NOT_AVAILABLE) if unit == "verdict" else number(value)
                return _Leaf(node.name, text, (self._figure(node, row),))
            case Rule():
                listed = ", ".join(map(number, node.value.ravel().tolist()))
                symbol = node.key if node.position is None else f"{node.key}[{node.position}]"
                return _Leaf(symbol, f"[{listed}]" if node.value.ndim else listed, (self._scenario.settings[node.key],))
            case Input():
                return self._input(node, row)
            case Across():
                rows = np.flatnonzero(self._calculation.value(node.members) == 1).tolist()
                members = [self._leaf(node.figure, member) for member in rows]
                numbers = f"{node.symbol}({', '.join(member.number for member in members)})"
                symbol = f"{node.symbol} of {node.figure.name} over {len(rows)} lender{'s' * (len(rows) != 1)}"
                return _Leaf(symbol, numbers, tuple(member.references[0] for member in members))
            case Varies():
                return self._varies(node, row)
        raise TypeError(node)

    def _input(self, node: Input, row: int) -> _Leaf:
        if countries := self._scenario.settings.get(node.name):
            country = self._group.pools["country"].to_numpy(dtype=object, na_value=None)[row]
            numbers = f"{country or NOT_AVAILABLE} in {countries.text}"
            return _Leaf(f"country in {node.name}", numbers, (PoolInput("country", country), countries))
        value, band = self._value(node, row), _BANDS_BY_INPUT.get(node.name)
        given = PoolInput("ead" if band else node.name, _as_value(value, "number"), band)
        limit = [self._scenario.settings["structure.top_pd_limit"]] if self._group.view == "top" else []
        return _Leaf(node.name, number(value), (given, *limit))

    def _varies(self, node: Varies, row: int) -> _Leaf:
        """For the average, every lender's inputs move the same way at once."""
        central = self._leaf(node.figure, row)
        if node.figure.average:
            margins = "every lender's rounding"
            return _Leaf(f"varies({central.symbol}; {margins})", f"varies({central.number}; …)", central.references)
        leaves = [self._input(Input(margin), row) for _, margin in node.margins]
        return _Leaf(
            f"varies({central.symbol}; {', '.join(leaf.symbol for leaf in leaves)})",
            f"varies({central.number}; {', '.join(leaf.number for leaf in leaves)})",
            (*central.references, *(leaf.references[0] for leaf in leaves)),
        )

    def _switches(self, node: Named) -> Iterator[Setting]:
        if node.average:
            return
        asset_class = self._group.asset_class
        relief = "mortgage" if asset_class == "residential" else asset_class
        for template in _SWITCHES.get(node.name, ()):
            setting = self._scenario.settings.get(template.format(asset_class=asset_class, relief=relief))
            if setting and setting.value is not None and self._scenario.is_active(setting.key):
                yield setting


def _as_value(value: float, unit: Unit) -> Value:
    if math.isnan(value):
        return None
    if unit == "verdict":
        return VERDICT_WORDS[int(value)]
    return bool(value) if unit == "flag" else value
