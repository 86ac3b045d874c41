"""The identities that hold in every CR6 table, tested to within the rounding of what is printed."""

from collections.abc import Sequence
from typing import NamedTuple

from outputfloor.cr6 import BANDS, DEFAULT, SUBTOTAL
from outputfloor.extract.model import Row

_FLOAT_NOISE = 1e-9


class Comparison(NamedTuple):
    """A printed figure, what the other figures imply for it, and how far rounding alone could part the two."""

    printed: float
    implied: float
    slack: float

    @property
    def holds(self) -> bool:
        return abs(self.printed - self.implied) <= self.slack + _FLOAT_NOISE * abs(self.implied)

    @property
    def gap(self) -> float:
        """The difference that rounding does not explain, as a share of the larger figure."""
        return 0.0 if self.holds else (abs(self.printed - self.implied) - self.slack) / self._size

    @property
    def _size(self) -> float:
        return max(abs(self.printed), abs(self.implied))


def compare_sum(parts: Sequence[Row], whole: Row, column: str) -> Comparison | None:
    total = whole.value(column)
    values = [value for row in parts if (value := row.value(column)) is not None]
    if total is None or not values:
        return None
    rounding = max(_rounding(row, column) for row in (*parts, whole))
    return Comparison(total, sum(values), rounding * (len(parts) + 1))


def compare_density(row: Row) -> Comparison | None:
    ead, rwa, density = row.value("ead"), row.value("rwa"), row.value("density")
    if not ead or rwa is None or density is None:
        return None
    # Banks adjust the last digit of an amount to make a column add up, so allow a whole digit and not half.
    ead_slack, rwa_slack = 2 * _rounding(row, "ead"), 2 * (_rounding(row, "rwa") or _rounding(row, "ead"))
    slack = (rwa_slack + abs(density) * ead_slack) / abs(ead) + 2 * _rounding(row, "density")
    return Comparison(density, rwa / ead, slack + 0.002 * abs(density))


def compare_average(parts: Sequence[Row], whole: Row, column: str) -> Comparison | None:
    """A subtotal's rate against the EAD-weighted mean, with or without defaults: banks do it both ways."""
    performing = [row for row in parts if row.band != DEFAULT]
    if column == "pd" and any(row.band == DEFAULT and row.value("ead") and not row.value("pd") for row in parts):
        return None  # Some banks leave the default band's PD of 100% unprinted.
    comparisons = [found for rows in (parts, performing) if (found := _compare_mean(rows, whole, column))]
    return min(comparisons, key=lambda comparison: comparison.gap, default=None)


def compare_pd(row: Row) -> Comparison | None:
    """The PD against the nearest point of its band. An empty band often prints a PD of zero, which says nothing."""
    pd = row.value("pd")
    if pd is None or row.band == SUBTOTAL or not (pd or row.value("ead")):
        return None
    band = BANDS[row.band]
    return Comparison(pd, min(max(pd, band.lower), band.upper), _rounding(row, "pd"))


def _compare_mean(parts: Sequence[Row], whole: Row, column: str) -> Comparison | None:
    printed = whole.value(column)
    rated = [(row, rate) for row in parts if (rate := row.value(column)) is not None]
    weight = sum(row.value("ead") or 0 for row, _ in rated)
    if printed is None or weight <= 0:
        return None
    mean = sum((row.value("ead") or 0) * rate for row, rate in rated) / weight
    weight_rounding = max(_rounding(row, "ead") for row in parts)
    from_weights = sum(2 * weight_rounding * abs(rate - mean) for _, rate in rated) / weight
    from_rates = _rounding(whole, column) + max(_rounding(row, column) for row, _ in rated)
    return Comparison(printed, mean, from_weights + from_rates + 0.01 * abs(mean))


def _rounding(row: Row, column: str) -> float:
    cell = row.cells.get(column)
    return cell.rounding if cell else 0.0
