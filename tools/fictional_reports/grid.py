"""Sets a table's header and lines on a page."""

from collections.abc import Sequence

from fictional_reports import marks
from fictional_reports.content import Block, Line, has_side_column, heading_text
from fictional_reports.marks import MARGIN, Page, Shape, Text
from fictional_reports.plan import Plan
from fictional_reports.wording import Wording

_LEADING = 1.15
_GREY, _PALE, _WHITE, _BLACK = "#b4b4b4", "#eef1f4", "#ffffff", "#000000"


class Grid:
    """The columns of some blocks. Their widths are worked out in ems, and the type shrinks until they fit the page."""

    def __init__(self, plan: Plan, blocks: Sequence[Block], columns: Sequence[str], room: float, stub: bool = True):
        self.plan, self.columns, self.stub = plan, columns, stub
        tight = "tight_columns" in plan.traps
        self.heading_scale, padding = (0.72, 0.62) if tight else (0.9, 1.3 if "footnote_marks" in plan.traps else 1.0)
        lines = [line for block in blocks for run in block.runs for line in run]
        ems = [self._column_ems(blocks[0], lines, column) + padding for column in columns]
        stub_ems = self._stub_ems(blocks, lines) if stub else (0.0, 0.0, 0.0)
        self.size = min(7.5, room / (sum(ems) + sum(stub_ems)))
        spare = 0 if tight else (room - self.size * (sum(ems) + sum(stub_ems))) / len(columns)
        self.side_x = MARGIN + stub_ems[0] * self.size
        self.label_x = self.side_x + stub_ems[1] * self.size
        self.edges = [self.label_x + stub_ems[2] * self.size]
        for em in ems:
            self.edges.append(self.edges[-1] + em * self.size + spare)
        self.inset = padding * self.size * 0.6

    def _ems(self, text: str, bold: bool = True) -> float:
        return marks.width(self.plan.font, text, 1, bold)

    def _longest_piece(self, text: str) -> float:
        return max((self._ems(piece.strip().replace("~", "-")) for piece in marks.pieces(text)), default=0)

    def _column_ems(self, block: Block, lines: Sequence[Line], column: str) -> float:
        cells = [self._ems(line.cells[column].text) for line in lines if column in line.cells]
        return max([*cells, self._longest_piece(heading_text(block, column)) * self.heading_scale])

    def _stub_ems(self, blocks: Sequence[Block], lines: Sequence[Line]) -> tuple[float, float, float]:
        """The widths of the line numbers, the class at the side, and the band labels."""
        side = 0.0
        if self.plan.class_place == "every_row":
            side = max(self._ems(line.side, bold=False) for line in lines) / 2 + 4
        elif has_side_column(self.plan):
            side = max(8, *(self._longest_piece(line.side) + 1 for line in lines))
        bands = max(self._ems(line.label, bold=False) for line in lines if line.kind.endswith("band"))
        words = [line.label for line in lines] + [text for block in blocks for text in block.corner]
        label = bands * (0.8 if "wrapped_labels" in self.plan.traps else 1) + 2.2
        return 2.2 * ("line_numbers" in self.plan.traps), side, max(label, *(self._longest_piece(w) + 1 for w in words))

    def _wrap(self, text: str, limit: float, bold: bool, scale: float = 1) -> list[str]:
        return marks.wrap(self.plan.font, text, self.size * scale, limit, bold)

    def _label(self, line: Line) -> tuple[float, list[str]]:
        """Where a line's label starts, and its lines of text."""
        if line.kind == "heading":
            return self.side_x + 2, self._wrap(line.label, self.edges[-1] - self.side_x, True)
        x = self.label_x + self.size * (line.kind == "sub_band") if line.kind.endswith("band") else self.side_x
        return x + 2, self._wrap(line.label, self.edges[0] - x - 5, not line.kind.endswith("band"))

    def _row_class(self, line: Line) -> list[str]:
        return (
            self._wrap(line.side, self.label_x - self.side_x - 4, False) if self.plan.class_place == "every_row" else []
        )

    def height(self, line: Line) -> float:
        return (max(1, len(self._label(line)[1]), len(self._row_class(line))) * _LEADING + 0.4) * self.size

    def _headings(self, block: Block) -> list[list[str]]:
        spans = zip(self.columns, self.edges, self.edges[1:], strict=False)
        return [
            self._wrap(heading_text(block, column), right - left - self.inset * 1.4, True, self.heading_scale)
            for column, left, right in spans
        ]

    def _corner(self, block: Block) -> list[str]:
        return [line for text in block.corner for line in self._wrap(text, self.edges[0] - self.label_x - 4, True, 0.9)]

    def header_height(self, block: Block) -> float:
        depth = max(
            len(self._corner(block)) * 0.9 * self.stub, max(map(len, self._headings(block))) * self.heading_scale
        )
        return (depth * _LEADING + 0.9 + 1.4 * ("column_letters" in self.plan.traps)) * self.size

    def set_header(self, page: Page, block: Block, height: float | None = None) -> None:
        top, bottom = page.y, page.y + (height or self.header_height(block))
        dark = self.plan.rules == "dark"
        ink = _WHITE if dark else self.plan.colour
        self._fill(page, top, bottom - top if dark else 0.6, self.plan.colour)
        self._fill(page, bottom - 0.6, 0.6, self.plan.colour)
        for position, lines in enumerate(self._headings(block)):
            size = self.size * self.heading_scale
            for rise, text in enumerate(reversed(lines)):
                self._cell(page, position, Text(0, bottom - 4 - rise * size * _LEADING, text, size, True, ink))
            if "column_letters" in self.plan.traps:
                letter = chr(ord("a") + list(block.headings).index(self.columns[position]))
                self._cell(page, position, Text(0, top + self.size * 1.2, letter, size, False, ink))
        if self.stub:
            stubs = [(self.label_x, self._corner(block))]
            if has_side_column(self.plan):
                stubs.append(
                    (
                        self.side_x,
                        self._wrap(Wording(self.plan)["class_heading"], self.label_x - self.side_x - 4, True, 0.9),
                    )
                )
            for x, lines in stubs:
                for rise, text in enumerate(reversed(lines)):
                    y = bottom - 4 - rise * self.size * 0.9 * _LEADING
                    page.texts.append(Text(x + 2, y, text, self.size * 0.9, True, ink))
        self._uprights(page, top, bottom)
        page.y = bottom

    def set_lines(self, page: Page, lines: Sequence[Line], first_number: int = 1, like: "Grid | None" = None) -> None:
        """Sets lines of one table. On a facing page they keep the heights that they have in the grid `like`."""
        band_tops = []
        for number, line in enumerate(lines, first_number):
            height = (like or self).height(line)
            if line.side:
                band_tops += [page.y, page.y + height]
            self._set_line(page, line, number, height)
            page.y += height
        if band_tops and self.stub and self.plan.class_place.startswith("side"):
            self._set_side(page, lines[0].side, band_tops[0], band_tops[-1])

    def _set_line(self, page: Page, line: Line, number: int, height: float) -> None:
        bold = not line.kind.endswith("band")
        ink = self._decorate(page, line, number, height)
        baseline = page.y + height / 2 + self.size * 0.33
        if self.stub:
            x, label = self._label(line)
            self._set_centred(page, x, label, page.y + height / 2, bold, ink)
            if line.kind == "heading" or line.label.endswith(")"):
                page.texts[-1].raised = self._footnote_mark((line.label, "label"), 0.5)
            self._set_centred(page, self.side_x + 2, self._row_class(line), page.y + height / 2, False, ink)
            if "line_numbers" in self.plan.traps and line.cells:
                page.texts.append(Text(MARGIN + 2, baseline, str(number), self.size, False, ink))
        for position, column in enumerate(self.columns):
            if (figure := line.cells.get(column)) and figure.text:
                roomy = figure.value and "tight_columns" not in self.plan.traps
                mark = self._footnote_mark((figure.text, column), 0.04) if roomy else ""
                self._cell(page, position, Text(0, baseline, figure.text, self.size, bold, ink, mark, figure=figure))

    def _footnote_mark(self, subject: object, chance: float) -> str:
        if "footnote_marks" not in self.plan.traps or self.plan.dice(subject).random() > chance:
            return ""
        return self.plan.dice("footnote").choice(("1", "1", "1)", "(1)", "²", "*"))

    def _decorate(self, page: Page, line: Line, number: int, height: float) -> str:
        """Draws a line's rules and shading, and gives the colour of its type."""
        rules, closing = self.plan.rules, line.kind in ("subtotal", "total")
        left = self.label_x if line.side and self.plan.class_place != "every_row" else MARGIN
        if closing and rules == "dark":
            self._fill(page, page.y, height, self.plan.colour)
            return _WHITE
        if rules == "zebra" and number % 2:
            self._fill(page, page.y, height, _PALE, left)
        if closing:
            self._fill(page, page.y, 0.5, self.plan.colour)
        if closing or rules in ("rows", "grid"):
            self._fill(page, page.y + height - 0.3, 0.3, _GREY, left)
        if line.cells:
            self._uprights(page, page.y, page.y + height)
        return _BLACK

    def _set_side(self, page: Page, label: str, top: float, bottom: float) -> None:
        if self.plan.class_place == "side_turned" and bottom - top > 75:
            for index, text in enumerate(self._wrap(label, bottom - top - 4, True)):
                y = (top + bottom + self._ems(text) * self.size) / 2
                page.texts.append(
                    Text(self.side_x + (index + 1) * self.size * _LEADING, y, text, self.size, True, turned=True)
                )
            return
        lines = self._wrap(label, self.label_x - self.side_x - 4, True)
        from_top = top + 2 + len(lines) * self.size * _LEADING / 2
        middle = from_top if self.plan.class_place == "side_top" else (top + bottom) / 2
        self._set_centred(page, self.side_x + 2, lines, middle, True, _BLACK)

    def side_height(self, line: Line) -> float:
        """How tall a run of bands must be for the class to fit beside it."""
        merged = self.plan.class_place.startswith("side")
        return len(self._wrap(line.side, self.label_x - self.side_x - 4, True)) * self.size * _LEADING * merged

    def _set_centred(self, page: Page, x: float, lines: Sequence[str], middle: float, bold: bool, ink: str) -> None:
        for index, text in enumerate(lines):
            y = middle + ((index - (len(lines) - 1) / 2) * _LEADING + 0.33) * self.size
            page.texts.append(Text(x, y, text, self.size, bold, ink))

    def _cell(self, page: Page, position: int, text: Text) -> None:
        left, right = self.edges[position : position + 2]
        length = marks.width(self.plan.font, text.text, text.size, text.bold)
        text.x = (left + right - length) / 2 if self.plan.align == "centre" else right - self.inset - length
        page.texts.append(text)

    def _fill(self, page: Page, top: float, height: float, colour: str, left: float = MARGIN) -> None:
        page.shapes.append(Shape(left, top, self.edges[-1] - left, height, colour))

    def _uprights(self, page: Page, top: float, bottom: float) -> None:
        if self.plan.rules == "grid":
            page.shapes += [Shape(x - 0.15, top, 0.3, bottom - top, _GREY) for x in (MARGIN, *self.edges)]
