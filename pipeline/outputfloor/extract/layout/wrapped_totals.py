"""Gives each total the rest of its label, where that runs over several lines."""

from collections.abc import Iterable
from itertools import pairwise, takewhile

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.page import Line, middle_of, text_of
from outputfloor.extract.layout.rows import Entry, PrintedRow
from outputfloor.extract.layout.titles import reads_on

# The most that the lines of one label lie apart, in units of the font size.
_LEADING = 1.3
_LOOSE_LEADING = 1.6


def unwrap_totals(entries: list[Entry], pitch: float, under_headings: bool, vocabulary: Vocabulary) -> list[Entry]:
    """The entries between two blocks, less the lines that belong to a total.

    `pitch` is the distance between rows. `under_headings` says that the page names its classes above their bands.
    """
    done: list[Entry] = []
    waiting = list(entries)
    while waiting:
        row = waiting.pop(0)
        if isinstance(row, PrintedRow) and row.figures:
            above = _lines_above(row, _stub_lines(reversed(done), row), pitch, vocabulary)
            below = _lines_below(row, _stub_lines(waiting, row), above, pitch, vocabulary)
            if under_headings and not above:
                below = _before_the_next_class(row.stub, below, vocabulary)
            row.stub = [token for line in (*reversed(above), row.stub, *below) for token in line]
            del done[len(done) - len(above) :], waiting[: len(below)]
        done.append(row)
    return done


def _stub_lines(neighbours: Iterable[Entry], row: PrintedRow) -> list[Line]:
    lines = []
    for line in neighbours:
        if not isinstance(line, list) or line[-1].x1 > row.figures[0].x1:
            break
        lines.append(line)
    return lines


def _lines_above(row: PrintedRow, lines: list[Line], pitch: float, vocabulary: Vocabulary) -> list[Line]:
    """A label starts at its word for a total. In a closely set table, only that word shows where."""
    close = _closer_than_rows(row, lines, min(0.95 * pitch, 1.4 * row.size), pitch, vocabulary)
    says_total = _says_total(row.stub, vocabulary)
    loose = _closer_than_rows(row, lines, _LOOSE_LEADING * row.size, pitch, vocabulary)
    for count, line in enumerate(close if says_total or not row.stub else loose, 1):
        if _says_total(line, vocabulary):
            return lines[:count]
    return [] if says_total else close


def _lines_below(
    row: PrintedRow, lines: list[Line], above: list[Line], pitch: float, vocabulary: Vocabulary
) -> list[Line]:
    """Figures are level with a label's first, middle or last line, so it reaches no farther below than above."""
    is_long = _goes_on_after_total(row.stub, vocabulary)
    step = min(0.97 * pitch, _LOOSE_LEADING * row.size) if is_long else min(0.88 * pitch, _LEADING * row.size)
    close = _closer_than_rows(row, lines, step, pitch, vocabulary)
    if above:
        reach = row.middle - middle_of(above[-1]) + 0.3 * row.size
        close = [line for line in close if middle_of(line) - row.middle < reach]
    if not _says_total(row.stub, vocabulary) and close and reads_on(row.stub, close[0], vocabulary):
        return close
    return list(takewhile(lambda line: not _says_total(line, vocabulary), close))


def _goes_on_after_total(label: Line, vocabulary: Vocabulary) -> bool:
    """One that goes on to name its class is likely to wrap, so its lines may lie almost as far apart as rows."""
    return _says_total(label, vocabulary) and label[-1].text[-1].isalpha() and not _says_total(label[-1:], vocabulary)


def _before_the_next_class(label: Line, lines: list[Line], vocabulary: Vocabulary) -> list[Line]:
    """However close it is set, a class under a total that names none is the next table's heading."""
    if vocabulary.terms("classes", text_of(label)) or (lines and _is_cut_short(label, lines[0], vocabulary)):
        return lines
    return list(takewhile(lambda line: not vocabulary.terms("classes", text_of(line)), lines))


def _closer_than_rows(
    row: PrintedRow, lines: list[Line], first_step: float, pitch: float, vocabulary: Vocabulary
) -> list[Line]:
    level, step = (middle_of(row.stub), first_step) if row.stub else (row.middle, min(first_step, 0.8 * pitch))
    for count, (last, line) in enumerate(pairwise([row.stub, *lines])):
        distance = middle_of(line) - level
        if abs(distance) > step and not (
            0 < distance < _LOOSE_LEADING * row.size and _is_cut_short(last, line, vocabulary)
        ):
            return lines[:count]
        level, step = middle_of(line), max(first_step, _LEADING * row.size)
    return lines


def _is_cut_short(label: Line, line: Line, vocabulary: Vocabulary) -> bool:
    """One that ends at its word for a total is whole, even over a heading in lower case."""
    return reads_on(label, line, vocabulary) and not _says_total(label[-1:], vocabulary)


def _says_total(line: Line, vocabulary: Vocabulary) -> bool:
    return bool(vocabulary.terms("totals", text_of(line)) - {"grand_total"})
