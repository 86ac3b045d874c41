"""Checks on one table. `failed` means that the reading is in doubt; `warning`, that the bank's own figures disagree.

A lone disagreement among figures that otherwise confirm each other is the bank's slip. A figure that two identities
contradict, or an identity that fails on most rows, points to a misreading.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from outputfloor.cr6 import DEFAULT, PARENT_BANDS, RATE_COLUMNS, SUBTOTAL
from outputfloor.extract.bands import outer_bands, sub_bands
from outputfloor.extract.checks.arithmetic import Comparison, compare_average, compare_density, compare_pd, compare_sum
from outputfloor.extract.model import ESSENTIAL_COLUMNS, Finding, Row, Table

# The checks made here. Any other finding is a reader's, and is named after the label of `Table` that it doubts.
CHECKS = {
    "date_missing": "The table has a reference date.",
    "currency_missing": "The table has a currency.",
    "class_other": "The exposure class is one of the known classes.",
    "bands": "The table has PD bands, and none of them twice.",
    "column_missing": "Bands that have exposure have an EAD, a PD, an LGD and an RWA.",
    "range": "No EAD, PD, LGD or RWA is negative or impossibly high.",
    "sum": "The bands add up to the subtotal.",
    "sub_band_sum": "Sub-bands add up to their band.",
    "density": "RWA over EAD is the printed density.",
    "pd_in_band": "Each PD lies in its band.",
    "average": "The subtotal's PD and LGD are the EAD-weighted means of the bands'.",
}

_NAMES = {
    "on_balance": "on-balance exposure", "off_balance": "off-balance exposure", "el": "expected loss",
    "ead": "EAD", "pd": "PD", "lgd": "LGD", "rwa": "RWA",
}  # fmt: skip
_MATERIAL_GAP = 0.01
_HIGHEST = {"pd": 1.0001, "lgd": 2.0}  # An LGD can pass 100% once recovery costs are counted.
_HIGHEST_RISK_WEIGHT = 12.5
_FARTHEST_PD_GAP = 0.9  # A PD on another basis than its band (through the cycle, say) stays within a factor of ten.


def check_table(table: Table) -> list[Finding]:
    findings = [*_check_labels(table), *_check_bands(table)]
    if not any(finding.check == "bands" for finding in findings):
        for check in (_check_columns, _check_ranges, _check_sums, _check_sub_bands, _check_densities, _check_pds):
            findings += check(table)
        findings += _check_averages(table)
    return findings


def recheck(table: Table) -> None:
    """Replace the findings of these checks, keeping those of the table's reader."""
    table.findings = [finding for finding in table.findings if finding.check not in CHECKS] + check_table(table)


def _check_labels(table: Table) -> Iterator[Finding]:
    if table.reference_date is None:
        yield Finding("date_missing", "failed", "No reference date was found.")
    if table.currency is None:
        yield Finding("currency_missing", "failed", "No currency was found.")
    if table.exposure_class == "other":
        label = f"'{table.class_label}'" if table.class_label else "The class"
        yield Finding("class_other", "warning", f"{label} is none of the known exposure classes, so it enters no pool.")


def _check_bands(table: Table) -> Iterator[Finding]:
    counts = Counter(row.band for row in table.rows)
    if repeated := [band for band, count in counts.items() if count > 1]:
        yield Finding("bands", "failed", f"Band {repeated[0]} appears more than once.")
    elif not counts.keys() - {SUBTOTAL}:
        yield Finding("bands", "failed", "The table has no PD band.")


def _check_columns(table: Table) -> Iterator[Finding]:
    bands = outer_bands(table.rows)
    if all(row.value("ead") is None for row in bands) and any(row.value("rwa") for row in bands):
        yield Finding("column_missing", "failed", "No EAD was found.")
    elif lost := [row.band for row in bands if _has_lost_its_ead(row)]:
        message = f"The table gives an RWA but no EAD for {_some(lost)}."
        yield Finding("column_missing", "failed", message, tuple((band, "ead") for band in lost))
    exposed = [row for row in bands if row.value("ead")]
    for column in ("pd", "lgd", "rwa"):
        if cells := tuple(
            (row.band, column)
            for row in exposed
            if row.value(column) is None and (row.band != DEFAULT or column == "lgd")
        ):
            where = "" if len(cells) == len(exposed) else f" for {_some([band for band, _ in cells])}"
            yield Finding("column_missing", "warning", f"The table gives no {_NAMES[column]}{where}.", cells)


def _has_lost_its_ead(row: Row) -> bool:
    """A blank may stand for an EAD that rounds to nothing, but not beside an RWA that no such EAD could have."""
    rwa = row.cells.get("rwa")
    if row.value("ead") is not None or rwa is None or rwa.value is None:
        return False
    return rwa.value > rwa.rounding * (1 + max(row.value("density") or _HIGHEST_RISK_WEIGHT, 1) * 2)


def _check_ranges(table: Table) -> Iterator[Finding]:
    for row in outer_bands(table.rows):
        for column in ESSENTIAL_COLUMNS:
            value = row.value(column)
            if value is not None and not 0 <= value <= _HIGHEST.get(column, value):
                message = f"Band {row.band} has an impossible {_NAMES[column]}: {_show(table, column, value)}."
                yield Finding("range", _severity(bool(row.value("ead"))), message, ((row.band, column),))


def _check_sums(table: Table) -> Iterator[Finding]:
    subtotal, bands = table.row(SUBTOTAL), outer_bands(table.rows)
    if subtotal is None:
        return
    sums = {
        column: compare_sum(bands, subtotal, column) for column in ("ead", "rwa", "on_balance", "off_balance", "el")
    }
    broken = {column: found for column, found in sums.items() if found and not found.holds}
    material = {column for column in ("ead", "rwa") if column in broken and broken[column].gap > _MATERIAL_GAP}
    in_doubt = bool(material) and not _bands_stand_alone(bands, both_sums_broken=len(material) == 2)
    for column, found in broken.items():
        message = (
            f"The bands' {_NAMES[column]} adds up to {_show(table, column, found.implied)}, "
            f"but the subtotal is {_show(table, column, found.printed)}."
        )
        yield Finding("sum", _severity(in_doubt and column in material), message, ((SUBTOTAL, column),))


def _bands_stand_alone(bands: Sequence[Row], both_sums_broken: bool) -> bool:
    """Whether the bands can be trusted against their subtotal: each is confirmed by its density, and none is lost."""
    densities = [found for row in bands if (found := compare_density(row))]
    confirmed = bool(densities) and all(found.holds for found in densities)
    pages = {cell.place.page for row in bands if (cell := row.cells.get("ead"))}
    complete = {row.band for row in bands} == set(PARENT_BANDS) and len(pages) == 1
    return confirmed and (complete or not both_sums_broken)


def _check_sub_bands(table: Table) -> Iterator[Finding]:
    for parent in table.rows:
        parts = sub_bands(table.rows, parent.band)
        for column in ("ead", "rwa"):
            if (found := compare_sum(parts, parent, column)) and not found.holds:
                message = (
                    f"The sub-bands of {parent.band} add up to {_NAMES[column]} {_show(table, column, found.implied)}, "
                    f"but the band shows {_show(table, column, found.printed)}."
                )
                yield Finding("sub_band_sum", "warning", message, ((parent.band, column),))


def _check_densities(table: Table) -> Iterator[Finding]:
    compared = {row.band: found for row in table.rows if (found := compare_density(row))}
    broken = {band: found for band, found in compared.items() if not found.holds}
    # Some banks take density before a supporting factor or a scalar, which moves it by up to a quarter.
    in_doubt = 2 * sum(found.gap > 0.25 for found in broken.values()) > len(compared)
    if broken:
        details = [f"{band} prints {found.printed:.1%} against {found.implied:.1%}" for band, found in broken.items()]
        cells = tuple((band, column) for band in broken for column in ("ead", "rwa", "density"))
        yield Finding("density", _severity(in_doubt), f"Density is not RWA over EAD: {_some(details)}.", cells)


def _check_pds(table: Table) -> Iterator[Finding]:
    compared = {row.band: found for row in table.rows if (found := compare_pd(row))}
    broken = {band: found for band, found in compared.items() if not found.holds}
    if broken:
        in_doubt = 2 * len(broken) > len(compared) and not _follows_the_bands(compared)
        details = [f"{found.printed:.2%} in {band}" for band, found in broken.items()]
        cells = tuple((band, "pd") for band in broken)
        yield Finding("pd_in_band", _severity(in_doubt), f"PD lies outside its band: {_some(details)}.", cells)


def _follows_the_bands(pds: dict[str, Comparison]) -> bool:
    rising = all(low < high for low, high in pairwise(pds[band].printed for band in PARENT_BANDS if band in pds))
    near = all(found.gap < _FARTHEST_PD_GAP for found in pds.values())
    return rising and near and (DEFAULT not in pds or pds[DEFAULT].holds)


def _check_averages(table: Table) -> Iterator[Finding]:
    subtotal = table.row(SUBTOTAL)
    for column in ("pd", "lgd"):
        found = subtotal and compare_average(outer_bands(table.rows), subtotal, column)
        if found and not found.holds:
            message = (
                f"The subtotal's {_NAMES[column]} is {found.printed:.2%}, but the bands average {found.implied:.2%}."
            )
            yield Finding("average", "warning", message, ((SUBTOTAL, column),))


def _severity(in_doubt: bool) -> Literal["warning", "failed"]:
    return "failed" if in_doubt else "warning"


def _show(table: Table, column: str, value: float) -> str:
    """A figure in the unit that the page prints it in."""
    if column in RATE_COLUMNS:
        return f"{value:.2%}"
    return f"{value / table.multiplier:,.2f}".rstrip("0").rstrip(".")


def _some(details: Sequence[str]) -> str:
    return "; ".join(details[:3]) + (f"; and {len(details) - 3} more" if len(details) > 3 else "")
