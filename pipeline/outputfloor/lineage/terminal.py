"""A trace as text: the formulas as a tree, then the rule values, notes and source cells that they rest on."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import get_args

import click

from outputfloor.build_files import RESULTS, REVIEW
from outputfloor.cr6 import BANDS, COLUMNS, SUBTOTAL
from outputfloor.lineage.anchors import table_anchor
from outputfloor.lineage.result_files import INPUT_FILES
from outputfloor.lineage.steps import NoteKind, Source, Step
from outputfloor.lineage.tracing import Trace

_NARROWEST_TEXT = 30
_HEADINGS = {"sql": "SQL", "definition": "Functions", "correction": "Corrections", "override": "Overrides"}


def trace_text(trace: Trace, everything: bool, width: int) -> str:
    """Unless `everything` is asked for, a figure of many lenders stops at each lender's value and document."""
    return "\n".join(_Printer(trace, everything, width).lines())


class _Printer:
    def __init__(self, trace: Trace, everything: bool, width: int) -> None:
        self._trace, self._everything, self._width = trace, everything, width
        self._brief = not everything and any(map(_is_across_lenders, trace.steps))

    def lines(self) -> Iterator[str]:
        yield from self._header()
        yield ""
        yield from self._tree(self._trace.root, "", "")
        yield from _section("Rule values", self._rules())
        for kind in get_args(NoteKind):
            if kind != "disagreement" and not (self._brief and kind == "definition"):
                yield from _section(_HEADINGS.get(kind, kind.capitalize()), self._notes(kind))
        yield from _section("Sources", self._sources())
        if self._brief:
            yield ""
            yield from self._wrap("For every lender's formulas and cells, add --all, or trace one lender's figure.", "")

    def _header(self) -> Iterator[str]:
        trace = self._trace
        yield from map(_bold, self._wrap(f"{trace.figure.name} = {trace.root.text}", ""))
        if trace.figure.file not in INPUT_FILES:
            yield from self._wrap(f"Scenario {trace.scenario.name}{trace.scenario.caveat}: {trace.scenario.title}", "")
        for disagreement in trace.disagreements:
            yield from (click.style(line, fg="red") for line in self._wrap(f"DOES NOT AGREE: {disagreement}", ""))
        if not trace.disagreements:
            yield f"Agrees with {' and '.join(f'{RESULTS}/{file}.csv' for file in trace.figure.stored)}."

    def _tree(self, step: Step, lead: str, indent: str, label: str = "") -> Iterator[str]:
        """A step is drawn once, nearest the top. Wherever else it is used, the formula holds its value."""
        children = [each for each in dict.fromkeys(step.inputs) if self._is_drawn(each, step)]
        working = list(_working(step))
        if self._brief and step is not self._trace.root and _is_across_lenders(step):
            working.append(f"from {', '.join(f'{_other_lender(each, step)} {each.text}' for each in children)}")
            children = []
        body = indent + ("│  " if children else "   ")
        title = f"{label}{step.name} = {f'{step.general_formula} = ' if step.formula == '{0}' else ''}{step.text}"
        first, *rest = self._wrap(f"{title}  {step.meaning}", lead, body)
        yield first.replace(title, _bold(title), 1)
        yield from rest
        for line in working:
            yield from self._wrap(line, body, body + "  ")
        for position, child in enumerate(children, start=1):
            branch, below = ("└─ ", "   ") if position == len(children) else ("├─ ", "│  ")
            lender = _other_lender(child, step)
            if lender and self._brief:
                yield from self._wrap(f"{lender}: {child.text}", indent + branch, indent + below)
            else:
                yield from self._tree(child, indent + branch, indent + below, lender and f"{lender}: ")

    def _is_drawn(self, step: Step, parent: Step) -> bool:
        """Rule values and cells have sections of their own, but a band worked out from others is part of the tree."""
        if self._brief and _other_lender(step, parent):
            return not parent.formula.startswith("varies")
        return self._trace.steps[step] is parent and bool(step.owner or (self._everything and step.formula))

    def _rules(self) -> Iterator[str]:
        by_key = defaultdict(list)
        for step in self._trace.steps:
            if step.setting:
                by_key[step.setting].append(step)
        for setting, steps in sorted(by_key.items(), key=lambda item: item[0].key):
            value = f"{steps[0].name} = {steps[0].text}" if len(steps) == 1 else f"{setting.key} = {setting.text}"
            yield from self._wrap(f"{value}  [{setting.label}] {setting.source}", "  ", "      ")
            if self._everything:
                yield from self._wrap(setting.meaning, "      ")

    def _notes(self, kind: str) -> Iterator[str]:
        by_place = defaultdict(list)
        for note in self._trace.notes:
            if note.kind == kind:
                by_place[note.place].append(note.text)
        for place, texts in by_place.items():
            yield from self._wrap(place, "  ")
            for text in texts:
                yield from self._wrap(text, "    " if place else "  ", "      ")

    def _sources(self) -> Iterator[str]:
        by_document = defaultdict(list)
        for source in self._trace.sources:
            by_document[source.document].append(source)
        for document, sources in by_document.items():
            if sources[0].owner:
                yield from self._wrap(document, "  ", "  ")
                yield from self._published(sources)
            elif self._brief:
                places = ", ".join(dict.fromkeys(source.page for source in sources))
                yield from self._wrap(f"{document}: {len(sources)} cells, {places}", "  ", "    ")
                yield f"    sha256 {sources[0].sha256}"
            else:
                yield from self._wrap(document, "  ")
                yield f"  sha256 {sources[0].sha256}"
                for table in sorted({source.table or 0 for source in sources}):
                    yield from self._table(table, [source for source in sources if source.table == table])

    def _published(self, sources: Sequence[Source]) -> Iterator[str]:
        by_row = defaultdict(list)
        for source in sources:
            if source.owner:
                by_row[source.owner].append(f"{source.column} {source.text}")
        if self._brief:
            yield from self._wrap(", ".join(owner.lender for owner in by_row), "    ")
        else:
            for owner, values in by_row.items():
                yield from self._wrap(f"{owner.lender}, {owner.view}: {', '.join(values)}", "    ", "      ")

    def _table(self, number: int, sources: list[Source]) -> Iterator[str]:
        link = f"{REVIEW}#{table_anchor(sources[0].sha256 or '', number)}"
        yield from self._wrap(f"Table {number}: {sources[0].table_title} ({link})", "  ", "    ")
        bands = (*BANDS, SUBTOTAL)
        sources.sort(key=lambda source: (bands.index(source.band or ""), COLUMNS.index(source.column)))
        rows = [("band", "column", "printed", "where")]
        rows += [(each.band or "", each.column, _printable(each.text), _printable(each.where)) for each in sources]
        band, column, text = (max(len(row[place]) for row in rows) for place in range(3))
        yield from (f"    {row[0]:<{band}}  {row[1]:<{column}}  {row[2]:>{text}}  {row[3]}" for row in rows)

    def _wrap(self, text: str, first: str, later: str | None = None) -> list[str]:
        return textwrap.wrap(
            _printable(text),
            max(self._width, len(first) + _NARROWEST_TEXT),
            initial_indent=first,
            subsequent_indent=first if later is None else later,
            break_long_words=False,
            break_on_hyphens=False,
        )


def _working(step: Step) -> Iterator[str]:
    if step.formula not in ("", "{0}"):
        forms = dict.fromkeys([step.general_formula, step.in_numbers(step.formula)])
        yield from (f"= {form}" for form in forms if form != step.text)
    for condition in step.conditions:
        yield f"as {step.in_names(condition)}: {step.in_numbers(condition)}"


def _section(heading: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return ["", _bold(heading), *body] if body else []


def _other_lender(step: Step, parent: Step) -> str:
    return step.owner.lender if step.owner and parent.owner and step.owner.lender != parent.owner.lender else ""


def _is_across_lenders(step: Step) -> bool:
    return any(_other_lender(each, step) for each in step.inputs)


def _printable(text: str) -> str:
    """A document's text must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _bold(text: str) -> str:
    return click.style(text, bold=True)
