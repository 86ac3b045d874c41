"""Band labels that a narrow column breaks over two lines."""

import re
from dataclasses import replace

from outputfloor.extract.layout.band_labels import BandReader
from outputfloor.extract.layout.figures import is_figure
from outputfloor.extract.layout.page import Line, Token, join, phrases

_LOWER_BOUND = re.compile(r"(?<![\d.,])\d{1,3}(?:[.,]\d\d?0*)?(?![\d.,])")


def mend_wrapped_labels(lines: list[Line], bands: BandReader) -> list[Line]:
    """A label broken over two lines is put together on the line that holds its figures."""
    lines = list(lines)
    for top in range(len(lines)):
        if lines[top] and (wrapped := _wrapped_label(lines[top : top + 4], bands)):
            last, upper, lower = wrapped
            pieces = {*(upper.parts or ()), upper, *(lower.parts or ()), lower}
            span = range(top, top + last + 1)
            for index in span:
                lines[index] = [token for token in lines[index] if token not in pieces]
            home = max(span, key=lambda index: sum(map(is_figure, lines[index])))
            label = join([upper, lower])
            label = replace(label, top=label.middle - upper.size / 2, bottom=label.middle + upper.size / 2, parts=())
            lines[home] = sorted([*lines[home], label], key=lambda token: token.x0)
    return [line for line in lines if line]


def _wrapped_label(lines: list[Line], bands: BandReader) -> tuple[int, Token, Token] | None:
    if bands.find(lines[0]) or not any(map(_LOWER_BOUND.search, (token.text for token in lines[0][:10]))):
        return None
    for upper in phrases(lines[0][:14])[:4]:
        if len(upper.text) > 20 or not _LOWER_BOUND.search(upper.text):
            continue
        for distance, line in enumerate(lines[1:], 1):
            if line and line[0].middle - upper.middle > 2.2 * upper.size:
                break
            under = (cell for cell in phrases(line[:14]) if cell.overlap(upper.x0, upper.x1) > 0)
            lower = next(under, None)
            if lower and lower.middle - upper.middle < 1.7 * upper.size and _make_a_label(upper, lower, bands):
                return distance, upper, lower
    return None


def _make_a_label(upper: Token, lower: Token, bands: BandReader) -> bool:
    if is_figure(upper) and is_figure(lower) and "<" not in lower.text:
        return False
    together = bands.find([join([upper, lower])])
    if together is None or bands.find([upper]):
        return False
    alone = bands.find([lower])
    return alone is None or lower.text.startswith(("<", "≤"))
