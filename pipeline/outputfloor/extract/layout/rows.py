"""Tells a page's rows of figures from its lines of text."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from outputfloor.cr6 import DEFAULT
from outputfloor.extract.layout.band_labels import BandLabel, BandReader
from outputfloor.extract.layout.bare_bounds import join_bounds, supply_lower_bounds
from outputfloor.extract.layout.figures import is_figure
from outputfloor.extract.layout.page import Line, Page, Token, middle_of, phrases, text_of
from outputfloor.extract.layout.wrapped_labels import mend_wrapped_labels

_FEWEST_FIGURES = 3
_MOST_TABLES_ABREAST = 3
_YEAR = re.compile(r"20\d\d|\d\d[./]\d\d[./](?:20)?\d\d")


@dataclass(slots=True, eq=False)
class PrintedRow:
    """A band's row, or with no `band` some kind of total. `stub` is the text at its left, less the band's `label`.

    `ratings_end` is the right edge of any words between the label and the figures, such as a rating. `is_inferred`
    says that the row's place gave its band, which its label does not.
    """

    band: str | None
    stub: Line
    label: Token | None
    figures: Line
    middle: float
    page: int
    ratings_end: float = -1e9
    is_inferred: bool = False

    @property
    def size(self) -> float:
        return next((token.size for token in (*self.figures, self.label, *self.stub) if token), 0.0)


Entry = PrintedRow | Line


def read_entries(page: Page, bands: BandReader, last_label: Token | None) -> list[Entry]:
    """Every line of the page from the top down, as a row or else as text.

    `last_label` is that of a table that the page before left unfinished.
    """
    lines = page.lines
    for mend in (join_bounds, mend_wrapped_labels, supply_lower_bounds):
        lines = mend(lines, bands)
    labels = _band_labels(lines, bands, last_label)
    anchors = [found.label for found in labels if found]
    entries: list[Entry] = []
    for line, found in zip(lines, labels, strict=True):
        if found:
            figures = _without_second_label(found, bands)
            ratings = [token.x1 for token in figures[:6] if token.text[0].isupper() and not is_figure(token)]
            row = PrintedRow(found.band, found.stub, found.label, figures, middle_of(line), page.index)
            entries.append(replace(row, ratings_end=max(ratings)) if ratings else row)
        else:
            entries.append(_total_row(line, anchors, page.index) or line)
    return _adopt_offset_figures(entries)


def _band_labels(lines: list[Line], bands: BandReader, above: Token | None) -> list[BandLabel | None]:
    labels: list[BandLabel | None] = []
    reach = 1e9
    for line in lines:
        found = bands.find(line)
        if found and bands.count(text_of(found.rest)) > _MOST_TABLES_ABREAST:  # The axis of a chart, say.
            found = None
        if not found and above and middle_of(line) < reach:
            found = bands.find_default(line, above)
        if found:
            above, reach = None if found.band == DEFAULT else found.label, found.label.middle + 6 * found.label.size
        labels.append(found)
    return labels


def _without_second_label(found: BandLabel, bands: BandReader) -> Line:
    """Tables printed side by side may each have a column of bands."""
    if len(found.rest) > 16 and (again := bands.find(found.rest)) and again.band == found.band:
        return again.stub + again.rest
    return found.rest


def _total_row(line: Line, anchors: list[Token], page: int) -> PrintedRow | None:
    middle = middle_of(line)
    cells = phrases(line)
    if anchors:
        edge = min(anchors, key=lambda anchor: abs(anchor.middle - middle)).x1
    else:
        edge = next((cell.x1 for cell in cells if not is_figure(cell)), 0.0)
    end = max((cell.x1 for cell in cells if (cell.centre if is_figure(cell) else cell.x0) < edge), default=-1e9)
    line_numbers = [cell for cell in cells if cell.text.isdecimal() and len(cell.text) < 4]
    stub = [token for token in line if token.x1 <= end and token not in line_numbers]
    rest = [token for token in line if token.x1 > end]
    figures = [token for token in rest if is_figure(token)]
    words = sum(token.text[0].isalpha() and not is_figure(token) for token in rest)
    if len(figures) < max(_FEWEST_FIGURES, 2 * words) or _is_heading(figures):
        return None
    return PrintedRow(None, stub, None, rest, middle, page)


def _is_heading(figures: Line) -> bool:
    """Columns may be headed by their year, or be numbered."""
    if all(_YEAR.fullmatch(token.text) for token in figures):
        return True
    texts = [token.text.strip("()") for token in figures]
    if not all(text.isdecimal() for text in texts):
        return False
    steps = [int(right) - int(left) for left, right in pairwise(texts)]
    return min(steps) > 0 and max(steps) <= 2 * min(steps) <= 20


def _adopt_offset_figures(entries: list[Entry]) -> list[Entry]:
    """A label may sit a little above or below its figures."""
    adopted = set()
    for index, row in enumerate(entries):
        if isinstance(row, PrintedRow) and row.band and not any(map(is_figure, row.figures)):
            near = [
                other
                for other in entries[max(index - 2, 0) : index + 3]
                if isinstance(other, PrintedRow) and other.band is None and other not in adopted
            ]
            nearest = min(near, key=lambda other: abs(other.middle - row.middle), default=None)
            if nearest and abs(nearest.middle - row.middle) < 0.95 * nearest.size:
                row.figures, row.stub = nearest.figures, row.stub + nearest.stub
                adopted.add(nearest)
    return [entry for entry in entries if isinstance(entry, list) or entry not in adopted]
