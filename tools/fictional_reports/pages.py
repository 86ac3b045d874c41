"""Lays a whole report out: cover, contents, the CR6 tables in their arrangement, and the look-alikes."""

from collections.abc import Sequence

from fictional_reports import marks
from fictional_reports.content import Block, Line, cr6_blocks
from fictional_reports.grid import Grid
from fictional_reports.look_alikes import look_alike_blocks
from fictional_reports.marks import LANDSCAPE, MARGIN, PORTRAIT, Page, Shape, Text
from fictional_reports.plan import Plan
from fictional_reports.printed import PrintedTable
from fictional_reports.wording import Wording

_SMALLEST_TYPE = 5.8
_CLEAR_OF_THE_FOOT = 30
_CAPTION_ROOM = 62


class Layout:
    def __init__(self, plan: Plan, tables: Sequence[PrintedTable]) -> None:
        self.plan, self.words = plan, Wording(plan)
        self.pages: list[Page] = []
        self.captions = 20
        self._front_matter()
        blocks = cr6_blocks(plan, tables)
        {"halves": self._halves, "facing": self._facing}.get(plan.arrangement, self._flow)(blocks)
        for block in look_alike_blocks(plan):
            self._new_page(LANDSCAPE)
            self._set_whole(Grid(plan, [block], list(block.headings), self.page.width), block)

    @property
    def page(self) -> Page:
        return self.pages[-1]

    def _new_page(self, size: tuple[float, float] = PORTRAIT) -> None:
        if "footnote_marks" in self.plan.traps and self.pages and any(text.raised for text in self.page.texts):
            self.page.texts.append(Text(MARGIN, self.page.y + 10, f"1 {self.words['footnote']}", 6))
        self.pages.append(Page(size, turned=size == LANDSCAPE and self.plan.rotation != "none"))

    def _paragraph(self, text: str, size: float = 9, bold: bool = False, after: float = 7) -> None:
        for line in marks.wrap(self.plan.font, text, size, self.page.width, bold):
            self.page.y += size * 1.3
            self.page.texts.append(Text(MARGIN, self.page.y, line, size, bold, self.plan.colour if bold else "#000000"))
        self.page.y += after

    def _front_matter(self) -> None:
        self._new_page()
        self.page.shapes.append(Shape(MARGIN, 250, 90, 5, self.plan.colour))
        self.page.y = 270
        self._paragraph(self.plan.bank, 26, bold=True)
        self._paragraph(self.words["report"], 17)
        self._paragraph(self.words.as_at(self.plan.dates[0]), 13)
        self._new_page()
        self._paragraph(self.words["contents"], 13, bold=True)
        for entry in ("basis", "chapter", "title", *sorted(self.plan.traps & {"cr9", "ccr4"}, reverse=True)):
            self._paragraph(self.words[entry], after=2)
        self.page.y += 20
        self._paragraph(self.words["basis"], 13, bold=True)
        if self.plan.unit_place == "far" or self.plan.dice("unit sentence").random() < 0.5:
            self._paragraph(self.words.unit_sentence())
        self._paragraph(self.words["chapter"], 13, bold=True)
        self._paragraph(self.words["prose"])

    def _caption(self, block: Block, grid: Grid, continued: bool = False) -> None:
        if not continued:
            self.captions += 1
            if block.section:
                self._paragraph(block.section, 12, bold=True, after=3)
        ending = f" {self.words['continued']}" * continued
        self._paragraph(f"{self.words['table']} {self.captions}: {block.title}{ending}", 8.5, bold=True, after=5)
        if block.date_above or block.unit_above:
            self.page.y += 11
            unit_x = grid.edges[-1] - marks.width(self.plan.font, block.unit_above, 7)
            self.page.texts.append(Text(MARGIN, self.page.y - 4, block.date_above, 7.5, True))
            self.page.texts.append(Text(unit_x, self.page.y - 4, block.unit_above, 7))

    def _set_whole(self, grid: Grid, block: Block, caption: bool = True) -> None:
        if caption:
            self._caption(block, grid)
        grid.set_header(self.page, block)
        grid.set_lines(self.page, block.runs[0])
        self.page.y += 18

    def _halves(self, blocks: Sequence[Block]) -> None:
        grids = [Grid(self.plan, blocks, columns, PORTRAIT[0] - 2 * MARGIN) for columns in _two_parts(blocks)]
        for block in blocks:
            for grid in grids:
                if grid is grids[0] or self.page.room < grid.header_height(block) + sum(
                    map(grid.height, block.runs[0])
                ):
                    self._new_page()
                self._set_whole(grid, block, caption=grid is grids[0])

    def _facing(self, blocks: Sequence[Block]) -> None:
        first, second = _two_parts(blocks)
        room = PORTRAIT[0] - 2 * MARGIN
        left = Grid(self.plan, blocks, first, room)
        right = Grid(self.plan, blocks, second, room, stub=self.plan.dice("labels on the right").random() < 0.3)
        for block in blocks:
            self._new_page()
            self._caption(block, left)
            top, height = self.page.y, max(left.header_height(block), right.header_height(block))
            for grid in (left, right):
                if grid is right:
                    self._new_page()
                    self.page.y = top
                grid.set_header(self.page, block, height)
                grid.set_lines(self.page, block.runs[0], like=left)

    def _flow(self, blocks: Sequence[Block]) -> None:
        columns = list(blocks[0].headings)
        upright = Grid(self.plan, blocks, columns, PORTRAIT[0] - 2 * MARGIN)
        size = PORTRAIT if upright.size >= _SMALLEST_TYPE and self.plan.rotation == "none" else LANDSCAPE
        grid = Grid(self.plan, blocks, columns, size[0] - 2 * MARGIN)
        self._new_page(size)
        self._paragraph(self.words["chapter"], 13, bold=True)
        if self.plan.arrangement == "split":
            self._paragraph(self.words["prose"])
            table_start = _CAPTION_ROOM + grid.header_height(blocks[0]) + self._opening(grid, blocks[0].runs[0])
            self._bar_chart(blocks[0].runs[0], self.page.room - table_start - 30)
        for block in blocks:
            needed = _CAPTION_ROOM + grid.header_height(block) + self._opening(grid, block.runs[0])
            if block is not blocks[0] and (self.page.room < needed or self.plan.arrangement == "stacked"):
                self._new_page(size)
            self._caption(block, grid)
            grid.set_header(self.page, block)
            for run in block.runs:
                if run is not block.runs[0] and self.page.room < self._opening(grid, run):
                    self._continue(grid, block)
                self._set_run(grid, block, run)
            self.page.y += 18

    def _bar_chart(self, run: Sequence[Line], height: float) -> None:
        """Exposure by band, which pushes the first table to the foot of its page."""
        exposures = [line.cells["ead"].value or 0 for line in run if line.kind == "band"]
        step, self.page.y = self.page.width / len(exposures), self.page.y + height
        for position, exposure in enumerate(exposures):
            tall = (height - 30) * exposure / max(exposures)
            self.page.shapes.append(
                Shape(MARGIN + position * step, self.page.y - 15 - tall, step * 0.7, tall, "#c9d3dc")
            )

    def _opening(self, grid: Grid, run: Sequence[Line]) -> float:
        """The room that a table needs to start on this page: all of it, unless tables may be split."""
        if self.plan.arrangement != "split":
            return sum(map(grid.height, run))
        return max(sum(map(grid.height, run[:3])), grid.side_height(run[0]) + grid.height(run[0]))

    def _set_run(self, grid: Grid, block: Block, run: Sequence[Line]) -> None:
        fitting = len(run)
        # A table that is meant to be whole may reach into the margin, but not into the running foot.
        room = self.page.room + (0 if self.plan.arrangement == "split" else _CLEAR_OF_THE_FOOT)
        while sum(map(grid.height, run[:fitting])) > room and fitting > 3:
            fitting -= 1
        grid.set_lines(self.page, run[:fitting])
        if rest := run[fitting:]:
            self._continue(grid, block)
            if sum(grid.height(line) for line in rest if line.side) < grid.side_height(rest[0]):
                rest = [Line(line.kind, line.label, line.cells) for line in rest]
            grid.set_lines(self.page, rest, first_number=fitting + 1)

    def _continue(self, grid: Grid, block: Block) -> None:
        self._new_page(self.page.size)
        if "bare_continuation" not in self.plan.traps:
            self._caption(block, grid, continued=True)
        if "bare_continuation" not in self.plan.traps or self.plan.dice("header again").random() < 0.5:
            grid.set_header(self.page, block)


def _two_parts(blocks: Sequence[Block]) -> tuple[list[str], list[str]]:
    columns = list(blocks[0].headings)
    return columns[: len(columns) // 2], columns[len(columns) // 2 :]


def running_texts(plan: Plan, number: int, size: tuple[float, float]) -> list[Text]:
    """The head and foot of a page."""
    words = Wording(plan)
    foot = f"{plan.bank} | {words['report']} {words.date(plan.dates[0]) * (plan.date_place != 'cover')}"
    tabs = ("1", words["contents"], "2", words["chapter"], "3", "2030") if "margin_tabs" in plan.traps else ()
    return [
        *(Text(size[0] - MARGIN + 4, 150 + 23 * place, tab, 4.5, colour="#555555") for place, tab in enumerate(tabs)),
        Text(MARGIN, 28, words["fictional"], 8, True, "#b3261e"),
        Text(MARGIN, size[1] - 22, foot.strip(), 7, colour="#555555"),
        Text(size[0] - MARGIN - 8, size[1] - 22, str(number), 7, colour="#555555"),
    ]
