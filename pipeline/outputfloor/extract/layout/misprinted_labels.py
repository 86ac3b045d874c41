"""Rows whose label names no band, through a misprint or an unknown wording, but whose place and PD leave no doubt."""

from collections.abc import Sequence

from outputfloor.cr6 import BANDS, DEFAULT, PARENT_BANDS
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import find_columns
from outputfloor.extract.layout.figures import read_number
from outputfloor.extract.layout.page import Token, join, phrases, text_of
from outputfloor.extract.layout.rows import PrintedRow

_FEWEST_WITNESSES = 2


def infer_bands(rows: Sequence[PrintedRow], vocabulary: Vocabulary) -> None:
    """`rows` are all those of a page. One that alone fills a gap in the scale, with a PD to match, is that band."""
    for index, row in enumerate(rows):
        if row.band or not row.stub or vocabulary.terms("totals", text_of(row.stub)):
            continue
        above, below = rows[max(index - 1, 0)].band, rows[min(index + 1, len(rows) - 1)].band
        witnesses = [other for other in rows[max(index - 4, 0) : index + 5] if other.band and other.figures]
        band, label = _band_that_fits(above, below), _label_of(row, witnesses)
        if band and label and _has_the_pd_of(band, row, witnesses):
            row.stub = [token for token in row.stub if token.x1 <= label.x0]
            row.band, row.label, row.is_inferred = band, label, True


def _band_that_fits(above: str | None, below: str | None) -> str | None:
    """The one whose bounds its neighbours fix. A row after another table's bands is its subtotal, not a first band."""
    lower = BANDS[above].upper if above else 0.0
    if lower == BANDS[DEFAULT].lower:
        return None if DEFAULT in (above, below) else DEFAULT
    bounds = lower, below and BANDS[below].lower
    return next((name for name in PARENT_BANDS if (BANDS[name].lower, BANDS[name].upper) == bounds), None)


def _label_of(row: PrintedRow, witnesses: Sequence[PrintedRow]) -> Token | None:
    labels = [other.label for other in witnesses if other.label]
    under = [cell for cell in phrases(row.stub) if any(cell.overlap(label.x0, label.x1) > 0 for label in labels)]
    return join(under) if under else None


def _has_the_pd_of(band: str, row: PrintedRow, witnesses: Sequence[PrintedRow]) -> bool:
    """In the column whose other figures all lie in their bands."""
    for column in find_columns(witnesses, [row]):
        pds = {other: pd for other, token in column.cells.items() if (pd := _percentage(token))}
        fits = all(_lies_in(other.band or band, pd) for other, pd in pds.items())
        if fits and row in pds and len(pds) > _FEWEST_WITNESSES:
            return True
    return False


def _percentage(token: Token) -> float | None:
    number = read_number(token, "," if "," in token.text else ".")
    return number.value if number else None


def _lies_in(band: str, percentage: float) -> bool:
    return BANDS[band].lower <= round(percentage / 100, 8) <= BANDS[band].upper
