"""Which column is which. Headings propose, arithmetic confirms, and the template's order fills the gaps."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from outputfloor.cr6 import COLUMNS, DEFAULT
from outputfloor.extract.assembly.cells import read_rows
from outputfloor.extract.bands import outer_bands
from outputfloor.extract.checks.arithmetic import compare_average, compare_density, compare_pd
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.model import ESSENTIAL_COLUMNS, Finding

Naming = dict[str, Column]

_OFTEN_LEFT_OUT = ("maturity", "ccf", "provisions", "obligors")
_IDENTITIES = (("pd",), ("ead", "rwa", "density"))
_LONGEST_MATURITY = 5  # Years. A column of figures no higher than this is not taken for LGD.
_CONVINCING_ROWS = 3
_TELLING_SLACK = 0.15  # With more rounding than this, almost any columns would agree.
_MOST_COLUMNS_SEARCHED = 16


def name_columns(grid: Grid) -> tuple[Naming, list[Finding]]:
    naming = _complete(grid, _by_heading(grid))
    findings = []
    if _is_contradicted(grid, naming):
        by_figures = _complete(grid, {})
        if all(_support(grid, by_figures, names) >= _CONVINCING_ROWS for names in _IDENTITIES):
            naming = by_figures
            message = "The headings do not fit the figures under them, so the columns were told by their arithmetic."
            findings.append(Finding("columns", "warning", message))
    return naming, findings + list(_doubts(grid, naming))


def _claims(grid: Grid) -> dict[str, list[Column]]:
    """The columns that each name may belong to, going by the headings. A word can stray into a neighbour's."""
    claims = {name: [column for column in grid.columns if column.name == name] for name in COLUMNS}
    if claims["pd"] and all(_support(grid, {"pd": column}, ["pd"]) < 0 for column in claims["pd"]):
        better = _best(grid, ["pd"], [grid.columns])
        claims["pd"] = [better["pd"]] if _support(grid, better, ["pd"]) >= _CONVINCING_ROWS else claims["pd"]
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
    if not claims["lgd"] and claims["maturity"] and _is_too_long_for_a_maturity(grid, claims["maturity"][0]):
        claims["lgd"], claims["maturity"] = claims["maturity"], []
    return claims


def _is_too_long_for_a_maturity(grid: Grid, column: Column) -> bool:
    return any((row.value("maturity") or 0) > 2 * _LONGEST_MATURITY for row in read_rows(grid, {"maturity": column}))


def _by_heading(grid: Grid) -> Naming:
    """Of two columns headed alike, the arithmetic picks one, or the order, or else the first is taken."""
    claims = _claims(grid)
    naming = {name: columns[0] for name, columns in claims.items() if columns}
    for name in (name for name in ("pd", "lgd") if len(claims[name]) > 1):
        if weighted := [column for column in claims[name] if _gives_the_subtotal(grid, naming, name, column)]:
            claims[name], naming[name] = weighted, weighted[0]
    for names in _IDENTITIES:
        if all(claims[name] for name in names) and any(len(claims[name]) > 1 for name in names):
            naming |= _best(grid, names, [claims[name] for name in names])
    contested = [name for name in naming if len(claims[name]) > 1 and not any(name in names for names in _IDENTITIES)]
    by_order = _fill_gaps(grid.columns, {name: column for name, column in naming.items() if name not in contested})
    return naming | {name: by_order[name] for name in contested if by_order.get(name) in claims[name]}


def _gives_the_subtotal(grid: Grid, naming: Naming, name: str, column: Column) -> bool:
    """Whether the subtotal is the column's mean weighted by EAD, as the template's PD and LGD are."""
    if not (grid.subtotal and "ead" in naming):
        return False
    *bands, subtotal = read_rows(grid, {"ead": naming["ead"], name: column})
    compared = compare_average(outer_bands(bands), subtotal, name)
    return compared is not None and compared.holds


def _complete(grid: Grid, naming: Naming) -> Naming:
    for names in _IDENTITIES:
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
            if best and _support(grid, best, names) >= _CONVINCING_ROWS:
                naming = {name: column for name, column in naming.items() if column not in best.values()} | best
    return naming | _fill_gaps(grid.columns, naming)


def _best(grid: Grid, names: Sequence[str], options: Sequence[Sequence[Column]]) -> Naming:
    """The choice of columns with most support.

    EAD and density can swap places in their identity, so a tie goes to the template's order, and then to the later
    columns, since EAD follows the exposure that it may equal.
    """

    def merit(columns: Sequence[Column]) -> tuple[int, bool, list[int]]:
        places = [grid.columns.index(column) for column in columns]
        return _support(grid, dict(zip(names, columns, strict=True)), names), places == sorted(places), places

    choices = (columns for columns in product(*options) if len(set(columns)) == len(names))
    return dict(zip(names, max(choices, key=merit, default=()), strict=False))


def _support(grid: Grid, naming: Naming, names: Sequence[str]) -> int:
    """The rows on which an identity holds to some purpose, less those on which it fails."""
    if not all(name in naming for name in names):
        return 0
    compare = compare_pd if "pd" in names else compare_density
    comparisons = filter(None, map(compare, read_rows(grid, {name: naming[name] for name in names})))
    return sum((found.slack < _TELLING_SLACK * found.printed) if found.holds else -1 for found in comparisons)


def _is_contradicted(grid: Grid, naming: Naming) -> bool:
    return _support(grid, naming, _IDENTITIES[1]) < 0 or any(name not in naming for name in ("ead", "rwa"))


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
    if not _has_figures(grid):
        return
    spare = any(column not in naming.values() and column.name != "other" for column in grid.columns)
    for name in ESSENTIAL_COLUMNS:
        if name not in naming and (spare or name in ("ead", "rwa")):
            yield Finding("columns", "failed", f"No column was recognised as {name.upper()}.")
        elif name in naming and naming[name].name != name and not _is_confirmed(grid, naming, name):
            message = f"Neither a heading nor the arithmetic confirms the {name.upper()} column."
            yield Finding("columns", "failed", message)


def _has_figures(grid: Grid) -> bool:
    return any(token.text.strip("0.,% ")[:1].isdigit() for column in grid.columns for token in column.cells.values())


def _is_confirmed(grid: Grid, naming: Naming, name: str) -> bool:
    if name == "ead" and naming[name].name == "on_balance":
        return False  # It is often close enough to the EAD to pass for it.
    if name != "lgd":
        return _support(grid, naming, _IDENTITIES[name != "pd"]) > 0
    rows = [row for row in outer_bands(read_rows(grid, naming)) if row.band != DEFAULT]
    if not _LONGEST_MATURITY < 100 * max((row.value("lgd") or 0 for row in rows), default=0) < 200:
        return False
    expected = sum((row.value("ead") or 0) * (row.value("pd") or 0) * (row.value("lgd") or 0) for row in rows)
    printed = sum(row.value("el") or 0 for row in rows)
    rounding = sum(row.cells["el"].rounding for row in rows if "el" in row.cells)
    # Expected loss is about PD x LGD x EAD. Without it, only the full template's order vouches for the column.
    return (
        abs(expected - printed) <= rounding + 0.35 * printed
        if "el" in naming
        else len(naming) >= 10 or name in naming[name].mentions
    )
