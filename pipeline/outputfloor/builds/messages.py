"""What a build tells the person who started it."""

import shlex
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from outputfloor.edition.identity import proposed_lenders
from outputfloor.edition.model import Edition
from outputfloor.edition.readings import Summary
from outputfloor.warehouse.notes.note import PanelNote
from outputfloor.wording import plural

_SAID_IN_FULL = {"left_out": "Left out", "missing": "Missing", "stale": "Stale", "warning": "Warning", "jump": "Jump"}
_COUNTED = {
    "restated": "restatement",
    "break": "series break",
    "carried_forward": "carried-forward class",
    "override": "override",
}


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {plural(number, noun)}"


def reading_message(unread: int, documents: int) -> str:
    return f"Read {unread} of {_counted(documents, 'document')}; {documents - unread} unchanged."


def lender_messages(edition: Edition, summaries: Mapping[str, Summary], out: Path) -> Iterator[str]:
    """Whom each unassigned file was taken for, and how to accept the names that the documents give."""
    proposals = proposed_lenders(edition, summaries)
    unassigned = [each for each in edition.documents if summaries[each.name].tables and not each.assigned]
    renamed = [each for each in unassigned if proposals.get(each.name, each.lender) != each.lender]
    for document in unassigned:
        proposal = f'; its text points to "{proposals[document.name]}"' if document in renamed else ""
        yield f'{document.name}: taken for "{document.lender}"{proposal}'
    if renamed:
        command = shlex.join(["outputfloor", "lenders", str(edition.folder), "--build", str(out), "--accept"])
        yield f"To use the documents' own names, run this and build again: {command}"


def quality_messages(statuses: Mapping[str, int], notices: int, review: Path) -> Iterator[str]:
    if statuses:
        counts = ", ".join(f"{statuses.get(status, 0)} {status}" for status in ("ok", "warning", "failed"))
        yield f"Found {_counted(sum(statuses.values()), 'CR6 table')}: {counts}."
    if statuses.get("failed") or notices:
        counts_by_noun = {"failed table": statuses.get("failed", 0), "notice": notices}
        exceptions = " and ".join(_counted(count, noun) for noun, count in counts_by_noun.items() if count)
        yield f"Look at {exceptions} in {review}."


def note_messages(notes: Sequence[PanelNote]) -> Iterator[str]:
    for kind, label in _SAID_IN_FULL.items():
        yield from (f"{label}: {note.message}" for note in notes if note.kind == kind)
    counts = Counter(note.kind for note in notes if note.kind in _COUNTED)
    if counts:
        yield f"The report also lists {', '.join(_counted(count, _COUNTED[kind]) for kind, count in counts.items())}."
