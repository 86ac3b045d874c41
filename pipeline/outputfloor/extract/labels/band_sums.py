"""Whether one table's exposures can be, band by band, those of others."""

from collections.abc import Sequence

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.extract.model import Table


def band_eads(table: Table) -> list[float]:
    return [(row.value("ead") or 0.0) if (row := table.row(band)) else 0.0 for band in PARENT_BANDS]


def contains(whole: Table, parts: Sequence[Table]) -> bool:
    slack = _rounding(whole) * (len(parts) + 1)
    by_band = zip(band_eads(whole), *map(band_eads, parts), strict=True)
    return all(sum(eads) <= total + slack for total, *eads in by_band)


def sums_neighbours(table: Table, neighbours: Sequence[Table]) -> bool:
    """Whether the table is the sum of the first two or more of these."""
    whole, sums, count = band_eads(table), [0.0] * len(PARENT_BANDS), 0
    for other in (other for other in neighbours if other.exposure_class != "total"):
        sums, count = [a + b for a, b in zip(sums, band_eads(other), strict=True)], count + 1
        slack = _rounding(table) * (count + 1)
        if sum(whole) < 20 * slack or any(part > total + slack for part, total in zip(sums, whole, strict=True)):
            return False
        if all(total - part <= slack for part, total in zip(sums, whole, strict=True)):
            return count > 1
    return False


def _rounding(table: Table) -> float:
    return max((row.cells["ead"].rounding for row in table.rows if "ead" in row.cells), default=0.0)
