"""The headings printed over columns of figures, and which column of the template each speaks of."""

import re
from collections.abc import Sequence
from statistics import median

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.columns import Column
from outputfloor.extract.layout.page import Line, Token, join, phrases, stacks, text_of
from outputfloor.extract.layout.titles import title_spans

Span = tuple[float, float]
_WIDEST_HEADER_GAP = 3.5  # Of the font size.
_LOOSEST_LEADING = 1.7
_COLUMN_LETTER = re.compile(r"\(?[a-nA-L]\)?|\(\d\)")


def read_headings(
    lines: Sequence[Line], columns: Sequence[Column], edge: float, vocabulary: Vocabulary, shift: float = 0.0
) -> list[str]:
    """The heading of each column, or none if the lines are no header. The columns lie `shift` to their right."""
    if not columns:
        return []
    spans = [(column.x0 - shift, column.x1 - shift) for column in columns]
    placed: list[list[Token]] = [[] for _ in columns]
    loose: list[Token] = []
    for cell in _header_cells(lines, spans, edge - shift, vocabulary):
        index = _nearest(cell, spans)
        (placed[index] if cell.overlap(*spans[index]) > 0 else loose).append(cell)
    apart = [stack for stack in stacks(loose) if not _join_a_heading(stack, placed)]
    aligned_right = bool(apart) and _are_aligned_right(columns)
    for index, cells in enumerate(placed):
        owned = [stack for stack in apart if _owner(join(stack), spans, aligned_right) == index]
        for stack in sorted(owned, key=lambda stack: -join(stack).overlap(*spans[index])):
            if not column_name(_heading(cells), vocabulary):
                cells += stack
    headings = list(map(_heading, placed))
    named = {column_name(heading, vocabulary) for heading in headings} - {None}
    return headings if len(named) >= min(3, len(columns)) else []


def give_headings(columns: Sequence[Column], headings: Sequence[str], vocabulary: Vocabulary) -> None:
    for column, heading in zip(columns, headings, strict=False):
        column.heading, column.name = heading, column_name(heading, vocabulary)
        column.mentions = frozenset(vocabulary.terms("columns", heading))


def column_name(heading: str, vocabulary: Vocabulary) -> str | None:
    """The first thing that a heading names, except that 'RWA density' is a density and 'EAD-weighted PD' a PD."""
    matches = sorted(vocabulary.phrasebook("columns").find(heading), key=lambda match: match.term == "other")
    terms = [match.term for match in matches]
    if "density" in terms:
        return "density"
    if terms[:1] == ["ead"] and matches[0].end - matches[0].start == 1:
        terms = [term for term in terms if term in ("pd", "lgd", "maturity")] or terms
    terms = terms or [match.term for match in vocabulary.phrasebook("column_hints").find(heading)]
    return terms[0] if terms else None


def _header_cells(lines: Sequence[Line], spans: list[Span], edge: float, vocabulary: Vocabulary) -> list[Token]:
    """Working upwards from the figures, until the header gives way to a title, a paragraph or a space."""
    cells: list[Token] = []
    titles = title_spans(lines, vocabulary)
    for index, line in reversed(list(enumerate(lines))):
        over = [cell for cell in phrases(line) if cell.x1 > edge]
        wide = [cell for cell in over if _straddled(cell, spans) > 2 or (cell.x0 < edge and cell.text.count(" ") > 5)]
        is_text = len(over) < 3 and (bool(wide) or index in (*titles, *titles.values()))
        is_far = bool(cells) and cells[-1].top - line[0].bottom > _WIDEST_HEADER_GAP * line[0].size
        if (is_far or (is_text and line[0].x0 < edge)) and len(vocabulary.terms("columns", text_of(cells))) > 2:
            break
        if not is_text:
            pieces = (piece for cell in over for piece in _pieces(cell, spans))
            cells += [piece for piece in pieces if piece.centre > edge and not _COLUMN_LETTER.fullmatch(piece.text)]
    return cells


def _straddled(cell: Token, spans: list[Span]) -> int:
    return sum(x0 < cell.x1 and cell.x0 < x1 for x0, x1 in spans)


def _pieces(cell: Token, spans: list[Span]) -> list[Token]:
    """Headings set close together read as one phrase. They part where no space was typed, or else between words."""
    if not cell.parts:
        return [cell]
    typed: list[list[Token]] = []
    for word in cell.parts:
        if typed and word.after_space:
            typed[-1].append(word)
        else:
            typed.append([word])
    if all(len(run) == 1 for run in typed) and _straddled(cell, spans) < 2:
        return [cell]
    centres = [(x0 + x1) / 2 for x0, x1 in spans]
    covers = [sum(run[0].x0 < centre < run[-1].x1 for centre in centres) for run in typed]
    return [piece for run, count in zip(typed, covers, strict=True) for piece in (run if count > 1 else [join(run)])]


def _heading(cells: list[Token]) -> str:
    return text_of(sorted(cells, key=lambda cell: (round(cell.middle), cell.x0)))


def _nearest(cell: Token, spans: list[Span]) -> int:
    return max(range(len(spans)), key=lambda index: cell.overlap(*spans[index]))


def _join_a_heading(stack: list[Token], placed: list[list[Token]]) -> bool:
    """Lines that miss the figures go with a line over or under them that does not."""
    shared = [max((_kinship(cell, other) for cell in stack for other in cells), default=0.0) for cells in placed]
    if max(shared) > 0:
        placed[shared.index(max(shared))] += stack
    return max(shared) > 0


def _kinship(cell: Token, other: Token) -> float:
    distance = abs(cell.middle - other.middle) / cell.size
    return cell.overlap(other.x0, other.x1) if distance < _LOOSEST_LEADING else 0.0


def _owner(heading: Token, spans: list[Span], aligned_right: bool) -> int | None:
    """Figures that are aligned right mark the end of their cell, so a heading that misses them lies to their left."""
    pitch = (spans[-1][1] - spans[0][0]) / len(spans)
    after = (index for index, (_, x1) in enumerate(spans) if heading.centre < x1)
    index = next(after, None) if aligned_right else _nearest(heading, spans)
    return index if index is not None and heading.overlap(*spans[index]) > -1.5 * pitch else None


def _are_aligned_right(columns: Sequence[Column]) -> bool:
    ends = sum(_spread([token.x1 for token in column.cells.values()]) for column in columns)
    return ends <= sum(_spread([token.centre for token in column.cells.values()]) for column in columns)


def _spread(positions: list[float]) -> float:
    middle = median(positions)
    return median(abs(position - middle) for position in positions) + 0.1 * (max(positions) - min(positions))
