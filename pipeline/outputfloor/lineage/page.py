"""The traces of a page's figures, packed for templates/report/trace_panel.js."""

import base64
import html
import json
import re
import zlib
from collections import defaultdict
from collections.abc import Hashable, Iterable
from pathlib import Path

from outputfloor.errors import InputError
from outputfloor.lineage.steps import Step, reach
from outputfloor.lineage.tracing import Trace, Tracer

_TRACED = re.compile(r'<[^<>]* data-figure="([^"]*)"(?: data-scenario="([^"]*)")?')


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
    traces: dict[tuple[str, str], Trace] = {}
    for name, scenario in figures:
        try:
            traces[scenario or "", name] = tracer.trace(name, scenario)
        except InputError:
            continue  # A table may have a place for a portfolio that the panel lacks. The page says so.
    packed = json.dumps(_pack(traces), ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(zlib.compress(packed.encode())).decode()


def _pack(traces: dict[tuple[str, str], Trace]) -> dict[str, object]:
    positions = {step: position for position, step in enumerate(reach(trace.root for trace in traces.values()))}
    shared = _Shared()
    steps = [_pack_step(step, positions, shared) for step in positions]
    figures: dict[str, dict[str, list[int]]] = defaultdict(dict)
    scenarios = {}
    for (key, name), trace in traces.items():
        figures[key][name] = [positions[trace.root], *(shared[note] for note in trace.gaps)]
        scenarios[key] = trace.scenario
    titles = {key: [scenario.name, scenario.title, scenario.labels] for key, scenario in scenarios.items()}
    return {"scenarios": titles, "figures": figures, "steps": steps, "shared": list(shared)}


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
