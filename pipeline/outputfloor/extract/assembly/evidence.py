"""What a grid's figures say for or against a naming of its columns."""

from collections.abc import Sequence

from outputfloor.cr6 import DEFAULT
from outputfloor.extract.assembly.cells import read_rows
from outputfloor.extract.bands import outer_bands
from outputfloor.extract.checks.arithmetic import compare_average, compare_density, compare_pd
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.page import follows

Naming = dict[str, Column]
PD_IDENTITY = ("pd",)
DENSITY_IDENTITY = ("ead", "rwa", "density")
IDENTITIES = (PD_IDENTITY, DENSITY_IDENTITY)
_LONGEST_MATURITY = 5  # Years. A column of figures no higher than this is not taken for LGD.
_TELLING_SLACK = 0.15  # With more rounding than this, almost any columns would agree.


def support(grid: Grid, naming: Naming, names: Sequence[str]) -> int:
    """The rows on which an identity holds to some purpose, less those on which it fails."""
    if not all(name in naming for name in names):
        return 0
    compare = compare_pd if "pd" in names else compare_density
    comparisons = filter(None, map(compare, read_rows(grid, {name: naming[name] for name in names})))
    return sum((found.slack < _TELLING_SLACK * found.printed) if found.holds else -1 for found in comparisons)


def gives_the_subtotal(grid: Grid, naming: Naming, name: str, column: Column) -> bool:
    """Whether the subtotal is the column's mean weighted by EAD, as the template's PD and LGD are."""
    if not (grid.subtotal and "ead" in naming):
        return False
    *bands, subtotal = read_rows(grid, {"ead": naming["ead"], name: column})
    compared = compare_average(outer_bands(bands), subtotal, name)
    return compared is not None and compared.holds


def is_too_long_for_a_maturity(grid: Grid, column: Column) -> bool:
    return any((row.value("maturity") or 0) > 2 * _LONGEST_MATURITY for row in read_rows(grid, {"maturity": column}))


def has_figures(grid: Grid) -> bool:
    return any(token.text.strip("0.,% ")[:1].isdigit() for column in grid.columns for token in column.cells.values())


def is_confirmed(grid: Grid, naming: Naming, name: str) -> bool:
    if name == "ead" and naming[name].name == "on_balance":
        return False  # It is often close enough to the EAD to pass for it.
    if name != "lgd":
        return support(grid, naming, PD_IDENTITY if name == "pd" else DENSITY_IDENTITY) > 0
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


def is_cut_off(piece: Column, column: Column) -> bool:
    """Whether a column with no heading holds only groups of thousands that run on from another's figures."""
    return not piece.heading and all(
        len(token.text) == 3
        and row in column.cells
        and column.cells[row].x0 < token.x0
        and follows(column.cells[row], token)
        for row, token in piece.cells.items()
    )
