"""The traces of a page's figures, packed for templates/report/trace/panel.js."""

import base64
import html
import json
import re
import zlib
from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from outputfloor.errors import InputError
from outputfloor.lineage.outlines import outline_of
from outputfloor.lineage.steps import Note, Step, reach
from outputfloor.lineage.tracing import Tracer

_TRACED = re.compile(r'<[^<>]* data-figure="([^"]*)"(?: data-scenario="([^"]*)")?')


class _Entry(NamedTuple):
    root: Step
    counterpart: Step | None
    gaps: list[Note]


class _Shared(dict[Hashable, int]):
    """What many steps have in common is stored once, and referred to by its position."""

    def __missing__(self, part: Hashable) -> int:
        return self.setdefault(part, len(self))


def figures_in(markup: str) -> list[tuple[str, str | None]]:
    """Each figure that the HTML offers for tracing, with its scenario if that is not the main one."""
    found = dict.fromkeys(_TRACED.findall(markup))
    return [(html.unescape(figure), html.unescape(scenario) or None) for figure, scenario in found]


def page_data(build: Path, figures: Iterable[tuple[str, str | None]]) -> str:
    """Compressed JSON in base 64, holding only the steps that `figures` reach."""
    tracer = Tracer(build)
    entries = {}
    for name, scenario in figures:
        # A table may have a place for a portfolio that the panel lacks. The page then says so.
        with suppress(InputError):
            entries[scenario or "", name] = _entry(tracer, name, scenario)
    scenarios = {key: tracer.scenario(key or None) for key, _ in entries}
    titles = {key: [scenario.name, scenario.title, scenario.labels] for key, scenario in scenarios.items()}
    packed = json.dumps({"scenarios": titles, **_pack(entries)}, ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(zlib.compress(packed.encode())).decode()


def _entry(tracer: Tracer, name: str, scenario_name: str | None) -> _Entry:
    scenario = tracer.scenario(scenario_name)
    figure = tracer.figures.find(name, scenario.name)
    if outline := outline_of(figure, scenario):
        return _Entry(outline.step, tracer.trace(outline.counterpart, scenario_name).root, [])
    trace = tracer.explain(figure, scenario)
    return _Entry(trace.root, None, trace.gaps)


def _pack(entries: dict[tuple[str, str], _Entry]) -> dict[str, object]:
    roots = (step for entry in entries.values() for step in (entry.root, entry.counterpart) if step)
    positions = {step: position for position, step in enumerate(reach(roots))}
    shared = _Shared()
    steps = [_pack_step(step, positions, shared) for step in positions]
    figures: dict[str, dict[str, list[int | None]]] = defaultdict(dict)
    for (scenario, name), (root, counterpart, gaps) in entries.items():
        other = positions[counterpart] if counterpart else None
        figures[scenario][name] = [positions[root], other, *(shared[note] for note in gaps)]
    return {"figures": figures, "steps": steps, "shared": list(shared)}


def _pack_step(step: Step, positions: dict[Step, int], shared: _Shared) -> list[object]:
    rule = step.setting and (step.setting.label, step.setting.source)
    notes = tuple(shared[note] for note in step.notes)
    form = step.name, step.meaning, step.formula, step.summary, step.conditions, notes, rule
    # Distances repeat from lender to lender where positions do not, and so compress better.
    distances = [positions[each] - positions[step] for each in step.inputs]
    packed = [shared[form], shared[step.owner], step.text, distances]
    if source := step.source:
        table = source.document, source.sha256, source.table, source.table_title
        packed.append([shared[table], source.text, source.page, source.where, source.review_link])
    return packed
