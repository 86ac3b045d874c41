"""Band labels that a narrow column breaks over two lines or three."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from outputfloor.extract.layout.band_labels import BandReader, with_label
from outputfloor.extract.layout.figures import is_figure
from outputfloor.extract.layout.page import Line, Token, join, phrases

_LOWER_BOUND = re.compile(r"(?<![\d.,])\d{1,3}(?:[.,]\d\d?0*)?(?![\d.,])")
_MOST_PIECES = 3
_MOST_LINES = 7  # Figures and the words of a side cell may be set between the pieces.
_LOOSEST_LEADING = 1.9  # Of the font size.


def mend_wrapped_labels(lines: list[Line], bands: BandReader) -> list[Line]:
    """Each is put together on the line that holds its figures."""
    lines = list(lines)
    for top in range(len(lines)):
        if lines[top] and (pieces := _pieces_of_a_label(lines[top : top + _MOST_LINES], bands)):
            span = range(top, top + max(pieces) + 1)
            parts = list(pieces.values())
            label, size = join(parts), parts[0].size
            label = replace(label, top=label.middle - size / 2, bottom=label.middle + size / 2)
            home = max(span, key=lambda index: sum(map(is_figure, with_label(lines[index], parts, None))))
            for index in span:
                lines[index] = with_label(lines[index], parts, label if index == home else None)
    return [line for line in lines if line]


def _pieces_of_a_label(lines: list[Line], bands: BandReader) -> dict[int, Token]:
    """The pieces of a label that starts on the first line, by their lines."""
    if bands.find(lines[0]) or not any(map(_LOWER_BOUND.search, (token.text for token in lines[0][:10]))):
        return {}
    for first in phrases(lines[0][:14])[:4]:
        if len(first.text) <= 20 and _LOWER_BOUND.search(first.text) and not bands.upper_bound(first.text):
            pieces = {0: first}
            for index, piece in islice(_cells_under(first, lines), _MOST_PIECES - 1):
                if bands.find([piece]) and not bands.upper_bound(piece.text):
                    break
                pieces[index] = piece
                if _make_a_label(list(pieces.values()), bands):
                    return pieces
    return {}


def _cells_under(first: Token, lines: list[Line]) -> Iterator[tuple[int, Token]]:
    above = first
    for index, line in enumerate(lines[1:], 1):
        if line and line[0].middle - above.middle > (_LOOSEST_LEADING + 0.5) * first.size:
            return
        under = next((cell for cell in phrases(line[:14]) if cell.overlap(first.x0, first.x1) > 0), None)
        if under and under.middle - above.middle < _LOOSEST_LEADING * first.size:
            above = under
            yield index, under


def _make_a_label(pieces: list[Token], bands: BandReader) -> bool:
    """Figures in a column, with a nil dash among them, do not."""
    if all(is_figure(piece) and "<" not in piece.text for piece in pieces):
        return False
    return bands.find([join(pieces)]) is not None
