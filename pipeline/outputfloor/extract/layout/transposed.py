"""Tables with their bands across the top, and a row for each of the template's columns."""

from dataclasses import replace
from typing import NamedTuple

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import BandReader, band_reader
from outputfloor.extract.layout.figures import assemble_figures, holds_digits, is_figure
from outputfloor.extract.layout.headings import column_name
from outputfloor.extract.layout.page import Line, Page, Token, join, middle_of, phrases, place_of, stacks

_FEWEST_BANDS = 4
_FEWEST_MEASURES = 4
_MOST_HEADER_LINES = 3
# The table is set again with these distances between rows and between columns, in units of the font size.
_LEADING = 1.5
_COLUMN_WIDTH = 10


class _Measure(NamedTuple):
    caption: Token
    figures: Line


def with_bands_down_the_side(page: Page, vocabulary: Vocabulary) -> Page:
    """Sets each such table again in the usual way, and moves what follows it to suit. Figures keep their `place`."""
    lines, top = list(page.lines), 0
    while top < len(lines):
        heads, depth = _heads(lines[top : top + _MOST_HEADER_LINES], band_reader(vocabulary))
        rows = _measures(lines[top + depth :], heads[0].x0) if heads else []
        if len({column_name(row.caption.text, vocabulary) for row in rows} - {None}) >= _FEWEST_MEASURES:
            end = top + depth + len(rows)
            corner = [token for line in lines[top : top + depth] for token in line if token.x1 < heads[0].x0]
            table = _set_again(corner, heads, rows)
            drop = middle_of(table[-1]) - middle_of(lines[end - 1])
            lines[top:] = table + [[_moved(token, drop) for token in line] for line in lines[end:]]
        top += 1
    return replace(page, lines=lines)


def _heads(lines: list[Line], bands: BandReader) -> tuple[list[Token], int]:
    """The band labels that start on the first line, with any total after them, and how many lines they take."""
    if sum(holds_digits(cell.text) and not is_figure(cell) for cell in phrases(lines[0])) < _FEWEST_BANDS:
        return [], 0
    best: tuple[list[Token], int] = [], 0
    most = _FEWEST_BANDS - 1
    for depth in range(1, len(lines) + 1):
        cells = [join(stack) for stack in stacks(cell for line in lines[:depth] for cell in phrases(line))]
        labels = {cell: found.band for cell in cells if (found := bands.find([cell]))}
        if (count := len(set(labels.values()))) > most:
            best, most = (cells[cells.index(next(iter(labels))) :], depth), count
    return best


def _measures(lines: list[Line], edge: float) -> list[_Measure]:
    """The rows of figures under the bands, each with its caption."""
    rows: list[_Measure] = []
    for line in lines:
        stub = [token for token in line if token.x1 < edge]
        (figures,) = assemble_figures([line[len(stub) :]])
        if not (stub and figures) or 2 * len(figures) < len(phrases(line[len(stub) :])):
            break
        rows.append(_Measure(join(stub), figures))
    return rows


def _set_again(corner: Line, heads: list[Token], rows: list[_Measure]) -> list[Line]:
    size, left, top = rows[0].caption.size, rows[0].caption.x0, heads[0].top

    def at(token: Token, line: int, column: int) -> Token:
        x0, y = left + column * _COLUMN_WIDTH * size, top + line * _LEADING * size
        return Token(token.text, x0, y, x0 + 0.8 * _COLUMN_WIDTH * size, y + size, place_of(token), token.stored)

    header = [at(join(corner), 0, 0)] if corner else []
    lines = [[at(head, line, 0)] for line, head in enumerate(heads, 1)]
    for column, row in enumerate(rows, 1):
        header.append(at(row.caption, 0, column))
        for figure in row.figures:
            line = max(range(len(heads)), key=lambda index: figure.overlap(heads[index].x0, heads[index].x1))
            lines[line].append(at(figure, line + 1, column))
    return [header, *lines]


def _moved(token: Token, drop: float) -> Token:
    return replace(token, top=token.top + drop, bottom=token.bottom + drop)
