"""A trace as the JSON of `trace --json`."""

from typing import Any

from outputfloor.lineage.steps import Note, Source, Step
from outputfloor.lineage.tracing import Trace
from outputfloor.study.metrics import WORDS

Json = dict[str, Any]


def trace_record(trace: Trace) -> Json:
    root = _step_record(trace.root, trace)
    return {
        "figure": trace.figure.name,
        "scenario": trace.scenario.name,
        "scenario_labels": list(trace.scenario.labels),
        "stored": trace.figure.stored,
        "agrees": not trace.disagreements,
        "disagreements": trace.disagreements,
        **root,
        "formula": root.get("formula") or _origin(trace.root),
        "inputs": root.get("inputs", []),
        "rules": [_step_record(step, trace) for step in trace.steps if step.setting],
        "notes": list(map(_note_record, trace.notes)),
        "sources": list(map(_source_record, trace.sources)),
    }


def _step_record(step: Step, trace: Trace, in_full: bool = True) -> Json:
    """A step that several others use is given in full once, nearest the top."""
    record: Json = {"name": step.name, **(step.owner._asdict() if step.owner else {})}
    record |= {"value": _value(step), "shown": step.text}
    if not in_full:
        return record | {"repeated": True}
    record["meaning"] = step.meaning
    if setting := step.setting:
        record |= {"reference": setting.source, "mark": setting.mark, "proposed": setting.proposed}
    if step.formula:
        record |= {"formula": step.general_formula, "with_numbers": step.in_numbers(step.formula)}
    optional = {
        "conditions": [f"{step.in_names(each)}: {step.in_numbers(each)}" for each in step.conditions],
        "notes": list(map(_note_record, step.notes)),
        "source": step.source and _source_record(step.source),
        "inputs": [_step_record(each, trace, trace.steps[each] is step) for each in dict.fromkeys(step.inputs)],
    }
    return record | {name: part for name, part in optional.items() if part}


def _value(step: Step) -> object:
    if step.value is None:
        return step.setting.value if step.setting else None
    if step.text in WORDS["verdict"]:
        return step.text
    if step.text in WORDS["flag"]:
        return bool(step.value)
    return int(step.value) if step.value == int(step.value) else step.value


def _origin(step: Step) -> str:
    if step.source:
        return "as printed" if step.source.sha256 else "as published"
    return step.text if step.value is None else "as set"


def _note_record(note: Note) -> Json:
    return note._asdict() | {"place": note.place or None}


def _source_record(source: Source) -> Json:
    place = source.place
    on_page = {"page": place.page, "bbox": place.bbox} if place.page or not place.cell else {}
    on_sheet = {"sheet": place.sheet, "cell": place.cell} if place.cell else {}
    printed = {"table": source.table, "review": source.review_link, "correction": source.correction}
    return {
        "document": source.document,
        "sha256": source.sha256,
        **on_page,
        **on_sheet,
        "text": source.text,
        "band": source.band,
        "column": source.column,
        **(source.owner._asdict() if source.owner else printed),
    }
