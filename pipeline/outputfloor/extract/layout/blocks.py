"""Groups a page's rows into blocks: one run of PD bands each, with the text and the totals around it."""

from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from outputfloor.cr6 import DEFAULT
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.band_labels import band_reader, position
from outputfloor.extract.layout.figures import assemble_figures
from outputfloor.extract.layout.misprinted_labels import infer_bands
from outputfloor.extract.layout.page import Line, Page, Token, middle_of, text_of
from outputfloor.extract.layout.rows import Entry, PrintedRow, read_entries
from outputfloor.extract.layout.titles import reads_on
from outputfloor.extract.layout.wrapped_totals import unwrap_totals

_FARTHEST_SUBTOTAL = 3.2  # In rows.


@dataclass(slots=True, eq=False)
class Block:
    """`lead_in` is the text since the block before, and `foot` the text under a page's last block.

    `between` is the text among the rows, and `strays` the rows among them that have no known band. `above` and `after`
    hold the totals since the block before and up to the next. `before` is one that comes directly before the bands, and
    `closed` says that one directly follows them.
    """

    page: Page
    rows: list[PrintedRow]
    lead_in: list[Line] = field(default_factory=list)
    between: list[Line] = field(default_factory=list)
    strays: list[PrintedRow] = field(default_factory=list)
    above: list[PrintedRow] = field(default_factory=list)
    before: PrintedRow | None = None
    after: list[PrintedRow] = field(default_factory=list)
    closed: bool = False
    foot: list[Line] = field(default_factory=list)

    @property
    def edge(self) -> float:
        """Where the labels end and the figures begin."""
        return max((row.label.x1 for row in self.rows if row.label), default=-1e9)

    @property
    def figures_edge(self) -> float:
        """The same, but past any columns of ratings."""
        first_figure = min((row.figures[len(row.figures) // 3].x0 for row in self.rows if row.figures), default=0.0)
        return max([self.edge, *(row.ratings_end for row in self.rows if row.ratings_end < first_figure)])

    @property
    def is_unfinished(self) -> bool:
        return not self.closed and self.bands[-1] != DEFAULT

    @property
    def bands(self) -> list[str]:
        return [row.band for row in self.rows if row.band]


def read_blocks(page: Page, vocabulary: Vocabulary, last_label: Token | None) -> tuple[list[PrintedRow], list[Block]]:
    """The totals above the page's first block, which close an earlier page's, and the blocks."""
    entries = read_entries(page, band_reader(vocabulary), last_label)
    rows = [entry for entry in entries if isinstance(entry, PrintedRow)]
    for row, figures in zip(rows, assemble_figures([row.figures for row in rows]), strict=True):
        row.figures = figures
    infer_bands(rows, vocabulary)
    pitch = _pitch([row for row in rows if row.band])
    blocks, gaps = _group(entries, page, pitch, vocabulary)
    for block, over, under in zip(blocks, gaps, gaps[1:], strict=False):
        _claim_side_text(block, over, under, pitch, vocabulary)
    under_headings = not _totals(gaps[0]) and _ends_with_a_class(gaps[0], vocabulary)
    gaps = [unwrap_totals(gap, pitch, under_headings, vocabulary) for gap in gaps]
    for block, over, under in zip(blocks, gaps, gaps[1:], strict=False):
        block.lead_in, block.above, block.after = _texts(over), _totals(over), _totals(under)
        block.before = over[-1] if over and isinstance(over[-1], PrintedRow) else None
        block.closed = bool(block.after) and block.after[0].middle - block.rows[-1].middle < _FARTHEST_SUBTOTAL * pitch
    if blocks:
        blocks[-1].foot = _texts(gaps[-1])
    return _totals(gaps[0]), blocks


def _group(
    entries: list[Entry], page: Page, pitch: float, vocabulary: Vocabulary
) -> tuple[list[Block], list[list[Entry]]]:
    """The blocks, and the gaps around them: one before each, and one after the last."""
    blocks: list[Block] = []
    gaps: list[list[Entry]] = [[]]
    for entry in entries:
        if isinstance(entry, list) or entry.band is None:
            gaps[-1].append(entry)
        elif blocks and _carries_on(blocks[-1], gaps[-2], gaps[-1], entry, pitch, vocabulary):
            blocks[-1].rows.append(entry)
            blocks[-1].between += _texts(gaps[-1])
            blocks[-1].strays += _totals(gaps[-1])
            gaps[-1] = []
        else:
            blocks.append(Block(page, [entry]))
            gaps.append([])
    return blocks, gaps


def _claim_side_text(
    block: Block, above: list[Entry], below: list[Entry], pitch: float, vocabulary: Vocabulary
) -> None:
    """A name that wraps beside the first or the last band has lines just outside them."""
    repeated = {text_of(line) for line in block.between}
    for gap, end, row in ((above, -1, block.rows[0]), (below, 0, block.rows[-1])):
        while gap and isinstance(line := gap[end], list) and line[-1].x1 < block.edge:
            distance = middle_of(line) - row.middle
            opens = -1.6 * row.size < distance < 0 and reads_on(line, row.stub, vocabulary)
            if abs(distance) > 0.45 * pitch and not opens and text_of(line) not in repeated:
                break
            block.between.append(line)
            del gap[end]


def _texts(entries: list[Entry]) -> list[Line]:
    return [entry for entry in entries if isinstance(entry, list)]


def _totals(entries: list[Entry]) -> list[PrintedRow]:
    return [entry for entry in entries if isinstance(entry, PrintedRow) and entry.figures]


def _pitch(rows: list[PrintedRow]) -> float:
    """The usual distance from one row to the next."""
    steps = [lower.middle - upper.middle for upper, lower in pairwise(rows)]
    return min(median(steps), 3 * rows[0].size) if steps else 12.0


def _carries_on(
    block: Block, over: list[Entry], gap: list[Entry], row: PrintedRow, pitch: float, vocabulary: Vocabulary
) -> bool:
    """Whether a row is of the block above it. `over` is what precedes the block, and `gap` what parts the two."""
    last = block.rows[-1]
    step = position(row.band or "") - position(last.band or "")
    if row.band in block.bands:  # Straight after itself, a band is divided. Any later, it is of the next table.
        return row.band == last.band and not gap and not vocabulary.terms("classes", text_of(row.stub))
    if block.bands[0] == DEFAULT:  # The bands may run from the worst to the best.
        return step in (0, -1) and not _totals(gap)
    if step < 0:
        return False
    if row.band == DEFAULT and step == 1 and not _texts(gap):
        return True  # A subtotal of performing exposures may come between.
    if any(vocabulary.terms("totals", text_of(total.stub)) for total in _totals(gap)):
        return False
    has_room_for_a_heading = row.middle - last.middle > 1.8 * pitch and not block.between and _is_new(gap, over)
    if step < 2:
        return not (has_room_for_a_heading and all(_ends_with_a_class(each, vocabulary) for each in (over, gap)))
    if has_room_for_a_heading:
        classes = vocabulary.phrasebook("classes", "qualifiers")
        return not any(classes.terms(text_of(line)) - {"filler", "stub_heading"} for line in _texts(gap))
    return not _names_another_class(block, row, vocabulary)


def _ends_with_a_class(gap: list[Entry], vocabulary: Vocabulary) -> bool:
    return any(vocabulary.terms("classes", text_of(line)) for line in _texts(gap[-2:]))


def _is_new(gap: list[Entry], over: list[Entry]) -> bool:
    """A name that wraps beside every row also has a line above each, but always the same one."""
    return list(map(text_of, _texts(gap[-1:]))) != list(map(text_of, _texts(over[-1:])))


def _names_another_class(block: Block, row: PrintedRow, vocabulary: Vocabulary) -> bool:
    """Where every row repeats its class, a new name starts a new table."""
    *names, name = (text_of(token for token in each.stub if not token.text.isdigit()) for each in (*block.rows, row))
    repeated = len(names) > 1 and len(set(names)) == 1
    return repeated and name != names[0] and all(vocabulary.terms("classes", text) for text in (names[0], name))
