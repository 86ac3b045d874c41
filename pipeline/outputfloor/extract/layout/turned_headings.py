"""Headings that are printed on their side, to fit narrow columns."""

from collections.abc import Iterator
from dataclasses import replace

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.headings import column_name
from outputfloor.extract.layout.page import Page, Token, join, middle_of, text_of

_FEWEST_HEADINGS = 4


def with_headings_upright(page: Page, vocabulary: Vocabulary) -> Page:
    """Each row of turned headings becomes a line of the page, at their foot."""
    lines, asides = list(page.lines), list(page.asides)
    for row in _level_runs(page.asides):
        cells = _cells(row)
        if len({column_name(text_of(cell), vocabulary) for cell in cells} - {None}) >= _FEWEST_HEADINGS:
            foot, size = max(phrase.bottom for phrase in row), row[0].x1 - row[0].x0
            headings = (replace(join(cell), top=foot - size, bottom=foot, parts=()) for cell in cells)
            lines.append(sorted(headings, key=lambda heading: heading.x0))
            asides = [aside for aside in asides if aside not in row]
    return page if len(lines) == len(page.lines) else replace(page, lines=sorted(lines, key=middle_of), asides=asides)


def _level_runs(asides: list[Token]) -> Iterator[list[Token]]:
    """The phrases that are level with the longest, then with the longest of the rest, and so on."""
    while len(asides) >= _FEWEST_HEADINGS:
        longest = max(asides, key=lambda aside: aside.size)
        level = [aside for aside in asides if aside.top <= longest.bottom and longest.top <= aside.bottom]
        if len(level) >= _FEWEST_HEADINGS:
            yield level
        asides = [aside for aside in asides if aside is not longest and aside not in level]


def _cells(row: list[Token]) -> list[list[Token]]:
    """The phrases come in reading order, and the lines of one heading lie close together."""
    cells: list[list[Token]] = []
    for phrase in row:
        if cells and phrase.overlap(cells[-1][-1].x0, cells[-1][-1].x1) > -0.6 * (phrase.x1 - phrase.x0):
            cells[-1].append(phrase)
        else:
            cells.append([phrase])
    return cells
