"""Which column is which. Headings propose, arithmetic confirms, and the template's order fills the gaps."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from outputfloor.cr6 import COLUMNS
from outputfloor.extract.assembly.evidence import (
    DENSITY_IDENTITY,
    IDENTITIES,
    PD_IDENTITY,
    Naming,
    gives_the_subtotal,
    has_figures,
    is_confirmed,
    is_cut_off,
    is_too_long_for_a_maturity,
    support,
)
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.model import ESSENTIAL_COLUMNS, Finding

_Likeness = str | tuple[int, int]  # A heading, or for want of one a position among so many columns.

_OFTEN_LEFT_OUT = ("maturity", "ccf", "provisions", "obligors")
_CONVINCING_ROWS = 3
_CONVINCING_TABLES = 2
_MOST_COLUMNS_SEARCHED = 16


class Named(NamedTuple):
    columns: Naming
    findings: list[Finding]


def name_columns(grids: Sequence[Grid]) -> list[Named]:
    """What the figures show a heading to mean in most tables, it also means in those too sparse to show it."""
    named = list(map(_name_alone, grids))
    meanings = _shown_meanings(grids, named)
    for index, grid in enumerate(grids):
        if named[index].findings:
            for column in grid.columns:
                column.name = meanings.get(_likeness(grid, column), column.name)
            named[index] = _name_alone(grid)
    return named


def _likeness(grid: Grid, column: Column) -> _Likeness:
    return column.heading or (grid.columns.index(column), len(grid.columns))


def _shown_meanings(grids: Sequence[Grid], named: Sequence[Named]) -> dict[_Likeness, str]:
    votes: dict[_Likeness, Counter[str]] = defaultdict(Counter)
    for grid, (naming, findings) in zip(grids, named, strict=True):
        if not findings and has_figures(grid):
            for name, column in naming.items():
                votes[_likeness(grid, column)][name] += 1
    leaders = ((likeness, *tally.most_common(1)[0], tally.total()) for likeness, tally in votes.items())
    return {
        likeness: name
        for likeness, name, count, total in leaders
        if name in ESSENTIAL_COLUMNS and count >= max(_CONVINCING_TABLES, 0.75 * total)
    }


def _name_alone(grid: Grid) -> Named:
    naming = _complete(grid, _by_heading(grid))
    findings = []
    if _is_contradicted(grid, naming):
        by_figures = _complete(grid, {})
        if all(support(grid, by_figures, names) >= _CONVINCING_ROWS for names in IDENTITIES):
            naming = by_figures
            message = "The headings do not fit the figures under them, so the columns were told by their arithmetic."
            findings.append(Finding("columns", "warning", message))
    return Named(naming, findings + list(_doubts(grid, naming)))


def _claims(grid: Grid) -> dict[str, list[Column]]:
    """The columns that each name may belong to, going by the headings. A word can stray into a neighbour's."""
    claims = {name: [column for column in grid.columns if column.name == name] for name in COLUMNS}
    if claims["pd"] and all(support(grid, {"pd": column}, PD_IDENTITY) < 0 for column in claims["pd"]):
        better = _best(grid, PD_IDENTITY, [grid.columns])
        claims["pd"] = [better["pd"]] if support(grid, better, PD_IDENTITY) >= _CONVINCING_ROWS else claims["pd"]
    for name in (name for name in ESSENTIAL_COLUMNS if not claims[name]):
        taken = [column for essential in ESSENTIAL_COLUMNS for column in claims[essential]]
        mentioning = [
            column
            for column in grid.columns
            if name in column.mentions and column not in taken and column.name != "density"
        ]
        claims = {
            other: [column for column in columns if column not in mentioning] for other, columns in claims.items()
        }
        claims[name] = mentioning
    if not claims["lgd"] and claims["maturity"] and is_too_long_for_a_maturity(grid, claims["maturity"][0]):
        claims["lgd"], claims["maturity"] = claims["maturity"], []
    return claims


def _by_heading(grid: Grid) -> Naming:
    """Of two columns headed alike, the arithmetic picks one, or the order, or else the first is taken."""
    claims = _claims(grid)
    naming = {name: columns[0] for name, columns in claims.items() if columns}
    for name in (name for name in ("pd", "lgd") if len(claims[name]) > 1):
        if weighted := [column for column in claims[name] if gives_the_subtotal(grid, naming, name, column)]:
            claims[name], naming[name] = weighted, weighted[0]
    for names in IDENTITIES:
        if all(claims[name] for name in names) and any(len(claims[name]) > 1 for name in names):
            naming |= _best(grid, names, [claims[name] for name in names])
    contested = [name for name in naming if len(claims[name]) > 1 and not any(name in names for names in IDENTITIES)]
    by_order = _fill_gaps(grid.columns, {name: column for name, column in naming.items() if name not in contested})
    return naming | {name: by_order[name] for name in contested if by_order.get(name) in claims[name]}


def _complete(grid: Grid, naming: Naming) -> Naming:
    for names in IDENTITIES:
        if missing := [name for name in names if name not in naming]:
            taken = [naming[name] for name in (*ESSENTIAL_COLUMNS, "density") if name in naming]
            free = [column for column in grid.columns if column not in taken][-_MOST_COLUMNS_SEARCHED:]
            # An EAD may hide under a misread heading, but a column is not taken from its heading to be a density.
            options = [
                [column for column in free if name == "ead" or column not in naming.values()]
                if name in missing
                else [naming[name]]
                for name in names
            ]
            best = _best(grid, names, options)
            if best and support(grid, best, names) >= _CONVINCING_ROWS:
                naming = {name: column for name, column in naming.items() if column not in best.values()} | best
    return naming | _fill_gaps(grid.columns, naming)


def _best(grid: Grid, names: Sequence[str], options: Sequence[Sequence[Column]]) -> Naming:
    """The choice of columns with most support.

    EAD and density can swap places in their identity, so a tie goes to the template's order, and then to the later
    columns, since EAD follows the exposure that it may equal.
    """

    def merit(columns: Sequence[Column]) -> tuple[int, bool, list[int]]:
        places = [grid.columns.index(column) for column in columns]
        return support(grid, dict(zip(names, columns, strict=True)), names), places == sorted(places), places

    choices = (columns for columns in product(*options) if len(set(columns)) == len(names))
    return dict(zip(names, max(choices, key=merit, default=()), strict=False))


def _is_contradicted(grid: Grid, naming: Naming) -> bool:
    return support(grid, naming, DENSITY_IDENTITY) < 0 or any(name not in naming for name in ("ead", "rwa"))


def _fill_gaps(columns: Sequence[Column], naming: Naming) -> Naming:
    """Names the columns between two known ones, where the template has just as many there."""
    known = sorted((columns.index(column), COLUMNS.index(name)) for name, column in naming.items())
    filled: Naming = {}
    for (left, left_name), (right, right_name) in pairwise([(-1, -1), *known, (len(columns), len(COLUMNS))]):
        gap = [column for column in columns[left + 1 : right] if column.name != "other"]
        names = [name for name in COLUMNS[left_name + 1 : right_name] if name not in naming and name not in filled]
        for optional in _OFTEN_LEFT_OUT:
            if len(names) > len(gap) and optional in names:
                names.remove(optional)
        if len(names) == len(gap):
            filled |= dict(zip(names, gap, strict=True))
    return filled


def _doubts(grid: Grid, naming: Naming) -> Iterator[Finding]:
    if not has_figures(grid):
        return
    spare = any(column not in naming.values() and column.name != "other" for column in grid.columns)
    for name in ESSENTIAL_COLUMNS:
        if name not in naming and (spare or name in ("ead", "rwa")):
            yield Finding("columns", "failed", f"No column was recognised as {name.upper()}.")
        elif name in naming and naming[name].name != name and not is_confirmed(grid, naming, name):
            message = f"Neither a heading nor the arithmetic confirms the {name.upper()} column."
            yield Finding("columns", "failed", message)
        elif name in naming and any(is_cut_off(column, naming[name]) for column in grid.columns):
            yield Finding("columns", "failed", f"Some figures of the {name.upper()} column seem to be cut in two.")
