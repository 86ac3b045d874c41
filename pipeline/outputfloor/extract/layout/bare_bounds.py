"""Bands with a cell for each bound, or with only an upper bound. Only a column of them shows what they are."""

import re
from dataclasses import replace
from typing import NamedTuple

from outputfloor.cr6 import BANDS, PARENT_BANDS
from outputfloor.extract.layout.band_labels import BOUND, BandReader, band_between, spelt, with_label
from outputfloor.extract.layout.figures import ANY_DASH, is_nil
from outputfloor.extract.layout.page import Line, Token, join, phrases, text_of

_FEWEST_BANDS = 4
_LEADING_CELLS = 6
_PAIR = re.compile(rf"({BOUND}) ?%? (?:[{ANY_DASH}] )?({BOUND}) ?%?")
_LOWER_BOUNDS = [f"{100 * BANDS[name].lower:g}" for name in PARENT_BANDS]
_INNER_BOUNDS = [spelt(100 * BANDS[name].upper) for name in PARENT_BANDS[:_FEWEST_BANDS]]
# The first few upper bounds in turn, each near the start of the next line.
_LADDER = re.compile(r"[^\n]*\n(?:[^\n]*\n){0,3}?[^\n]{0,60}?".join(rf"{bound}(?![.,]?\d)" for bound in _INNER_BOUNDS))


class _Bare(NamedTuple):
    band: str
    cells: list[Token]
    label: Token


def seems_to_hold_bare_bounds(text: str) -> bool:
    return bool(_LADDER.search(text))


def join_bounds(lines: list[Line], bands: BandReader) -> list[Line]:
    """The lines, with one label in place of the two cells that give each band's bounds."""
    return _relabel(lines, {index: _pair(line) for index, line in enumerate(lines) if not bands.find(line)})


def supply_lower_bounds(lines: list[Line], bands: BandReader) -> list[Line]:
    found = {index: bands.find(line) for index, line in enumerate(lines)}
    unbounded = (index for index, label in found.items() if not label or bands.upper_bound(label.label.text))
    return _relabel(lines, {index: _upper_bound(lines[index], bands) for index in unbounded})


def _pair(line: Line) -> _Bare | None:
    cells = _leading_cells(line)
    for first in range(len(cells)):
        pair = cells[first : first + 2 + any(map(is_nil, cells[first + 1 : first + 2]))]
        if (bounds := _PAIR.fullmatch(text_of(pair))) and (band := band_between(bounds[1], bounds[2])):
            return _Bare(band, pair, replace(join(pair), text=f"{bounds[1]} < {bounds[2]}"))
    return None


def _upper_bound(line: Line, bands: BandReader) -> _Bare | None:
    for cell in _leading_cells(line):
        if upper := bands.upper_bound(cell.text):
            for lower in _LOWER_BOUNDS:
                if (band := band_between(lower, upper)) and band in PARENT_BANDS:
                    return _Bare(band, [cell], replace(cell, text=f"{lower} < {upper}"))
    return None


def _leading_cells(line: Line) -> list[Token]:
    return phrases(line[: 3 * _LEADING_CELLS])[:_LEADING_CELLS]


def _relabel(lines: list[Line], found: dict[int, _Bare | None]) -> list[Line]:
    bare = {index: each for index, each in found.items() if each}
    lines = list(lines)
    for index, (_, cells, label) in bare.items():
        if len({other.band for other in bare.values() if other.label.overlap(label.x0, label.x1) > 0}) >= _FEWEST_BANDS:
            lines[index] = with_label(lines[index], cells, label)
    return lines
